"""What may be done to a pattern outside the loader without breaking a rule.

The loader tests every rule as it places a block. Whatever slides, mirrors or moves a pattern
afterwards tests nothing, so a rule on position must forbid here each move that could break it.
"""

from dataclasses import dataclass

import numpy as np

from stowline.geometry.lines import NO_GROUP, has_door_zone, is_sequenced
from stowline.geometry.ticks import NO_LIMIT
from stowline.jit.records import Records
from stowline.protocols.messages import Bools


@dataclass(frozen=True, kw_only=True, eq=False)
class Moves:
    # Slide the whole pattern along the floor, but no box past its `CargoSpace.least_x`.
    slide: bool
    # Mirror its walls, and put them in another order.
    mirror: bool
    # Take it, with every box just where it is, into another space that it fits.
    transfer: bool
    # Count on its cargo fitting any space that is at least as large in every way.
    enlarge: bool
    # For each line: take a box off the top.
    lift: Bools
    # For each line: cover the bare floor with layers of that line alone.
    tile: Bools
    # Stand boxes and towers of them on the bare floor, by a search that knows the rules in use.
    assemble: bool


def allowed_moves(lines: Records, is_balanced: bool) -> Moves:
    """For an empty space. `is_balanced` says that a rule limits the centre of gravity."""
    is_zoned, is_ungrouped = has_door_zone(lines), lines["group"] == NO_GROUP
    return Moves(
        slide=True,
        # Lots, stops and door zones tie walls to their places.
        mirror=not (is_sequenced(lines) or is_zoned),
        # Another space has its middle and its door elsewhere.
        transfer=not (is_balanced or is_zoned),
        enlarge=not is_balanced,
        # Lifting a box moves the centre of gravity, and a group leaves whole or not at all.
        lift=is_ungrouped & (not is_balanced),
        tile=is_ungrouped & (lines["door_distance"] == NO_LIMIT),
        assemble=True,
    )


def no_moves(lines: int) -> Moves:
    """For a space with fixed cargo, which any move might disturb."""
    never = np.zeros(lines, np.bool_)
    return Moves(
        slide=False,
        mirror=False,
        transfer=False,
        enlarge=False,
        lift=never,
        tile=never,
        assemble=False,
    )
