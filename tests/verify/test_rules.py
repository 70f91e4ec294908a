"""Each rule, with a plan that just keeps it and one that just breaks it."""

from collections import Counter

import pytest

from stowline.model import Chassis, Rules, Separation
from stowline.verify import find_violations
from tests.builders import booking, container, line, offer, placement, plan

CUBE = (100, 100, 100)


def a(x=0, y=0, z=0, counts=(1, 1, 1), box=CUBE):
    return placement("A", (x, y, z), box, counts)


def b(x=0, y=0, z=0, counts=(1, 1, 1), box=CUBE):
    return placement("B", (x, y, z), box, counts)


def violations(placements, line_a=(), line_b=(), box=(), **rules):
    """Of one container of 400 x 200 x 300 cm, with cubes of 100 cm unless the lines differ."""
    boxes = Counter()
    for one in placements:
        boxes[one.cargo_id] += one.boxes
    fields = {"A": dict(line_a), "B": dict(line_b)}
    cargo = [line(name, quantity=count, **fields[name]) for name, count in boxes.items()]
    booked = booking(cargo, [offer(sides=(400, 200, 300), **dict(box))], rules=Rules(**rules))
    return find_violations(booked, plan([container(placements)]))


def broken(*args, **fields):
    return {violation.rule for violation in violations(*args, **fields)}


@pytest.mark.parametrize("at", [(300.001, 0, 0), (0, 100.001, 0), (0, 0, 200.001), (-0.001, 0, 0)])
def test_boxes_stay_inside(at):
    assert broken([a(300.00005, 100, 200)], min_support=0) == set()
    assert broken([a(*at)], min_support=0) == {"inside"}


def test_boxes_may_touch_but_not_overlap():
    assert broken([a(counts=(2, 2, 1)), b(199.99995)]) == set()
    assert broken([a(counts=(2, 2, 1)), b(199.999)]) == {"overlap"}


def test_a_box_keeps_its_size():
    assert broken([a(box=(100, 100, 99))]) == {"box_size"}


def test_a_box_is_tipped_only_where_allowed():
    on_end = [a(box=(30, 20, 50))]
    assert broken(on_end, {"sides": (50, 20, 30), "vertical_sides": "lh"}) == set()
    assert broken(on_end, {"sides": (50, 20, 30), "vertical_sides": "wh"}) == {"vertical_sides"}


def test_a_fixed_heading_puts_the_first_lying_side_along_x():
    fixed = {"sides": (50, 20, 30), "vertical_sides": "l", "fixed_heading": True}
    assert broken([a(box=(20, 30, 50))], fixed) == set()
    assert broken([a(box=(30, 20, 50))], fixed) == {"fixed_heading"}


def test_a_box_passes_the_door_in_some_allowed_orientation():
    tall, door = [a(box=(50, 50, 250))], {"door_height_cm": 240, "door_width_cm": 50}
    assert broken(tall, {"sides": (50, 50, 250), "vertical_sides": "hl"}, box=door) == set()
    assert broken(tall, {"sides": (50, 50, 250)}, box=door) == {"door"}
    assert broken([a()], box={"door_width_cm": 99}) == {"door"}


def test_base_height_binds_the_top_layer():
    assert broken([a(counts=(1, 1, 2))], {"max_base_height_cm": 100}) == set()
    assert broken([a(counts=(1, 1, 2))], {"max_base_height_cm": 0}) == {"max_base_height_cm"}


def test_door_distance_binds_the_farthest_row():
    rows = [a(200, counts=(2, 1, 1))]
    assert broken(rows, {"max_door_distance_cm": 100}) == set()
    assert broken(rows, {"max_door_distance_cm": 99}) == {"max_door_distance_cm"}


def test_support_is_judged_for_each_box_and_not_each_placement():
    assert broken([a(counts=(3, 1, 1)), b(20, z=100, counts=(3, 1, 1))]) == set()
    assert broken([a(counts=(3, 1, 1)), b(21, z=100, counts=(3, 1, 1))]) == {"min_support"}


def test_a_box_floats_only_without_the_support_rule():
    assert broken([a(z=1)], min_support=0) == set()
    assert broken([a(z=1)]) == {"min_support"}
    assert broken([a(z=1)], min_support=0, min_support_width=0.1) == {"min_support_width"}


@pytest.mark.parametrize(
    ("rule", "share"), [("min_support_length", 0.7), ("min_support_width", 0.8)]
)
def test_support_along_an_axis_is_the_union_of_the_shadows(rule, share):
    # Along x the posts cover 0-40 and 30-70, and along y 0-40 and 60-100.
    post = (40, 40, 40)
    load = [a(box=post), a(30, 60, box=post), b(z=40)]
    assert broken(load, {"sides": post}, min_support=0, **{rule: share}) == set()
    assert broken(load, {"sides": post}, min_support=0, **{rule: share + 0.01}) == {rule}


