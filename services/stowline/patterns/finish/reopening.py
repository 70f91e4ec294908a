"""Taking the boxes out of one part of a pattern, so that the beam can arrange them again."""

import random

from stowline.geometry.cuboids import is_above
from stowline.geometry.placements import cuboids_of, far_corners
from stowline.geometry.practice.floor_load import METRE
from stowline.geometry.practice.tables import NOWHERE
from stowline.geometry.ticks import X, Z
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.parameters.patterns import Layout
from stowline.patterns.finish.judging import Judged
from stowline.patterns.finish.slicing import joined_slices, slices_of
from stowline.protocols import Pattern
from stowline.protocols.messages import CORNER, Bools


def reopened(given: Judged, rng: random.Random, tuning: Layout) -> Pattern:
    """What stays when a stretch of the length is emptied, around a miss if there is one."""
    rows, owners = slices_of(given.pattern.placements)
    low, high = rows[:, CORNER], far_corners(rows)
    places = [int(x) for x in given.misses["places"] if x != NOWHERE]
    place = rng.choice(places or low[:, X].tolist())
    length = METRE * rng.choice(tuning.repair_metres)
    start = place - length * rng.random()
    level = rng.choice(tuning.repair_levels) * high[:, Z].max()
    is_out = (high[:, X] > start) & (low[:, X] <= start + length) & (high[:, Z] > level)
    _take_out_those_above(cuboids_of(rows), is_out)
    kept = joined_slices(rows[~is_out], owners[~is_out])
    return Pattern(offer=given.pattern.offer, table=kept.ravel())


@kernel
def _take_out_those_above(slices: Records, is_out: Bools) -> None:
    """The slices are in loading order."""
    for lower in range(len(slices)):
        if is_out[lower]:
            for upper in range(lower + 1, len(slices)):
                is_out[upper] |= is_above(slices[upper], slices[lower])
