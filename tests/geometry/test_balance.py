import random

import numpy as np
import pytest

from stowline.geometry.balance import MASS, weigh_up
from stowline.geometry.instance import Instance
from stowline.geometry.placements import cuboids_of
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.model import Chassis, Rules
from tests.builders import booking, offer

CONTAINER = offer(sides=(1000, 200, 200))


def weighed(boxes, container=CONTAINER, least_x_cm=0, **rules):
    """Boxes are a corner, sides and a weight. Gives how far a rule is missed, and the shift."""
    rows = np.array([(0, *corner, *sides, 1, 1, 1) for corner, sides, _ in boxes])
    rows[:, 1:7] *= TICKS_PER_CM
    broken, _, *shift = weigh_up(
        cuboids_of(rows),
        np.array([weight for *_, weight in boxes], float),
        np.full(len(boxes), least_x_cm * TICKS_PER_CM),
        Instance(booking(offers=[container], rules=Rules(**rules))).spaces[0].limits,
        np.zeros(1, MASS)[0],
    )
    return broken, tuple(ticks / TICKS_PER_CM for ticks in shift)


def test_a_lone_box_slides_to_the_middle():
    assert weighed([((0, 0, 0), (100, 100, 100), 50)]) == (0, (450, 50))


def test_a_load_that_is_nearly_centred_stays_against_its_wall():
    assert weighed([((0, 0, 0), (990, 198, 100), 50)]) == (0, (0, 0))


def test_weightless_cargo_breaks_no_rule_and_stays():
    assert weighed([((0, 0, 0), (100, 100, 100), 0)], max_cog_height=0.01) == (0, (0, 0))


def test_cargo_tied_to_the_door_does_not_slide_away_from_it():
    at_door = [((900, 50, 0), (100, 100, 100), 50)]
    broken, shift = weighed(at_door, least_x_cm=800, max_cog_offset_length=0.1)
    assert shift == (-100, 0)
    assert broken == pytest.approx(0.25, abs=1e-5)


@pytest.mark.parametrize(
    ("rule", "kept", "missed"),
    [("max_cog_height", 0.5, 0.49), ("max_tilt_width_deg", 44.9, 45.1)],
)
def test_a_limit_on_height_is_judged_at_its_edge(rule, kept, missed):
    cube = [((0, 0, 0), (200, 200, 200), 50)]
    assert weighed(cube, **{rule: kept})[0] == 0
    assert weighed(cube, **{rule: missed})[0] > 0


def test_a_load_slides_off_centre_to_spare_a_weak_axle():
    # The tare puts 500 kg on the axle, which leaves 250 kg: a quarter of the cargo.
    chassis = Chassis(kingpin_x_cm=100, axle_x_cm=900, max_axle_kg=750)
    container = offer(sides=(1000, 200, 200), tare_kg=1000)
    broken, shift = weighed([((0, 0, 0), (100, 200, 100), 1000)], container, chassis=(chassis,))
    assert broken == 0
    assert 50 + shift[0] == pytest.approx(300, abs=0.01)


def test_no_other_slide_comes_nearer_to_keeping_the_rule():
    rng = random.Random(0)
    for _ in range(100):
        starts, weights = rng.sample(range(0, 1000, 100), 3), rng.sample(range(1, 200), 3)
        boxes = [((x, 0, 0), (100, 200, 100), kg) for x, kg in zip(starts, weights, strict=True)]
        centre = np.average(starts, weights=weights) + 50
        slides = np.arange(-min(starts), 900 - max(starts) + 1)
        least_miss = max(0, abs(centre + slides - 500).min() / 1000 - 0.02)
        broken, (shift, _) = weighed(boxes, max_cog_offset_length=0.02)
        assert broken == pytest.approx(least_miss, abs=1e-5)
        assert slides[0] <= shift <= slides[-1]
