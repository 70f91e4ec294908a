"""No two boxes overlap, and clearances stay free."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from stowline.verify.grids import TOLERANCE_CM, Floats, X, Y, overlapping_pairs
from stowline.verify.loaded_container import LoadedContainer, flagged
from stowline.verify.violation import MOST_CASES_OF_A_RULE, Violation


def check_overlap(loaded: LoadedContainer) -> Iterator[Violation]:
    low, high = loaded.boxes.low, loaded.boxes.high
    for a, b in _first_overlaps(low, high):
        shared = np.minimum(high[:, a], high[:, b]) - np.maximum(low[:, a], low[:, b])
        sides = " x ".join(f"{side:g}" for side in shared)
        yield loaded.violation("overlap", a, f"it shares {sides} cm with {loaded.name(b)}")


def check_clearance(loaded: LoadedContainer) -> Iterator[Violation]:
    if not any(line.clearance_cm for line in loaded.distinct_lines):
        return
    clearance = loaded.column(lambda line: line.clearance_cm, 0)
    growth = np.outer((1, 1, 0), clearance)
    low, high = loaded.boxes.low - growth, loaded.boxes.high + growth
    for i in flagged((2 * clearance > TOLERANCE_CM) & (loaded.footprints.cells > 1)):
        message = (
            f"its boxes touch, and each needs a clearance of {clearance[i]:g} cm: place them apart"
        )
        yield loaded.violation("clearance_cm", i, message)
    beyond = np.max(
        [-low[X], -low[Y], high[X] - loaded.offer.length_cm, high[Y] - loaded.offer.width_cm],
        axis=0,
    )
    for i in flagged((clearance > 0) & (beyond > TOLERANCE_CM)):
        message = f"it is {beyond[i]:g} cm too near a wall for its clearance of {clearance[i]:g} cm"
        yield loaded.violation("clearance_cm", i, message)
    for a, b in _first_overlaps(low, high):
        message = f"it must stand {clearance[a] + clearance[b]:g} cm clear of {loaded.name(b)}"
        yield loaded.violation("clearance_cm", a, message)


def _first_overlaps(low: Floats, high: Floats) -> Iterator[list[int]]:
    pairs = (
        sorted(map(int, pair))
        for batch in overlapping_pairs(low, high)
        for pair in zip(*batch, strict=True)
    )
    return islice(pairs, MOST_CASES_OF_A_RULE)
