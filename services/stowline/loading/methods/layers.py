"""Stable layers: Bischoff and Ratcliff (1995), section 4.1.

The pattern grows from the floor, one box high at a time. The lowest surface gets the layer that
covers most of it: one block, or two side by side, of up to two lines. Boxes come to bridge the
joints below them, and none hangs over. It suits a few lines of cartons that must not shift.

The paper leaves the details to another. Our choices: a layer starts in its surface's inner
corner, its second block takes the strip beyond the first, and larger boxes win ties.
"""

from stowline.geometry.free_spaces import DORMANT
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records
from stowline.jit.references import by_reference
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.state import (
    State,
    Triple,
    can_go,
    corner_of,
    is_done,
    largest_block,
    place,
    rows_within,
    sides_of,
)
from stowline.loading.methods.surfaces import bare_floor, cover
from stowline.protocols import Deadline, LoadJob, Pattern

# Pairs grow with the square of the orientations, so only the largest may begin a layer of two.
_MOST_ORIENTATIONS_PAIRED = 128


def fill(state: State, job: LoadJob, deadline: Deadline) -> Pattern:
    surfaces = bare_floor(state)
    run(lambda until: _load(state, surfaces, until), state, deadline)
    return pattern_of(state, job, placed_in(state))


@kernel
def _load(tables: State, surfaces: Records, until: int) -> bool:
    state = by_reference(tables)
    while not is_done(state):
        if state.totals.work >= until:
            return False
        lowest = _lowest(state, surfaces)
        if lowest < 0:
            break
        corner, extent = corner_of(surfaces[lowest]), sides_of(surfaces[lowest])
        first, counts, axis = _best_first_block(state, extent)
        if first < 0:
            surfaces[lowest].rank = DORMANT
            continue
        placed = place(state, first, corner, counts)
        cover(state, surfaces, placed)
        rest = _rest(extent, state.orientations[first], counts, axis)
        second, counts, _ = _best_block(state, rest, -1, 0)
        if second >= 0 and not is_done(state):
            x = placed.high[X] if axis == X else placed.low[X]
            y = placed.high[Y] if axis == Y else placed.low[Y]
            cover(state, surfaces, place(state, second, (x, y, placed.low[Z]), counts))
    return True


@subroutine
def _lowest(state: State, surfaces: Records) -> int:
    """Of level ones, the nearest to the nose, then the leftmost. -1 where none is of use."""
    best, best_key = -1, (0, 0, 0)
    state.totals.work += 3 * state.totals.spaces
    for i in range(state.totals.spaces):
        key = (surfaces[i].low[Z], surfaces[i].low[X], surfaces[i].low[Y])
        if surfaces[i].rank != DORMANT and (best < 0 or key < best_key):
            best, best_key = i, key
    return best


@subroutine
def _best_first_block(state: State, extent: Triple) -> tuple[int, Triple, int]:
    """The best layer's first block: its orientation, its counts and the axis that it ends on."""
    best, best_counts, alone = _best_block(state, extent, -1, 0)
    best_area, best_axis = alone, X
    tried = 0
    for number in range(len(state.orientations) - 1, -1, -1):
        orientation = state.orientations[number]
        if tried == _MOST_ORIENTATIONS_PAIRED or not can_go(state, orientation, extent):
            continue
        tried += 1
        most, boxes = rows_within(orientation, extent), state.left[orientation.line]
        for axis in (X, Y):
            for rows in range(min(most[axis], boxes), 0, -1):
                abreast = min(most[1 - axis], boxes // rows)
                counts = (rows, abreast, 1) if axis == X else (abreast, rows, 1)
                area, rest = _area(orientation, counts), _rest(extent, orientation, counts, axis)
                state.totals.work += 10
                if area + min(alone, rest[X] * rest[Y]) > best_area:
                    area += _best_block(state, rest, orientation.line, rows * abreast)[2]
                    if area > best_area:
                        best, best_counts, best_area, best_axis = number, counts, area, axis
    return best, best_counts, best_axis


@subroutine
def _best_block(state: State, extent: Triple, line: int, taken: int) -> tuple[int, Triple, int]:
    """The largest block's orientation, counts and area, with some boxes of one line spoken for."""
    best, best_counts, best_area = -1, (0, 0, 0), 0
    state.totals.work += 3 * len(state.orientations)
    for number in range(len(state.orientations) - 1, -1, -1):
        orientation = state.orientations[number]
        if not can_go(state, orientation, extent):
            continue
        boxes = state.left[orientation.line] - (taken if orientation.line == line else 0)
        along, across, _ = rows_within(orientation, extent)
        state.totals.work += 12
        if _area(orientation, (min(along * across, boxes), 1, 1)) > best_area:
            counts = largest_block((along, across, 1), boxes)
            area = _area(orientation, counts)
            if area > best_area:
                best, best_counts, best_area = number, counts, area
    return best, best_counts, best_area


@subroutine
def _area(orientation: Record, counts: Triple) -> int:
    return int(counts[X] * orientation.sides[X] * counts[Y] * orientation.sides[Y])


@subroutine
def _rest(extent: Triple, orientation: Record, counts: Triple, axis: int) -> Triple:
    """The extent beyond a block, along one axis."""
    used = counts[axis] * orientation.sides[axis]
    length, width, height = extent
    return (length - used, width, height) if axis == X else (length, width - used, height)
