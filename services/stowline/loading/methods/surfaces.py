"""Bischoff and Ratcliff's loading surfaces: the largest level rectangles, which may overlap.

Nothing hangs over the edge of one, so every box is fully supported.
"""

import numpy as np

from stowline.geometry.free_spaces import SPACE, SPAN, UNRANKED, add_top, carve
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.methods.state import State

# A sliver may yet join a level neighbour.
_ANY_SIZE = np.ones(3, np.int32)
_FULL_SUPPORT = np.zeros(1, SPAN)


def bare_floor(state: State) -> Records:
    surfaces = np.zeros(4 * len(state.placed) + 64, SPACE)
    surfaces["high"][0], surfaces["rank"][0] = state.setting["inside"], UNRANKED
    surfaces["margin_high"][0] = state.setting["inside"][:Z]
    state.totals["spaces"] = 1
    return surfaces


@subroutine
def cover(state: State, surfaces: Records, placed: Record) -> None:
    """Take a placement's footprint from the surfaces, and add its top."""
    totals, inside = state.totals, state.setting.inside
    totals.work += 400 + 25 * totals.spaces
    totals.spaces = carve(surfaces, totals.spaces, placed, _ANY_SIZE, False)
    if placed.high[Z] < inside[Z]:
        totals.spaces = add_top(
            surfaces, totals.spaces, placed, state.placed, inside, _FULL_SUPPORT[0]
        )
