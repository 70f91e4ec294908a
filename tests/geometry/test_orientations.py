import pytest

from stowline.geometry.orientations import orientations_of
from stowline.geometry.ticks import TICKS_PER_CM, side_ticks, ticks_covering, ticks_within
from tests.builders import line


def sizes_cm(sides, **fields):
    orientations = orientations_of(line(sides=sides, **fields))
    return sorted(
        tuple(side // TICKS_PER_CM for side in orientation.size) for orientation in orientations
    )


@pytest.mark.parametrize("unit_cm", [1, 0.1, 0.001, 2.54, 2.54 / 32, 30.48])
def test_a_row_that_fits_exactly_in_its_own_unit_fits_exactly_in_ticks(unit_cm):
    for side in range(1, 40):
        assert 7 * side_ticks(side * unit_cm) == ticks_within(7 * side * unit_cm)


def test_three_thirds_fit_the_whole():
    assert 3 * side_ticks(200 / 3) <= ticks_within(200)


def test_a_limit_rounds_down_and_a_margin_rounds_up():
    assert ticks_within(1 / 3) / TICKS_PER_CM < 1 / 3 < ticks_covering(1 / 3) / TICKS_PER_CM


@pytest.mark.parametrize(
    ("fields", "sizes"),
    [
        ({}, [(20, 30, 10), (30, 20, 10)]),
        ({"vertical_sides": "l"}, [(10, 20, 30), (20, 10, 30)]),
        ({"fixed_heading": True}, [(30, 20, 10)]),
        (
            {"fixed_heading": True, "vertical_sides": "lwh"},
            [(20, 10, 30), (30, 10, 20), (30, 20, 10)],
        ),
    ],
)
def test_a_box_stands_only_as_allowed(fields, sizes):
    assert sizes_cm((30, 20, 10), **fields) == sizes


@pytest.mark.parametrize(("sides", "count"), [((3, 2, 1), 6), ((2, 2, 1), 3), ((2, 2, 2), 1)])
def test_orientations_of_one_shape_count_once(sides, count):
    assert len(sizes_cm(sides, vertical_sides="lwh")) == count


def test_of_orientations_of_one_shape_the_strongest_is_kept():
    (orientation,) = orientations_of(line(vertical_sides="lwh", max_pressure_kg_cm2=(1, 3, 2)))
    assert orientation.max_pressure == 3


@pytest.mark.parametrize(
    ("fields", "tallest"),
    [
        ({"max_layers": 3}, 3),
        ({"max_load_kg": 0}, 1),
        ({"max_load_kg": 0.29}, 3),
        ({"max_load_kg": 0.3}, 4),
        ({"max_pressure_kg_cm2": (0.002,)}, 3),
        ({"max_base_height_cm": 0}, 1),
        ({"max_base_height_cm": 40}, 3),
        ({"max_base_height_cm": 40, "max_layers": 2}, 2),
    ],
)
def test_a_pile_is_as_tall_as_its_weakest_limit_allows(fields, tallest):
    (orientation,) = orientations_of(line(sides=(10, 10, 20), weight_kg=0.1, **fields))
    assert orientation.tallest == tallest