@pytest.mark.parametrize("later", [b(z=100), b(200, 50)])
def test_placements_are_listed_in_loading_order(later):
    assert broken([a(), later]) == set()
    assert broken([later, a()]) == {"loading_order"}
    assert broken([later, a()], min_support=0) == set()


@pytest.mark.parametrize("in_the_way", [b(z=100), b(200, 50)])
@pytest.mark.parametrize(("rule", "inner", "outer"), [("lot", 1, 2), ("stop", 2, 1)])
def test_nothing_blocks_a_later_lot_or_an_earlier_stop(in_the_way, rule, inner, outer):
    assert broken([a(), in_the_way], {rule: inner}, {rule: outer}) == set()
    assert broken([a(), in_the_way], {rule: outer}, {rule: inner}) == {rule}
    assert broken([a(), in_the_way], {rule: outer}) == set()
    assert broken([a(), in_the_way], {}, {rule: inner}) == set()
    assert broken([a(), b(200, 100)], {rule: outer}, {rule: inner}) == set()


def test_load_is_shared_by_contact_area_and_passed_down():
    # The two boxes of B weigh 80 kg. The first column of A takes 60, and its top box adds 10.
    load = [a(counts=(2, 1, 2), box=(100, 100, 50)), b(25, z=100, counts=(1, 1, 2))]
    flat = {"sides": (100, 100, 50), "weight_kg": 10}
    assert broken(load, {**flat, "max_load_kg": 70}, {"weight_kg": 40}) == set()
    assert broken(load, {**flat, "max_load_kg": 69.9}, {"weight_kg": 40}) == {"max_load_kg"}


def test_a_box_that_carries_nothing_refuses_weightless_boxes_too():
    assert broken([a(), b(z=100)], {}, {"max_load_kg": 0}) == set()
    assert broken([a(), b(z=100)], {"max_load_kg": 0}) == {"max_load_kg"}
    assert broken([a(counts=(1, 1, 2))], {"max_load_kg": 0}) == {"max_load_kg"}


def test_pressure_adds_up_only_over_one_point():
    side_by_side = [a(counts=(2, 1, 1)), b(z=100), b(100, z=100)]
    stacked = [*side_by_side, b(50, z=200)]
    under, over = {"max_pressure_kg_cm2": (0.01,)}, {"weight_kg": 100}
    assert broken(side_by_side, under, over) == set()
    assert broken(stacked, under, over) == {"max_pressure_kg_cm2"}


def test_pressure_takes_the_limit_of_the_vertical_side():
    fields = {"sides": (50, 20, 40), "vertical_sides": "lwh", "weight_kg": 8}
    fields["max_pressure_kg_cm2"] = (0.01, 0, 0.007)
    assert broken([a(counts=(1, 1, 2), box=(20, 40, 50))], fields) == set()
    assert broken([a(counts=(1, 1, 2), box=(50, 20, 40))], fields) == {"max_pressure_kg_cm2"}


def test_layers_count_across_placements_until_another_line_comes_between():
    assert broken([a(), b(z=100), a(z=200)], {"max_layers": 1}) == set()
    assert broken([a(counts=(1, 1, 2)), a(10, z=200)], {"max_layers": 3}) == set()
    assert broken([a(counts=(1, 1, 2)), a(10, z=200)], {"max_layers": 2}) == {"max_layers"}


def test_a_box_rests_only_on_an_equal_or_lower_stack_index():
    stack = [a(), b(z=100)]
    assert broken(stack, {"stack_index": 2}, {"stack_index": 2}) == set()
    assert broken(stack, {"stack_index": 2}) == set()
    assert broken(stack, {"stack_index": 2}, {"stack_index": 1}) == {"stack_index"}


def test_lighter_boxes_go_on_heavier_ones():
    stack, rule = [a(), b(z=100)], {"lighter_on_heavier": True}
    assert broken(stack, {"weight_kg": 5}, {"weight_kg": 5}, **rule) == set()
    assert broken(stack, {"weight_kg": 5}, {"weight_kg": 6}, **rule) == {"lighter_on_heavier"}


