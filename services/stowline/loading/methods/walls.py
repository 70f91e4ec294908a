"""The walls that fit a space, and the spaces that they leave (Che et al., equations 11 and 12)."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.loading.methods.state import (
    State,
    Triple,
    can_go,
    parts_around,
    rows_within,
    sides_of,
    volume_of,
)

# A space counts as useful if it holds one of this many of the smallest orientations left.
_SMALLEST = 32

WALL = record_type(orientation=np.int64, across=np.int64, up=np.int64, score=np.float64)


class Walls(NamedTuple):
    listed: Records
    # For each line, its value for its volume, up to 1.
    density: Records
    # [axis, orientation]
    smallest: Records


def walls_for(state: State) -> Walls:
    density = state.values / state.lines["volume"]
    return Walls(
        np.empty(2 * len(state.orientations), WALL),
        density / density[state.boxes > 0].max(),
        np.empty((3, _SMALLEST), np.int32),
    )


@subroutine
def note_smallest(state: State, walls: Walls) -> None:
    count = number = 0
    while count < _SMALLEST and number < len(state.orientations):
        orientation = state.orientations[number]
        for axis in range(3):
            walls.smallest[axis, count] = orientation.sides[axis]
        count += state.left[orientation.line] > 0
        number += 1
    for unused in range(count, _SMALLEST):
        walls.smallest[X, unused] = NO_LIMIT
    state.totals.work += 100 + 3 * number


@subroutine
def list_walls(state: State, walls: Walls, extent: Triple) -> int:
    """For each orientation, the wall built upwards first and the one built across first."""
    count = 0
    for number in range(len(state.orientations)):
        orientation = state.orientations[number]
        if not can_go(state, orientation, extent):
            continue
        if count == 0:
            note_smallest(state, walls)
        boxes = state.left[orientation.line]
        box = orientation.sides
        density = walls.density[orientation.line]
        _, widest, highest = rows_within(orientation, extent)
        narrow, wide = min(widest, boxes // min(highest, boxes)), min(widest, boxes)
        for across in range(narrow, wide + 1, max(1, wide - narrow)):
            wall, up = walls.listed[count], min(highest, boxes // across)
            sides = (box[X], across * box[Y], up * box[Z])
            gain = volume_of(sides) - _best_cut(walls, extent, sides)[0]
            wall.score = gain * density if gain > 0 else gain / density
            wall.orientation, wall.across, wall.up = number, across, up
            count += 1
    state.totals.work += 20 + 2 * len(state.orientations) + 45 * count
    return count


@subroutine
def cut_around(state: State, walls: Walls, stack: Records, wall: Record) -> None:
    """Put the three parts of the wall's space on the stack, from which it has just been taken."""
    _, runs_full_length = _best_cut(walls, sides_of(stack[state.totals.spaces]), sides_of(wall))
    before, beside, over = parts_around(state, stack, wall)
    over.high[X], over.high[Y] = wall.high[X], wall.high[Y]
    if runs_full_length:
        before.high[Y] = wall.high[Y]
    else:
        beside.high[X] = wall.high[X]


@subroutine
def _best_cut(walls: Walls, extent: Triple, wall: Triple) -> tuple[float, bool]:
    """The volume that a wall leaves useless, and whether the side space should run full length.

    The fitter cut has the greater largest useful space, less its useless ones.
    """
    before, beside = extent[X] - wall[X], extent[Y] - wall[Y]
    over = _worth(walls, (wall[X], wall[Y], extent[Z] - wall[Z]))
    across = _fitness(
        over,
        _worth(walls, (wall[X], beside, extent[Z])),
        _worth(walls, (before, extent[Y], extent[Z])),
    )
    along = _fitness(
        over,
        _worth(walls, (extent[X], beside, extent[Z])),
        _worth(walls, (before, wall[Y], extent[Z])),
    )
    return (along[1], True) if along[0] > across[0] else (across[1], False)


@subroutine
def _fitness(a: float, b: float, c: float) -> tuple[float, float]:
    lost = -(min(a, 0.0) + min(b, 0.0) + min(c, 0.0))
    return max(a, b, c, 0.0) - lost, lost


@subroutine
def _worth(walls: Walls, extent: Triple) -> float:
    """A space's volume, negative where it is useless."""
    sides, is_useful = walls.smallest, False
    for i in range(_SMALLEST):
        is_useful |= (
            (sides[X, i] <= extent[X]) & (sides[Y, i] <= extent[Y]) & (sides[Z, i] <= extent[Z])
        )
    return volume_of(extent) if is_useful else -volume_of(extent)
