"""The container that a method fills, and the rules that every method keeps.

`state.left` only ever offers boxes that the payload and the separations still allow.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import LIMITS
from stowline.geometry.instance import Instance
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model.methods import GENERATIONS_BY_LEVEL
from stowline.protocols import LoadJob

Triple = tuple[int, int, int]

# Two scores this close, as a share of either, are equal on paper.
TIE = 1e-12
# A box of no value still goes where there is room.
_LEAST_VALUE = 1e-30
# Past about this many boxes in one container, the methods that go box by box take bundles.
_MOST_SINGLE_BOXES = 2000
_MOST_PLACEMENTS = 3 * _MOST_SINGLE_BOXES

SETTING = record_type(
    inside=(np.int32, 3),
    payload=np.float64,
    boxes=np.int64,
    # Whether the boxes on hand could pass the payload.
    is_heavy=np.bool_,
    supported=np.bool_,
    min_support=np.float64,
    min_side_support=(np.float64, 2),
    lighter_on_heavier=np.bool_,
    balanced=np.bool_,
    limits=LIMITS,
    generations=np.int64,
)
TOTALS = record_type(
    placed=np.int64,
    # How many of the method's own spaces or points are in use.
    spaces=np.int64,
    boxes=np.int64,
    weight=np.float64,
    value=np.float64,
    work=np.int64,
)
PLACED = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    counts=(np.int32, 3),
    orientation=np.int32,
    line=np.int32,
    # The pattern's objective value if it ends here. 0 where it may not.
    objective=np.float64,
)


class State(NamedTuple):
    setting: Record
    totals: Record
    lines: Records
    conflicts: Records
    # Of the lines on hand, smallest box first.
    orientations: Records
    # Each is indexed by line.
    boxes: Records
    values: Records
    left: Records
    # In the order of placing, so that each rests only on earlier ones.
    placed: Records


def empty_state(instance: Instance, job: LoadJob) -> State:
    """The job's container, empty."""
    lines, booking = instance.lines, instance.booking
    rules, space = booking.rules, instance.spaces[job.offer]
    boxes = np.where(instance.takes[job.offer], np.maximum(job.quantities, 0), 0).astype(np.int64)
    on_hand = space.fits(instance.orientations["sides"]) & (
        boxes[instance.orientations["line"]] > 0
    )
    orientations = instance.orientations[on_hand]
    setting = np.zeros(1, SETTING)[0]
    setting["inside"], setting["boxes"] = space.inside, boxes.sum()
    setting["payload"] = space.payload + WEIGHT_TOLERANCE_KG
    setting["is_heavy"] = boxes @ lines["weight"] > space.payload
    setting["supported"], setting["min_support"] = rules.needs_support, rules.min_support
    setting["min_side_support"] = (rules.min_support_length, rules.min_support_width)
    setting["lighter_on_heavier"] = rules.lighter_on_heavier
    level = booking.search.optimisation_level or len(GENERATIONS_BY_LEVEL)
    setting["generations"] = GENERATIONS_BY_LEVEL[level - 1]
    setting["balanced"], setting["limits"] = space.is_balanced, space.limits
    state = State(
        setting,
        np.zeros(1, TOTALS)[0],
        lines,
        instance.conflicts,
        orientations[np.argsort(lines["volume"][orientations["line"]], kind="stable")],
        boxes,
        np.fmax(job.values, _LEAST_VALUE),
        np.empty_like(boxes),
        np.zeros(min(boxes.sum(), _MOST_PLACEMENTS + len(lines)), PLACED),
    )
    empty(state)
    return state


