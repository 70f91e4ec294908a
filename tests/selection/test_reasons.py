"""Cargo that cannot go is no error: the rest is planned, and the reason names what stops it."""

import pytest

from stowline.model import Chassis, Rules, Separation
from tests.builders import line, offer
from tests.selection.plans import left, planned

OTHER = line("other", (40, 40, 20), weight_kg=1)
LONG = (500, 100, 100)


def reasons(cargo, container=None, **rules):
    plan = planned([*cargo, OTHER], [container or offer()], effort=10, rules=Rules(**rules))
    assert left(plan) == {each.id: each.quantity for each in cargo}
    return {each.cargo_id: each.reason for each in plan.unloaded}


def lacking(words, reason):
    return [word for word in words if word not in reason]


@pytest.mark.parametrize(
    ("box", "container", "words"),
    [
        (line(sides=LONG), offer(), ["length", "500 cm", "BOX", "400 cm"]),
        (line(sides=(100, 100, 210)), offer(), ["height", "210 cm", "vertical_sides"]),
        (line(sides=(100, 300, 100), fixed_heading=True), offer(), ["width", "fixed_heading"]),
        (line(sides=(200, 200, 50), clearance_cm=1), offer(), ["202 cm", "clearance"]),
        (line(), offer(door_height_cm=95), ["door", "95 cm high"]),
        (line(), offer(door_width_cm=90), ["door", "90 cm wide"]),
        (line(weight_kg=900), offer(max_payload_kg=800), ["900 kg", "payload", "800 kg"]),
        (line(imdg_class="8"), offer(refuses_dangerous_goods=True), ["dangerous", "class 8"]),
        (line(clearance_cm=5, max_door_distance_cm=2), offer(), ["clearance_cm", "max_door_dist"]),
        (line(quantity=17, group="G"), offer(), ["group 'G'", "17 m3"]),
        (line(sides=(150, 150, 150), quantity=3, group="G"), offer(), ["group 'G'"]),
        (line(quantity=9, group="G", max_base_height_cm=0), offer(), ["'G'", "max_base_height_cm"]),
        (line(quantity=9, group="G", max_load_kg=0), offer(), ["'G'", "max_load_kg"]),
        (line(quantity=17, set="S"), offer(available=1), ["set 'S'", "available"]),
    ],
)
def test_what_stops_a_line_is_named(box, container, words):
    assert lacking(words, reasons([box], container)["A"]) == []


@pytest.mark.parametrize(
    ("fields", "rules"),
    [
        ({}, {"max_cog_height": 0.2}),
        ({}, {"max_tilt_width_deg": 70}),
        ({}, {"road_payload_kg": 500}),
        ({}, {"chassis": (Chassis(axle_x_cm=300, max_kingpin_kg=400, max_axle_kg=400),)}),
        ({"max_door_distance_cm": 0}, {"max_cog_offset_length": 0.05}),
    ],
)
def test_a_rule_on_weight_that_a_box_cannot_meet_is_named(fields, rules):
    reason = reasons([line(weight_kg=900, **fields)], **rules)["A"]
    assert lacking([*fields, *rules], reason) == []


@pytest.mark.parametrize("field", ["group", "set"])
def test_a_line_that_stays_for_anothers_sake_names_it(field):
    told = reasons([line("long", LONG, **{field: "X"}), line("partner", **{field: "X"})])
    assert "500 cm" in told["long"]
    assert lacking([f"{field} 'X'", "'long'"], told["partner"]) == []


def test_a_stuck_line_holds_back_its_set_and_through_that_a_group():
    cargo = [line("long", LONG, set="S"), line("link", set="S", group="G"), line("end", group="G")]
    assert lacking(["group 'G'", "'link'"], reasons(cargo)["end"]) == []


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ({"tags": ("food",)}, {"tags": ("solvent",)}, ["food", "solvent"]),
        ({"imdg_class": "3"}, {"imdg_class": "5.1"}, ["imdg_class", "5.1"]),
    ],
)
def test_a_group_whose_lines_must_be_kept_apart_names_both(one, other, words):
    cargo = [line("A", group="G", **one), line("B", group="G", **other)]
    for reason in reasons(cargo, separate=(Separation(a="food", b="solvent"),)).values():
        assert lacking(["group 'G'", "'A'", "'B'", *words], reason) == []


