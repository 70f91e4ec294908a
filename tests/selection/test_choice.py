"""Which containers are booked, and which boxes go, in cases to check on paper."""

from collections import Counter
from decimal import Decimal

import pytest

from stowline.model import Charge, Rules, Search, Separation
from stowline.planner import Planner
from tests.builders import booking, line, offer
from tests.selection.plans import left, mix, planned
from tests.selection.slabs import slab, tube

# They hold 8 and 16 cubes.
SMALL, LARGE = (200, 200, 200), (400, 200, 200)
ONE_TUBE = [tube("BOX", 100, available=1)]


def documents(amount):
    return (Charge(name="Documents", amount=Decimal(amount)),)


def lines_aboard(container):
    return {placement.cargo_id for placement in container.placements}


@pytest.mark.parametrize(
    ("cubes", "containers", "cost"),
    [
        (8, {"small": 1}, 60),
        (9, {"large": 1}, 100),
        (24, {"small": 1, "large": 1}, 160),
        (25, {"large": 2}, 200),
        (999_992, {"small": 1, "large": 62_499}, 6_249_960),
    ],
)
def test_the_cheapest_mix_is_found_and_proved(cubes, containers, cost):
    plan = planned([line(quantity=cubes)], [offer("small", SMALL, 60), offer("large", LARGE, 100)])
    assert mix(plan) == containers
    assert (plan.total_cost, plan.lower_bound, plan.stats.stopped_by) == (cost, cost, "bound")


def test_money_is_exact():
    plan = planned([line(quantity=48)], [offer(cost="0.10"), offer("dearer", cost="0.100001")])
    assert plan.total_cost == Decimal("0.3")


def test_a_container_with_the_volume_but_not_the_shape_is_passed_over():
    cargo = [line("A", (150, 150, 150)), line("B", (140, 140, 140))]
    plan = planned(cargo, [offer("small", SMALL, 60), offer("large", LARGE, 100)])
    assert mix(plan) == {"large": 1}


@pytest.mark.parametrize(
    ("available", "containers"),
    [(None, {"cheap": 3}), (2, {"cheap": 2, "dear": 1}), (0, {"dear": 3})],
)
def test_no_more_are_booked_than_are_available(available, containers):
    offers = [offer("cheap", available=available), offer("dear", cost=150)]
    assert mix(planned([line(quantity=48)], offers)) == containers


@pytest.mark.parametrize(("cubes", "carrier", "cost"), [(32, "plain", 200), (64, "billed", 370)])
def test_a_charge_for_the_bill_is_paid_once_and_weighed_in_the_choice(cubes, carrier, cost):
    billed = offer("billed", cost=80, carrier="Sea", bill_charges=documents(50))
    plan = planned([line(quantity=cubes)], [billed, offer("plain")])
    assert (set(mix(plan)), plan.total_cost, plan.lower_bound) == ({carrier}, cost, cost)
    assert [charge.amount for charge in plan.charges] == [50] * (carrier == "billed")


def test_two_offers_of_one_carrier_share_its_bill():
    terms = {"carrier": "Sea", "bill_charges": documents(50)}
    offers = [offer("small", SMALL, 60, **terms), offer("large", LARGE, 100, **terms)]
    assert planned([line(quantity=24)], offers).total_cost == 210


@pytest.mark.parametrize(
    ("cubes", "containers", "boxes_left"),
    [
        (10, {"plain": 1}, 0),
        (14, {"heavy": 1}, 0),
        (20, {"plain": 2}, 0),
        (24, {"plain": 1, "heavy": 1}, 0),
        (30, {"heavy": 2}, 2),
    ],
)
def test_an_overweight_step_is_paid_only_where_it_helps(cubes, containers, boxes_left):
    stock = {"sides": (400, 200, 205), "allotment": "boxes", "available": 2}
    offers = [
        offer("plain", max_payload_kg=10_000, **stock),
        offer("heavy", cost=130, max_payload_kg=14_000, **stock),
    ]
    plan = planned([line(quantity=cubes, weight_kg=1000)], offers)
    assert (mix(plan), left(plan).total()) == (containers, boxes_left)


def test_dense_and_light_cargo_are_mixed_where_weight_and_volume_are_both_tight():
    cargo = [line("dense", quantity=24, weight_kg=900), line("light", quantity=24, weight_kg=100)]
    assert mix(planned(cargo, [offer(max_payload_kg=8000)], effort=600)) == {"BOX": 3}


def test_many_containers_of_a_few_lines_are_cut_without_waste():
    # Largest first needs 22. The best is 12 of 51 + 26 + 23, and 6 of 27 + 27 + 23 + 23.
    cargo = [slab("A", 51, 12), slab("B", 27, 12), slab("C", 26, 12), slab("D", 23, 24)]
    plan = planned(cargo, [tube("BOX", 100)], effort=2000)
    assert (mix(plan), plan.lower_bound) == ({"BOX": 18}, 1800)


def test_dangerous_goods_go_with_a_carrier_that_takes_them():
    cargo = [line("paint", imdg_class="3"), line("toys", quantity=31)]
    offers = [offer("wary", refuses_dangerous_goods=True), offer("willing", cost=150)]
    assert mix(planned(cargo, offers)) == {"wary": 1, "willing": 1}


@pytest.mark.parametrize(("tags", "containers"), [(("food", "solvent"), 2), (("food", "food"), 1)])
def test_lines_that_conflict_get_a_container_each(tags, containers):
    cargo = [line(f"L{number}", tags=(tag,)) for number, tag in enumerate(tags)]
    rules = Rules(separate=(Separation(a="food", b="solvent"),))
    assert mix(planned(cargo, rules=rules)) == {"BOX": containers}


