"""The step at which a crew can last do a job. Steps count from 1."""

from collections.abc import Sequence

import numpy as np

from stowline.model.practice import REACH_CM
from stowline.survey.securing.voids import Triple, Void
from stowline.verify.grids import TOLERANCE_CM, Grids, X, Y, Z


def bounding_step(void: Void) -> int:
    """The step after which the cargo on both sides of a void is in."""
    return max(void.placement, void.meets) + 1


def last_in_reach(boxes: Grids, low: Triple, high: Triple, earliest: int) -> int:
    """The step before a place is covered, walled in or left too far behind, from `earliest` on."""
    starts, ends = boxes.low[:, earliest:], boxes.high[:, earliest:]
    shared = (starts < np.array(high)[:, None] - TOLERANCE_CM) & (
        ends > np.array(low)[:, None] + TOLERANCE_CM
    )
    is_over = shared[X] & (starts[Z] > high[Z] - TOLERANCE_CM)
    is_before = shared[Z] & (starts[X] > high[X] - TOLERANCE_CM)
    closes = (shared[Y] & (is_over | is_before)) | (ends[X] > low[X] + REACH_CM + TOLERANCE_CM)
    return earliest + int(closes.argmax() if closes.any() else len(closes))


def first_to_close(boxes: Grids, voids: Sequence[Void]) -> int:
    """The last step at which none of the voids is out of reach yet."""
    step = len(boxes.cells)
    for void in sorted(voids, key=bounding_step):
        if bounding_step(void) >= step:
            break
        step = min(step, last_in_reach(boxes, void.low, void.high, bounding_step(void)))
    return step
