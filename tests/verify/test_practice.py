from dataclasses import replace
from itertools import permutations

import pytest

from stowline.model import Chassis, InputError, Rules, Securing
from stowline.planner import Planner
from stowline.verify import find_misses, find_violations
from stowline.verify.practice import handling
from tests.builders import booking, container, line, offer, placement, plan
from tests.verify.random_loads import random_load

LONG = offer(sides=(1200, 200, 200))


def misses(kind, cargo, *placements, quoted=LONG, **rules):
    found = find_misses(
        booking(cargo, [quoted], rules=Rules(**rules)), plan([container(placements)])
    )
    return [miss for miss in found if miss.kind == kind]


def steps(*arguments, **keywords):
    return [step for miss in misses(*arguments, **keywords) for step in miss.steps]


@pytest.mark.parametrize(
    ("above", "height", "below", "is_missed"),
    [
        ({"weight_kg": 80}, 50, {"weight_kg": 40}, False),
        ({"weight_kg": 81}, 50, {"weight_kg": 40}, True),
        ({"weight_kg": 30}, 150, {"weight_kg": 10}, False),
        ({"weight_kg": 30}, 149, {"weight_kg": 10}, True),
        ({"weight_kg": 31}, 150, {"weight_kg": 15}, True),
        ({"weight_kg": 81}, 50, {}, False),
        ({"weight_kg": 81}, 50, {"weight_kg": 0}, True),
        ({"weight_kg": 81}, 50, {"weight_kg": 9, "max_load_kg": 90}, False),
        ({"weight_kg": 81}, 50, {"weight_kg": 9, "max_pressure_kg_cm2": (1,)}, False),
        ({"weight_kg": 81}, 50, {"weight_kg": 9, "stack_index": 1}, True),
        ({"weight_kg": 81, "stack_index": 1}, 50, {"weight_kg": 9, "stack_index": 1}, False),
    ],
)
def test_heavy_on_light_is_missed_unless_harmless_or_the_booking_decides(
    above, height, below, is_missed
):
    pile = placement(box=(100, 100, 50)), placement("B", (0, 0, 50), (100, 100, height))
    assert steps("stacking", [line(**below), line("B", **above)], *pile) == [2] * is_missed


@pytest.mark.parametrize(
    ("kg", "height", "layers", "is_missed"),
    [(101, 98, 2, True), (101, 97.5, 2, False), (100, 98, 2, False), (101, 199, 1, False)],
)
def test_a_lifted_piece_needs_headroom(kg, height, layers, is_missed):
    pile = placement(box=(100, 100, height), counts=(1, 1, layers))
    assert steps("headroom", [line(weight_kg=kg)], pile) == [1] * is_missed


def test_a_box_goes_in_at_most_a_metre_behind_the_face():
    def beside(rows):
        return placement(box=(50, 100, 100), counts=(rows, 1, 1)), placement(at=(0, 100, 0))

    assert not misses("reach", [line()], *beside(4))
    (miss,) = misses("reach", [line()], *beside(5))
    assert miss.message.startswith("Step 2 goes in 150 cm behind the face of the load.")
    assert not misses("reach", [line()], placement(box=(900, 100, 100)), placement(at=(0, 100, 0)))


@pytest.mark.parametrize("batch", [1, 1 << 18])
@pytest.mark.parametrize(
    ("kg", "y", "is_missed"), [(101, 0, True), (100, 0, False), (101, 100, False)]
)
def test_a_forklift_needs_a_free_lane(monkeypatch, batch, kg, y, is_missed):
    monkeypatch.setattr(handling, "BATCH", batch)
    load = placement(), placement(at=(100, y, 0)), placement(at=(0, 0, 100))
    assert steps("reach", [line(weight_kg=kg)], *load) == [3] * is_missed


def test_many_misses_of_a_kind_are_one_warning_that_names_the_first():
    behind = [placement(at=(100 * row, 100, 0)) for row in range(9)]
    (miss,) = misses("reach", [line()], placement(counts=(12, 1, 1)), *behind)
    assert miss.steps == tuple(range(2, 11))
    assert "(likewise steps 3, 4, 5 and 5 more)" in miss.message


def test_a_metre_of_floor_bears_its_limit_or_a_tenth_over_the_mean():
    def floor(kg, rows=1, **terms):
        load = placement(counts=(rows, 2, 1))
        return misses("floor", [line(weight_kg=kg)], load, quoted=replace(LONG, **terms))

    assert not floor(1500, rows=3)
    assert "bears 3,002 kg (step 1), and should bear at most 3,000 kg" in floor(1501)[0].message
    assert not floor(2250, length_cm=590)
    assert not floor(1501, max_floor_load_kg_m=3002)
    assert not floor(2000, rows=11)
    assert floor(2000, rows=10)


def test_an_over_heavy_piece_counts_as_spread_over_its_bedding():
    cargo = [line(weight_kg=24_000), line("B", weight_kg=10)]
    assert not misses("floor", cargo, placement())
    assert not misses("floor", cargo, placement(), placement("B", (800, 0, 0)))
    assert steps("floor", cargo, placement(), placement("B", (700, 0, 0))) == [1, 2]


