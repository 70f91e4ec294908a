"""The means suit the force: from a net for a carton to a fence between a machine and cartons."""

from dataclasses import replace

import pytest

from stowline.survey import survey
from stowline.verify.form import check_form
from tests.builders import booking, container, line, offer, placement, plan

TWENTY = offer(sides=(600, 240, 240), max_payload_kg=28_000, door_height_cm=228)
CARTON = (40, 40, 40)


def secured(*placements, quoted=TWENTY, **kg):
    lines = {
        p.cargo_id: line(p.cargo_id, (p.dx_cm, p.dy_cm, p.dz_cm), weight_kg=kg[p.cargo_id])
        for p in placements
    }
    found = survey(container(placements), lines, quoted)
    assert list(check_form(booking(lines.values(), [quoted]), plan([found]))) == []
    return found


def cartons(x, rows, layers=3, y=0, abreast=6):
    return placement("C", (x, y, 0), CARTON, (rows, abreast, layers))


def between_cartons(layers=3, rows=5, length=200):
    piece = placement("M", (200, 0, 0), (length, 240, 120))
    return cartons(0, 5, layers), piece, cartons(200 + length, rows, layers)


def told(found, start):
    return [each for each in found.securing if each.text.startswith(start)]


def warned(found, words):
    return [warning for warning in found.warnings if words in warning]


def test_cartons_block_a_piece_up_to_10_kn_on_a_square_metre():
    assert secured(*between_cartons(), M=5800, C=8).securing == ()
    (lash,) = secured(*between_cartons(), M=5900, C=8).securing
    assert "Loop 3 straps round its nose side, to hold" in lash.text


def test_denser_cargo_bears_more():
    assert secured(*between_cartons(), M=8000, C=25).securing == ()


def test_a_machine_between_cartons_is_lashed_both_ways():
    found = secured(*between_cartons(layers=2), M=8000, C=8)
    (lash,) = found.securing
    assert (lash.after_placement, lash.action, lash.x_cm, lash.dx_cm) == (2, "lash", 200, 200)
    assert "3 straps round its nose side and 3 straps round its door side" in lash.text
    assert found.warnings == ()


def test_pallets_of_a_tonne_need_nothing_against_walls_of_cartons():
    pallets = placement("P", (120, 0, 0), (120, 80, 60), (3, 3, 1))
    assert secured(cartons(0, 3, 2), pallets, cartons(480, 3, 2), P=1100, C=8).securing == ()


def test_a_heavy_piece_presses_through_the_pallet_before_it():
    load = (
        cartons(0, 5),
        placement("P", (200, 0, 0), (200, 240, 120)),
        placement("M", (400, 0, 0), (200, 240, 120)),
    )
    assert secured(*load, C=8, P=3000, M=2500).securing == ()
    (lash,) = secured(*load, C=8, P=3000, M=5000).securing
    assert lash.text.startswith("Lash back the cargo of step 2")


@pytest.mark.parametrize(("rows", "has_room"), [(3, True), (4, False)])
def test_a_piece_too_heavy_for_straps_is_fenced_off_where_there_is_room(rows, has_room):
    found = secured(*between_cartons(layers=1, rows=rows, length=240), M=14_000, C=8)
    nose, door = (each for each in found.securing if "must not bear on the lighter" in each.text)
    assert (nose.after_placement, nose.x_cm + nose.dx_cm) == (1, 200)
    assert (door.after_placement, door.x_cm) == (2, 440)
    behind_tonnes = rows * 6 * 0.008
    assert nose.force_kn == pytest.approx((14 + behind_tonnes) * 9.81 * 0.5, abs=0.1)
    assert "anchored at both side walls" in nose.text
    assert "load what follows it 10 cm nearer the door" in nose.text
    assert bool(warned(found, "must be fenced off")) != has_room


def test_air_bags_are_not_backed_by_cartons_alone_nor_higher_than_they_stand():
    piece = placement("M", (230, 0, 0), (370, 240, 200))
    (light,) = secured(cartons(0, 5), piece, M=2000, C=8).securing
    assert (light.action, light.dz_cm) == ("fill", 120)
    heavy = secured(cartons(0, 5), piece, M=16_000, C=8)
    assert max(each.force_kn for each in heavy.securing if each.action == "fill") < 5
    assert told(heavy, "Fence the nose side")


