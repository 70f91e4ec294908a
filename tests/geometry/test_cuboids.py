import random
from itertools import combinations, permutations

import numpy as np
import pytest

from stowline.geometry.blocks import BLOCK
from stowline.geometry.contacts import ROW_CONTACT, row_contacts
from stowline.geometry.cuboids import in_the_way, is_above, rests_on
from stowline.geometry.free_spaces import SPACE
from stowline.geometry.placements import in_loading_order
from stowline.geometry.support import supported_share
from stowline.protocols.messages import LINE
from tests.geometry.shapes import cells, cuboids, random_solids, records

INSIDE = (5, 4, 4)
UP, OUT = (0, 0, 1), (1, 0, 0)


def is_hit(solid, mover, direction, distance=5):
    """Whether `mover`, sliding that way, runs into `solid`."""
    paths = (np.add(mover, np.multiply(direction, far + 1)) for far in range(distance))
    return any(cells(*solid) & cells(*corners) for corners in paths)


def is_loadable(solids):
    return not any(is_hit(a, b, UP) or is_hit(a, b, OUT) for a, b in combinations(solids, 2))


def rows_of(solids):
    sides = [np.subtract(high, low) for low, high in solids]
    return np.array([(i, *low, *sides[i], 1, 1, 1) for i, (low, _) in enumerate(solids)])


def test_how_cuboids_lie_agrees_with_sliding_them_cell_by_cell():
    for seed in range(25):
        for a, b in permutations(random_solids(random.Random(seed), INSIDE, 12), 2):
            first, second = cuboids(a, b)
            assert is_above(first, second) == is_hit(a, b, UP)
            assert rests_on(first, second) == is_hit(a, b, UP, distance=1)
            assert in_the_way(first, second) == (is_hit(a, b, UP) or is_hit(a, b, OUT))


def test_in_loading_order_none_is_in_the_way_of_a_later_one():
    for seed in range(25):
        solids = random_solids(random.Random(seed), INSIDE, 12)[:5]
        ordered = in_loading_order(rows_of(solids))
        if ordered is None:
            assert not any(map(is_loadable, permutations(solids)))
        else:
            assert sorted(ordered[:, LINE]) == list(range(len(solids)))
            assert is_loadable([solids[number] for number in ordered[:, LINE]])


def test_cuboids_that_block_each_other_in_a_ring_have_no_order():
    # Each is in the way of the next, and the last lies over the first.
    ring = [
        ((2, 0, 0), (3, 2, 1)),
        ((1, 0, 0), (2, 1, 3)),
        ((0, 0, 2), (1, 2, 3)),
        ((0, 1, 1), (3, 2, 2)),
    ]
    assert not any(map(is_loadable, permutations(ring)))
    assert in_loading_order(rows_of(ring)) is None


def test_row_contacts_are_those_of_every_box_with_every_other():
    def boxes(origin, pitch, count, clearance):
        starts = range(origin, origin + count * pitch, pitch)
        return [set(range(start + clearance, start + pitch - clearance)) for start in starts]

    rng = random.Random(0)
    for _ in range(300):
        upper, lower = (
            (rng.randint(0, 20), rng.randint(5, 12), rng.randint(1, 6), rng.randint(0, 2))
            for _ in range(2)
        )
        contacts = records(12, ROW_CONTACT)
        found = row_contacts(upper, lower, contacts)
        assert contacts[:found].tolist() == [
            (i, j, len(a & b))
            for i, a in enumerate(boxes(*upper))
            for j, b in enumerate(boxes(*lower))
            if a & b
        ]


@pytest.mark.parametrize(
    ("box", "count", "start", "share"),
    [(10, 3, 20, 1), (10, 3, 18, 0.8), (12, 3, 18, 8 / 12), (40, 1, 15, 0.75)],
)
def test_the_supported_share_is_that_of_the_worst_box(box, count, start, share):
    space, block = records(1, SPACE)[0], records(1, BLOCK)[0]
    space.low[0], space.high[0] = 20, 50
    block.parts, block.box[0], block.counts[0], block.sides[0] = 1, box, count, box * count
    assert supported_share(space, block, 0, start) == pytest.approx(share)
