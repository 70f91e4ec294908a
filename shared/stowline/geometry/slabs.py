"""The most boxes of one type in a container, with different sides up in different slabs.

A dynamic program over parts of the container. A part is a pile of like layers, or two parts beside
an upright cut, or one grid of boxes with a smaller part on it that the grid supports. Where boxes
need no support, any part may lie on any other, and pinwheels may stand upright too.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowline.geometry.cut_points import index_within, normal_points, raster_points, thinned
from stowline.geometry.pinwheel import Layers
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.protocols import Deadline
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, Ints

Size = tuple[int, int, int]

# The table counts in 16 bits. Boxes that are too small for that lose little in plain layers.
MOST_BOXES = 2**16 - 1
_MOST_CELLS, _LEAST_POINTS = 16_000_000, 12
_WORK_PER_EFFORT, _WORK_PER_CELL, _EFFORT_PER_PLANE = 1_000_000, 5, 0.06
# About what a cell takes with its cuts, by which the table is sized.
_CELLS_PER_EFFORT = 40_000
_EFFORT_PER_PART = 0.06


class Stance(NamedTuple):
    """Layers across one axis, of boxes that have one side along it."""

    axis: int
    size: Size
    layers: Layers
    # The most of them on one another.
    tallest: int


class _Grid(NamedTuple):
    """One orientation as a lower tier: the floors that it supports, and its boxes on each."""

    size: Size
    cells: Ints
    boxes: Records


def across(axis: int) -> tuple[int, int]:
    """The two other axes."""
    return ((Y, Z), (X, Z), (X, Y))[axis]


def piled(stance: Stance, part: Size, layers: int) -> Ints:
    """So many of the stance's best layer for this part, as placements of line 0."""
    (first, second), axis = across(stance.axis), stance.axis
    blocks = list(stance.layers.blocks(part[first], part[second])) if layers else []
    rows = np.zeros((len(blocks), COLUMNS), np.int64)
    columns = [each.start + along for each in (CORNER, BOX, COUNTS) for along in (first, second)]
    rows[:, columns] = np.reshape(blocks, (-1, len(columns)))
    rows[:, BOX.start + axis], rows[:, COUNTS.start + axis] = stance.size[axis], layers
    return rows


