"""The blocks that one search may use."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.blocks import BLOCK, NEED, Joinery, Supply, join_blocks, make_grids
from stowline.jit.records import Records

# Each thins the grids of small cartons further than the one before.
_GROWTHS = (1.0, 1.15, 1.3, 1.5, 2.0, 3.0, 6.0, 1000.0)
_NEEDS_PER_JOINED_BLOCK = 6
_JOIN_ROUNDS = 6
_WORK_PER_BLOCK, _WORK_PER_PAIR = 120, 6


class Catalogue(NamedTuple):
    blocks: Records
    needs: Records
    work: int


def grid_catalogue(supply: Supply, most: int) -> Catalogue:
    """About `most` grids at most, though every stance keeps its smallest and largest."""
    blocks, needs = np.empty(most, BLOCK), np.empty(most, NEED)
    for growth in _GROWTHS:
        count = make_grids(supply, growth, blocks, needs)
        if count <= most:
            break
    else:
        blocks, needs = np.empty(count, BLOCK), np.empty(count, NEED)
        make_grids(supply, _GROWTHS[-1], blocks, needs)
    return Catalogue(blocks[:count], needs[:count], count * _WORK_PER_BLOCK)


def joined_catalogue(supply: Supply, most: int, min_solid: float, supported: bool) -> Catalogue:
    """The grids, then pairs of them, then pairs of those, up to `most` blocks."""
    grids = grid_catalogue(supply, most)
    count = len(grids.blocks)
    if count >= most:
        return grids
    blocks = np.empty(most, BLOCK)
    needs = np.empty(count + _NEEDS_PER_JOINED_BLOCK * (most - count), NEED)
    blocks[:count], needs[:count] = grids.blocks, grids.needs
    seen = np.zeros(1 << (2 * most).bit_length(), np.int64)
    first_new, pairs = 0, 0
    for _ in range(_JOIN_ROUNDS):
        sides = np.roll(blocks["sides"][:count].T, -1, axis=0)
        by_side = np.ascontiguousarray(sides.argsort(axis=1, kind="stable"))
        sides = np.ascontiguousarray(np.take_along_axis(sides, by_side, axis=1))
        joinery = Joinery(blocks, needs, first_new, by_side, sides, seen, min_solid, supported)
        # Shuffled, so that a full array holds some joins of every line.
        turns = first_new + np.random.default_rng(0).permutation(count - first_new)
        first_new, (count, tried) = count, join_blocks(supply, joinery, turns)
        pairs += tried
        if count in (first_new, most):
            break
    return Catalogue(blocks[:count], needs, count * _WORK_PER_BLOCK + pairs * _WORK_PER_PAIR)
