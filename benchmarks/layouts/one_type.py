"""One box type, in pinwheels within pinwheels or in slabs with different sides up.

Both plans come from plain searches of their own, which share nothing with the planner's.
"""

import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from benchmarks.layouts.planting import INSIDES, Load, Planted, planted
from stowline.protocols.messages import Ints

# A 40-foot floor is solved as two of these, to keep the plain search quick.
_HALF = 601


class _Piece(NamedTuple):
    size: int
    boxes: int
    # Each is a corner, a box and its counts.
    blocks: tuple[tuple[Sequence[int], ...], ...]


def pinwheels(seed: int) -> Planted:
    """Upright boxes, in one to four layers of one to three containers."""
    rng = random.Random(f"pinwheels {seed}")
    code, containers = rng.choice(("20GP", "20GP", "40GP", "40HC")), rng.choice((1, 1, 1, 2, 3))
    (length, width, height), layers = INSIDES[code], rng.randint(1, 4)
    a = rng.randint(52, 125)
    b, up = rng.randint(max(33, a // 3), a - 8), min(228, (height - 6) // layers)
    load = Load()
    name = load.add_line("box", (a, b, up), weight_kg=round(a * b * up * 1e-4, 1))
    layer = list(FiveBlocks(a, b).blocks(min(length, _HALF), width, 0, 0))
    for start, (x, y, dx, dy, nx, ny) in product(range(0, length - 1, _HALF), layer):
        load.put(name, (start + x, y, 0), (dx, dy, up), (nx, ny, layers))
    return planted(f"pinwheels-{seed}-{containers}x", rng, code, [load] * containers)


def slabs(seed: int) -> Planted:
    """Cartons that go any way up, in slabs along the length, each of strips of two unlike tiers."""
    rng = random.Random(f"slabs {seed}")
    code, containers = rng.choice(list(INSIDES)), rng.choice((1, 1, 1, 2, 3))
    length, width, height = INSIDES[code]
    sides = rng.randint(38, 75), rng.randint(27, 50), rng.randint(20, 40)
    sizes, found = sorted(set(permutations(sides))), []
    for slab in sorted({side * n for side in sides for n in range(1, 1 + 300 // side)}):
        strips = [
            max((_tiers(slab, strip, height, *pair) for pair in product(sizes, sizes)), key=_boxes)
            for strip in sorted({side * n for side in sides for n in range(1, 1 + width // side)})
        ]
        found.append(_in_a_row(strips, width, 1)._replace(size=slab))
    load = Load()
    weight = round(np.prod(sides).item() * 1e-4, 1)
    name = load.add_line("carton", sides, weight_kg=weight, vertical_sides="lwh")
    for (x, y, z), (dx, dy, dz), counts in _in_a_row(found, length, 0).blocks:
        load.put(name, (x, y, z), (dx, dy, dz), counts)
    return planted(f"slabs-{seed}-{containers}x", rng, code, [load] * containers)


def _boxes(piece: _Piece) -> int:
    return piece.boxes


def _tiers(length: int, width: int, height: int, low: Sequence[int], high: Sequence[int]) -> _Piece:
    """The upper tier lies wholly on the lower."""
    nx, ny = length // low[0], width // low[1]
    mx, my = nx * low[0] // high[0], ny * low[1] // high[1]
    boxes, nz, mz = max(
        (nx * ny * nz + mx * my * (mz := (height - nz * low[2]) // high[2]), nz, mz)
        for nz in range(1, height // low[2] + 1)
    )
    return _Piece(
        width, boxes, (((0, 0, 0), low, (nx, ny, nz)), ((0, 0, nz * low[2]), high, (mx, my, mz)))
    )


def _in_a_row(pieces: Sequence[_Piece], room: int, axis: int) -> _Piece:
    """The most boxes from pieces side by side, each as often as it likes."""
    best: list[tuple[int, tuple[_Piece, ...]]] = [(0, ())]
    for size in range(1, room + 1):
        longer = (
            (best[size - p.size][0] + p.boxes, (*best[size - p.size][1], p))
            for p in pieces
            if p.size <= size
        )
        best.append(max((best[-1], *longer), key=lambda each: each[0]))
    start, blocks = 0, []
    for piece in best[-1][1]:
        for corner, *rest in piece.blocks:
            blocks.append(([at + start * (a == axis) for a, at in enumerate(corner)], *rest))
        start += piece.size
    return _Piece(room, best[-1][0], tuple(blocks))


class FiveBlocks:
    """Tries every pinwheel of every part. A straight cut is a pinwheel with empty arms."""

    def __init__(self, a: int, b: int) -> None:
        self._a, self._b = a, b
        sums = {i * a + j * b for i in range(_HALF // a + 1) for j in range(_HALF // b + 1)}
        self._points = sorted(sums)
        self._within = np.array([self._shrunk(length) for length in range(_HALF + 1)])
        self._boxes = np.zeros((_HALF + 1, _HALF + 1), np.int16)
        self._cuts = cache(self._best_cuts)

    def blocks(self, length: int, width: int, x: int, y: int) -> Iterator[tuple[int, ...]]:
        length, width = self._shrunk(length), self._shrunk(width)
        if not (cuts := self._cuts(length, width)):
            dx, dy = max(self._turns(), key=lambda d: (length // d[0]) * (width // d[1]))
            yield x, y, dx, dy, length // dx, width // dy
            return
        x1, x2, y1, y2 = cuts
        yield from self.blocks(x1, width - y1, x, y + y1)
        yield from self.blocks(x2, y1, x, y)
        yield from self.blocks(x2 - x1, y2 - y1, x + x1, y + y1)
        yield from self.blocks(length - x2, y2, x + x2, y)
        yield from self.blocks(length - x1, width - y2, x + x1, y + y2)

    def _turns(self) -> tuple[tuple[int, int], ...]:
        return (self._a, self._b), (self._b, self._a)

    def _shrunk(self, length: int) -> int:
        return self._points[bisect_right(self._points, length) - 1]

    def _best_cuts(self, length: int, width: int) -> tuple[int, ...]:
        """Solves all the smaller parts first. Empty where one grid is best."""
        xs, ys = (np.array([p for p in self._points if p <= side]) for side in (length, width))
        if not length or not width:
            return ()
        self._cuts(int(xs[-2]), width), self._cuts(length, int(ys[-2]))
        x1, x2, y1, y2 = np.ix_(xs, xs, ys, ys)

        def boxes(lengths: Ints, widths: Ints) -> Ints:
            return np.asarray(self._boxes[self._within[abs(lengths)], self._within[abs(widths)]])

        plain = max((length // dx) * (width // dy) for dx, dy in self._turns())
        totals = boxes(x2, y1) + boxes(length - x2, y2) + boxes(x2 - x1, y2 - y1)
        totals += boxes(length - x1, width - y2) + boxes(x1, width - y1)
        totals *= (x1 <= x2) & (y1 <= y2)
        self._boxes[length, width] = max(plain, totals.max())
        i1, i2, j1, j2 = np.unravel_index(totals.argmax(), totals.shape)
        return tuple(map(int, (xs[i1], xs[i2], ys[j1], ys[j2]))) if totals.max() > plain else ()
