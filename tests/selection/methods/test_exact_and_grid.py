from dataclasses import replace

import numpy as np
import pytest

from benchmarks.few_boxes import few_boxes
from stowline.geometry.instance import Instance
from stowline.model import Rules
from stowline.model.files import read_bookings
from stowline.protocols import Deadline
from stowline.selection.few_boxes.boxes import Boxes
from stowline.selection.few_boxes.integer_program import Program, Verdict
from stowline.selection.problem.costs import mix_of
from tests.builders import booking, line, offer
from tests.selection.methods.selecting import (
    EXAMPLES,
    FLOATING,
    PLANNER,
    WONG_2,
    random_crates,
    remarks,
    selected,
)
from tests.selection.slabs import least_cost, random_slabs

(WONG_1,) = read_bookings(EXAMPLES / "wong.json")


def verdict(booked, mix=((0, 1),), is_strict=False):
    program = Program(Boxes(Instance(PLANNER.rate(booked).booking)), mix, is_strict)
    found, _ = program.solve(10_000, np.inf, Deadline())
    if found is Verdict.FITS and (is_strict or not booked.rules.needs_support):
        assert program.patterns()
    return found


@pytest.mark.parametrize("selector", ["exact", "grid"])
@pytest.mark.parametrize(("booked", "cost"), [(WONG_1, 21730), (WONG_2, 5000)], ids=["1", "2"])
def test_the_papers_examples_are_solved_to_the_optimum(selector, booked, cost):
    plan = selected(booked, selector, effort=5000)
    assert (plan.total_cost, plan.lower_bound, plan.unloaded) == (cost, cost, ())
    assert remarks(plan) == "The selector 'exact' proved that no plan costs less." * (
        selector == "exact"
    )


def test_the_program_alone_solves_example_2():
    assert verdict(WONG_2) is Verdict.FITS


@pytest.mark.parametrize("seed", range(20))
def test_the_proved_cost_is_that_of_trying_everything(seed):
    booked = random_slabs(seed)
    plan = selected(booked, "exact", effort=3000)
    if (least := least_cost(booked, [each.quantity for each in booked.cargo])) is None:
        assert plan.unloaded
    else:
        assert (plan.total_cost, plan.lower_bound) == (least, least)


def test_the_program_never_refutes_a_mix_that_another_search_filled():
    checked = 0
    for booked in map(random_crates, range(100, 130)):
        plan = selected(booked, "genetic", effort=30)
        if not plan.unloaded:
            ids = [each.id for each in booked.offers]
            mix = mix_of((ids.index(each.offer_id), each.copies) for each in plan.containers)
            assert verdict(booked, mix) is not Verdict.IMPOSSIBLE, booked.id
            checked += 1
    assert checked >= 8


def test_a_rule_on_order_can_be_what_refutes_a_mix():
    # The two must lie one on the other, and the heavy one goes in last.
    flat = {"sides": (400, 200, 100), "quantity": 1}
    cargo = [line("light", **flat, weight_kg=1, lot=1), line("heavy", **flat, weight_kg=9, lot=2)]
    assert verdict(booking(cargo, rules=FLOATING)) is Verdict.FITS
    ruled = booking(cargo, rules=replace(FLOATING, lighter_on_heavier=True))
    assert verdict(ruled) is Verdict.IMPOSSIBLE


def test_an_earlier_lot_may_be_both_higher_and_nearer_the_door():
    # The stand has the floor at the door, so the first lot is over it and the second behind it.
    cargo = [
        line("first", (100, 200, 100), lot=1, max_door_distance_cm=0, fixed_heading=True),
        line("second", (100, 200, 100), lot=2, max_base_height_cm=0, fixed_heading=True),
        line("stand", (100, 200, 100), max_door_distance_cm=0, max_base_height_cm=0),
    ]
    assert verdict(booking(cargo, [offer(sides=(200, 200, 200))], rules=FLOATING)) is Verdict.FITS


def test_a_box_that_must_bridge_two_is_beyond_the_strict_program_but_not_beyond_the_selector():
    cargo = [line("leg", (200, 200, 150), 2, max_base_height_cm=0), line("top", (400, 200, 50))]
    booked = booking(cargo, rules=Rules(min_support=1))
    assert (verdict(booked), verdict(booked, is_strict=True)) == (Verdict.FITS, Verdict.IMPOSSIBLE)
    assert selected(booked, "exact").total_cost == 100


def test_no_proof_is_claimed_where_only_support_stands_in_the_way():
    cargo = [line("leg", (50, 50, 150), max_base_height_cm=0), line("top", (400, 200, 50))]
    plan = selected(booking(cargo), "exact")
    assert (plan.total_cost, plan.lower_bound) == (200, 100)
    assert "did not prove" in remarks(plan)


def test_increments_shrink_until_the_boxes_fit():
    # On any grid of whole centimetres the third box would end past the door.
    cargo = [line(sides=(33.3, 100, 100), quantity=3)]
    plan = selected(booking(cargo, [offer(sides=(100, 100, 100))]), "grid", effort=2000)
    assert (plan.total_cost, remarks(plan)) == (100, "")


@pytest.mark.parametrize(("seed", "cost"), [(0, 1850), (9, 1750), (21, 2900)])
def test_the_default_finds_and_proves_tight_fits_of_a_few_boxes(seed, cost):
    plan = selected(few_boxes(seed), "patterns", effort=1000)
    assert (plan.total_cost, plan.lower_bound, plan.stats.stopped_by) == (cost, cost, "bound")
