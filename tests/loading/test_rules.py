"""Each rule costs the loader just the boxes that it must, in a container to check on paper."""

from dataclasses import replace

import pytest

from stowline.model import Chassis, Rules, Separation
from tests.builders import booking, line, offer
from tests.loadable import assert_not_empty, loadable_lines
from tests.loading.jobs import aboard, load
from tests.random_bookings import one_container_of, random_booking

# Five cubes stand in one pile in the shaft, and in one row in the lane.
SHAFT, LANE = (100, 100, 500), (500, 100, 100)


def cubes(id="A", quantity=5, weight_kg=10, **fields):
    return line(id, quantity=quantity, weight_kg=weight_kg, **fields)


def loaded(cargo, inside, **rules):
    booked = booking(cargo, [offer(sides=inside)], rules=Rules(**rules))
    return max((aboard(booked, load(booked, seed=seed)) for seed in range(3)), key=sum)


@pytest.mark.parametrize("min_support", [0.8, 1])
@pytest.mark.parametrize(
    ("fields", "inside", "boxes"),
    [
        ({}, SHAFT, 5),
        ({"max_load_kg": 0}, SHAFT, 1),
        ({"max_load_kg": 29.9}, SHAFT, 3),
        ({"max_load_kg": 30}, SHAFT, 4),
        ({"max_pressure_kg_cm2": (0.002,)}, SHAFT, 3),
        ({"max_layers": 2}, SHAFT, 2),
        ({"max_base_height_cm": 0}, SHAFT, 1),
        ({"max_base_height_cm": 299}, SHAFT, 3),
        ({"max_door_distance_cm": 0}, LANE, 1),
        ({"max_door_distance_cm": 200}, (530, 100, 100), 3),
        ({"clearance_cm": 1}, (509, 102, 100), 4),
        ({"clearance_cm": 1}, (510, 102, 100), 5),
        ({"group": "G"}, LANE, 5),
        ({"group": "G", "max_layers": 4}, SHAFT, 0),
    ],
)
def test_a_rule_of_one_line(fields, inside, boxes, min_support):
    assert loaded([cubes(**fields)], inside, min_support=min_support) == [boxes]


@pytest.mark.parametrize(
    ("rules", "inside", "boxes"),
    [
        ({"road_payload_kg": 39}, LANE, 3),
        ({"max_cog_height": 0.3}, SHAFT, 3),
        # A pile of two has its centre 100 cm up and 50 cm from the wall, and tips at 26.6 degrees.
        ({"max_tilt_width_deg": 26}, SHAFT, 2),
        ({"max_tilt_length_deg": 27}, SHAFT, 1),
        # Three cubes at the nose put 9 kg on an axle at the door, and four put 16 kg.
        ({"chassis": (Chassis(axle_x_cm=500, max_axle_kg=10),)}, LANE, 3),
    ],
)
def test_a_rule_on_weight(rules, inside, boxes):
    assert loaded([cubes()], inside, **rules) == [boxes]


def test_only_a_box_that_may_be_tipped_or_turned_is():
    tall, wide = (100, 100, 250), (100, 250, 100)
    assert loaded([line(sides=tall, quantity=2)], LANE) == [0]
    assert loaded([line(sides=tall, quantity=2, vertical_sides="l")], LANE) == [2]
    assert loaded([line(sides=wide, quantity=2)], LANE) == [2]
    assert loaded([line(sides=wide, quantity=2, fixed_heading=True)], LANE) == [0]


@pytest.mark.parametrize(
    ("rules", "boxes"),
    [
        ({"min_support": 0.7}, 2),
        ({"min_support": 0.71}, 1),
        ({"min_support": 0.1, "min_support_length": 0.7, "min_support_width": 1}, 2),
        ({"min_support": 0.1, "min_support_length": 0.71}, 1),
    ],
)
def test_a_lid_hangs_over_only_as_far_as_allowed(rules, boxes):
    base = line("base", (70, 100, 100), fixed_heading=True, max_base_height_cm=0)
    assert sum(loaded([base, line("lid", (100, 100, 20))], (100, 100, 120), **rules)) == boxes


@pytest.mark.parametrize(("min_support", "boxes"), [(0.63, 2), (0.65, 1)])
def test_overhangs_along_both_sides_count_together(min_support, boxes):
    base = line("base", (80, 80, 100), max_base_height_cm=0)
    lid = line("lid", (100, 100, 20))
    assert sum(loaded([base, lid], (100, 100, 120), min_support=min_support)) == boxes