def test_a_piece_that_would_crush_cartons_at_its_side_is_shored_with_a_warning():
    piece = placement("M", box=(600, 200, 120))
    found = secured(piece, cartons(0, 15, 1, y=200, abreast=1), M=16_000, C=8)
    (shores,) = found.securing
    assert shores.text.startswith("Shore the cargo of step 1 to the right wall")
    assert warned(found, "would press on lighter cargo to its right with 79 kN")


def test_cargo_over_the_beams_is_decked_and_a_warning_names_the_right_steps():
    found = secured(*between_cartons(layers=6), M=16_000, C=8)
    (bed,) = told(found, "Lay bedding")
    assert bed.after_placement == 1
    assert "Deck the floor level with the beams wherever other cargo stands" in bed.text
    (warning,) = warned(found, "too little room")
    assert warning.startswith("The cargo of steps 1 and 3 has too little room under the roof,")
    assert "the bedding for step 2." in warning


def test_beams_are_laid_before_the_fence_that_stands_on_them():
    coils = [placement("M", (x, 60, 0), (150, 120, 150)) for x in (0, 450)]
    found = secured(*coils, M=12_000)
    (fence,) = told(found, "Fence the nose side")
    assert fence.after_placement == 1
    assert [bed.after_placement for bed in told(found, "Lay bedding")] == [1, 1]
    assert not any("Deck" in each.text for each in found.securing)


@pytest.mark.parametrize(
    ("height", "door", "limit"),
    [(218, 228, None), (219, 228, "in the door"), (225, None, None), (226, None, "under the roof")],
)
def test_a_piece_on_its_beams_must_clear_the_door_and_the_roof(height, door, limit):
    piece = placement("M", (200, 20, 0), (200, 200, height))
    found = secured(piece, quoted=replace(TWENTY, door_height_cm=door), M=16_000)
    assert [f"room {limit}," in each for each in warned(found, "room")] == [True] * bool(limit)


def test_a_light_part_load_gets_one_net_or_a_few_straps():
    (net,) = secured(placement("C", (280, 100, 0), CARTON), C=5).securing
    assert net.text.startswith("Net the whole load: 280 to 320 cm from the nose")
    (straps,) = secured(placement("B", (250, 30, 0), (80, 60, 200), (1, 3, 1)), B=60).securing
    assert straps.text.startswith("Lash down the whole load")
    assert "Pass 2 straps" in straps.text


def test_a_load_too_heavy_for_a_net_or_without_weights_is_fenced():
    for kg in (10, None):
        (fence,) = secured(cartons(0, 5), C=kg).securing
        assert fence.action == "brace"
    (net,) = secured(cartons(0, 5), C=9).securing
    assert net.action == "lash"


def test_a_trifling_force_gets_a_trifling_means():
    pallets = placement("P", box=(100, 120, 60), counts=(6, 2, 1))
    pile = placement("B", (0, 0, 60), (30, 240, 55), (1, 1, 3))
    (straps,) = secured(pallets, pile, P=500, B=40).securing
    assert straps.text.startswith("Strap back the loose upper cargo")
    layer = placement("C", (0, 0, 60), (100, 110, 50), (6, 2, 1))
    (fill,) = secured(pallets, layer, P=500, C=10).securing
    assert "light dunnage" in fill.text


def test_a_fence_and_a_lashing_name_their_cargo_by_its_step():
    rows = placement("P", box=(100, 120, 100), counts=(4, 2, 1))
    last = placement("P", (400, 120, 0), (100, 120, 100))
    lash, fence = secured(rows, last, P=500).securing
    assert "empty pallets between it and the cargo of step 1, which is up to 100 cm" in fence.text
    assert lash.text.startswith("Lash down the cargo of step 2 on the right, 400 to 500 cm")


@pytest.mark.parametrize(
    ("number", "ending"),
    [
        (2, "From the nose, they are at 30 to 70 cm (step 2) and 130 to 170 cm (step 4)."),
        (5, "start at 30, 130, 230, 330 and 430 cm from the nose. Go on as the cargo goes in, up"),
    ],
)
def test_a_joined_instruction_tells_each_of_its_places(number, ending):
    load = []
    for row in range(6):
        load.append(placement("P", (100 * row, 0, 0), (100, 240, 100)))
        if row < number:
            load.append(placement("C", (100 * row + 30, 100, 100), CARTON))
    (net,) = told(secured(*load, P=500, C=5), "Net")
    assert f"in {number} places" in net.text
    assert ending in net.text
