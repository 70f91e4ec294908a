"""The default search is held to its fill and its cost, on generated problems at a fixed effort.

Each limit is the worst of seeds 0, 1 and 2, rounded outwards. The problems are past those that the
search was tuned on. Tighten a limit when the search improves.
"""

from dataclasses import replace
from decimal import Decimal
from statistics import fmean

import pytest

from benchmarks.br_generator import br_problem
from benchmarks.everyday import everyday_booking
from benchmarks.few_boxes import few_boxes
from stowline.model import Search
from stowline.planner import Planner

PLANNER = Planner(threads=1)


def planned(bookings, effort, practice="off"):
    search = Search(effort=effort)
    return [
        PLANNER.plan(replace(each, rules=replace(each.rules, practice=practice), search=search))
        for each in bookings
    ]


def with_stops_and_crush_limits(booked):
    cargo = (
        replace(each, stop=1 + number % 4, max_load_kg=6 * each.weight_kg)
        for number, each in enumerate(booked.cargo)
    )
    return replace(booked, cargo=tuple(cargo))


def in_many_small_containers(booked):
    cargo = (replace(each, quantity=12 * each.quantity) for each in booked.cargo)
    short = replace(booked.offers[0], length_cm=200, available=None, cost=Decimal(1))
    return replace(booked, cargo=tuple(cargo), offers=(short,))


@pytest.mark.parametrize(("min_support", "least_fill"), [(0, 0.956), (1, 0.930)])
def test_one_container_is_filled_as_well_as_ever(min_support, least_fill):
    problems = [br_problem(br_class, 101) for br_class in (1, 4, 7, 10, 15)]
    bookings = [replace(p, rules=replace(p.rules, min_support=min_support)) for p in problems]
    assert fmean(plan.containers[0].fill for plan in planned(bookings, 375)) >= least_fill


EVERYDAY = [everyday_booking(seed) for seed in range(1001, 1061)]
REPEATING = [br_problem(br_class, number) for br_class in (1, 2) for number in (101, 102)]
STOPS = [*map(with_stops_and_crush_limits, EVERYDAY[:20])]
CRATES = [*map(few_boxes, range(100, 120))]
# The bookings, the effort, the most that they may cost in all, and the fewest proved cheapest.
CASES = {
    ("everyday", "off"): (EVERYDAY, 130, 124_500, 46),
    ("everyday", "on"): (EVERYDAY, 130, 124_600, 45),
    ("stops", "off"): (STOPS, 100, 38_400, 13),
    ("stops", "on"): (STOPS, 100, 38_400, 13),
    ("many containers", "off"): ([*map(in_many_small_containers, REPEATING)], 600, 150, 0),
    ("few crates", "off"): (CRATES, 1000, 43_550, 17),
    ("few crates", "on"): (CRATES, 1000, 45_100, 15),
}


@pytest.mark.parametrize(("case", "practice"), CASES)
def test_bookings_cost_no_more_than_ever(case, practice):
    bookings, effort, most_cost, least_proved = CASES[case, practice]
    plans = planned(bookings, effort, practice)
    assert [plan.unloaded for plan in plans] == [()] * len(plans)
    assert sum(plan.total_cost for plan in plans) <= most_cost
    assert sum(plan.total_cost == plan.lower_bound for plan in plans) >= least_proved