@pytest.mark.parametrize("min_support", [0, 1])
@pytest.mark.parametrize(
    ("lower", "upper", "rules"),
    [
        ({"max_load_kg": 0}, {}, {}),
        ({"max_load_kg": 9}, {}, {}),
        ({"max_pressure_kg_cm2": (0.0009,)}, {}, {}),
        ({"stack_index": 2}, {"stack_index": 1}, {}),
        ({"weight_kg": 9}, {}, {"lighter_on_heavier": True}),
        ({"lot": 2}, {"lot": 1}, {}),
        ({"stop": 1}, {"stop": 2}, {}),
    ],
)
def test_a_box_goes_under_one_that_it_may_not_go_on(lower, upper, rules, min_support):
    pile, rules = (100, 100, 200), rules | {"min_support": min_support}
    weak, strong = cubes("weak", 1, **lower), cubes("strong", 1, **upper)
    assert loaded([weak, strong], pile, **rules) == [1, 1]
    assert sum(loaded([replace(weak, max_base_height_cm=0), strong], pile, **rules)) == 1


@pytest.mark.parametrize(("max_load_kg", "beams"), [(30, 1), (29.9, 0)])
def test_two_posts_share_the_weight_of_a_beam(max_load_kg, beams):
    posts = cubes("post", 2, max_load_kg=max_load_kg, max_base_height_cm=0)
    beam = line("beam", (200, 100, 20), weight_kg=60)
    assert loaded([posts, beam], (200, 100, 120)) == [2, beams]


def test_a_box_of_another_line_starts_the_layers_again():
    assert loaded([cubes("A", 4, max_layers=2), cubes("B", 1)], SHAFT) == [4, 1]


@pytest.mark.parametrize("field", ["lot", "stop"])
def test_lots_and_stops_fill_a_lane_in_their_order(field):
    cargo = [cubes(f"L{rank}", 1, **{field: rank}) for rank in (3, 1, 5, 2, 4)]
    assert loaded(cargo, LANE) == [1] * 5


def test_first_in_and_first_out_must_go_side_by_side():
    cargo = [cubes("A", 1, lot=1, stop=1), cubes("B", 1, lot=2, stop=2)]
    assert sum(loaded(cargo, LANE)) == 1
    assert loaded(cargo, (100, 200, 100)) == [1, 1]


@pytest.mark.parametrize(
    ("one", "other", "boxes"),
    [
        ({"tags": ("food",)}, {"tags": ("solvent",)}, [3, 0]),
        ({"tags": ("food",)}, {"tags": ("food",)}, [3, 2]),
        ({"imdg_class": "3"}, {"imdg_class": "5.1"}, [3, 0]),
        ({"imdg_class": "3"}, {"imdg_class": "8"}, [3, 2]),
    ],
)
def test_lines_that_conflict_never_share(one, other, boxes):
    cargo = [cubes("A", 3, **one), cubes("B", 2, **other)]
    assert loaded(cargo, LANE, separate=(Separation(a="solvent", b="food"),)) == boxes


def test_a_group_goes_whole_even_where_part_of_another_would_fill_the_room():
    cargo = [cubes("A", 2, group="G"), cubes("B", 2, group="G"), cubes("C", 3, group="H")]
    assert loaded(cargo, LANE) == [2, 2, 0]


def test_a_heavy_box_goes_between_light_ones_to_keep_the_centre():
    cargo = [cubes("light", 2), cubes("heavy", 1, weight_kg=500)]
    assert loaded(cargo, (300, 100, 100), max_cog_offset_length=0.01) == [2, 1]


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_a_pattern_keeps_any_combination_of_rules(seed):
    booked = one_container_of(random_booking(seed, rule_share=0.35))
    pattern = load(booked, seed=seed % 3, effort=25)
    boxes = aboard(booked, pattern)
    assert all(n <= each.quantity for n, each in zip(boxes, booked.cargo, strict=True))
    assert_not_empty(pattern.table, booked)


def test_most_random_bookings_have_cargo_that_must_be_loaded():
    bookings = [one_container_of(random_booking(s, rule_share=0.35)) for s in range(1000, 1060)]
    assert sum(bool(loadable_lines(booked)) for booked in bookings) >= 40
