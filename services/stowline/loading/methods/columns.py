"""Columns for delivery rounds: Bischoff and Ratcliff (1995), section 4.2.

Each step places the one box whose column would best fill the space over a surface. Ties go to
the box that reaches least towards the door, then to the larger, then to the leftmost. Stops are
loaded one after another, the last first. It suits mixed cargo in small numbers for each stop.

The paper lets a box hide behind the cargo of a later stop. Here that place is refused.
"""

import numpy as np

from stowline.geometry.cuboids import in_the_way
from stowline.geometry.spaces import UNRANKED
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.methods.hold import (
    TIE,
    Hold,
    Triple,
    bundle_sides,
    can_go,
    corner_of,
    is_done,
    largest_grid,
    place,
    rows_within,
    sides_of,
    volume_of,
)
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.surfaces import bare_floor, cover
from stowline.protocols import Deadline, LoadJob, Pattern

CONSIGNMENT = record_type(
    # Its stances, and how many placements belong to the consignments before it.
    first=np.int64,
    end=np.int64,
    earlier=np.int64,
)


def fill(hold: Hold, job: LoadJob, deadline: Deadline) -> Pattern:
    owners = hold.lines[hold.stances["line"]]
    turns = owners["lot"].astype(np.int64) * 2**32 - owners["stop"]
    hold.stances[:] = hold.stances[np.argsort(turns, kind="stable")]
    surfaces, bundles, consignment = (
        bare_floor(hold),
        bundle_sides(hold),
        np.zeros(1, CONSIGNMENT)[0],
    )
    for end in np.unique(turns, return_counts=True)[1].cumsum():
        consignment["first"], consignment["end"] = consignment["end"], end
        consignment["earlier"] = hold.tally["placed"]
        surfaces["rank"][: hold.tally["spaces"]] = UNRANKED
        run(lambda until: _load(hold, surfaces, bundles, consignment, until), hold, deadline)
        if deadline.expired():
            break
    return pattern_of(hold, job, placed_in(hold))


@kernel
def _load(tables: Hold, surfaces: Records, bundles: Records, own: Record, until: int) -> bool:
    hold = by_reference(tables)
    while not is_done(hold):
        if hold.tally.work >= until:
            return False
        surface, number = _best_move(hold, surfaces, own)
        if surface < 0:
            break
        stance, counts = hold.stances[number], (1, 1, 1)
        side = bundles[stance.line]
        if side > 1:
            along, across, up = rows_within(stance, sides_of(surfaces[surface]))
            counts = largest_grid((min(along, side), min(across, side), up), hold.left[stance.line])
            if _is_hidden(hold, surfaces[surface], stance, counts, own):
                counts = (1, 1, 1)
        cover(hold, surfaces, place(hold, number, corner_of(surfaces[surface]), counts))
    return True


@subroutine
def _best_move(hold: Hold, surfaces: Records, own: Record) -> tuple[int, int]:
    """The surface and the stance, or -1. A surface's rank is its best use, which can only fall."""
    best, best_use, best_ties = (-1, -1), 0.0, (0, 0.0, 0)
    hold.tally.work += 3 * hold.tally.spaces
    for i in range(hold.tally.spaces):
        surface = surfaces[i]
        if surface.rank == 0 or UNRANKED < surface.rank < best_use * (1 - TIE):
            continue
        room, surface.rank = sides_of(surface), 0.0
        hold.tally.work += 6 * (own.end - own.first)
        for number in range(own.first, own.end):
            stance = hold.stances[number]
            if not can_go(hold, stance, room):
                continue
            volume = hold.lines[stance.line].volume
            use = min(room[Z] // stance.sides[Z], hold.left[stance.line]) * volume / volume_of(room)
            ties = (surface.low[X] + stance.sides[X], -volume, surface.low[Y])
            if use > best_use * (1 + TIE) or (use >= best_use * (1 - TIE) and ties < best_ties):
                if _is_hidden(hold, surface, stance, (1, 1, 1), own):
                    continue
                best, best_use, best_ties = (i, number), use, ties
            surface.rank = max(surface.rank, use)
    return best


@subroutine
def _is_hidden(hold: Hold, surface: Record, stance: Record, counts: Triple, own: Record) -> bool:
    """Whether a grid here and the cargo of another lot or stop would be in each other's way."""
    trial, line = hold.placed[hold.tally.placed], hold.lines[stance.line]
    for axis in range(3):
        trial.low[axis] = surface.low[axis]
        trial.high[axis] = surface.low[axis] + counts[axis] * stance.sides[axis]
    for i in range(own.earlier - 1, -1, -1):
        hold.tally.work += 4
        placed = hold.placed[i]
        other = hold.lines[placed.line]
        if in_the_way(placed, trial) and (0 < other.lot < line.lot or other.stop > line.stop > 0):
            return True
        # Lots set the order of loading, which the stops may contradict.
        if line.stop > other.stop > 0 and in_the_way(trial, placed):
            return True
    return False
