"""A pattern slid to its place, and judged as a crew would."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.placements import far_corners, from_the_floor_up
from stowline.geometry.practice.demerits import demerits, rates_of, warned_demerits, yardstick_for
from stowline.geometry.practice.review import review_blocks
from stowline.geometry.practice.tables import Review, new_review
from stowline.geometry.ticks import X
from stowline.jit.compiled import kernel
from stowline.jit.records import Record
from stowline.jit.references import by_reference
from stowline.parameters.patterns import Demerits
from stowline.patterns.centring import Centred, centred
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE


class Judged(NamedTuple):
    centred: Centred
    misses: Record
    # Infinite if it breaks a rule on balance.
    demerits: float
    draws_warning: bool

    @property
    def pattern(self) -> Pattern:
        return self.centred.pattern


def judged(instance: Instance, pattern: Pattern, tuning: Demerits) -> Judged:
    slid, space = centred(instance, pattern), instance.spaces[pattern.offer]
    rows = from_the_floor_up(slid.pattern.placements)
    review = new_review(len(rows), int(space.inside[X]))
    stowed = review.stowed
    stowed["low"], stowed["high"], stowed["box"] = rows[:, CORNER], far_corners(rows), rows[:, BOX]
    stowed["line"], stowed["box_kg"] = rows[:, LINE], instance.lines["weight"][rows[:, LINE]]
    stowed["depth_rank"] = instance.lines["depth_rank"][rows[:, LINE]]
    stowed["weight"] = stowed["box_kg"] * rows[:, COUNTS].prod(axis=1)
    yardstick = yardstick_for(space, instance.lines, pattern.quantities(len(instance.lines)))
    marks, warned = _mark(review, yardstick, float(slid.off_centre), rates_of(tuning))
    return Judged(slid, review.misses, np.inf if slid.is_broken else marks, warned > 0)


@kernel
def _mark(
    review: Review, yardstick: Record, off_centre: float, rates: Record
) -> tuple[float, float]:
    review_blocks(by_reference(review), len(review.stowed), yardstick)
    misses = review.misses
    return demerits(misses, off_centre, rates), warned_demerits(misses, off_centre, rates)
