from dataclasses import replace

import pytest

from stowline.model import Rules
from stowline.survey import survey, survey_plan
from stowline.survey.securing import faces
from stowline.verify import grids
from stowline.verify.form import check_form
from tests.builders import booking, container, line, offer, placement, plan
from tests.verify.random_loads import UNIT_CM, random_load

TWENTY = offer(sides=(600, 240, 240), max_payload_kg=28_000)
PALLET = (100, 120, 100)


def secured(*placements, kg=500, quoted=TWENTY, rules=None, **fields):
    lines = {
        p.cargo_id: line(p.cargo_id, (p.dx_cm, p.dy_cm, p.dz_cm), weight_kg=kg, **fields)
        for p in placements
    }
    found = survey(container(placements), lines, quoted, rules or Rules())
    assert list(check_form(booking(lines.values(), [quoted]), plan([found]))) == []
    return found


def walls(layers, box=PALLET, abreast=2, start=0, pitch=None):
    """A placement for each wall, with so many layers."""
    return [
        placement(at=(start + number * (pitch or box[0]), 0, 0), box=box, counts=(1, abreast, high))
        for number, high in enumerate(layers)
    ]


def cuboid(each):
    return (each.x_cm, each.y_cm, each.z_cm), (each.dx_cm, each.dy_cm, each.dz_cm)


def actions(found):
    return [(each.after_placement, each.action) for each in found.securing]


def test_a_tight_load_needs_nothing_and_has_no_warning():
    found = secured(*walls([2] * 6, box=(97.5, 112.5, 100)))
    assert (found.securing, found.warnings) == ((), ())


def test_the_open_door_end_gets_a_fence_after_the_last_step():
    found = secured(*walls([2] * 5, box=(110, 120, 100)))
    (fence,) = found.securing
    assert (fence.after_placement, fence.action, found.warnings) == (5, "brace", ())
    assert cuboid(fence) == ((550, 0, 0), (7.5, 240, 200))
    assert fence.force_kn == pytest.approx(10 * 9.81 * (0.4 - 0.3 * 0.2), abs=0.1)
    assert fence.text == (
        "Fence the door end of the load, at 550 cm from the nose, up to 200 cm high. Use 4 battens "
        "of 7.5 \N{MULTIPLICATION SIGN} 10 cm, shored to the corner posts, to hold 34 kN."
    )


def test_the_journey_sets_the_force():
    (fence,) = secured(*walls([2] * 5), rules=Rules(journey=("rail",))).securing
    assert fence.force_kn == pytest.approx(10 * 9.81 * 0.2, abs=0.1)


def test_a_strip_along_a_wall_is_one_instruction_from_the_first_wall_on():
    (fill,) = secured(*walls([1] * 6, box=(100, 105, 150))).securing
    assert (fill.after_placement, fill.action) == (1, "fill")
    assert cuboid(fill) == ((0, 210, 0), (600, 30, 150))
    assert fill.force_kn == pytest.approx(6 * 9.81 * 0.5, abs=0.1)
    assert fill.text == (
        "Fill the gap along the right wall: 30 cm wide, 0 to 600 cm from the nose, up to 150 cm "
        "high. Use air bags, one to a metre, each to bear 5.7 kN. Go on as the cargo goes in, up "
        "to step 6."
    )


def test_a_gap_waits_for_the_last_step_at_which_it_is_in_reach():
    assert actions(secured(*walls([1] * 15, box=(40, 105, 150)))) == [(2, "fill")]


def test_left_is_where_y_is_least():
    (fill,) = secured(placement(at=(0, 30, 0), box=(100, 105, 150), counts=(6, 2, 1))).securing
    assert "along the left wall" in fill.text


def test_a_gap_too_wide_for_a_bag_is_braced_and_steel_gets_no_bag():
    assert actions(secured(*walls([1] * 6, box=(100, 80, 100)))) == [(1, "brace")]
    (fill,) = secured(*walls([1] * 6, box=(100, 105, 45)), kg=1800).securing
    assert "Use timber" in fill.text


def test_a_drop_in_height_is_fenced_for_the_upper_cargo_while_in_reach():
    (fence,) = secured(*walls([2, 2, 1, 1, 1, 1])).securing
    assert (fence.after_placement, cuboid(fence)) == (3, ((200, 0, 100), (5, 240, 100)))
    assert fence.force_kn == pytest.approx(2 * 9.81 * 0.34, abs=0.1)


