"""A pattern's table, which has one row for each placement."""

import numpy as np

from stowline.geometry.cuboids import find_loading_order
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Records, record_type
from stowline.protocols.messages import BOX, CORNER, COUNTS, Ints

CUBOID = record_type(low=(np.int32, 3), high=(np.int32, 3))


def far_corners(rows: Ints) -> Ints:
    return rows[:, CORNER] + rows[:, BOX] * rows[:, COUNTS]


def cuboids_of(rows: Ints) -> Records:
    cuboids = np.empty(len(rows), CUBOID)
    cuboids["low"], cuboids["high"] = rows[:, CORNER], far_corners(rows)
    return cuboids


def has_overlap(rows: Ints) -> bool:
    rows = rows[np.argsort(rows[:, CORNER][:, X])]
    low, high = rows[:, CORNER], far_corners(rows)
    # Of the later rows, only those that start before a row ends can meet it.
    ends = np.searchsorted(low[:, X], high[:, X])
    return any(
        ((low[i + 1 : end] < high[i]) & (low[i] < high[i + 1 : end])).all(axis=1).any()
        for i, end in enumerate(ends)
    )


def in_loading_order(rows: Ints) -> Ints | None:
    """From the nose and the floor, with none in the way of a later one, if that can be."""
    corners = rows[:, CORNER]
    rows = rows[np.lexsort((corners[:, Y], corners[:, Z], corners[:, X]))]
    waiting, order = np.empty((2, len(rows)), np.int64)
    return rows[order] if find_loading_order(cuboids_of(rows), waiting, order) else None


def from_the_floor_up(rows: Ints) -> Ints:
    """An order for a pattern that needs no support, and may have no true loading order."""
    corners = rows[:, CORNER]
    return rows[np.lexsort((corners[:, Y], corners[:, X], corners[:, Z]))]
