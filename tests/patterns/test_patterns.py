"""Each kind of task, through the Patterns protocol."""

import random

import numpy as np
import pytest

from stowline.geometry.placements import far_corners
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading import BeamLoading
from stowline.patterns import PatternMaker
from stowline.patterns.finish.merging import merged
from stowline.protocols import Deadline, Method, PatternTask, ProposeRequest
from stowline.protocols.messages import CORNER, COUNTS, LINE
from tests.builders import booking, line, offer
from tests.loadable import assert_not_empty
from tests.loading.jobs import aboard, load, pattern_of, quantities, volumes
from tests.random_bookings import one_container_of, random_booking
from tests.selection.slabs import slab, tube

CUBE = (100, 100, 100)


class CountedLoading(BeamLoading):
    calls = 0

    def load(self, request, deadline):
        self.calls += 1
        return super().load(request, deadline)


def task_for(booked, method, **fields):
    defaults = {"offers": (0,), "quantities": quantities(booked), "values": volumes(booked)}
    return PatternTask(method=method, **defaults | {"effort": 5} | fields)


def propose(booked, method, deadline=None, **fields):
    request = ProposeRequest(booking=booked, tasks=(task_for(booked, method, **fields),))
    (proposal,) = PatternMaker(BeamLoading()).propose(request, deadline or Deadline()).proposals
    return proposal


def contents(booked, proposal):
    return [aboard(booked, pattern) for pattern in proposal.patterns]


def finished(booked, pattern, deadline=None):
    (better,) = propose(booked, Method.FINISH, deadline, pattern=pattern).patterns
    assert aboard(booked, better) == aboard(booked, pattern)
    return better


def centre_cm(booked, pattern):
    rows = pattern.placements
    weights = rows[:, COUNTS].prod(axis=1) * [booked.cargo[n].weight_kg for n in rows[:, LINE]]
    return np.average(rows[:, CORNER] + far_corners(rows), 0, weights) / 2 / TICKS_PER_CM


@pytest.mark.parametrize(
    ("fields", "payload", "boxes"),
    [
        ({}, None, 12),
        ({"max_layers": 2}, None, 8),
        ({"max_load_kg": 0}, None, 4),
        ({}, 105, 10),
        ({"quantity": 11}, None, 11),
    ],
)
def test_one_type_stacks_pinwheel_layers_as_far_as_allowed(fields, payload, boxes):
    cargo = [line(**{"sides": (60, 40, 30), "quantity": 50, "weight_kg": 10} | fields)]
    booked = booking(cargo, [offer(sides=(100, 100, 95), max_payload_kg=payload)])
    assert contents(booked, propose(booked, Method.ONE_TYPE)) == [[boxes]]


@pytest.mark.parametrize(("fields", "boxes"), [({}, 5), ({"vertical_sides": "h"}, 3)])
def test_one_type_puts_another_side_up_in_the_strip_that_is_left(fields, boxes):
    # Three lie flat in 60 cm of the length. The other 40 cm take two, on their ends.
    cargo = [line(sides=(60, 50, 20), quantity=50, **{"vertical_sides": "lh"} | fields)]
    booked = booking(cargo, [offer(sides=(100, 50, 60))])
    assert contents(booked, propose(booked, Method.ONE_TYPE)) == [[boxes]]


def test_one_type_patterns_keep_any_combination_of_rules():
    with_patterns = 0
    for seed in range(2000, 2030):
        booked = one_container_of(random_booking(seed), quantity=3000)
        found = contents(booked, propose(booked, Method.ONE_TYPE))
        assert all(np.count_nonzero(boxes) == 1 for boxes in found), seed
        with_patterns += bool(found)
    assert with_patterns >= 20


def test_sequential_patterns_go_through_the_containers_until_the_boxes_run_out():
    booked = booking([slab("A", 30, 8)], [tube("tiny", 20), tube("long", 150), tube("short", 60)])
    proposal = propose(booked, Method.SEQUENTIAL, offers=(0, 1, 2), counts=(1, 1, 5))
    filled = zip(proposal.patterns, proposal.copies, strict=True)
    each = [(p.offer, *aboard(booked, p)) for p, copies in filled for _ in range(copies)]
    assert each == [(1, 5), (2, 2), (2, 1)]


