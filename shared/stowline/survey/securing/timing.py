"""The step at which a crew can last do a job. Steps count from 1."""

from collections.abc import Iterable

import numpy as np

from stowline.model.practice import REACH_CM
from stowline.survey.securing.voids import Cuboid, Triple
from stowline.verify.grids import TOLERANCE_CM, Grids, X, Y, Z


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


def first_to_close(boxes: Grids, places: Iterable[tuple[int, Cuboid]]) -> int:
    """The last step at which none is out of reach yet. Each place has its earliest step."""
    step = len(boxes.cells)
    for earliest, (low, high) in sorted(places):
        if earliest >= step:
            break
        step = min(step, last_in_reach(boxes, low, high, earliest))
    return step
