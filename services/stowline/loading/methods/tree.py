"""The tertiary tree: Wang, Li and Levy (2008).

A space gets one block of the line and orientation that could fill most of it. What remains is cut
into three spaces, over, beside and before the block, and these are filled in that order. A strip
too thin for any box is given to a neighbour. It suits large numbers of a few kinds of carton.

The cuts are read from the paper's four rules and its text. They let a box hang over such a
strip, which here it does only as far as the booking's support allows.
"""

import numpy as np

from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.state import (
    TIE,
    State,
    Triple,
    can_go,
    corner_of,
    is_done,
    largest_block,
    parts_around,
    place,
    rows_within,
    sides_of,
    volume_of,
)
from stowline.protocols import Deadline, LoadJob, Pattern

# Where a rule asks for support along one axis only, the box must still touch along the other.
_LEAST_SHARE = 0.01

NODE = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    # The x and y at which what is under it ends.
    firm=(np.int32, 2),
)


def fill(state: State, job: LoadJob, deadline: Deadline) -> Pattern:
    stack = np.zeros(2 * len(state.placed) + 2, NODE)
    stack["high"][0] = state.setting["inside"]
    stack["firm"][0] = NO_LIMIT
    state.totals["spaces"] = 1
    run(lambda until: _load(state, stack, until), state, deadline)
    return pattern_of(state, job, placed_in(state))


@kernel
def _load(tables: State, stack: Records, until: int) -> bool:
    state = by_reference(tables)
    while state.totals.spaces and not is_done(state):
        if state.totals.work >= until:
            return False
        state.totals.spaces -= 1
        space = stack[state.totals.spaces]
        orientation, counts = _optimal_fit(state, space)
        if orientation >= 0:
            _decompose(state, stack, place(state, orientation, corner_of(space), counts))
    return True


@subroutine
def _optimal_fit(state: State, space: Record) -> tuple[int, Triple]:
    """The orientation whose boxes would fill most of the space, or -1, and their block."""
    best, best_counts, best_volume, best_sides = -1, (0, 0, 0), 0.0, (0, 0, 0)
    extent = sides_of(space)
    state.totals.work += 100 + 10 * len(state.orientations)
    for number in range(len(state.orientations)):
        orientation = state.orientations[number]
        if not can_go(state, orientation, extent):
            continue
        most = _supported_rows(state.setting, space, orientation)
        boxes = min(most[X] * most[Y] * most[Z], state.left[orientation.line])
        volume = boxes * state.lines[orientation.line].volume
        if not boxes or volume < best_volume * (1 - TIE):
            continue
        counts, box = largest_block(most, boxes), orientation.sides
        sides = (counts[X] * box[X], counts[Y] * box[Y], counts[Z] * box[Z])
        if volume > best_volume * (1 + TIE) or sides < best_sides:
            best, best_counts, best_volume, best_sides = number, counts, volume, sides
    return best, best_counts


@subroutine
def _supported_rows(setting: Record, space: Record, orientation: Record) -> Triple:
    along, across, up = rows_within(orientation, sides_of(space))
    firm_x = (space.firm[X] - space.low[X]) / orientation.sides[X]
    firm_y = (space.firm[Y] - space.low[Y]) / orientation.sides[Y]
    least = max(setting.min_support, _LEAST_SHARE)
    along = min(along, int(firm_x + 1 - max(least, setting.min_side_support[X])))
    across = min(across, int(firm_y + 1 - max(least, setting.min_side_support[Y])))
    if min(1.0, firm_x + 1 - along) * min(1.0, firm_y + 1 - across) < setting.min_support:
        across -= 1
    return max(0, along), max(0, across), up


@subroutine
def _decompose(state: State, stack: Records, block: Record) -> None:
    before, beside, over = parts_around(state, stack, block)
    beside.high[X] = block.high[X]
    uses_beside, uses_before = _is_usable(state, beside, Y), _is_usable(state, before, X)
    if uses_beside:
        over.high[Y] = block.high[Y]
    else:
        beside.high[Z] = block.high[Z]
    if uses_before:
        over.high[X] = block.high[X]
    else:
        before.high[Z] = block.high[Z]
        if uses_beside:
            beside.high[X], before.high[Y] = before.high[X], block.high[Y]
    if state.setting.supported:
        over.firm[X], over.firm[Y] = block.high[X], block.high[Y]


@subroutine
def _is_usable(state: State, space: Record, axis: int) -> bool:
    """Whether it is as thick as the least side of any box left, and as large as the least box."""
    extent = sides_of(space)
    is_thick = is_large = False
    for orientation in state.orientations:
        if state.left[orientation.line]:
            is_thick |= (
                min(orientation.sides[X], orientation.sides[Y], orientation.sides[Z])
                <= extent[axis]
            )
            is_large |= state.lines[orientation.line].volume <= volume_of(extent)
    return is_thick and is_large
