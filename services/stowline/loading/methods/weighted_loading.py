"""The loading process of Techanitisawad and Tangwiwatwong (section 3.2.2), for one set of weights.

The point that scores least gets the first box in order that may stand there, and gives way to
the three points at that box's corners. A point that takes no box is dropped.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import MASS, add_mass, imbalance
from stowline.geometry.cuboids import is_above, overlap
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.methods.state import (
    State,
    Triple,
    bundle_sides,
    can_go,
    corner_of,
    empty,
    is_done,
    largest_block,
    place,
    rows_within,
)

POINT_TERMS = 9
POINT = record_type(low=(np.int32, 3), score=np.float64)


class Process(NamedTuple):
    point_weights: Records
    # The orientations, best first.
    order: Records
    bundles: Records
    # The farthest that a box or bundle reaches from its point.
    reach: Records
    points: Records
    # The placements that matter at the current point.
    near: Records
    mass: Record


def new_process(state: State) -> Process:
    bundles = bundle_sides(state)
    return Process(
        np.zeros(POINT_TERMS),
        np.arange(len(state.orientations)),
        bundles,
        (state.orientations["sides"] * bundles[state.orientations["line"], None]).max(axis=0),
        np.zeros(2 * len(state.placed) + 1, POINT),
        state.placed.copy(),
        np.zeros(1, MASS)[0],
    )


def begin(
    state: State, process: Process, point_weights: Records, orientation_scores: Records
) -> None:
    empty(state)
    process.point_weights[:] = point_weights
    process.order[:] = np.argsort(-orientation_scores, kind="stable")
    process.points["low"][0], state.totals["spaces"] = 0, 1
    mass = process.mass
    mass["weight"], mass["moment"] = 0, 0
    mass["slack_back"] = mass["slack_on"] = state.setting["limits"]["most_slide"]


@kernel
def advance(tables: State, memory: Process, until: int) -> bool:
    """Go on loading until so much work is done. True once nothing more can be loaded."""
    state, process = by_reference(tables), by_reference(memory)
    totals, points = state.totals, process.points
    while totals.spaces and not is_done(state):
        if totals.work >= until:
            return False
        best = 0
        for i in range(totals.spaces):
            if points[i].score < points[best].score:
                best = i
        corner = corner_of(points[best])
        totals.work += 60 + totals.spaces + 2 * totals.placed + 3 * len(state.orientations)
        totals.spaces -= 1
        points[best] = points[totals.spaces]
        orientation, counts = _first_that_stands(state, process, corner)
        if orientation >= 0:
            placed = place(state, orientation, corner, counts)
            _add_points(state, process, placed)
            if state.setting.balanced:
                weight = counts[X] * counts[Y] * counts[Z] * state.lines[placed.line].weight
                add_mass(process.mass, weight, placed, state.setting.limits, 0)
                if imbalance(process.mass, state.setting.limits)[0] > 0:
                    placed.objective = 0.0
    return True


@subroutine
def _add_points(state: State, process: Process, placed: Record) -> None:
    inside, p = state.setting.inside, process.point_weights
    for axis in range(3):
        point = process.points[state.totals.spaces]
        for other in range(3):
            point.low[other] = placed.high[other] if other == axis else placed.low[other]
        x, y, z = point.low[X] / inside[X], point.low[Y] / inside[Y], point.low[Z] / inside[Z]
        point.score = p[0] * x * x + p[1] * y * y + p[2] * z * z
        point.score += p[3] * x * y + p[4] * x * z + p[5] * y * z + p[6] * x + p[7] * y + p[8] * z
        state.totals.spaces += point.low[axis] < inside[axis]


@subroutine
def _first_that_stands(state: State, process: Process, corner: Triple) -> tuple[int, Triple]:
    inside, trial = state.setting.inside, state.placed[state.totals.placed]
    extent = (inside[X] - corner[X], inside[Y] - corner[Y], inside[Z] - corner[Z])
    near = process.near[: _gather(state, process, corner)]
    for number in process.order:
        orientation = state.orientations[number]
        if not can_go(state, orientation, extent):
            continue
        # A bundle, then one of half its side. Smaller ones would use up the placements.
        side = whole = process.bundles[orientation.line]
        while side >= max(1, whole // 2):
            counts = (1, 1, 1)
            if side > 1:
                along, across, up = rows_within(orientation, extent)
                most = (min(along, side), min(across, side), min(up, side))
                counts = largest_block(most, state.left[orientation.line])
            for axis in range(3):
                trial.low[axis] = corner[axis]
                trial.high[axis] = corner[axis] + counts[axis] * orientation.sides[axis]
            trial.line = orientation.line
            state.totals.work += 10 + 3 * len(near)
            if _may_stand(state, trial, orientation, near):
                return number, counts
            side //= 2
    return -1, (0, 0, 0)


@subroutine
def _gather(state: State, process: Process, corner: Triple) -> int:
    """List the placements that a box at this corner could meet, or be over or under."""
    count, reach = 0, process.reach
    for i in range(state.totals.placed):
        placed = state.placed[i]
        # With min_support 0, the stacking rules reach across gaps.
        is_near = (placed.high[Z] >= corner[Z]) | (state.setting.min_support == 0)
        for axis in (X, Y):
            is_near &= placed.high[axis] > corner[axis]
            is_near &= placed.low[axis] < corner[axis] + reach[axis]
        if is_near:
            process.near[count] = placed
            count += 1
    return count


@subroutine
def _may_stand(state: State, trial: Record, orientation: Record, near: Records) -> bool:
    setting, supported_area = state.setting, 0
    for other in near:
        if not (overlap(trial, other, X) & overlap(trial, other, Y)):
            continue
        if overlap(trial, other, Z):
            return False
        upper, lower = (trial, other) if is_above(trial, other) else (other, trial)
        if setting.min_support == 0 or upper.low[Z] == lower.high[Z]:
            top, bottom = state.lines[upper.line], state.lines[lower.line]
            is_heavier = setting.lighter_on_heavier and top.weight > bottom.weight
            if is_heavier or 0 < top.stack_index < bottom.stack_index:
                return False
        if other.high[Z] == trial.low[Z]:
            supported_area += _shared(trial, other, X) * _shared(trial, other, Y)
    if trial.low[Z] == 0 or not setting.supported:
        return True
    base, box = _shared(trial, trial, X) * _shared(trial, trial, Y), orientation.sides
    if base > box[X] * box[Y]:
        return bool(supported_area == base)
    return bool(
        supported_area > 0
        and supported_area >= setting.min_support * base
        and _has_side_support(setting, trial, near, X)
        and _has_side_support(setting, trial, near, Y)
    )


@subroutine
def _shared(a: Record, b: Record, axis: int) -> int:
    return int(min(a.high[axis], b.high[axis]) - max(a.low[axis], b.low[axis]))


@subroutine
def _has_side_support(setting: Record, trial: Record, near: Records, axis: int) -> bool:
    """Whether the boxes under it, taken together, span enough of one side."""
    needed = setting.min_side_support[axis] * (trial.high[axis] - trial.low[axis])
    spanned, reached = 0, trial.low[axis]
    while spanned < needed:
        start = end = trial.high[axis]
        for other in near:
            under = other.high[Z] == trial.low[Z] and overlap(trial, other, 1 - axis)
            if under and other.high[axis] > reached and other.low[axis] < start:
                start, end = other.low[axis], min(other.high[axis], trial.high[axis])
        if start == end:
            return False
        spanned, reached = spanned + end - max(start, reached), end
        if reached == trial.high[axis]:
            break
    return bool(spanned >= needed)
