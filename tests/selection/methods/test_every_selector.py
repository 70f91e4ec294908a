from dataclasses import replace

import pytest

from stowline.loading import BeamLoading
from stowline.model import InputError, Search, Stats
from stowline.model.wire import from_proto, to_proto
from stowline.patterns import PatternMaker
from stowline.planner import verify
from stowline.protocols import Deadline, ProposeResponse
from stowline.runtime.rpc.requests import Requests
from stowline.selection import Selector
from tests.builders import booking, line, offer
from tests.loadable import assert_not_empty
from tests.random_bookings import random_booking
from tests.selection.methods.selecting import PLANNER, random_crates, remarks, selected

BOX_BY_BOX = ("exact", "grid")
each_selector = pytest.mark.parametrize("selector", ["genetic", "set-cover", *BOX_BY_BOX])
# A small box holds 8 cubes and a large one 16, so 20 cubes go cheapest in one of each.
CUBES = booking(
    [line(quantity=20)], [offer("small", (200, 200, 200), 60), offer("large", (400, 200, 200), 100)]
)


class OverTheWire:
    """Patterns, as its server reads, checks and answers a request."""

    def __init__(self):
        self._maker, self._requests = PatternMaker(BeamLoading()), Requests()

    def propose(self, request, deadline):
        response = self._maker.propose(self._requests.propose(to_proto(request)), deadline)
        return from_proto(to_proto(response), ProposeResponse)


@each_selector
def test_it_finds_the_cheapest_mix_by_itself(selector):
    plan = selected(CUBES, selector)
    assert (plan.total_cost, plan.stats.stopped_by) == (160, "bound")
    assert "greedy" not in remarks(plan)


@each_selector
def test_random_bookings_get_valid_plans_that_are_mostly_its_own(selector):
    draw, its_own = random_crates if selector in BOX_BY_BOX else random_booking, 0
    for booked in map(draw, range(25)):
        plan = selected(booked, selector, effort=100)
        assert verify(booked, plan) == []
        assert_not_empty(plan.containers, booked)
        its_own += bool(plan.containers) and ", so " not in remarks(plan)
    assert its_own >= 15


@each_selector
def test_one_seed_and_effort_give_one_plan_here_and_through_the_protos(selector):
    sides = [(170, 120, 90), (150, 130, 110), (210, 90, 120)]
    booked = booking([line(str(n), each, 3) for n, each in enumerate(sides)])
    rated = PLANNER.rate(replace(booked, search=Search(effort=150, selector=selector)))
    first, second = PLANNER.plan(rated.booking), Selector(OverTheWire()).select(rated, Deadline())
    assert first.stats.effort == second.stats.effort
    assert replace(first, stats=Stats()) == replace(second, stats=Stats())


@each_selector
def test_too_few_containers_are_left_to_the_default_and_the_plan_says_so(selector):
    cargo = [line("plain", quantity=16), line("urgent", quantity=2, priority=1)]
    plan = selected(booking(cargo, [offer(available=1)]), selector)
    assert [(each.cargo_id, each.quantity) for each in plan.unloaded] == [("plain", 2)]
    assert "default selector made this plan" in remarks(plan)


@each_selector
def test_a_search_that_is_cancelled_early_gives_the_greedy_plan(selector):
    booked = replace(CUBES, search=Search(selector=selector, leave_room=True))
    seen = []
    plan = PLANNER.plan(booked, cancelled=lambda: bool(seen), on_progress=seen.append)
    assert plan.containers
    assert not plan.unloaded
    assert "leave_room" in remarks(plan)


@pytest.mark.parametrize("selector", BOX_BY_BOX)
def test_a_rule_that_it_cannot_keep_is_refused_with_a_selector_that_can(selector):
    with pytest.raises(InputError, match=r"(?s)cannot keep cargo\[0\].max_load_kg.*patterns"):
        selected(booking([line(max_load_kg=5)]), selector)


@pytest.mark.parametrize("selector", BOX_BY_BOX)
def test_too_many_boxes_are_left_to_the_default_and_the_plan_says_so(selector):
    plan = selected(booking([line(quantity=160)]), selector)
    assert plan.total_cost == 1000
    assert "takes up to" in remarks(plan)
