"""Merging neighbouring placements that make one block, so that a crew has fewer steps."""

import numpy as np

from stowline.geometry.placements import in_loading_order
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, Ints

# Each pass checks the loading order, which takes the square of the placements.
_MOST_PASSES, _MOST_PLACEMENTS = 12, 2000


def merged(pattern: Pattern) -> Pattern:
    """A merge that would leave no loading order is not made."""
    rows, stalled, axis = pattern.placements, 0, 0
    for _ in range(_MOST_PASSES if len(rows) <= _MOST_PLACEMENTS else 0):
        if stalled == 3:
            break
        fewer = _merge_along(rows, axis)
        ordered = in_loading_order(fewer) if len(fewer) < len(rows) else None
        rows, stalled = (rows, stalled + 1) if ordered is None else (ordered, 1)
        axis = (axis + 1) % 3
    return Pattern(offer=pattern.offer, table=rows.ravel())


def _merge_along(rows: Ints, axis: int) -> Ints:
    start, side, count = CORNER.start + axis, BOX.start + axis, COUNTS.start + axis
    kept: list[list[int]] = []
    ending_at: dict[tuple[int, ...], list[int]] = {}

    def face(row: list[int], position: int) -> tuple[int, ...]:
        return *row[:start], position, *row[start + 1 : count], *row[count + 1 :]

    for row in sorted(rows.tolist(), key=lambda row: row[start]):
        if before := ending_at.pop(face(row, row[start]), None):
            before[count] += row[count]
            row = before
        else:
            kept.append(row)
        ending_at[face(row, row[start] + row[side] * row[count])] = row
    return np.array(kept, np.int64)
