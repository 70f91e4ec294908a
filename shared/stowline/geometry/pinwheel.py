"""The most rectangles of one size on a floor, turned either way.

A recursion over straight cuts and four-armed pinwheels, after Scheithauer and Terno's G4 (1996).
"""

from collections.abc import Iterator

import numpy as np

from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type

# x, y, the box's sides along them, and the counts along them.
FloorBlock = tuple[int, int, int, int, int, int]

_CELL = record_type(boxes=np.int32, structure=np.int32, cut_x=(np.int32, 2), cut_y=(np.int32, 2))
_LENGTHWISE, _CROSSWISE, _CUT_X, _CUT_Y, _PINWHEEL = range(5)
# Small cartons have too many cut points, and lose little without this.
_MOST_POINTS, _MOST_CELLS = 600, 20_000
_MOST_PINWHEELS = 3_000_000


def best_layer(length: int, width: int, side_a: int, side_b: int) -> list[FloorBlock]:
    """The layer as simple blocks, or nothing where the boxes are too small to gain by it."""
    xs, ys = _cut_points(length, side_a, side_b), _cut_points(width, side_a, side_b)
    if not 0 < len(xs) * len(ys) <= _MOST_CELLS:
        return []
    rest_x, rest_y = (np.searchsorted(p, p[:, None] - p, side="right") - 1 for p in (xs, ys))
    cells = np.zeros((len(xs), len(ys)), _CELL)
    _solve(xs, ys, rest_x, rest_y, side_a, side_b, cells)

    def blocks(i: int, j: int, x: int, y: int) -> Iterator[FloorBlock]:
        cell = cells[i, j]
        (i1, i2), (j1, j2) = cell["cut_x"], cell["cut_y"]
        if cell["boxes"] == 0:
            return
        if cell["structure"] == _CUT_X:
            parts = [(i1, j, 0, 0), (rest_x[i, i1], j, i1, 0)]
        elif cell["structure"] == _CUT_Y:
            parts = [(i, j1, 0, 0), (i, rest_y[j, j1], 0, j1)]
        elif cell["structure"] == _PINWHEEL:
            parts = [
                (i2, j1, 0, 0),
                (rest_x[i, i2], j2, i2, 0),
                (rest_x[i, i1], rest_y[j, j2], i1, j2),
                (i1, rest_y[j, j1], 0, j1),
            ]
        else:
            dx, dy = (side_a, side_b) if cell["structure"] == _LENGTHWISE else (side_b, side_a)
            yield x, y, dx, dy, xs[i] // dx, ys[j] // dy
            return
        for part_i, part_j, at_i, at_j in parts:
            yield from blocks(part_i, part_j, x + xs[at_i], y + ys[at_j])

    return list(blocks(len(xs) - 1, len(ys) - 1, 0, 0))


def _cut_points(length: int, side_a: int, side_b: int) -> Records:
    """The lengths that rows of the two sides make."""
    if length // min(side_a, side_b) > _MOST_POINTS:
        return np.zeros(0, np.int64)
    sums = np.arange(0, length + 1, side_a)[:, None] + np.arange(0, length + 1, side_b)
    points = np.unique(sums[sums <= length])
    return points if len(points) <= _MOST_POINTS else points[:0]


@subroutine
def _offer(cell: Record, boxes: int, structure: int, cuts: tuple[int, int, int, int]) -> None:
    if boxes > cell.boxes:
        cell.boxes, cell.structure = boxes, structure
        cell.cut_x[0], cell.cut_x[1], cell.cut_y[0], cell.cut_y[1] = cuts


@kernel
def _solve(
    xs: Records, ys: Records, rest_x: Records, rest_y: Records, a: int, b: int, cells: Records
) -> None:
    tried = 0
    for i in range(1, len(xs)):
        for j in range(1, len(ys)):
            cell = cells[i, j]
            lengthwise, crosswise = (xs[i] // a) * (ys[j] // b), (xs[i] // b) * (ys[j] // a)
            cell.boxes = max(lengthwise, crosswise)
            cell.structure = _LENGTHWISE if lengthwise >= crosswise else _CROSSWISE
            for cut in range(1, i):
                boxes = cells[cut, j].boxes + cells[rest_x[i, cut], j].boxes
                _offer(cell, boxes, _CUT_X, (cut, 0, 0, 0))
            for cut in range(1, j):
                boxes = cells[i, cut].boxes + cells[i, rest_y[j, cut]].boxes
                _offer(cell, boxes, _CUT_Y, (0, 0, cut, 0))
            if tried > _MOST_PINWHEELS or (cell.boxes + 1) * a * b > xs[i] * ys[j]:
                continue
            tried += i * i * j * j // 4
            for i2 in range(2, i):
                for j2 in range(2, j):
                    for i1 in range(1, i2):
                        far = cells[rest_x[i, i2], j2].boxes
                        far += cells[rest_x[i, i1], rest_y[j, j2]].boxes
                        for j1 in range(1, j2):
                            boxes = far + cells[i2, j1].boxes + cells[i1, rest_y[j, j1]].boxes
                            _offer(cell, boxes, _PINWHEEL, (i1, i2, j1, j2))
