"""The free spaces against a twin that tries every cuboid of a small container."""

import random
from itertools import combinations, product

import numpy as np
import pytest

from stowline.geometry.free_spaces import SPACE, SPAN, add_top, carve
from tests.geometry.shapes import cells, cuboids, random_solids, records

INSIDE = (5, 4, 3)
ANY_SIZE = np.ones(3, np.int32)
EVERY_CUBOID = {
    corners: cells(*corners)
    for spans in product(*(combinations(range(side + 1), 2) for side in INSIDE))
    for corners in [tuple(zip(*spans, strict=True))]
}


def empty_container(slots=200):
    spaces = records(slots, SPACE)
    spaces[0].high, spaces[0].margin_high = INSIDE, INSIDE[:2]
    return spaces


def corners_of(spaces):
    return sorted((tuple(space.low.tolist()), tuple(space.high.tolist())) for space in spaces)


def cells_of(solids):
    return set().union(*(cells(*solid) for solid in solids))


def largest_free(solids, is_allowed=lambda low, high: True):
    taken = cells_of(solids)
    free = {c: own for c, own in EVERY_CUBOID.items() if taken.isdisjoint(own) and is_allowed(*c)}
    return sorted(c for c, own in free.items() if not any(own < other for other in free.values()))


def stands_on(solids, low, high):
    return low[2] == 0 or cells((*low[:2], low[2] - 1), (*high[:2], low[2])) <= cells_of(solids)


def stack(solids, **spanning):
    span = records(1, SPAN)[0]
    for name, value in spanning.items():
        span[name] = value
    spaces, count, placed = empty_container(), 1, cuboids(*solids)
    for number, solid in enumerate(placed):
        count = carve(spaces, count, solid, ANY_SIZE, False)
        if solid.high[2] < INSIDE[2]:
            so_far = placed[: number + 1]
            count = add_top(spaces, count, solid, so_far, np.array(INSIDE), span)
    return spaces[:count]


def random_stack(rng):
    solids = []
    for low, high in rng.sample(list(EVERY_CUBOID), 250):
        is_free = cells_of(solids).isdisjoint(cells(low, high))
        if is_free and high[2] - low[2] == 1 and stands_on(solids, low, high):
            solids.append((low, high))
    return solids[:6]


def test_a_box_in_the_corner_leaves_a_space_before_beside_and_over_it():
    assert corners_of(stack([((0, 0, 0), (2, 3, 1))])) == [
        ((0, 0, 1), (2, 3, 3)),
        ((0, 3, 0), INSIDE),
        ((2, 0, 0), INSIDE),
    ]


def test_level_neighbours_make_one_top():
    spaces = stack([((0, 0, 0), (2, 4, 1)), ((2, 0, 0), (5, 4, 1))])
    assert corners_of(spaces) == [((0, 0, 1), INSIDE)]


@pytest.mark.parametrize(
    ("widest_gap", "bare_area", "bridged"), [(1, 3, [((0, 0, 1), INSIDE)]), (0, 3, []), (1, 2, [])]
)
def test_level_tops_are_bridged_where_a_box_could_span_their_gap(widest_gap, bare_area, bridged):
    solids = [((0, 0, 0), (2, 4, 1)), ((3, 0, 0), (5, 4, 1))]
    spaces = stack(solids, overhang=(1, 1), widest_gap=widest_gap, side=3, bare_area=bare_area)
    assert corners_of(spaces[spaces["is_bridged"] == 1]) == bridged
    whole = [((0, 0, 1), (2, 4, 3)), ((2, 0, 0), (3, 4, 3)), ((3, 0, 1), INSIDE)]
    assert corners_of(spaces[spaces["is_bridged"] == 0]) == whole


@pytest.mark.parametrize("seed", range(8))
def test_a_bridged_space_enters_no_box(seed):
    solids = random_stack(random.Random(seed))
    free = cells((0, 0, 0), INSIDE) - cells_of(solids)
    for space in stack(solids, overhang=(1, 1), widest_gap=2, side=2, bare_area=4):
        assert cells((*space.margin_low, space.low[2]), (*space.margin_high, space.high[2])) <= free
        assert space.is_bridged or stands_on(solids, space.low, space.high)


@pytest.mark.parametrize("seed", range(12))
def test_without_support_the_spaces_are_the_largest_free_cuboids(seed):
    solids = random_solids(random.Random(seed), INSIDE, 8)
    spaces, count = empty_container(), 1
    for solid in cuboids(*solids):
        count = carve(spaces, count, solid, ANY_SIZE, True)
    assert corners_of(spaces[:count]) == largest_free(solids)


@pytest.mark.parametrize("seed", range(12))
def test_with_support_they_are_the_largest_that_stand_on_something(seed):
    solids = random_stack(random.Random(seed))
    expected = largest_free(solids, lambda low, high: stands_on(solids, low, high))
    assert corners_of(stack(solids)) == expected


@pytest.mark.parametrize("seed", range(8))
def test_a_margin_for_overhang_enters_no_box_and_no_wall(seed):
    solids = random_stack(random.Random(seed))
    free = cells((0, 0, 0), INSIDE) - cells_of(solids)
    for space in stack(solids, overhang=(1, 1)):
        assert cells((*space.margin_low, space.low[2]), (*space.margin_high, space.high[2])) <= free
        assert stands_on(solids, space.low, space.high)


def test_parts_too_small_for_any_box_are_dropped():
    spaces = empty_container()
    count = carve(spaces, 1, cuboids(((0, 0, 0), (2, 3, 2)))[0], np.full(3, 2), True)
    assert corners_of(spaces[:count]) == [((2, 0, 0), INSIDE)]


def test_a_full_array_loses_spaces_but_invents_none():
    spaces, solid = empty_container(slots=4), ((1, 1, 1), (2, 2, 2))
    count = carve(spaces, 1, cuboids(solid)[0], ANY_SIZE, True)
    assert set() < set(corners_of(spaces[:count])) < set(largest_free([solid]))