class Slabs:
    """The table is indexed by height, width and length. More effort gives it finer steps."""

    def __init__(
        self, inside: Size, sizes: list[Size], stances: list[Stance], support: float | None
    ) -> None:
        """`support` is the share of a base that must rest. None keeps every pile alike."""
        self._inside, self._sizes, self._stances, self._support = inside, sizes, stances, support
        self.effort = 0.0

    def placements(self, effort: float, deadline: Deadline) -> Ints:
        """For line 0. There are none if the deadline comes first."""
        self._points = xs, ys, zs = self._choose_points(effort)
        self._table = np.zeros((len(zs), len(ys), len(xs)), np.uint16)
        self._layers = [
            stance.layers.boxes(*(self._points[axis] for axis in across(stance.axis))).astype(
                np.uint16
            )
            for stance in self._stances
        ]
        self._grids = [self._grid(size) for size in self._sizes] if self._support else []
        pieces = np.zeros((2, len(xs)), np.int64)
        for k in range(1, len(zs)):
            if deadline.expired():
                return np.zeros((0, COLUMNS), np.int64)
            self._start_plane(k)
            work = _cut_upright(self._table[k], xs, ys, *pieces)
            self.effort += _EFFORT_PER_PLANE + work / _WORK_PER_EFFORT
        return self._rows_of((len(xs) - 1, len(ys) - 1, len(zs) - 1))

    def _choose_points(self, effort: float) -> tuple[Ints, ...]:
        sides = [{size[axis] for size in self._sizes} for axis in (X, Y, Z)]
        points = [normal_points(*each) for each in zip(self._inside, sides, strict=True)]
        # A part on a grid is as long and as wide as the grid, which need not be a raster point.
        for axis in (Z,) if self._support else (X, Y, Z):
            points[axis] = raster_points(points[axis])
        if self._support is None:
            points[Z] = np.array([0, self._inside[Z]])
        counts = [len(each) for each in points]
        while math.prod(counts) > min(_MOST_CELLS, effort * _CELLS_PER_EFFORT):
            # Each side keeps points in proportion to its length.
            axis = max((X, Y, Z), key=lambda a: (counts[a] - _LEAST_POINTS) / self._inside[a])
            if counts[axis] <= _LEAST_POINTS:
                break
            counts[axis] = counts[axis] * 19 // 20
        return tuple(thinned(*each) for each in zip(points, sides, counts, strict=True))

    def _grid(self, size: Size) -> _Grid:
        """A floor may be a little larger than the grid, if the narrowest box can hang that far."""
        assert self._support
        rests, counts = [], []
        for axis in (X, Y):
            count, bare = np.divmod(self._points[axis], size[axis])
            narrowest = min(each[axis] for each in self._sizes)
            rests.append(np.maximum(0, 1 - bare / narrowest) * (count > 0))
            counts.append(count)
        cells = np.flatnonzero(np.outer(rests[Y], rests[X]) >= self._support)
        return _Grid(size, cells, np.outer(counts[Y], counts[X]).ravel()[cells].astype(np.uint16))

    def _layers_in(self, stance: Stance, points: Ints) -> Records:
        most = stance.tallest if stance.axis == Z else NO_LIMIT
        return np.minimum(points // stance.size[stance.axis], most).astype(np.uint16)

    def _start_plane(self, k: int) -> None:
        """All that a part of this height can be without an upright cut."""
        plane, zs = self._table[k], self._points[Z]
        for stance, boxes in zip(self._stances, self._layers, strict=True):
            layers = self._layers_in(stance, self._points[stance.axis])
            if stance.axis == Z:
                np.maximum(plane, layers[k] * boxes, out=plane)
            else:
                both = (boxes[k], layers) if stance.axis == X else (layers, boxes[k])
                np.maximum(plane, np.outer(*both), out=plane)
        cells = plane.ravel()
        for grid in self._grids:
            if grid.size[Z] <= zs[k]:
                upper = self._table[index_within(zs, zs[k] - grid.size[Z])].ravel()
                cells[grid.cells] = np.maximum(cells[grid.cells], grid.boxes + upper[grid.cells])
        if self._support == 0:
            for lower, upper_k in enumerate(index_within(zs, zs[k] - zs[:k]).tolist()):
                if 0 < lower <= upper_k:
                    np.maximum(plane, self._table[lower] + self._table[upper_k], out=plane)
                    self.effort += (2000 + plane.size / 4) / _WORK_PER_EFFORT

    def _line_through(self, cell: Size, axis: int) -> Records:
        """The boxes in the parts that differ from this one only by being shorter along the axis."""
        index: list[int | slice] = list(cell)
        index[axis] = slice(cell[axis] + 1)
        return self._table[index[Z], index[Y], index[X]].astype(np.int64)

    def _rows_of(self, cell: Size) -> Ints:
        """The placements of a part, of the simplest make that holds its boxes."""
        self.effort += _EFFORT_PER_PART
        if not (boxes := int(self._table[cell[::-1]])):
            return np.zeros((0, COLUMNS), np.int64)
        part = x, y, z = tuple(int(self._points[axis][cell[axis]]) for axis in (X, Y, Z))
        piles = []
        for stance, table in zip(self._stances, self._layers, strict=True):
            first, second = across(stance.axis)
            layers = int(self._layers_in(stance, np.array(part[stance.axis])))
            if layers * int(table[cell[second], cell[first]]) == boxes:
                piles.append(piled(stance, (x, y, z), layers))
        if piles:
            return min(piles, key=len)
        for axis, lower, upper in self._splits(cell, boxes):
            rest = self._rows_of(upper)
            near = lower if isinstance(lower, np.ndarray) else self._rows_of(lower)
            far_ends = near[:, CORNER] + near[:, BOX] * near[:, COUNTS]
            rest[:, CORNER.start + axis] += far_ends[:, axis].max(initial=0)
            return np.concatenate([near, rest])
        raise AssertionError("every count in the table comes from a pile or a split")

    def _splits(self, cell: Size, boxes: int) -> Iterator[tuple[int, Size | Ints, Size]]:
        """The ways to make the part of two: the axis, the first or its placements, the second."""

        def at(axis: int, index: int) -> Size:
            i, j, k = (index if each == axis else cell[each] for each in (X, Y, Z))
            return i, j, k

        for axis in (X, Y, Z) if self._support == 0 else (X, Y):
            points, line = self._points[axis][: cell[axis] + 1], self._line_through(cell, axis)
            rests = index_within(points, points[-1] - points)
            for cut in np.flatnonzero((line + line[rests] == boxes)[1:-1])[:1].tolist():
                yield axis, at(axis, cut + 1), at(axis, int(rests[cut + 1]))
        xs, ys, zs = self._points
        for grid in self._grids:
            dx, dy, dz = grid.size
            if dz <= zs[cell[Z]] and cell[Y] * len(xs) + cell[X] in grid.cells:
                upper = at(Z, int(index_within(zs, zs[cell[Z]] - dz)))
                nx, ny = xs[cell[X]] // dx, ys[cell[Y]] // dy
                if nx * ny + self._table[upper[::-1]] == boxes:
                    yield Z, np.array([[0, 0, 0, 0, dx, dy, dz, nx, ny, 1]]), upper


@kernel
def _cut_upright(plane: Records, xs: Ints, ys: Ints, pieces: Ints, rests: Ints) -> int:
    """Better each part of one height by cuts along it and across it. Returns the work.

    Along the length, only pieces that no cut across makes are worth cutting off.
    """
    work = 0
    for j in range(1, len(ys)):
        row, rest = plane[j], j
        for cut in range(1, j):
            while ys[cut] + ys[rest] > ys[j]:
                rest -= 1
            if (cut <= rest and ys[cut + 1] + ys[rest] > ys[j]) or cut == j - 1:
                near, far = plane[cut], plane[rest]
                for i in range(len(xs)):
                    row[i] = max(row[i], np.uint16(near[i] + far[i]))
                work += 10 + len(xs) // 6
        count = 0
        for i in range(1, len(xs)):
            best = np.int64(row[i - 1])
            for number in range(count):
                room, rest = xs[i] - xs[pieces[number]], rests[number]
                while xs[rest + 1] <= room:
                    rest += 1
                rests[number] = rest
                best = max(best, np.int64(row[pieces[number]]) + np.int64(row[rest]))
            work += _WORK_PER_CELL + 2 * count
            if row[i] > best:
                pieces[count], rests[count] = i, 0
                count += 1
            else:
                row[i] = best
    return work
