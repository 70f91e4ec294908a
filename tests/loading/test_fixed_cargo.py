"""The beam starts from what is already in the cargo space, and fills in around it."""

from dataclasses import replace

import numpy as np
import pytest

from stowline.model import InputError, Rules, Search
from stowline.protocols import Aim, Pattern
from tests.builders import booking, line, offer
from tests.loading.jobs import aboard, load, pattern_of
from tests.random_bookings import one_container_of, random_booking

CUBE, ONE = (100, 100, 100), (1, 1, 1)
LANE = offer(sides=(500, 100, 100))


def keeps(pattern, start):
    return all(row in pattern.placements.tolist() for row in start.placements.tolist())


@pytest.mark.parametrize("loader", ["beam", "tree"])
@pytest.mark.parametrize(("x", "boxes"), [(200, 5), (150, 4)])
def test_boxes_go_on_both_sides_of_a_fixed_one(x, boxes, loader):
    booked = booking([line(quantity=9)], [LANE], search=Search(loader=loader))
    start = pattern_of((0, (x, 0, 0), CUBE, ONE))
    pattern = load(booked, start=start)
    assert aboard(booked, pattern) == [boxes]
    assert keeps(pattern, start)


@pytest.mark.parametrize(("quantity", "boxes"), [(0, 2), (2, 2), (3, 3)])
def test_fixed_boxes_count_among_those_on_hand(quantity, boxes):
    booked, start = booking([line(quantity=9)], [LANE]), pattern_of((0, (0, 0, 0), CUBE, (2, 1, 1)))
    assert aboard(booked, load(booked, start=start, quantities=np.array([quantity]))) == [boxes]


def test_fixed_boxes_may_be_listed_from_the_top_down():
    booked = booking([line(quantity=9)], [offer(sides=(100, 100, 300))])
    start = pattern_of((0, (0, 0, 100), CUBE, ONE), (0, (0, 0, 0), CUBE, ONE))
    assert aboard(booked, load(booked, start=start)) == [3]


def test_a_fixed_box_of_the_wrong_size_is_named():
    with pytest.raises(InputError, match=r"jobs\[0\]\.start\.table: a box is in no orientation"):
        load(booking(), start=pattern_of((0, (0, 0, 0), (90, 100, 100), ONE)))


def cube_and_row(corner):
    """A cube at this corner, listed before a row of two that starts at 100 cm on every axis."""
    return pattern_of((0, corner, CUBE, ONE), (0, (100, 100, 100), CUBE, (2, 1, 1)))


ROOMY = booking([line(quantity=3)], [offer(sides=(400, 300, 300))], rules=Rules(min_support=0))


@pytest.mark.parametrize("corner", [(100, 100, 100), (1, 1, 1), (299, 199, 199), (150, 1, 199)])
def test_fixed_boxes_that_overlap_are_refused(corner):
    with pytest.raises(InputError, match=r"start\.table: two placements overlap"):
        load(ROOMY, start=cube_and_row(corner))


@pytest.mark.parametrize("corner", [(0, 100, 100), (300, 100, 100), (150, 0, 100), (150, 100, 200)])
def test_fixed_boxes_may_touch(corner):
    start = cube_and_row(corner)
    assert keeps(load(ROOMY, start=start), start)


def test_fixed_boxes_use_up_the_payload():
    booked = booking([line(quantity=9, weight_kg=10)], [replace(LANE, max_payload_kg=30)])
    assert aboard(booked, load(booked, start=pattern_of((0, (0, 0, 0), CUBE, (2, 1, 1))))) == [3]


@pytest.mark.parametrize(("max_load_kg", "boxes"), [(None, 4), (20, 2), (0, 0)])
def test_a_fixed_box_bears_only_what_it_may(max_load_kg, boxes):
    cargo = [line("fixed", weight_kg=10, max_load_kg=max_load_kg), line(quantity=9, weight_kg=10)]
    booked = booking(cargo, [offer(sides=(100, 100, 500))])
    assert aboard(booked, load(booked, start=pattern_of((0, (0, 0, 0), CUBE, ONE)))) == [1, boxes]


@pytest.mark.parametrize("aim", [Aim.FILL, Aim.ARRANGE])
def test_balance_comes_from_where_the_other_boxes_go_and_not_from_a_slide(aim):
    booked = booking(
        [line(quantity=2, weight_kg=10)], [LANE], rules=Rules(max_cog_offset_length=0.01)
    )
    start = pattern_of((0, (0, 0, 0), CUBE, ONE))
    patterns = [load(booked, aim=aim, start=start, seed=seed) for seed in range(6)]
    assert all(keeps(pattern, start) for pattern in patterns)
    assert max(pattern.quantities(1)[0] for pattern in patterns) == 2
    assert all(aboard(booked, p) == [2] for p in patterns if len(p.placements) > 1)


def test_general_blocks_fill_around_fixed_cargo():
    cargo = [line(str(n), (30 + 3 * n, 25 + n, 20 + 2 * n), 40) for n in range(8)]
    booked, start = booking(cargo), pattern_of((0, (150, 70, 0), (30, 25, 20), (2, 2, 3)))
    pattern = load(booked, start=start, effort=60)
    volume = np.dot(aboard(booked, pattern), [each.volume_cm3 for each in cargo])
    assert keeps(pattern, start)
    assert volume > 0.7 * min(booked.offers[0].volume_cm3, sum(40 * c.volume_cm3 for c in cargo))


def test_under_any_rules_the_start_of_a_pattern_can_be_fixed_and_filled_again():
    grown = 0
    for seed in range(5000, 5060):
        booked = one_container_of(random_booking(seed, rule_share=0.3))
        rows = load(booked, effort=5).placements
        start = Pattern(table=rows[: (len(rows) + 1) // 2].ravel())
        pattern = load(booked, start=start, effort=5, seed=seed % 3)
        assert keeps(pattern, start), seed
        # The start alone may be out of balance, or have a group unfinished.
        if len(pattern.table) > len(start.table):
            grown += bool(aboard(booked, pattern))
    assert grown >= 25