@pytest.mark.parametrize(
    ("rows", "fields", "is_missed"),
    [
        (11, {"weight_kg": 1}, True),
        (10, {"weight_kg": 1}, False),
        (10, {}, True),
        (10, {"max_door_distance_cm": 1100}, False),
        (1, {"clearance_cm": 1}, False),
    ],
)
def test_a_load_leaves_the_nose_only_for_a_reason(rows, fields, is_missed):
    load = placement(at=(20, 1, 0), counts=(rows, 1, 1))
    assert steps("nose", [line(**fields)], load) == [1] * is_missed


@pytest.mark.parametrize(
    ("rules", "named"),
    [
        ({"max_cog_offset_length": 0.02}, "max_cog_offset_length"),
        ({"max_tilt_length_deg": 85}, "max_tilt_length_deg"),
        (
            {"chassis": (Chassis(kingpin_x_cm=0, axle_x_cm=1200, max_kingpin_kg=560),)},
            "max_kingpin_kg",
        ),
        ({"max_cog_offset_length": 0.05}, None),
    ],
)
def test_a_load_is_not_told_to_move_where_a_rule_forbids_it(rules, named):
    load = placement(at=(50, 50, 0), counts=(11, 1, 1))
    (miss,) = misses("nose", [line(weight_kg=100)], load, **rules)
    assert ("Move the whole load" in miss.message) == (named is None)
    held = f"{named} holds the load there. Leave it there, and brace the gap."
    assert miss.message.endswith(held) == (named is not None)


def test_a_tall_thin_pile_is_missed_unless_something_holds_it():
    layers = [placement(at=(0, 0, z), box=(100, 39, 50)) for z in (0, 50, 100)]
    (miss,) = misses("tipping", [line()], *layers)
    assert miss.steps == (2, 3)
    assert miss.message.startswith("Step 2 tops a pile 39 cm thick with 100 cm of its right side")
    for y, height, missed in ((54, 51, []), (54, 50, [3]), (54.5, 51, [2, 3])):
        beside = placement(at=(0, y, 0), box=(100, 100, height))
        assert steps("tipping", [line()], *layers, beside) == missed
    assert not misses("tipping", [line()], placement(box=(100, 39, 150)))
    assert not misses("tipping", [line()], placement(box=(100, 40, 50), counts=(1, 1, 2)))


@pytest.mark.parametrize(
    ("heaps", "pitch", "is_missed"), [(5, 115, False), (6, 115, True), (9, 114, False)]
)
def test_only_a_line_in_many_heaps_is_missed(heaps, pitch, is_missed):
    load = [placement(at=(pitch * number, 0, 0)) for number in range(heaps)]
    assert bool(misses("heaps", [line()], *load)) == is_missed


@pytest.mark.parametrize(
    ("side", "kg", "concerned"), [(100, 400, [1, 3]), (170, 400, []), (100, 500, [])]
)
def test_a_small_line_is_missed_where_it_is_split_and_need_not_be(side, kg, concerned):
    cargo = [line(sides=(side, 100, 100), quantity=3, weight_kg=kg), line("B")]
    loads = container(copies=2), container([placement("B")]), container()
    found = find_misses(booking(cargo, [offer(max_payload_kg=1200)]), plan(loads))
    assert [miss.container for miss in found] == concerned
    assert all("in 3 containers, with 1 of its 3 here at step 1" in m.message for m in found)


@pytest.mark.parametrize("rules", [{"practice": "off"}, {"min_support": 0}])
def test_nothing_is_missed_without_good_practice(rules):
    assert not misses("nose", [line()], placement(at=(20, 0, 0)), **rules)


def test_stacking_agrees_with_a_look_at_every_pair_of_boxes():
    def crushes(above, below):
        volumes = [box.size[0] * box.size[1] * box.size[2] for box in (above, below)]
        is_denser = above.kg * volumes[1] > below.kg * volumes[0]
        return above.kg > 2 * below.kg and (above.kg > 30 or is_denser) and above.contact(below, 2)

    verdicts = set()
    for seed in range(60):
        lines, quoted, loaded, boxes = random_load(seed)
        expected = any(crushes(*pair) for pair in permutations(boxes, 2))
        found = misses("stacking", lines.values(), *loaded.placements, quoted=quoted)
        assert bool(found) == expected, seed
        verdicts.add(expected)
    assert verdicts == {True, False}


def test_a_planner_lists_the_misses_of_a_valid_plan_only():
    (miss,) = Planner().misses(booking(), plan([container([placement(at=(5, 0, 0))])]))
    assert (miss.kind, miss.container, miss.steps) == ("nose", 1, (1,))
    with pytest.raises(InputError, match="not valid"):
        Planner().misses(booking(), plan([container([placement("unknown")])]))


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"after_placement": 0}, "after_placement"),
        ({"after_placement": 2}, "after_placement"),
        ({"action": "glue"}, "action"),
        ({"x_cm": -1}, "x_cm"),
        ({"dy_cm": 201}, "dy_cm"),
        ({"z_cm": 50, "dz_cm": -1}, "dz_cm"),
        ({"dx_cm": float("nan")}, "dx_cm"),
        ({"force_kn": -1}, "force_kn"),
        ({"force_kn": float("inf")}, "force_kn"),
    ],
)
def test_malformed_securing_is_refused(fields, named):
    sound = Securing(after_placement=1, action="brace", x_cm=100, dx_cm=300, dy_cm=200, dz_cm=100)
    (fault,) = find_violations(
        booking(), plan([container(securing=(sound, replace(sound, **fields)))])
    )
    assert (fault.rule, fault.place) == ("form", "container 1, securing 2")
    assert named in fault.message
