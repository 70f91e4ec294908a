"""Stable layers: Bischoff and Ratcliff (1995), section 4.1.

The load grows from the floor, one box high at a time. The lowest surface gets the layer that
covers most of it: one grid, or two side by side, of up to two lines. Boxes come to bridge the
joints below them, and none hangs over. It suits a few lines of cartons that must not shift.

The paper leaves the details to another. Our choices: a layer starts in its surface's inner
corner, its second grid takes the strip beyond the first, and larger boxes win ties.
"""

from stowline.geometry.spaces import DORMANT
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records
from stowline.jit.references import by_reference
from stowline.loading.methods.hold import (
    Hold,
    Triple,
    can_go,
    corner_of,
    is_done,
    largest_grid,
    place,
    rows_within,
    sides_of,
)
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.surfaces import bare_floor, cover
from stowline.protocols import Deadline, LoadJob, Pattern

# Pairs grow with the square of the stances, so only the largest boxes may begin a layer of two.
_MOST_STANCES_PAIRED = 128


def fill(hold: Hold, job: LoadJob, deadline: Deadline) -> Pattern:
    surfaces = bare_floor(hold)
    run(lambda until: _load(hold, surfaces, until), hold, deadline)
    return pattern_of(hold, job, placed_in(hold))


@kernel
def _load(tables: Hold, surfaces: Records, until: int) -> bool:
    hold = by_reference(tables)
    while not is_done(hold):
        if hold.tally.work >= until:
            return False
        lowest = _lowest(hold, surfaces)
        if lowest < 0:
            break
        corner, room = corner_of(surfaces[lowest]), sides_of(surfaces[lowest])
        first, counts, axis = _best_first_grid(hold, room)
        if first < 0:
            surfaces[lowest].rank = DORMANT
            continue
        placed = place(hold, first, corner, counts)
        cover(hold, surfaces, placed)
        rest = _rest(room, hold.stances[first], counts, axis)
        second, counts, _ = _best_grid(hold, rest, -1, 0)
        if second >= 0 and not is_done(hold):
            x = placed.high[X] if axis == X else placed.low[X]
            y = placed.high[Y] if axis == Y else placed.low[Y]
            cover(hold, surfaces, place(hold, second, (x, y, placed.low[Z]), counts))
    return True


@subroutine
def _lowest(hold: Hold, surfaces: Records) -> int:
    """Of level ones, the nearest to the nose, then the leftmost. -1 where none is of use."""
    best, best_key = -1, (0, 0, 0)
    hold.tally.work += 3 * hold.tally.spaces
    for i in range(hold.tally.spaces):
        key = (surfaces[i].low[Z], surfaces[i].low[X], surfaces[i].low[Y])
        if surfaces[i].rank != DORMANT and (best < 0 or key < best_key):
            best, best_key = i, key
    return best


@subroutine
def _best_first_grid(hold: Hold, room: Triple) -> tuple[int, Triple, int]:
    """The stance and counts of the best layer's first grid, and the axis along which it ends."""
    best, best_counts, alone = _best_grid(hold, room, -1, 0)
    best_area, best_axis = alone, X
    tried = 0
    for number in range(len(hold.stances) - 1, -1, -1):
        stance = hold.stances[number]
        if tried == _MOST_STANCES_PAIRED or not can_go(hold, stance, room):
            continue
        tried += 1
        most, boxes = rows_within(stance, room), hold.left[stance.line]
        for axis in (X, Y):
            for rows in range(min(most[axis], boxes), 0, -1):
                abreast = min(most[1 - axis], boxes // rows)
                counts = (rows, abreast, 1) if axis == X else (abreast, rows, 1)
                area, rest = _area(stance, counts), _rest(room, stance, counts, axis)
                hold.tally.work += 10
                if area + min(alone, rest[X] * rest[Y]) > best_area:
                    area += _best_grid(hold, rest, stance.line, rows * abreast)[2]
                    if area > best_area:
                        best, best_counts, best_area, best_axis = number, counts, area, axis
    return best, best_counts, best_axis


@subroutine
def _best_grid(hold: Hold, room: Triple, line: int, taken: int) -> tuple[int, Triple, int]:
    """The stance, counts and area of the largest grid, with some boxes of one line spoken for."""
    best, best_counts, best_area = -1, (0, 0, 0), 0
    hold.tally.work += 3 * len(hold.stances)
    for number in range(len(hold.stances) - 1, -1, -1):
        stance = hold.stances[number]
        if not can_go(hold, stance, room):
            continue
        boxes = hold.left[stance.line] - (taken if stance.line == line else 0)
        along, across, _ = rows_within(stance, room)
        hold.tally.work += 12
        if _area(stance, (min(along * across, boxes), 1, 1)) > best_area:
            counts = largest_grid((along, across, 1), boxes)
            area = _area(stance, counts)
            if area > best_area:
                best, best_counts, best_area = number, counts, area
    return best, best_counts, best_area


@subroutine
def _area(stance: Record, counts: Triple) -> int:
    return int(counts[X] * stance.sides[X] * counts[Y] * stance.sides[Y])


@subroutine
def _rest(room: Triple, stance: Record, counts: Triple, axis: int) -> Triple:
    """The room beyond a grid, along one axis."""
    used = counts[axis] * stance.sides[axis]
    return (room[X] - used, room[Y], room[Z]) if axis == X else (room[X], room[Y] - used, room[Z])
