from decimal import Decimal

from stowline.model import Charge, Gap, Point, Room, Rules, Stability
from stowline.survey import survey
from stowline.verify import find_violations
from tests.builders import booking, container, line, offer, placement, plan


def surveyed(*placements, inside=(400, 200, 200), kg=(None, None), **rules):
    lines = {name: line(name, weight_kg=weight) for name, weight in zip("AB", kg, strict=True)}
    quoted = offer(sides=inside, tare_kg=1000)
    return survey(container(placements), lines, quoted, Rules(**rules))


def gap(along, at, sides):
    names = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm")
    return Gap(along=along, **dict(zip(names, (*at, *sides), strict=True)))


def test_a_surveyed_container_carries_its_offer_and_its_figures_and_verifies():
    charges = (Charge(name="sea", amount=Decimal(70)),)
    terms = {"carrier": "Alpha", "equipment": "20GP", "door_width_cm": 190, "door_height_cm": 180}
    terms |= {"max_payload_kg": 900, "charges": charges}
    quoted, cargo = offer(cost=None, tare_kg=300, **terms), line(quantity=16, weight_kg=10)
    bare = container(
        [placement(counts=(4, 2, 1))], copies=2, room=(Room(cargo_id="A", quantity=8),)
    )
    found = survey(bare, {"A": cargo}, quoted)
    assert {field: getattr(found, field) for field in terms} == terms
    assert (found.copies, found.placements, found.room) == (2, bare.placements, bare.room)
    assert (found.length_cm, found.width_cm, found.height_cm, found.cost) == (400, 200, 200, 70)
    assert (found.fill, found.weight_kg, found.estimated_gross_kg) == (0.5, 80, 380)
    assert found.centre_of_gravity == Point(x_cm=200, y_cm=100, z_cm=50)
    assert (found.gaps, found.warnings) == ((), ())
    assert find_violations(booking([cargo], [quoted]), plan([found], 140)) == []


def test_without_weights_there_is_no_weight_or_centre_of_gravity():
    found = surveyed(placement(counts=(4, 2, 1)))
    assert (found.weight_kg, found.estimated_gross_kg, found.centre_of_gravity) == (None,) * 3
    assert found.warnings == ()


def test_an_empty_container_has_nothing_to_report():
    found = surveyed()
    assert (found.fill, found.gaps, found.stability, found.warnings) == (0, (), None, ())


def two_halves(nose_kg, door_kg):
    halves = placement(counts=(2, 2, 1)), placement("B", (200, 0, 0), counts=(2, 2, 1))
    return surveyed(*halves, kg=(nose_kg, door_kg))


def test_a_weight_that_leaves_lines_out_says_so():
    found = two_halves(10, None)
    assert found.weight_kg == 40
    assert found.warnings[0].startswith("No weight is given for B:")


def test_balance_draws_warnings_past_five_percent_and_past_sixty_in_one_half():
    assert two_halves(60, 40).warnings == ()
    offset, half = two_halves(30, 70).warnings
    assert "10.0% of the length off the middle towards the door" in offset
    assert half.startswith("70.0% of the cargo's weight is in the door half")


def test_a_lopsided_load_draws_a_warning():
    assert "25.0% of the width" in surveyed(placement(counts=(4, 1, 1)), kg=(1, 1)).warnings[0]


def test_voids_need_bracing_once_they_add_up_to_more_than_15_cm():
    row = placement(at=(8, 0, 0), counts=(4, 2, 1))
    assert surveyed(row, inside=(415, 200, 200)).gaps == ()
    found = surveyed(row, inside=(415.5, 200, 200))
    assert found.gaps == (
        gap("length", (0, 0, 0), (8, 200, 100)),
        gap("length", (408, 0, 0), (7.5, 200, 100)),
    )


def test_voids_are_a_warning_only_where_boxes_may_hover():
    row = placement(counts=(3, 2, 1))
    assert surveyed(row).warnings == surveyed(row, practice="off").warnings == ()
    assert surveyed(row).securing == surveyed(row, practice="off").securing != ()
    found = surveyed(row, min_support=0)
    assert found.securing == ()
    assert found.warnings == (
        "Voids add up to more than 15 cm along the length: fill or brace the gaps.",
    )


def test_the_void_before_several_placements_is_one_gap():
    wall = [placement(at=(0, y, z)) for y in (0, 100) for z in (0, 100)]
    assert surveyed(*wall).gaps == (gap("length", (100, 0, 0), (300, 200, 200)),)


def test_an_upper_tier_can_slide_over_a_full_floor():
    found = surveyed(placement(counts=(4, 2, 1)), placement(at=(0, 0, 100), counts=(3, 1, 1)))
    assert found.gaps == (
        gap("length", (300, 0, 100), (100, 100, 100)),
        gap("width", (0, 100, 100), (300, 100, 100)),
    )


def test_a_small_step_between_neighbours_is_no_gap():
    taller = placement(box=(100, 100, 104), counts=(2, 2, 1))
    assert surveyed(taller, placement(at=(200, 0, 0), counts=(2, 2, 1))).gaps == ()


def test_only_the_largest_gaps_are_listed():
    starts = [0, 101, 203, 306, 410, 515, 621, 728]
    found = surveyed(*(placement(at=(x, 0, 0)) for x in starts), inside=(828, 100, 100))
    assert [one.dx_cm for one in found.gaps] == [7, 6, 5, 4, 3]


def test_a_full_container_of_columns_has_one_supporter_a_box_and_none_loose():
    assert surveyed(placement(counts=(4, 2, 2))).stability == Stability(
        supporters=1, significant_supporters=1, loose_percent=0
    )


def test_a_contact_under_five_percent_of_the_lower_top_is_not_significant():
    def shifted(x):
        return surveyed(placement(counts=(4, 2, 1)), placement(at=(x, 0, 100))).stability

    assert shifted(4) == Stability(supporters=2, significant_supporters=1, loose_percent=11.1111)
    assert shifted(5).significant_supporters == 2


def test_a_box_is_loose_when_it_touches_on_fewer_than_three_sides():
    # Of four boxes in a corner, only the outermost has two free sides.
    found = surveyed(placement(counts=(2, 2, 1)), inside=(400, 300, 200))
    assert found.stability == Stability(loose_percent=25)
