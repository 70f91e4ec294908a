"""The step at which a crew can last do a job. Steps count from 1."""

from collections.abc import Iterable, Sequence
from math import inf

import numpy as np

from stowline.model.practice import REACH_CM
from stowline.survey.securing.voids import Cuboid, Triple, around
from stowline.survey.securing.wording import Place
from stowline.verify.grids import TOLERANCE_CM, Grids, X, Y, Z

# Parts of a job that are farther apart than this are told as separate places.
_APART_CM = 30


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


def place_of(boxes: Grids, parts: Sequence[tuple[int, Cuboid]]) -> Place:
    """One place of parts that lie together. Each part has its earliest step."""
    step = first_to_close(boxes, parts)
    return Place(step, max(step, max(parts)[0]), around(cuboid for _, cuboid in parts))


def places_of(boxes: Grids, parts: Iterable[tuple[int, Cuboid]]) -> list[Place]:
    """The separate places of a job, from the nose to the door."""
    groups: list[list[tuple[int, Cuboid]]] = []
    end = -inf
    for part in sorted(parts, key=lambda part: part[1][0][X]):
        low, high = part[1]
        if low[X] > end + _APART_CM:
            groups.append([])
        groups[-1].append(part)
        end = max(end, high[X])
    return [place_of(boxes, group) for group in groups]