def test_lines_of_the_same_boxes_are_kept_apart_where_their_class_asks_for_it():
    cargo = [line(name, quantity=2, imdg_class="1.4") for name in "AB"]
    assert mix(planned(cargo)) == {"BOX": 2}


@pytest.mark.parametrize(("field", "containers"), [("group", 3), ("set", 2)])
def test_a_group_shares_one_container_and_a_set_need_not(field, containers):
    cargo = [line(name, quantity=10, **{field: name}) for name in "ABC"]
    plan = planned(cargo)
    assert (mix(plan), left(plan)) == ({"BOX": containers}, Counter())


@pytest.mark.parametrize(
    ("first", "second", "stays"),
    [
        ({}, {}, "short"),
        ({}, {"priority": 1}, "long"),
        ({"priority": -1}, {}, "long"),
        ({"value": 5}, {"value": 6}, "long"),
        ({"value": 1e9}, {"value": 1, "priority": 1}, "long"),
        ({"value": 1e12}, {"value": 0, "priority": 1}, "long"),
        ({"value": 1, "priority": 2}, {"value": 1e12, "priority": 1}, "short"),
    ],
)
def test_priority_and_then_value_decide_what_goes(first, second, stays):
    cargo = [slab("long", 90, **first), slab("short", 20, **second)]
    assert left(planned(cargo, ONE_TUBE)) == {stays: 1}


def test_cargo_of_no_value_or_low_priority_still_takes_the_room_that_is_left():
    cargo = [slab("A", 60, priority=1), slab("B", 20, value=0), slab("C", 20, priority=-1)]
    assert left(planned([*cargo, slab("D", 50)], ONE_TUBE)) == {"D": 1}


def test_a_box_that_cannot_be_laid_does_not_make_the_rest_dearer():
    cargo = [line("top-heavy", (100, 100, 190), weight_kg=5000), line("low", (50, 50, 20), 100)]
    offers = [offer("small"), offer("large", (1200, 235, 210), 900)]
    plan = planned(cargo, offers, rules=Rules(max_cog_height=0.3))
    assert (mix(plan), left(plan)) == ({"small": 1}, {"top-heavy": 1})


@pytest.mark.parametrize(("length", "boxes"), [(100, 3), (200 / 9, 1)])
def test_an_exact_fit_in_fractions_that_are_off_the_grid_is_found(length, boxes):
    plan = planned([slab("A", length / boxes, boxes)], [tube("BOX", length)])
    assert (mix(plan), plan.lower_bound, left(plan)) == ({"BOX": 1}, 100, Counter())


def test_loading_everything_comes_before_paying_less():
    offers = [tube("cheap", 100, 1, available=1), tube("dear", 10, 10**9)]
    plan = planned([slab("A", 10, 11)], offers)
    assert (mix(plan), left(plan)) == ({"cheap": 1, "dear": 1}, Counter())


@pytest.mark.parametrize("field", ["group", "set"])
def test_lines_that_travel_whole_stay_whole(field):
    together = [slab("A", 30, 2, **{field: "X"}), slab("B", 20, **{field: "X"})]
    assert left(planned([*together, slab("C", 30, priority=1)], ONE_TUBE)) == {"A": 2, "B": 1}
    assert left(planned([*together, slab("C", 30)], ONE_TUBE)) == {"C": 1}


def test_lines_of_the_same_boxes_keep_their_own_names_and_counts():
    plan = planned([line("A", quantity=37), line("B", quantity=5), line("C", quantity=22)])
    loaded = Counter()
    for container in plan.containers:
        for placement in container.placements:
            loaded[placement.cargo_id] += container.copies * placement.boxes
    assert (loaded, mix(plan)) == ({"A": 37, "B": 5, "C": 22}, {"BOX": 4})


def test_alternatives_hold_the_cargo_and_come_cheapest_first():
    offers = [
        offer("large", LARGE, 100),
        offer("rival", LARGE, 110),
        offer("small", SMALL, 60),
        offer("sold out", LARGE, 105, available=0),
    ]
    plan = planned([line(quantity=12)], offers)
    others = [
        ({each.offer_id: each.count for each in other.containers}, other.total_cost)
        for other in plan.alternatives
    ]
    assert others[0] == ({"rival": 1}, 110)
    assert others[1:] in ([], [({"small": 2}, 120)])


def test_room_is_told_for_every_line():
    (container,) = planned([line("A", quantity=12), line("B", quantity=1)]).containers
    assert {room.cargo_id: room.quantity for room in container.room} == {"A": 3, "B": 3}


def test_leave_room_empties_the_last_container_at_no_cost():
    # Largest first gives 50 + 40, and leaves 30 + 20. The first can take 50 + 30 + 20.
    cargo = [slab("A", 50), slab("B", 40), slab("C", 30), slab("D", 20)]
    plan = planned(cargo, [tube("BOX", 100)], leave_room=True)
    assert plan.total_cost == 200
    assert lines_aboard(plan.containers[-1]) == {"B"}


def test_progress_only_improves_and_ends_with_the_plan():
    cargo = [slab("A", 51, 6), slab("B", 27, 6), slab("C", 26, 6), slab("D", 23, 12)]
    booked, seen = booking(cargo, [tube("BOX", 100)], search=Search(effort=200)), []
    plan = Planner().plan(booked, on_progress=seen.append)
    ranks = [(progress.boxes_left, progress.total_cost) for progress in seen]
    assert ranks == sorted(ranks, reverse=True)
    assert ranks[-1] == (0, plan.total_cost)
