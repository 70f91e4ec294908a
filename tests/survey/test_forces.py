"""The worked examples of the CTU Code's annex 7, and its table of accelerations."""

import pytest

from stowline.survey import survey
from stowline.survey.securing.fences import battens_for
from stowline.survey.securing.forces import TO_DOOR, TO_LEFT, TO_NOSE, accelerations, fence_kn
from tests.builders import container, line, offer, placement


def test_six_battens_of_5_by_10_cm_over_220_cm_hold_24_kn():
    assert round(fence_kn(6, 5, 10, 220)) == 24


def test_those_battens_hold_7500_kg_in_sea_area_c():
    lengthwise = accelerations(("sea_c",), TO_DOOR)
    pressing, left = (lengthwise.sliding_kn(7500, friction) for friction in (0, 0.4))
    assert (round(pressing), round(pressing - left)) == (29, 6)
    assert battens_for(left, 200, 220) == (6, 5, 10)


def test_five_pieces_have_their_centre_at_285_cm():
    pieces = {
        "A": (3500, 70),
        "B": (4200, 140),
        "C": (3700, 300),
        "D": (2200, 380),
        "E": (4900, 510),
    }
    lines = {name: line(name, weight_kg=kg) for name, (kg, _) in pieces.items()}
    load = [placement(name, (x - 30, 0, 0), (60, 100, 100)) for name, (_, x) in pieces.items()]
    found = survey(container(load), lines, offer(sides=(590, 235, 239)))
    assert round(found.centre_of_gravity.x_cm) == 285


@pytest.mark.parametrize(
    ("journey", "shares"),
    [
        ((), (0.5, 0.34, 0.5)),
        (("road",), (0.5, 0.2, 0.2)),
        (("rail",), (0.2, 0.2, 0.2)),
        (("sea_a",), (0.15, 0.15, 0.2)),
        (("rail", "sea_b"), (0.21, 0.21, 0.4)),
    ],
)
def test_each_direction_is_taken_on_its_worst_leg(journey, shares):
    forces = [accelerations(journey, way).sliding_kn(1000) for way in (TO_NOSE, TO_DOOR, TO_LEFT)]
    assert forces == pytest.approx([9.81 * share for share in shares])


def test_an_air_bag_bears_the_greater_of_sliding_and_tipping():
    across = accelerations(("sea_c",), TO_LEFT)
    assert across.air_bag_kn(1000, 100, 100) == pytest.approx(9.81 * (0.8 - 0.75 * 0.3))
    assert across.air_bag_kn(1000, 20, 200) == pytest.approx(9.81 * (0.8 - 0.1))


def test_lashings_are_counted_for_the_worse_of_sliding_and_tipping():
    across = accelerations(("sea_c",), TO_LEFT)
    # Each gives 2.16 kN against 4.9 kN of sliding, and presses with 7.2 kN against 29.4 kN.
    assert across.lashings(1000, 100, 100) == 3
    assert across.lashings(1000, 40, 200) == 5
