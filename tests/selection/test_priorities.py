"""Priority where it is easily lost: under stops, and among very many tiers."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.selection.problem.priorities import Priorities
from tests.builders import booking, line, offer
from tests.selection.plans import left, planned


def test_urgent_cargo_goes_though_much_else_would_be_loaded_before_it():
    others = [line(f"L{n}", (100, 100, 100 - n), 16, stop=2) for n in range(7)]
    urgent = line("urgent", quantity=32, stop=1, priority=1)
    assert not left(planned([*others, urgent], [offer(available=2)]))["urgent"]


def test_hundreds_of_priorities_have_finite_values_in_their_order():
    cargo = [line(f"L{n}", quantity=200, priority=n) for n in range(400)]
    values = Priorities(Instance(booking(cargo))).box_values()
    assert np.isfinite(200 * values.sum())
    assert (np.diff(values) > 0).all()
