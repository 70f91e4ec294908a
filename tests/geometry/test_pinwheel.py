import random
from functools import cache
from itertools import product

import pytest

from benchmarks.layouts.one_type import FiveBlocks
from stowline.geometry.pinwheel import Layers
from stowline.protocols import Deadline
from tests.geometry.shapes import cells


def best_layer(length, width, a, b):
    return list(Layers((length, width), (a, b), 20, Deadline()).blocks(length, width))


def boxes_in_layer(length, width, a, b):
    """Also checks that the layer is a real one."""
    covered, boxes = set(), 0
    for x, y, dx, dy, nx, ny in best_layer(length, width, a, b):
        assert sorted((dx, dy)) == sorted((a, b))
        covered |= cells((x, y), (x + nx * dx, y + ny * dy))
        boxes += nx * ny
    assert len(covered) == boxes * a * b
    assert covered <= cells((0, 0), (length, width))
    return boxes


def most_boxes(length, width, a, b):
    """Tries every layout: the first free cell is left empty, or starts a box either way round."""

    @cache
    def best(free):
        if len(free) < a * b:
            return 0
        x, y = first = min(free)
        boxes = (cells(first, (x + dx, y + dy)) for dx, dy in ((a, b), (b, a)))
        return max(best(free - {first}), *(1 + best(free - c) if c <= free else 0 for c in boxes))

    return best(frozenset(cells((0, 0), (length, width))))


def test_four_boxes_turn_around_a_hole_where_straight_cuts_give_three():
    assert boxes_in_layer(50, 50, 30, 20) == 4


@pytest.mark.parametrize("seed", range(6))
def test_a_floor_holds_as_many_as_trying_every_pinwheel_of_every_part_gives(seed):
    rng = random.Random(seed)
    floor, box = (rng.randint(300, 420), 235), (rng.randint(52, 80), rng.randint(33, 45))
    plain = FiveBlocks(*box).blocks(*floor, 0, 0)
    assert boxes_in_layer(*floor, *box) == sum(nx * ny for *_, nx, ny in plain)


def test_pinwheels_lie_within_pinwheels():
    assert boxes_in_layer(590, 235, 60, 34) == 66


def test_a_box_larger_than_the_floor_gives_no_layer():
    assert best_layer(10, 10, 11, 3) == []


@pytest.mark.parametrize("box", [(3, 2), (4, 3), (5, 2), (4, 4)])
def test_small_floors_hold_as_many_as_any_layout_does(box):
    for floor in product(range(5, 11), range(4, 8)):
        assert boxes_in_layer(*floor, *box) == most_boxes(*floor, *box), floor
