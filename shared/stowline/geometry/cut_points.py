"""Where along one side of a space a cut between boxes of one type is worth making."""

from collections.abc import Iterable

import numpy as np

from stowline.protocols.messages import Ints

# Bounds the table of sums, for boxes that are tiny beside the space.
_MOST_SUMS = 400_000


def normal_points(length: int, sides: Iterable[int]) -> Ints:
    """The lengths that rows of these sides make, from 0 up."""
    points = np.zeros(1, np.int64)
    for side in sorted(set(sides)):
        rows = np.arange(0, length + 1, side)
        sums = _evenly(points, max(2, _MOST_SUMS // len(rows)))[:, None] + rows
        points = np.union1d(points, sums[sums <= length])
    return points


def raster_points(normal: Ints) -> Ints:
    """The normal points that are the longest beside another (Scheithauer and Terno 1996).

    Cuts elsewhere gain nothing, however often the parts are cut again.
    """
    return np.unique(normal[index_within(normal, normal[-1] - normal)])


def thinned(points: Ints, sides: Iterable[int], most: int) -> Ints:
    """At most so many. The ends of plain rows, from either wall, are the last to go."""
    if len(points) <= most:
        return points
    rows = np.concatenate([np.arange(0, points[-1] + 1, side) for side in sides])
    from_far = index_within(points, points[-1] - rows)
    plain = np.union1d(np.minimum(np.searchsorted(points, rows), len(points) - 1), from_far)
    if len(plain) >= most:
        return points[_evenly(plain, most)]
    return np.union1d(points[plain], _evenly(points, most - len(plain)))


def index_within(points: Ints, lengths: Ints | int) -> Ints:
    """For each length, the last point that is no longer."""
    return np.asarray(np.searchsorted(points, lengths, side="right") - 1)


def _evenly(values: Ints, most: int) -> Ints:
    if len(values) <= most:
        return values
    return values[np.linspace(0, len(values) - 1, most).round().astype(np.int64)]
