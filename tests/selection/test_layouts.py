"""Loads that blocks in corners do not reach."""

from dataclasses import replace

import pytest

from benchmarks.layouts.floors import floor_puzzle
from benchmarks.layouts.one_type import pinwheels, slabs
from benchmarks.layouts.tiers import spaced_tiers
from stowline.geometry.instance import instance_of
from stowline.loading import BeamLoading
from stowline.model import Rules, Search
from stowline.parameters import DEFAULTS
from stowline.patterns import PatternMaker
from stowline.planner import Planner
from stowline.protocols import Deadline
from stowline.selection.layouts.floors import FloorSearch
from stowline.selection.operators.one_type import OneTypeSearch
from stowline.selection.operators.regrouping import Regrouping
from stowline.selection.operators.ruin_recreate import RuinAndRecreate
from stowline.selection.search.first_plan import make_first_plan
from stowline.selection.search.scheduler import Scheduler
from stowline.selection.search.tower_search import TowerSearch
from stowline.selection.state.budget import Budget
from stowline.selection.state.context import new_context
from tests.builders import booking, line, offer
from tests.loading.jobs import aboard
from tests.random_bookings import one_container_of, with_random_rules
from tests.selection.plans import mix, planned

PLANNER = Planner(threads=1)
TWENTY = offer(sides=(590, 235, 239), door_height_cm=229)


def context_of(booked):
    service, budget = PatternMaker(BeamLoading()), Budget(None, Deadline())
    return new_context(instance_of(booked), service, budget, lambda _: None, DEFAULTS)


def patterns_from(search, booked, effort=25):
    """All that one search makes by itself, as their boxes of each line. None may break a rule."""
    context = context_of(booked)
    with context.budget.portion(effort):
        search(context).search()
    return [aboard(booked, use.pattern) for use in context.patterns.pool.since(0)]


def tiers(lower=None, upper=None):
    """Ten of the upper line fill the floor, and each needs one of the lower line under it."""
    return [
        line("lower", (107, 105, 120), 10, **lower or {}),
        line("upper", (117, 116, 112), 10, **upper or {}),
    ]


@pytest.mark.parametrize(
    ("lower", "upper"),
    [
        ({"weight_kg": 800}, {"weight_kg": 200}),
        ({"weight_kg": 800}, {"weight_kg": 200, "max_load_kg": 300}),
        ({"weight_kg": 800}, {"weight_kg": 200, "max_pressure_kg_cm2": (0.01,)}),
        ({"max_base_height_cm": 50}, {}),
        ({"stack_index": 1}, {"stack_index": 2}),
    ],
)
def test_a_lower_tier_is_spaced_out_whichever_rule_keeps_it_below(lower, upper):
    assert mix(planned(tiers(lower, upper), [TWENTY], effort=300)) == {"BOX": 1}


@pytest.mark.parametrize(("min_support", "is_towered"), [(0.82, True), (0.83, False)])
def test_a_tower_has_the_support_that_the_booking_asks(min_support, is_towered):
    # 107 x 105 is 82.8% of 117 x 116.
    booked = booking(tiers({}, {"max_load_kg": 0}), [TWENTY], rules=Rules(min_support=min_support))
    assert ([10, 10] in patterns_from(TowerSearch, booked)) == is_towered


def test_lines_that_may_go_on_each_other_get_no_towers():
    assert patterns_from(TowerSearch, booking(tiers(), [TWENTY])) == []


def test_cartons_get_no_search_for_layouts():
    cargo = [line(f"L{n}", (41 + n, 33, 29 - n), 266, weight_kg=9) for n in range(3)]
    names = {each.name for each in planned(cargo, [TWENTY]).stats.operators}
    assert "ruin_recreate" in names
    assert not names & {"towers", "floor_puzzle", "one_type"}


def test_a_floor_puzzle_gets_less_effort_where_cartons_are_much_of_the_cargo():
    def share(cargo):
        return FloorSearch(context_of(booking(cargo, [TWENTY]))).share

    crates = [line(f"C{n}", (110 + n, 112 - n, 125), 2, vertical_sides="h") for n in range(5)]
    assert share(crates) > share([*crates, line("cartons", (40, 30, 30), 300)]) > 0


def test_an_operator_that_outlasts_a_round_does_not_begin_every_round(monkeypatch):
    begun = []

    def outlast(name):
        def iterate(_):
            begun.append(name)
            context.budget.spend(5)
            context.budget.claim(1)

        return iterate

    monkeypatch.setattr(RuinAndRecreate, "iterate", outlast("ruin_recreate"))
    monkeypatch.setattr(Regrouping, "iterate", outlast("regrouping"))
    # Two containers have the volume, but are not enough.
    cargo = [line(f"L{n}", (61 + 3 * n, 59 - 2 * n, 37 + n), 42) for n in range(10)]
    context = context_of(booking(cargo, [TWENTY]))
    make_first_plan(context, ())
    scheduler = Scheduler(context)
    for _ in range(6):
        with context.budget.portion(5):
            scheduler.run()
    assert {"ruin_recreate", "regrouping"} <= set(begun)


@pytest.mark.parametrize("plant", [spaced_tiers, floor_puzzle, pinwheels, slabs])
@pytest.mark.parametrize("seed", range(200, 202))
def test_a_planted_load_is_found_again(plant, seed):
    booked, known = plant(seed)
    assert PLANNER.verify(booked, known) == []
    found = PLANNER.plan(replace(booked, search=Search(effort=400)))
    assert not found.unloaded
    assert found.total_cost <= known.total_cost


def carton(seed):
    sides = 31 + seed % 37, 23 + seed % 11, 19 + seed % 7
    return booking([line("A", sides, 3000, weight_kg=4, vertical_sides="lwh")], [TWENTY])


@pytest.mark.parametrize(
    ("search", "make"),
    [
        (TowerSearch, lambda seed: spaced_tiers(seed).booking),
        (FloorSearch, lambda seed: floor_puzzle(seed).booking),
        (OneTypeSearch, carton),
    ],
)
def test_each_search_keeps_any_combination_of_rules(search, make):
    with_patterns = 0
    for seed in range(40):
        rated = PLANNER.rate(with_random_rules(make(seed), seed))
        booked = one_container_of(rated.booking)
        if instance_of(booked).takes.all():
            with_patterns += bool(patterns_from(search, booked))
    assert with_patterns >= 10
