"""Which lines could travel, by the verifier's word alone. An empty answer is then no excuse."""

from dataclasses import replace
from itertools import permutations

import pytest

from stowline.model import Unloaded
from stowline.verify import find_violations
from tests.builders import container, placement, plan


class EmptyAnswerError(AssertionError):
    """The one failure that a known miss may have."""


def assert_not_empty(answer, booked):
    if not len(answer) and (lines := loadable_lines(booked)):
        raise EmptyAnswerError(f"{booked.id}: nothing is loaded, though {sorted(lines)} could be")


def with_known_misses(seeds, *missed):
    """The seeds as test cases. A known miss must still fail, so a mend takes it off the list."""
    reason = "under limits on balance, a short search can end with no pattern"
    miss = pytest.mark.xfail(reason=reason, raises=EmptyAnswerError, strict=True)
    return [pytest.param(seed, marks=miss) if seed in missed else seed for seed in seeds]


def loadable_lines(booked):
    """The ids of the lines of which one box, alone on the floor of some container, is valid."""
    return {
        each.id
        for each in booked.cargo
        if any(_is_valid_alone(booked, each, offer) for offer in booked.offers)
    }


def _is_valid_alone(booked, cargo, offer):
    offer = replace(offer, bill_charges=())
    left = [(each.id, each.quantity - (each is cargo)) for each in booked.cargo]
    unloaded = tuple(Unloaded(cargo_id=name, quantity=n, reason="left") for name, n in left if n)
    for box in set(permutations(cargo.sides_cm)):
        spare, across = offer.length_cm - box[0], (offer.width_cm - box[1]) / 2
        # In the middle, for balance, or by the door.
        for x in (spare / 2, spare - cargo.clearance_cm):
            alone = container([placement(cargo.id, (x, across, 0), box)], offer.id)
            trial = plan([alone], offer.cost, booking_id=booked.id, unloaded=unloaded)
            if not find_violations(replace(booked, offers=(offer,)), trial):
                return True
    return False
