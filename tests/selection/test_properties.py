"""What holds for any booking. The seeds are fixed, so a failure names its booking."""

import random
from dataclasses import replace

import pytest

from stowline.loading import BeamLoading
from stowline.model import Search, Stats
from stowline.patterns import PatternMaker
from stowline.planner import Planner
from stowline.protocols import Deadline
from stowline.selection import Selector
from tests.builders import booking, line, offer
from tests.loadable import assert_not_empty
from tests.random_bookings import random_booking
from tests.selection.slabs import best_outcome, outcome, random_slabs

PLANNER = Planner(threads=1)


def cartons(seed, unit_cm=1, most=12, effort=60):
    rng = random.Random(seed)

    def sides(*ranges):
        return [unit_cm * rng.randint(*each) for each in ranges]

    cargo = [
        line(f"L{number}", sides(*[(20, 60)] * 3), rng.randint(1, most), weight_kg=number + 5)
        for number in range(4)
    ]
    offers = [offer(f"O{n}", sides((90, 160), (70, 90), (70, 90)), 90 + 7 * n) for n in range(2)]
    return booking(cargo, offers, search=Search(effort=effort, seed=seed))


@pytest.mark.parametrize("seed", range(200))
def test_any_combination_of_rules_gives_a_plan_that_verifies(seed):
    booked = random_booking(seed, rule_share=(0.1, 0.25, 0.6)[seed % 3])
    plan = PLANNER.plan(booked)
    assert PLANNER.verify(booked, plan) == []
    assert plan.unloaded or plan.lower_bound <= plan.total_cost
    assert all(other.total_cost >= plan.total_cost for other in plan.alternatives)
    assert_not_empty(plan.containers, booked)


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_lines_does_not_change_the_cost(seed):
    booked = cartons(seed)
    backwards = replace(booked, cargo=booked.cargo[::-1])
    assert PLANNER.plan(backwards).total_cost == PLANNER.plan(booked).total_cost


@pytest.mark.parametrize("seed", range(8))
def test_the_unit_does_not_change_the_cost_of_a_small_booking(seed):
    costs = {PLANNER.plan(cartons(seed, unit, most=4)).total_cost for unit in (1, 0.1, 2.54)}
    assert len(costs) == 1


@pytest.mark.parametrize(
    "booked",
    [
        cartons(0, most=60, effort=400),
        replace(
            cartons(1, most=60, effort=400), offers=(offer(sides=(230, 150, 120), available=1),)
        ),
        *(random_booking(seed, effort=150) for seed in (200, 201, 202, 203)),
    ],
)
def test_one_seed_and_effort_give_one_plan_on_any_number_of_threads(booked):
    # Wired by hand, since a Planner uses no more threads than the machine has cores.
    selectors = (Selector(PatternMaker(BeamLoading(threads=threads))) for threads in (1, 2, 5))
    plans = [selector.select(PLANNER.rate(booked), Deadline()) for selector in selectors]
    assert len({replace(plan, stats=Stats()) for plan in plans}) == 1


@pytest.mark.parametrize(
    "booked",
    [*(cartons(s, most=40) for s in range(5)), *(random_booking(s) for s in range(300, 310))],
)
def test_more_effort_never_gives_a_worse_plan(booked):
    searches = (replace(booked.search, effort=effort) for effort in (1, 12, 40, 130))
    outcomes = [outcome(booked, PLANNER.plan(replace(booked, search=each))) for each in searches]
    assert outcomes == sorted(outcomes, reverse=True)


@pytest.mark.parametrize("seed", range(40))
def test_the_bound_is_never_above_the_best_cost_and_a_few_boxes_get_that_cost(seed):
    booked = random_slabs(seed)
    plan, (lost, cost) = PLANNER.plan(booked), best_outcome(booked)
    assert any(lost) or plan.lower_bound <= cost
    assert outcome(booked, plan) == (lost, cost)


def test_with_too_few_containers_a_few_boxes_nearly_always_get_the_best_choice():
    bookings = [random_slabs(seed, short=True, effort=60) for seed in range(30)]
    pairs = [(outcome(booked, PLANNER.plan(booked)), best_outcome(booked)) for booked in bookings]
    assert all(found >= best for found, best in pairs)
    assert sum(found == best for found, best in pairs) >= 0.8 * len(pairs)