def test_a_rise_in_height_is_fenced_before_the_cargo_hides_the_place():
    (fence,) = secured(*walls([1, 1, 1, 1, 2, 2])).securing
    assert (fence.after_placement, cuboid(fence)) == (4, ((395, 0, 100), (5, 240, 100)))
    assert fence.force_kn == pytest.approx(2 * 9.81 * 0.5, abs=0.1)


def test_a_load_off_the_nose_is_fenced_at_both_ends():
    nose, door = secured(*walls([1] * 4, start=100)).securing
    assert (nose.after_placement, nose.x_cm + nose.dx_cm, door.after_placement) == (1, 100, 4)
    assert nose.text.startswith("Before any cargo goes in, fence the nose end")


@pytest.mark.parametrize(("lower_cm", "is_held"), [(80, True), (60, False)])
def test_a_lower_neighbour_holds_a_piece_that_cannot_tip_over_it(lower_cm, is_held):
    tall = placement("B", box=(100, 120, 200), counts=(1, 2, 1))
    found = secured(tall, *walls([1] * 5, box=(100, 120, lower_cm), start=100))
    assert (found.securing == ()) == is_held


def test_small_gaps_are_filled_once_they_add_up_to_more_than_15_cm():
    assert secured(*walls([1] * 6, box=(97.5, 120, 100), pitch=100)).securing == ()
    (fill,) = secured(*walls([1] * 6, box=(96, 120, 100), pitch=100.8)).securing
    assert (fill.after_placement, fill.action) == (2, "fill")
    assert "between the rows: 5 cm long" in fill.text


@pytest.mark.parametrize(("height", "is_excused"), [(50, True), (51, False)])
def test_gaps_between_tight_pallets_that_cannot_tip_are_excused(height, is_excused):
    load = walls([1] * 6, box=(100, 120, height), pitch=104)
    found = secured(*load, quoted=replace(TWENTY, length_cm=620))
    assert (found.securing == ()) == is_excused


def test_a_lone_piece_is_lashed_unless_that_takes_too_many_straps_or_crushes_it():
    crate = placement(at=(250, 60, 0), box=PALLET)
    (lash,) = secured(crate, kg=1000).securing
    assert (lash.action, cuboid(lash)) == ("lash", ((250, 60, 0), PALLET))
    assert "Pass 3 straps" in lash.text
    assert actions(secured(crate, kg=2000)) == [(1, "brace")] * 4
    assert actions(secured(crate, kg=1000, max_load_kg=0)) == [(1, "brace")] * 4


def test_a_tall_thin_pile_is_lashed():
    pile = placement("B", (500, 0, 0), (100, 40, 50), (1, 1, 4))
    recess, lash = secured(*walls([2] * 5), pile, kg=20).securing
    assert "at the doors on the right" in recess.text
    assert (lash.after_placement, lash.action) == (6, "lash")
    assert lash.text.startswith("Lash down the tall pile on the left, 500 to 600 cm from the nose.")


def test_a_few_cartons_on_top_get_one_net():
    cartons = placement("B", (200, 60, 100), (40, 30, 30), (2, 2, 1))
    (net,) = secured(*walls([1] * 3), cartons, *walls([1] * 3, start=300), kg=20).securing
    assert (net.after_placement, net.action) == (4, "lash")
    assert cuboid(net) == ((200, 60, 100), (80, 60, 30))


def test_a_coil_of_24_tonnes_gets_its_bedding_first():
    found = secured(placement(at=(225, 60, 0), box=(150, 120, 150)), kg=24_000)
    bed, *rest = found.securing
    assert (bed.after_placement, bed.action, found.warnings) == (1, "bed", ())
    assert (bed.x_cm, bed.dx_cm) == pytest.approx((300 - 800 / 3, 1600 / 3))
    assert "beams 534 cm long" in bed.text
    assert [each.action for each in rest] == ["brace"] * 4
    assert sum("over 429 cm of each side wall" in each.text for each in rest) == 2


def test_bedding_is_laid_before_other_cargo_stands_on_it():
    lines = {"A": line(weight_kg=10), "B": line("B", weight_kg=9000)}
    load = placement(), placement(at=(100, 0, 0)), placement("B", (200, 0, 0))
    found = survey(container(load), lines, TWENTY)
    assert [each for each in actions(found) if each[1] == "bed"] == [(2, "bed")]


