"""Delivery rounds, where a box loaded out of its turn shuts out many others."""

import random

from tests.builders import line, offer
from tests.selection.plans import left, planned


def test_many_stops_of_small_cartons_cost_no_extra_container():
    rng = random.Random(1)
    sides = [(40, 40, 40), (40, 40, 20), (40, 20, 40)]
    cargo = [line(f"S{n}", rng.choice(sides), 3, stop=n) for n in range(1, 61)]
    found = planned(cargo, [offer(sides=(320, 200, 200))], effort=50)
    assert not left(found)
    assert found.total_cost == 100