def test_a_group_whose_lots_and_stops_contradict_each_other_names_both_rules():
    walls = [line(f"L{n}", (150, 200, 200), lot=n, stop=n, group="G") for n in (1, 2)]
    for reason in reasons(walls).values():
        assert lacking(["group 'G'", "lot", "stop"], reason) == []


def test_tipping_is_not_advised_where_no_orientation_would_fit():
    assert "vertical_sides" not in reasons([line(sides=LONG)])["A"]


@pytest.mark.parametrize(("available", "boxes_left"), [(0, 20), (1, 4)])
def test_a_lack_of_containers_is_named(available, boxes_left):
    (unloaded,) = planned([line(quantity=20)], [offer(available=available)], effort=10).unloaded
    assert unloaded.quantity == boxes_left
    assert "`available`" in unloaded.reason


def test_the_plan_says_which_weights_were_not_considered():
    def notes(*cargo):
        return " ".join(note for note in planned(cargo).notes if "weight" in note)

    assert "not considered" in notes(line())
    assert "unweighed" in notes(line("unweighed"), OTHER)
    assert notes(OTHER) == ""


def test_a_tare_that_overloads_the_chassis_stops_even_cargo_without_a_weight():
    chassis = Chassis(kingpin_x_cm=0, axle_x_cm=400, max_axle_kg=900)
    found = planned([line()], [offer(tare_kg=2000)], rules=Rules(chassis=(chassis,)))
    assert "overloads the chassis" in found.unloaded[0].reason


def test_of_several_limits_on_balance_only_the_one_that_binds_is_named():
    idle = {"max_cog_offset_length": 0.05, "max_cog_offset_width": 0.05, "max_tilt_length_deg": 30}
    reason = reasons([line(sides=(90, 90, 180), weight_kg=50)], max_cog_height=0.3, **idle)["A"]
    assert lacking(["max_cog_height", *idle], reason) == [*idle]


def test_of_a_groups_rules_only_the_one_that_binds_is_named_with_its_line():
    cargo = [
        line("flat", quantity=9, group="G", max_base_height_cm=0, max_layers=2),
        line("small", (10, 10, 10), group="G", max_door_distance_cm=400),
    ]
    reason = reasons(cargo)["small"]
    assert "max_base_height_cm of line 'flat'" in reason
    assert "max_layers" not in reason
    assert "max_door_distance_cm" not in reason


def test_a_set_that_the_stock_cannot_hold_blames_none_of_its_lines():
    cargo = [line(name, quantity=9, set="S", weight_kg=10 * n) for n, name in enumerate("DE", 1)]
    for reason in reasons(cargo, offer(available=1)).values():
        assert lacking(["set 'S'", "`available`", "'D'", "'E'"], reason) == ["'D'", "'E'"]


def test_a_set_names_the_line_that_breaks_a_rule_and_not_its_partner():
    cargo = [
        line("low", (100, 100, 20), set="S", weight_kg=1),
        line("tall", (100, 100, 190), set="S", weight_kg=900),
    ]
    told = reasons(cargo, max_cog_height=0.2)
    assert "line 'tall' cannot go" in told["low"]
    assert "max_cog_height" in told["tall"]


def test_a_full_container_is_not_put_down_to_a_rule():
    cargo = [line(quantity=20, weight_kg=10, max_load_kg=100)]
    found = planned(cargo, [offer(available=1)], rules=Rules(max_cog_offset_length=0.1))
    assert "max_" not in found.unloaded[0].reason