@pytest.mark.parametrize(
    ("load", "kg", "warned"),
    [
        (placement(at=(250, 60, 0), box=PALLET), 27_500, "even on bedding as long as the floor"),
        (placement(at=(250, 60, 0), box=(100, 120, 235)), 9000, "too little room under the roof"),
        (placement(at=(100, 0, 0), box=(400, 240, 20)), 26_000, "timber that fits holds 119 kN"),
    ],
)
def test_a_warning_is_given_where_securing_cannot_do_the_job(load, kg, warned):
    assert any(warned in warning for warning in secured(load, kg=kg).warnings)


def test_a_load_too_heavy_for_the_nose_wall_gets_mats_unless_it_is_on_pallets():
    block = placement(box=(60, 60, 55), counts=(10, 4, 4))
    found = secured(block, kg=160)
    (mats,) = found.securing
    assert (mats.after_placement, mats.action, found.warnings) == (1, "bed", ())
    assert "friction of 0.37 or more" in mats.text
    assert "with 126 kN, and the wall is rated for 110 kN" in mats.text
    assert secured(block, kg=139).securing == ()
    assert secured(*walls([2] * 6), kg=1150).securing == ()


def test_cargo_without_weights_gets_instructions_with_no_force():
    found = secured(*walls([2, 2, 1, 1], box=(100, 105, 100)), kg=None)
    assert actions(found) == [(1, "fill"), (3, "brace"), (4, "brace")]
    assert not any(each.force_kn or "kN" in each.text for each in found.securing)


def test_a_ragged_load_has_few_instructions():
    load = [
        placement(
            at=(60 * n, 7 * (n % 5), 0), box=(50, 40, 35), counts=(1, 2 + n % 4, 2 + n * n % 5)
        )
        for n in range(19)
    ]
    assert 4 <= len(secured(*load, kg=60, quoted=replace(TWENTY, length_cm=1200)).securing) <= 8


def test_a_plan_with_securing_says_once_what_it_assumes():
    loose, tight = secured(*walls([1] * 5)), secured(*walls([1] * 6))
    booked = booking([line(quantity=99)], rules=Rules(journey=("rail", "sea_a")))
    (note,) = survey_plan(booked, plan([loose, loose])).notes
    assert "planning aid" in note
    assert "friction of 0.3 and a journey by rail and sea area A." in note
    assert survey_plan(booked, plan([tight])).notes == ()


def test_a_split_line_is_warned_of_in_each_of_its_containers():
    loads = container(), container([placement("B")]), container()
    found = survey_plan(booking([line(quantity=2), line("B")]), plan(loads))
    assert [len(each.warnings) for each in found.containers] == [1, 0, 1]


def enlarged(seed, times=8):
    """A random heap, in which every gap is more than 15 cm."""
    lines, quoted, loaded, boxes = random_load(seed)
    lengths = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm")
    load = [replace(p, **{n: times * getattr(p, n) for n in lengths}) for p in loaded.placements]
    quoted = offer(sides=[times * side for side in quoted.sides_cm])
    return survey(container(load), lines, quoted), boxes, times * UNIT_CM


@pytest.mark.parametrize("seed", range(40))
def test_every_box_that_can_slide_has_an_instruction_at_its_open_face(seed):
    found, boxes, unit = enlarged(seed)
    inside = found.length_cm, found.width_cm
    for box in boxes:
        for axis in (0, 1):
            held = (
                any(box.contact(other, axis) for other in boxes),
                any(other.contact(box, axis) for other in boxes),
            )
            for is_held, at in zip(held, (box.span(axis).start, box.span(axis).stop), strict=True):
                if is_held or not 1 < at * unit < inside[axis] - 1:
                    continue
                point = [
                    (low + size / 2) * unit for low, size in zip(box.low, box.size, strict=True)
                ]
                point[axis] = at * unit
                assert any(_serves(each, point, axis) for each in found.securing), (box, axis, at)


def _serves(each, point, axis):
    """A fence may stand a little way off, with packing up to it."""
    slack = (120 if axis == 0 and "ence" in each.text else 0, 0, 0)
    return all(
        start - more - 1e-3 <= at <= start + side + more + 1e-3
        for start, side, more, at in zip(*cuboid(each), slack, point, strict=True)
    )


def test_the_short_cuts_for_large_loads_change_nothing(monkeypatch):
    plain = [enlarged(seed)[0] for seed in range(20)]
    monkeypatch.setattr(faces, "_MANY_PAIRS", 0)
    monkeypatch.setattr(grids, "BATCH", 3)
    assert [enlarged(seed)[0] for seed in range(20)] == plain
