"""A block's support on separate tops, against a twin that counts the cells under each box."""

import random
from itertools import product

import numpy as np
import pytest

from stowline.geometry.blocks import BLOCK
from stowline.geometry.support import rests_enough
from stowline.loading.tables.state import NEIGHBOUR
from tests.geometry.shapes import cells, cuboids, random_solids, records


@pytest.mark.parametrize("seed", range(20))
def test_a_block_rests_enough_up_to_the_share_of_its_worst_box(seed):
    rng = random.Random(seed)
    # Four tops around a cross of gaps, and others that are lower and so hold nothing.
    xs, ys = ([(0, cut), (cut + rng.randint(0, 2), 30)] for cut in rng.sample(range(5, 20), 2))
    level = [tuple(zip(x, y, strict=True)) for x, y in product(xs, ys)]
    lower = random_solids(rng, (30, 30), 3)
    tops = records(len(level + lower), NEIGHBOUR)
    for top, corners in zip(tops, level + lower, strict=True):
        (top.low, top.high), top.gap = corners, corners not in level
    block, corner = records(1, BLOCK)[0], np.array([rng.randint(0, 3), rng.randint(0, 3)])
    box, counts = (np.array([rng.randint(*span) for _ in "xy"]) for span in ((3, 5), (1, 5)))
    block.box = (*box, 1)
    (placed,) = cuboids(((*corner, 1), (*(corner + box * counts), 2)))
    held = set().union(*(cells(*corners) for corners in level))
    starts = (corner + box * pile for pile in np.ndindex(*counts))
    worst = min(len(cells(start, start + box) & held) for start in starts) / box.prod()
    assert rests_enough(placed, block, tops, worst)[0]
    assert not rests_enough(placed, block, tops, worst + 0.01)[0]
