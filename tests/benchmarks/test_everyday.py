from statistics import fmean, median

import pytest

from benchmarks.everyday import everyday_booking
from benchmarks.sets import SETS, bookings_of
from stowline.model.checks import check_booking
from stowline.model.equipment import find_equipment


@pytest.fixture(scope="module")
def bookings():
    return bookings_of("generated", None)


def test_a_seed_always_gives_the_same_booking_and_no_other_seed_does(bookings):
    assert bookings == [everyday_booking(seed) for seed in range(1, 501)]
    assert len({booking.cargo for booking in bookings}) == 500
    assert len({booking.id for booking in bookings}) == 500


def test_every_booking_passes_the_checks_unchanged(bookings):
    assert list(map(check_booking, bookings)) == bookings


def test_each_is_offered_the_three_dry_containers_with_their_sizes(bookings):
    wanted = [(code, find_equipment(code).inside_cm) for code in ("20GP", "40GP", "40HC")]
    for booking in bookings:
        assert [(offer.equipment, offer.sides_cm) for offer in booking.offers] == wanted


def test_bookings_run_from_part_of_a_container_to_a_few(bookings):
    volumes = [sum(c.volume_cm3 * c.quantity for c in each.cargo) / 1e6 for each in bookings]
    assert 5 < min(volumes) < 15
    assert 30 < median(volumes) < 60
    assert 150 < max(volumes) < 230
    assert {len(booking.cargo) for booking in bookings} == set(range(1, 13))


def test_lines_are_mostly_cartons_of_believable_weight_and_all_pass_a_door(bookings):
    lines = [line for booking in bookings for line in booking.cargo]
    cartons = [line for line in lines if max(line.sides_cm) <= 80]
    pallets = [line for line in lines if line.sides_cm[:2] in ((120, 80), (120, 100))]
    assert 0.65 < len(cartons) / len(lines) < 0.75
    assert 0.15 < len(pallets) / len(lines) < 0.25
    assert 0.3 < fmean(line.vertical_sides == "lwh" for line in cartons) < 0.5
    door_width, door_height = find_equipment("20GP").door_cm
    for line in lines:
        assert 70 < line.weight_kg / line.volume_cm3 * 1e6 < 460
        assert line.width_cm < door_width
        assert line.height_cm < door_height
        assert line.vertical_sides == "h" or max(line.sides_cm) <= 80


def test_the_set_takes_problems_and_support_and_reads_no_data_folder(tmp_path):
    assert bookings_of("generated", tmp_path, [7, 2]) == [everyday_booking(7), everyday_booking(2)]
    assert bookings_of("generated", None, [1], support=1)[0].rules.min_support == 1
    assert SETS["generated"].figures == SETS["everyday"].figures
