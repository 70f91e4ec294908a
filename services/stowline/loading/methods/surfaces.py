"""Bischoff and Ratcliff's loading surfaces: the largest level rectangles, which may overlap.

Nothing hangs over the edge of one, so every box is fully supported.
"""

import numpy as np

from stowline.geometry.spaces import SPACE, UNRANKED, add_top, carve
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.methods.hold import Hold

# A sliver may yet join a level neighbour.
_ANY_SIZE = np.ones(3, np.int32)
_NO_OVERHANG = np.zeros(2, np.int32)


def bare_floor(hold: Hold) -> Records:
    surfaces = np.zeros(4 * len(hold.placed) + 64, SPACE)
    surfaces["high"][0], surfaces["rank"][0] = hold.setting["inside"], UNRANKED
    surfaces["margin_high"][0] = hold.setting["inside"][:Z]
    hold.tally["spaces"] = 1
    return surfaces


@subroutine
def cover(hold: Hold, surfaces: Records, placed: Record) -> None:
    """Take a placement's footprint from the surfaces, and add its top."""
    tally, inside = hold.tally, hold.setting.inside
    tally.work += 400 + 25 * tally.spaces
    tally.spaces = carve(surfaces, tally.spaces, placed, _ANY_SIZE, False)
    if placed.high[Z] < inside[Z]:
        tally.spaces = add_top(surfaces, tally.spaces, placed, hold.placed, inside, _NO_OVERHANG)
