"""The most rectangles of one size on a floor, turned either way.

This is the recursive five-block method of Morabito and Morales (1998), worked from the smallest
floor up. A floor is one grid, or two floors beside a straight cut, or four floors round a fifth.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowline.geometry.cut_points import index_within, normal_points, raster_points, thinned
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.protocols import Deadline
from stowline.protocols.messages import Ints

# x, y, the box's sides along them, and the counts along them.
FloorBlock = tuple[int, int, int, int, int, int]

_CELL = record_type(structure=np.int16, cut_x=(np.int16, 2), cut_y=(np.int16, 2))
# A point, and the longest one that fits beside it. `waste` is that of two arms of a pinwheel.
_CUT = record_type(at=np.int64, rest=np.int64, boxes=np.int64, waste=np.int64)
_LENGTHWISE, _CROSSWISE, _CUT_X, _CUT_Y, _PINWHEEL = range(5)
# Small cartons have more points than this, and lose little without the others.
_MOST_POINTS, _MOST_CELLS, _MOST_ROWS = 800, 30_000, 600
_WORK_PER_EFFORT, _WORK_PER_CELL, _SETUP_EFFORT = 600_000, 25, 0.25
# The clock is read after this much work.
_WORK_PER_SLICE = 3 * _WORK_PER_EFFORT


class _Floors(NamedTuple):
    xs: Ints
    ys: Ints
    a: int
    b: int
    may_turn: bool
    # These two are indexed by a point of `ys` and one of `xs`.
    boxes: Records
    cells: Records
    # Working space: the cuts across each side, and the two halves of hopeful pinwheels.
    along: Records
    across: Records
    nears: Records
    fars: Records


class Layers:
    """The best layers that were found for a floor and for its parts.

    Short parts get their pinwheels first, for as long as the effort lasts. At the deadline, the
    parts that are left stay empty.
    """

    def __init__(
        self,
        floor: tuple[int, int],
        box: tuple[int, int],
        effort: float,
        deadline: Deadline,
        *,
        may_turn: bool = True,
        every_part: bool = False,
    ) -> None:
        """Without `every_part`, only the parts that the whole floor could use are solved."""
        is_tiny = max(floor) // min(box) > _MOST_ROWS
        points = [normal_points(0 if is_tiny else side, box) for side in floor]
        xs, ys = points if every_part else map(raster_points, points)
        ys = thinned(ys, box, int(_MOST_CELLS**0.5))
        xs = thinned(xs, box, min(_MOST_POINTS, _MOST_CELLS // len(ys)))
        shape = len(ys), len(xs)
        cuts = np.zeros((4, max(shape)), _CUT)
        self._floors = floors = _Floors(
            xs, ys, *box, may_turn, np.zeros(shape, np.int32), np.zeros(shape, _CELL), *cuts
        )
        cell, work, most_work = 0, 0, int(min(effort, 1e9) * _WORK_PER_EFFORT) * may_turn
        while cell < floors.boxes.size and not deadline.expired():
            cell, work = _solve(floors, cell, work, most_work)
        self.effort = _SETUP_EFFORT + work / _WORK_PER_EFFORT

    def boxes(self, lengths: Ints, widths: Ints) -> Records:
        """For each width and length, the boxes on such a floor."""
        xs, ys = self._floors.xs, self._floors.ys
        return self._floors.boxes[np.ix_(index_within(ys, widths), index_within(xs, lengths))]

    def blocks(self, length: int, width: int, x: int = 0, y: int = 0) -> Iterator[FloorBlock]:
        """The layer for such a floor, with its corner at x and y."""
        xs, ys, a, b = self._floors[:4]
        i, j = int(index_within(xs, length)), int(index_within(ys, width))
        if self._floors.boxes[j, i] == 0:
            return
        cell, length, width = self._floors.cells[j, i], int(xs[i]), int(ys[j])
        (x1, x2), (y1, y2) = xs[cell["cut_x"]].tolist(), ys[cell["cut_y"]].tolist()
        if cell["structure"] == _CUT_X:
            parts = [(x1, width, 0, 0), (length - x1, width, x1, 0)]
        elif cell["structure"] == _CUT_Y:
            parts = [(length, y1, 0, 0), (length, width - y1, 0, y1)]
        elif cell["structure"] == _PINWHEEL:
            parts = [
                (x2, y1, 0, 0),
                (length - x2, y2, x2, 0),
                (length - x1, width - y2, x1, y2),
                (x1, width - y1, 0, y1),
                (x2 - x1, y2 - y1, x1, y1),
            ]
        else:
            dx, dy = (a, b) if cell["structure"] == _LENGTHWISE else (b, a)
            yield x, y, dx, dy, length // dx, width // dy
            return
        for part_length, part_width, at_x, at_y in parts:
            yield from self.blocks(part_length, part_width, x + at_x, y + at_y)


@subroutine
def _least_waste(length: int, width: int, side: int) -> int:
    """Of bars that are one tick wide and `side` long, into which a box can be cut (Barnes 1979)."""
    r, s = length % side, width % side
    return min(r * s, (side - r) * (side - s))


@subroutine
def _list_cuts(points: Ints, end: int, cuts: Records) -> int:
    """The raster points inside the length `points[end]`. Returns their number."""
    count, rest = 0, end
    for at in range(1, end):
        while points[at] + points[rest] > points[end]:
            rest -= 1
        if points[at + 1] + points[rest] > points[end]:
            cuts[count].at, cuts[count].rest = at, rest
            count += 1
    return count


@subroutine
def _within(points: Ints, length: int) -> int:
    low, high = 0, len(points)
    while high - low > 1:
        middle = (low + high) // 2
        if points[middle] <= length:
            low = middle
        else:
            high = middle
    return low


@subroutine
def _note(cell: Record, structure: int, cuts: tuple[int, int, int, int]) -> None:
    cell.structure = structure
    cell.cut_x[0], cell.cut_x[1], cell.cut_y[0], cell.cut_y[1] = cuts


@subroutine
def _try_cuts(floors: _Floors, i: int, j: int, along: Records, across: Records) -> None:
    boxes, cell = floors.boxes, floors.cells[j, i]
    best = boxes[j, i]
    for cut in along[: (len(along) + 1) // 2]:
        both = boxes[j, cut.at] + boxes[j, cut.rest]
        if both > best:
            best = both
            _note(cell, _CUT_X, (cut.at, 0, 0, 0))
    for cut in across[: (len(across) + 1) // 2]:
        both = boxes[cut.at, i] + boxes[cut.rest, i]
        if both > best:
            best = both
            _note(cell, _CUT_Y, (0, 0, cut.at, 0))
    if boxes[j, i - 1] > best:
        best = boxes[j, i - 1]
        _note(cell, _CUT_X, (i - 1, 0, 0, 0))
    if boxes[j - 1, i] > best:
        best = boxes[j - 1, i]
        _note(cell, _CUT_Y, (0, 0, j - 1, 0))
    boxes[j, i] = best


@subroutine
def _list_halves(
    floors: _Floors, i: int, along: Records, arms: tuple[int, int], spare: int, halves: Records
) -> int:
    """Two arms of these widths that span the length, where they waste no more than is spare."""
    first, second, count = floors.boxes[arms[0]], floors.boxes[arms[1]], 0
    whole, step = floors.xs[i] * floors.ys[arms[1]], floors.ys[arms[0]] - floors.ys[arms[1]]
    for cut in along:
        boxes = first[cut.at] + second[cut.rest]
        waste = whole + floors.xs[cut.at] * step - boxes * floors.a * floors.b
        if waste <= spare:
            halves[count].at, halves[count].boxes, halves[count].waste = cut.at, boxes, waste
            count += 1
    return count


@subroutine
def _try_pinwheels(floors: _Floors, i: int, j: int, along: Records, across: Records) -> int:
    """Only arms that waste less than a better layer would are paired. Returns the work."""
    xs, ys, boxes, work = floors.xs, floors.ys, floors.boxes, 0
    for second in range(1, len(across)):
        for low in across[:second]:
            high = across[second]
            spare = xs[i] * ys[j] - (boxes[j, i] + 1) * floors.a * floors.b
            nears = _list_halves(floors, i, along, (low.at, high.at), spare, floors.nears)
            work += 5 + len(along)
            if not nears:
                continue
            fars = _list_halves(floors, i, along, (low.rest, high.rest), spare, floors.fars)
            middle = boxes[_within(ys, ys[high.at] - ys[low.at])]
            work += 10 + len(along) + nears * fars // 2
            for near in floors.nears[:nears]:
                for far in floors.fars[:fars]:
                    if far.at >= near.at:
                        break
                    if near.waste + far.waste > spare:
                        continue
                    work += 10
                    total = near.boxes + far.boxes + middle[_within(xs, xs[near.at] - xs[far.at])]
                    if total > boxes[j, i]:
                        boxes[j, i] = total
                        _note(floors.cells[j, i], _PINWHEEL, (far.at, near.at, low.at, high.at))
    return work


@kernel
def _solve(floors: _Floors, cell: int, work: int, most_work: int) -> tuple[int, int]:
    """Solve one slice of the floors, from this one on. Returns the next, and the work so far."""
    xs, ys, a, b, boxes = floors.xs, floors.ys, floors.a, floors.b, floors.boxes
    until, listed, along = work + _WORK_PER_SLICE, 0, floors.along[:0]
    while cell < boxes.size and work < until:
        i, j = cell // len(ys), cell % len(ys)
        cell += 1
        if i == 0 or j == 0:
            continue
        if listed != i:
            listed, along = i, floors.along[: _list_cuts(xs, i, floors.along)]
        lengthwise = (xs[i] // a) * (ys[j] // b)
        crosswise = (xs[i] // b) * (ys[j] // a) * floors.may_turn
        boxes[j, i] = max(lengthwise, crosswise)
        floors.cells[j, i].structure = _LENGTHWISE if lengthwise >= crosswise else _CROSSWISE
        waste = max(_least_waste(xs[i], ys[j], a), _least_waste(xs[i], ys[j], b))
        most = (xs[i] * ys[j] - waste) // (a * b)
        work += _WORK_PER_CELL
        if boxes[j, i] < most and floors.may_turn:
            across = floors.across[: _list_cuts(ys, j, floors.across)]
            _try_cuts(floors, i, j, along, across)
            work += len(along) // 2 + 2 * j
            # The whole floor gets its pinwheels even where its parts have used the effort up.
            needed = len(across) ** 2 * len(along) + (work if cell < boxes.size else 0)
            if boxes[j, i] < most and needed <= most_work:
                work += _try_pinwheels(floors, i, j, along, across)
    return cell, work