def test_a_gap_excuses_nothing_only_where_min_support_is_zero():
    low = {"sides": (100, 100, 50), "weight_kg": 1, "stack_index": 2, "max_load_kg": 0}
    load = [b(), a(100, box=(100, 100, 50)), b(10, z=100)]
    fields = (load, low, {"weight_kg": 2, "stack_index": 1})
    assert broken(*fields, lighter_on_heavier=True) == set()
    assert broken(*fields, lighter_on_heavier=True, min_support=0, min_support_length=0.5) == {
        "lighter_on_heavier",
        "stack_index",
        "max_load_kg",
    }


@pytest.mark.parametrize(
    "too_close",
    [[a(4, 5)], [a(5, 96)], [a(5, 5), a(114, 5)], [a(5, 5), b(109)], [a(5, 5, counts=(2, 1, 1))]],
)
def test_a_margin_is_entered_by_no_wall_box_or_margin(too_close):
    apart = [a(5, 5, counts=(1, 1, 2)), a(115, 5), b(115, 5, 100), b(220)]
    assert broken(apart, {"clearance_cm": 5}) == set()
    assert broken(too_close, {"clearance_cm": 5}) == {"clearance_cm"}


def test_the_container_and_the_road_each_limit_the_payload():
    two = ([a(counts=(2, 1, 1))], {"weight_kg": 50})
    assert broken(*two, box={"max_payload_kg": 100}, road_payload_kg=100) == set()
    assert broken(*two, box={"max_payload_kg": 99}) == {"max_payload_kg"}
    assert broken(*two, road_payload_kg=99) == {"road_payload_kg"}


@pytest.mark.parametrize(
    ("rule", "kept", "missed"),
    [
        ("max_cog_offset_length", 0.25, 0.24),
        ("max_cog_offset_width", 0.2, 0.19),
        ("max_cog_height", 1 / 3, 0.33),
        ("max_tilt_length_deg", 45, 45.1),
        ("max_tilt_width_deg", 30.9, 31),
    ],
)
def test_limits_on_the_centre_of_gravity(rule, kept, missed):
    tower = [a(250, 10, counts=(1, 1, 2))]  # Its centre is at (300, 60, 100).
    assert broken(tower, {"weight_kg": 1}, **{rule: kept}) == set()
    assert broken(tower, {"weight_kg": 1}, **{rule: missed}) == {rule}
    assert broken(tower, **{rule: missed}) == set()


def test_axle_loads_follow_the_lever_rule_on_the_first_chassis_that_applies():
    # Over a span of 300 cm, the axle takes a third of the cargo and half of the tare.
    def on(kingpin_kg, axle_kg):
        chassis = (
            Chassis(axle_x_cm=1, max_axle_kg=0, applies_to="another"),
            Chassis(kingpin_x_cm=50, axle_x_cm=350, max_kingpin_kg=kingpin_kg, max_axle_kg=axle_kg),
            Chassis(axle_x_cm=1, max_axle_kg=0),
        )
        return broken([a(100)], {"weight_kg": 900}, box={"tare_kg": 200}, chassis=chassis)

    assert on(700, 400) == set()
    assert on(699, 400) == {"max_kingpin_kg"}
    assert on(700, 399) == {"max_axle_kg"}


def test_separated_tags_part_different_lines_only():
    rule = {"separate": (Separation(a="food", b="solvent"),)}
    assert broken([a(), b(100)], {"tags": ("food", "solvent")}, **rule) == set()
    assert broken([a(), b(100)], {"tags": ("solvent",)}, {"tags": ("food",)}, **rule) == {
        "separate"
    }


def test_imdg_classes_part_different_lines_only():
    pair = [a(), b(100)]
    assert broken(pair, {"imdg_class": "3"}, {"imdg_class": "8"}) == set()
    assert broken([a(), a(100)], {"imdg_class": "1.4"}) == set()
    assert broken(pair, {"imdg_class": "3"}, {"imdg_class": "5.1"}) == {"imdg_class"}
    assert broken(pair, {"imdg_class": "1.4"}, {"imdg_class": "1.4"}) == {"imdg_class"}


def test_an_offer_may_refuse_dangerous_goods():
    refuses = {"refuses_dangerous_goods": True}
    assert broken([a()], box=refuses) == set()
    assert broken([a()], {"imdg_class": "9"}, box=refuses) == {"refuses_dangerous_goods"}


def test_a_violation_names_its_place_its_figures_and_its_rule():
    (found,) = violations([a(), b(30, z=100)])
    assert str(found) == (
        "container 1, placement 2 (B): a box has support under 70.00% of its base, "
        "and needs 80.00% [min_support]"
    )


def test_a_rule_that_is_broken_everywhere_is_reported_a_few_times():
    assert [found.rule for found in violations([a()] * 2000)] == ["overlap"] * 10
