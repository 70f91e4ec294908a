"""Columns for delivery rounds: Bischoff and Ratcliff (1995), section 4.2.

Each step places the one box whose column would best fill the space over a surface. Ties go to
the box that reaches least towards the door, then to the larger, then to the leftmost. Stops are
loaded one after another, the last first. It suits mixed cargo in small numbers for each stop.

The paper lets a box hide behind the cargo of a later stop. Here that place is refused.
"""

import numpy as np

from stowline.geometry.cuboids import in_the_way
from stowline.geometry.free_spaces import UNRANKED
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.state import (
    TIE,
    State,
    Triple,
    bundle_sides,
    can_go,
    corner_of,
    is_done,
    largest_block,
    place,
    rows_within,
    sides_of,
    volume_of,
)
from stowline.loading.methods.surfaces import bare_floor, cover
from stowline.protocols import Deadline, LoadJob, Pattern

CONSIGNMENT = record_type(
    # Its orientations, and how many placements belong to the consignments before it.
    first=np.int64,
    end=np.int64,
    earlier=np.int64,
)


def fill(state: State, job: LoadJob, deadline: Deadline) -> Pattern:
    owners = state.lines[state.orientations["line"]]
    ranks = owners["lot"].astype(np.int64) * 2**32 - owners["stop"]
    state.orientations[:] = state.orientations[np.argsort(ranks, kind="stable")]
    surfaces = bare_floor(state)
    bundles = bundle_sides(state)
    consignment = np.zeros(1, CONSIGNMENT)[0]
    for end in np.unique(ranks, return_counts=True)[1].cumsum():
        consignment["first"], consignment["end"] = consignment["end"], end
        consignment["earlier"] = state.totals["placed"]
        surfaces["rank"][: state.totals["spaces"]] = UNRANKED
        run(lambda until: _load(state, surfaces, bundles, consignment, until), state, deadline)
        if deadline.expired():
            break
    return pattern_of(state, job, placed_in(state))


@kernel
def _load(tables: State, surfaces: Records, bundles: Records, own: Record, until: int) -> bool:
    state = by_reference(tables)
    while not is_done(state):
        if state.totals.work >= until:
            return False
        surface, number = _best_move(state, surfaces, own)
        if surface < 0:
            break
        orientation, counts = state.orientations[number], (1, 1, 1)
        side = bundles[orientation.line]
        if side > 1:
            along, across, up = rows_within(orientation, sides_of(surfaces[surface]))
            counts = largest_block(
                (min(along, side), min(across, side), up), state.left[orientation.line]
            )
            if _is_hidden(state, surfaces[surface], orientation, counts, own):
                counts = (1, 1, 1)
        cover(state, surfaces, place(state, number, corner_of(surfaces[surface]), counts))
    return True


@subroutine
def _best_move(state: State, surfaces: Records, own: Record) -> tuple[int, int]:
    """The surface and orientation, or -1. A surface's rank is its best use, which only falls."""
    best, best_use, best_ties = (-1, -1), 0.0, (0, 0.0, 0)
    state.totals.work += 3 * state.totals.spaces
    for i in range(state.totals.spaces):
        surface = surfaces[i]
        if surface.rank == 0 or UNRANKED < surface.rank < best_use * (1 - TIE):
            continue
        extent, surface.rank = sides_of(surface), 0.0
        state.totals.work += 6 * (own.end - own.first)
        for number in range(own.first, own.end):
            orientation = state.orientations[number]
            if not can_go(state, orientation, extent):
                continue
            volume = state.lines[orientation.line].volume
            column = min(extent[Z] // orientation.sides[Z], state.left[orientation.line])
            use = column * volume / volume_of(extent)
            ties = (surface.low[X] + orientation.sides[X], -volume, surface.low[Y])
            if use > best_use * (1 + TIE) or (use >= best_use * (1 - TIE) and ties < best_ties):
                if _is_hidden(state, surface, orientation, (1, 1, 1), own):
                    continue
                best, best_use, best_ties = (i, number), use, ties
            surface.rank = max(surface.rank, use)
    return best


@subroutine
def _is_hidden(
    state: State, surface: Record, orientation: Record, counts: Triple, own: Record
) -> bool:
    """Whether a block here and the cargo of another lot or stop would be in each other's way."""
    trial, line = state.placed[state.totals.placed], state.lines[orientation.line]
    for axis in range(3):
        trial.low[axis] = surface.low[axis]
        trial.high[axis] = surface.low[axis] + counts[axis] * orientation.sides[axis]
    for i in range(own.earlier - 1, -1, -1):
        state.totals.work += 4
        placed = state.placed[i]
        other = state.lines[placed.line]
        if in_the_way(placed, trial) and (0 < other.lot < line.lot or other.stop > line.stop > 0):
            return True
        # Lots set the order of loading, which the stops may contradict.
        if line.stop > other.stop > 0 and in_the_way(trial, placed):
            return True
    return False
