"""Which lines could travel, by the verifier's word alone. An empty answer is then no excuse."""

from dataclasses import replace
from itertools import permutations

from stowline.model import Unloaded
from stowline.verify import find_violations
from tests.builders import container, placement, plan


def assert_not_empty(answer, booked):
    lines = [] if len(answer) else sorted(loadable_lines(booked))
    assert not lines, f"{booked.id}: nothing is loaded, though {lines} could be"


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
