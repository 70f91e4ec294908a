"""Whole plans follow good practice without being asked. The verifier is the judge of each miss."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.everyday import everyday_booking
from stowline.model import Rules, Search
from stowline.model.files import read_booking
from stowline.planner import Planner
from tests.builders import booking, line, offer
from tests.random_bookings import random_booking

PLANNER = Planner(threads=1)
TWENTY = offer("20", (590, 235.2, 239.5), 1100, max_payload_kg=28130)
FORTY = offer("40", (1203.2, 235.2, 239.5), 1700, max_payload_kg=28750)
# Takes two cubes only on one another.
SHAFT = offer(sides=(100, 100, 250))


def planned(cargo, offers, effort=200, search=None, **rules):
    search = Search(effort=effort, **search or {})
    booked = booking(cargo, offers, rules=Rules(**rules), search=search)
    found = PLANNER.plan(booked)
    return found, {miss.kind for miss in PLANNER.misses(booked, found)}


def containers(found):
    return sum(each.copies for each in found.containers)


def on_the_floor(**fields):
    return line("under", max_base_height_cm=0, **fields)


@pytest.mark.parametrize(
    ("under", "over", "is_stacked"),
    [
        ({"weight_kg": 58}, {"weight_kg": 950}, False),
        ({"weight_kg": 58}, {"weight_kg": 116}, True),
        ({"weight_kg": 58}, {"weight_kg": 116.1}, False),
        ({"weight_kg": 0}, {"weight_kg": 1}, False),
        # Light enough for one hand, and no denser than what it rests on.
        ({"weight_kg": 10, "sides": (100, 100, 30)}, {"weight_kg": 30}, True),
        ({"weight_kg": 10, "sides": (100, 100, 30)}, {"weight_kg": 31}, False),
        ({"weight_kg": 10, "sides": (100, 100, 40)}, {"weight_kg": 30}, False),
        # The booking's own word.
        ({"weight_kg": 58, "max_load_kg": 1000}, {"weight_kg": 950}, True),
        ({"weight_kg": 58, "max_pressure_kg_cm2": (0.1,)}, {"weight_kg": 950}, True),
        ({"weight_kg": 58, "stack_index": 1}, {"weight_kg": 950, "stack_index": 2}, True),
        ({"weight_kg": 58, "stack_index": 1}, {"weight_kg": 950}, False),
        ({}, {"weight_kg": 950}, True),
    ],
)
def test_a_heavy_box_rests_on_a_light_one_only_where_that_is_safe(under, over, is_stacked):
    found, misses = planned([on_the_floor(**under), line("over", **over)], [SHAFT])
    assert containers(found) == (1 if is_stacked else 2)
    assert "stacking" not in misses


CRUSHING = [on_the_floor(weight_kg=58), line("over", weight_kg=950)]


@pytest.mark.parametrize("rules", [{"practice": "off"}, {"min_support": 0}])
def test_without_practice_only_the_bookings_own_rules_hold(rules):
    assert containers(planned(CRUSHING, [SHAFT], **rules)[0]) == 1


@pytest.mark.parametrize("selector", ["patterns", "exact", "grid", "genetic", "set-cover"])
def test_the_bound_is_one_on_the_bookings_own_rules(selector):
    found, misses = planned(CRUSHING, [SHAFT], 1000, {"selector": selector})
    assert (found.total_cost, found.lower_bound) == (200, 100)
    assert "stacking" not in misses


def test_the_office_is_told_when_practice_may_be_why_a_plan_is_above_its_bound():
    dearer, _ = planned(CRUSHING, [SHAFT])
    assert any("such as over off under" in note for note in dearer.notes)
    assert not any("cheaper" in note for note in dearer.crew_notes)
    assert not any("cheaper" in note for note in planned(CRUSHING, [TWENTY])[0].notes)


@pytest.mark.parametrize("selector", ["patterns", "exact", "grid"])
@pytest.mark.parametrize(
    ("roof", "weight", "is_stacked"), [(205, 101, True), (204.9, 101, False), (200, 100, True)]
)
def test_a_forklift_needs_headroom(roof, weight, is_stacked, selector):
    cargo, offers = [line(quantity=2, weight_kg=weight)], [offer(sides=(100, 100, roof))]
    found, _ = planned(cargo, offers, 1000, {"selector": selector})
    assert containers(found) == (1 if is_stacked else 2)


def test_a_piece_on_the_floor_needs_no_headroom():
    found, _ = planned([line(weight_kg=900)], [offer(sides=(100, 100, 100))])
    assert not found.unloaded


def test_layers_of_one_line_and_a_cheaper_lower_container_keep_the_headroom():
    offers = [offer("low", (500, 200, 203), 100), offer("high", (500, 200, 206), 150)]
    found, misses = planned([line(quantity=60, weight_kg=200)], offers)
    assert (found.total_cost, misses) == (450, set())


ONE_SHAFT = [replace(SHAFT, available=1)]


@pytest.mark.parametrize(
    ("cargo", "is_named"),
    [
        (CRUSHING, True),
        ([line(sides=(100, 100, 124), quantity=2, weight_kg=200)], True),
        ([line(sides=(100, 100, 130), quantity=2, weight_kg=200)], False),
        ([line(sides=(100, 100, 200), weight_kg=5), line("B", weight_kg=900)], False),
    ],
)
def test_a_reason_names_practice_where_it_keeps_cargo_out(cargo, is_named):
    (left,) = planned(cargo, ONE_SHAFT)[0].unloaded
    assert ("practice" in left.reason) == is_named


def test_a_papers_loader_is_warned_of_and_not_refused():
    cargo = [line(sides=(100, 100, 124), quantity=2, weight_kg=200)]
    found, misses = planned(cargo, [SHAFT], search={"loader": "columns"})
    assert (containers(found), misses) == (1, {"headroom"})
    assert any("roof" in warning for warning in found.containers[0].warnings)


@pytest.mark.parametrize(
    ("sides", "quantity", "weight", "container"),
    [
        ((100, 100, 30), 12, 2000, TWENTY),
        # Two abreast are too heavy, and one file is too long, so they must be staggered.
        ((100, 100, 90), 8, 2500, TWENTY),
        ((120, 100, 80), 10, 1700, FORTY),
    ],
)
def test_heavy_pallets_are_spread_along_the_floor(sides, quantity, weight, container):
    found, misses = planned([line("A", sides, quantity, weight_kg=weight)], [container])
    assert (containers(found), misses) == (1, set())


def test_the_offers_own_floor_limit_is_the_one_sought():
    cargo, weak = [line(quantity=4, weight_kg=900)], replace(TWENTY, max_floor_load_kg_m=1000)
    found, misses = planned(cargo, [weak])
    assert not misses
    assert all(each.ny * each.nz == 1 for each in found.containers[0].placements)


def test_a_part_load_of_cartons_lies_low_and_against_the_nose():
    found, _ = planned([line("A", (58, 39, 30), 200, weight_kg=12)], [TWENTY])
    (loaded,) = found.containers
    assert not loaded.warnings
    assert min(each.x_cm for each in loaded.placements) == 0
    assert max(each.z_cm + each.nz * each.dz_cm for each in loaded.placements) <= 120


def test_a_few_pallets_stand_together_in_the_middle():
    (loaded,) = planned([line("A", (120, 100, 80), 4, weight_kg=700)], [FORTY])[0].containers
    start = min(each.x_cm for each in loaded.placements)
    end = max(each.x_cm + each.nx * each.dx_cm for each in loaded.placements)
    assert end - start <= 480
    assert loaded.centre_of_gravity.x_cm == pytest.approx(FORTY.length_cm / 2, abs=1)


def holders(found):
    return Counter(
        name
        for each in found.containers
        for name in {placed.cargo_id for placed in each.placements}
        for _ in range(each.copies)
    )


def test_small_lines_of_one_box_type_are_not_split_where_a_large_one_can_be():
    sizes = {"a": 300, "b": 50, "c": 45, "d": 40, "e": 35, "f": 30, "g": 25, "h": 20}
    cargo = [line(name, (59, 39, 39), boxes, weight_kg=9) for name, boxes in sizes.items()]
    found, misses = planned(cargo, [TWENTY])
    assert (containers(found), misses) == (2, set())
    assert all(holders(found)[name] == 1 for name in "bcdefgh")


def test_containers_share_the_slack_unless_room_is_to_be_left():
    cargo = [line("A", (59, 39, 39), 300, weight_kg=9), line("B", (49, 58, 47), 100, weight_kg=9)]
    shared = [each.fill for each in planned(cargo, [TWENTY])[0].containers]
    left = [each.fill for each in planned(cargo, [TWENTY], 200, {"leave_room": True})[0].containers]
    assert max(shared) < 0.7
    assert left[-1] < 0.35


def test_the_sought_rows_never_change_the_cost():
    for seed in range(1001, 1013):
        booked = everyday_booking(seed)
        # With one weight for all, no kept row binds.
        cargo = tuple(replace(each, weight_kg=10) for each in booked.cargo)
        booked = replace(booked, cargo=cargo, search=Search(effort=40))
        plans = [PLANNER.plan(replace(booked, rules=Rules(practice=p))) for p in ("on", "off")]
        assert plans[0].total_cost == plans[1].total_cost


@pytest.mark.parametrize("seed", range(60))
def test_the_kept_rows_hold_beside_any_other_rules(seed):
    booked = random_booking(seed)
    booked = replace(booked, rules=replace(booked.rules, min_support=0.8))
    misses = PLANNER.misses(booked, PLANNER.plan(booked))
    assert not {miss.kind for miss in misses} & {"stacking", "headroom"}


@pytest.mark.parametrize("seed", [1100, 1139, 1169])
def test_very_full_containers_are_refilled_together_until_none_misses_a_row(seed):
    booked = replace(everyday_booking(seed), search=Search(effort=600))
    found = PLANNER.plan(booked)
    assert len(found.containers) > 1
    assert found.containers[0].fill > 0.92
    assert {miss.kind for miss in PLANNER.misses(booked, found)} <= {"heaps"}


def test_the_readmes_first_example_draws_no_warning():
    booked = read_booking(Path(__file__).parents[2] / "examples/homeware.json")
    (loaded,) = PLANNER.plan(replace(booked, search=Search(effort=1000))).containers
    assert (loaded.offer_id, loaded.boxes, loaded.warnings) == ("40GP", 593, ())


def test_everyday_loads_seldom_miss_a_row():
    missed, total = Counter(), 0
    for seed in range(1001, 1101):
        booked = replace(everyday_booking(seed), search=Search(effort=1000))
        found = PLANNER.plan(booked)
        total += len(found.containers)
        missed.update(miss.kind for miss in PLANNER.misses(booked, found))
    assert missed["stacking"] == missed["headroom"] == missed["nose"] == missed["floor"] == 0
    assert max(missed["reach"], missed["tipping"]) <= 0.05 * total


HIGH = offer("40HC", (1203.2, 235, 270), 1800, max_payload_kg=28600)


@pytest.mark.parametrize("pallets", [24, 30, 36, 40])
def test_a_high_cube_is_found_where_headroom_stops_a_second_tier_in_the_others(pallets):
    cargo = [line("A", (120, 100, 118), pallets, weight_kg=300)]
    found, _ = planned(cargo, [TWENTY, FORTY, HIGH], 30)
    assert [each.offer_id for each in found.containers] == ["40HC"]
    assert found.lower_bound == 1700
    assert any("keeps A far enough under the roof" in note for note in found.notes)


def test_a_reason_names_practice_for_a_pile_of_three_lines():
    cargo = [line(str(high), (100, 100, high), weight_kg=200) for high in (60, 70, 117)]
    (left,) = planned(cargo, ONE_SHAFT)[0].unloaded
    assert "practice" in left.reason


def test_practice_is_not_blamed_where_the_payload_binds():
    cargo = [line("A", (120, 80, 50), 40, weight_kg=1500), line("B", (40, 40, 40), 10, weight_kg=9)]
    found, _ = planned(cargo, [replace(TWENTY, available=1)])
    assert not any("practice" in text for text in (found.unloaded[0].reason, *found.notes))