def test_a_long_run_of_containers_repeats_its_patterns():
    booked = booking([line(quantity=16_003)])
    proposal = propose(booked, Method.SEQUENTIAL, counts=(1001,))
    assert np.dot(proposal.copies, contents(booked, proposal)) == [16_003]
    assert len(proposal.patterns) < 50


def test_priced_patterns_follow_the_prices_for_each_offer():
    booked = booking([slab("A", 50, 9), slab("B", 30, 9)], [tube("one", 100), tube("two", 130)])
    for prices, expected in (([9.0, 1.0], [[2, 0], [2, 1]]), ([1.0, 9.0], [[0, 3], [0, 4]])):
        proposal = propose(booked, Method.PRICED, offers=(0, 1), values=np.array(prices))
        assert contents(booked, proposal) == expected


def test_the_tasks_of_a_request_share_their_calls_to_loading():
    booked, loading = booking([slab("A", 10, 9)], [tube("BOX", 100)]), CountedLoading()
    tasks = tuple(task_for(booked, Method.PRICED, quantities=np.array([n])) for n in (3, 1, 2))
    response = PatternMaker(loading).propose(
        ProposeRequest(booking=booked, tasks=tasks), Deadline()
    )
    assert [contents(booked, proposal) for proposal in response.proposals] == [[[3]], [[1]], [[2]]]
    assert loading.calls == 1


def test_a_part_load_piled_in_the_nose_is_spread_along_the_floor():
    booked = booking([line(quantity=8, weight_kg=10)])
    pattern = finished(booked, pattern_of((0, (0, 0, 0), CUBE, (2, 2, 2))))
    assert centre_cm(booked, pattern).tolist() == [200, 100, 50]


def test_a_full_load_with_its_weight_in_the_nose_is_balanced():
    booked = booking([line("heavy", quantity=8, weight_kg=900), line(quantity=8, weight_kg=10)])
    walls = pattern_of((0, (0, 0, 0), CUBE, (2, 2, 2)), (1, (200, 0, 0), CUBE, (2, 2, 2)))
    x, y, _ = centre_cm(booked, finished(booked, walls))
    assert abs(x - 200) <= 0.05 * 400
    assert abs(y - 100) <= 0.05 * 200


def test_balance_gives_way_to_the_order_of_stops():
    cargo = [slab("far", 100, weight_kg=900, stop=2), slab("near", 100, 2, weight_kg=1, stop=1)]
    booked = booking(cargo, [tube("BOX", 300)])
    walls = pattern_of((0, (0, 0, 0), CUBE, (1, 1, 1)), (1, (100, 0, 0), CUBE, (2, 1, 1)))
    assert centre_cm(booked, finished(booked, walls))[0] < 51


def test_past_the_deadline_a_load_to_finish_comes_back_whole():
    booked, pile = booking([line(quantity=8)]), pattern_of((0, (0, 0, 0), CUBE, (2, 2, 2)))
    assert len(finished(booked, pile, Deadline(cancelled=lambda: True)).placements) == 1


@pytest.mark.parametrize("seed", range(3000, 3030))
def test_finishing_keeps_the_boxes_and_any_combination_of_rules(seed):
    booked = one_container_of(random_booking(seed))
    pattern = finished(booked, load(booked, effort=25))
    assert_not_empty(pattern.table, booked)


def test_single_boxes_of_one_line_merge_into_one_placement():
    corners = [100 * np.array(cell) for cell in np.ndindex(3, 2, 2)]
    random.Random(0).shuffle(corners)
    singles = pattern_of(*((0, corner, CUBE, (1, 1, 1)) for corner in corners))
    whole = pattern_of((0, (0, 0, 0), CUBE, (3, 2, 2)))
    assert merged(singles).table.tolist() == whole.table.tolist()


@pytest.mark.parametrize(
    "neighbour",
    [
        (1, (100, 0, 0), CUBE, (1, 1, 1)),
        (0, (101, 0, 0), CUBE, (1, 1, 1)),
        (0, (100, 1, 0), CUBE, (1, 1, 1)),
        (0, (100, 0, 0), CUBE, (1, 2, 1)),
    ],
    ids=["another line", "a gap", "out of line", "wider"],
)
def test_neighbours_that_make_no_grid_stay_apart(neighbour):
    assert len(merged(pattern_of((0, (0, 0, 0), CUBE, (1, 1, 1)), neighbour)).placements) == 2