def bundle_sides(state: State) -> Records:
    """For each line, how many boxes a side make one bundle: 1, unless the boxes are very many."""
    volumes, capacity = state.lines["volume"], state.setting["inside"].prod(dtype=float)
    if np.minimum(state.boxes, capacity // volumes).sum() <= _MOST_SINGLE_BOXES:
        return np.ones(len(volumes), np.int64)
    bundle = min(capacity, state.boxes @ volumes) / _MOST_SINGLE_BOXES
    return np.asarray(np.ceil(np.cbrt(bundle / volumes)), np.int64)


def empty(state: State) -> None:
    """Take everything out. The work done stays counted."""
    for name in ("placed", "spaces", "boxes", "weight", "value"):
        state.totals[name] = 0
    state.left[:] = state.boxes
    if state.setting["is_heavy"]:
        weights = state.lines["weight"]
        limited = weights * state.boxes > state.setting["payload"]
        state.left[limited] = state.setting["payload"] // weights[limited]


@subroutine
def is_done(state: State) -> bool:
    """Whether every box is aboard, or the list of placements is full."""
    return bool(
        state.totals.boxes == state.setting.boxes or state.totals.placed == len(state.placed)
    )


@subroutine
def place(state: State, orientation: int, corner: Triple, counts: Triple) -> Record:
    """Stand a block of boxes at a corner, and take them from what is left."""
    totals, line = state.totals, state.orientations[orientation].line
    placed, boxes = state.placed[totals.placed], counts[X] * counts[Y] * counts[Z]
    for axis in range(3):
        placed.low[axis], placed.counts[axis] = corner[axis], counts[axis]
        placed.high[axis] = (
            corner[axis] + counts[axis] * state.orientations[orientation].sides[axis]
        )
    totals.placed += 1
    totals.boxes += boxes
    totals.weight += boxes * state.lines[line].weight
    totals.value += boxes * state.values[line]
    placed.orientation, placed.line, placed.objective = orientation, line, totals.value
    state.left[line] -= boxes
    if state.setting.is_heavy or state.lines[line].conflict_class:
        _withdraw_what_may_not_follow(state, line)
    return placed


@subroutine
def _withdraw_what_may_not_follow(state: State, line: int) -> None:
    spare = max(0.0, state.setting.payload - state.totals.weight)
    state.totals.work += 2 * len(state.lines)
    for other in range(len(state.lines)):
        weight = state.lines[other].weight
        if (
            other != line
            and state.conflicts[state.lines[line].conflict_class, state.lines[other].conflict_class]
        ):
            state.left[other] = 0
        elif state.left[other] * weight > spare:
            state.left[other] = int(spare / weight)


@subroutine
def parts_around(state: State, stack: Records, block: Record) -> tuple[Record, Record, Record]:
    """Replace the space just taken from a stack by what is before, beside and over its block.

    The three overlap until the caller has cut them apart. The last comes off the stack first.
    """
    first = state.totals.spaces
    stack[first + 1] = stack[first]
    stack[first + 2] = stack[first]
    state.totals.spaces += 3
    for axis in range(3):
        stack[first + axis].low[axis] = block.high[axis]
    return stack[first + X], stack[first + Y], stack[first + Z]


@subroutine
def corner_of(cuboid: Record) -> Triple:
    return cuboid.low[X], cuboid.low[Y], cuboid.low[Z]


@subroutine
def sides_of(cuboid: Record) -> Triple:
    low, high = cuboid.low, cuboid.high
    return high[X] - low[X], high[Y] - low[Y], high[Z] - low[Z]


@subroutine
def volume_of(sides: Triple) -> float:
    return float(sides[X]) * sides[Y] * sides[Z]


@subroutine
def can_go(state: State, orientation: Record, extent: Triple) -> bool:
    """Whether a box is left to stand this way, and fits a free space of this extent."""
    sides = orientation.sides
    fits = (sides[X] <= extent[X]) & (sides[Y] <= extent[Y]) & (sides[Z] <= extent[Z])
    return bool(fits and state.left[orientation.line] > 0)


@subroutine
def rows_within(orientation: Record, extent: Triple) -> Triple:
    """How many such boxes fit along each axis."""
    return (
        extent[X] // orientation.sides[X],
        extent[Y] // orientation.sides[Y],
        extent[Z] // orientation.sides[Z],
    )


@subroutine
def largest_block(most: Triple, boxes: int) -> Triple:
    """The block within `most` with the most boxes: of equals, the shortest, then the narrowest.

    This is the holistic block of Wang, Li and Levy (section 4.3).
    """
    if most[X] * most[Y] * most[Z] <= boxes:
        return most
    best, held = (0, 0, 0), 0
    for along in range(1, min(most[X], boxes) + 1):
        for across in range(1, min(most[Y], boxes // along) + 1):
            up = min(most[Z], boxes // (along * across))
            if along * across * up > held:
                best, held = (along, across, up), along * across * up
                if held == boxes:
                    return best
    return best
