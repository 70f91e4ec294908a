"""What a mix of containers costs, and how many of each can be had."""

from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from stowline.geometry.instance import Instance
from stowline.model import Charge, Offer

# A number of containers for each offer that is used, in order of offer.
Mix = tuple[tuple[int, int], ...]
UNLIMITED = 2**31
# Costs are whole millionths, so that they add and compare exactly.
_DIGITS = 6


def mix_of(containers: Iterable[tuple[int, int]]) -> Mix:
    counts: dict[int, int] = {}
    for offer, count in containers:
        counts[offer] = counts.get(offer, 0) + count
    return tuple(sorted(item for item in counts.items() if item[1]))


def as_money(cost: int) -> Decimal:
    money = Decimal(cost).scaleb(-_DIGITS)
    return money.quantize(Decimal(1)) if cost % 10**_DIGITS == 0 else money.normalize()


def _as_cost(money: Decimal) -> int:
    return int(money.scaleb(_DIGITS))


def bill_charges(offers: Iterable[Offer]) -> list[Charge]:
    """The charges that these offers bring to a bill of lading, each once."""
    amounts = {
        f"{offer.carrier}: {charge.name}" if offer.carrier else charge.name: charge.amount
        for offer in offers
        for charge in offer.bill_charges
    }
    return [Charge(name=name, amount=amount) for name, amount in amounts.items()]


class Costs:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        offers = instance.booking.offers
        self.prices = [_as_cost(offer.price) for offer in offers]
        # For each offer, the charges that are made once however many containers bring them.
        self.per_bill = [
            {charge.name: _as_cost(charge.amount) for charge in bill_charges([offer])}
            for offer in offers
        ]
        first_of: dict[str, int] = {}
        # Offers of one allotment all count against the first of them.
        self.allotments = [
            first_of.setdefault(offer.allotment, number) if offer.allotment else number
            for number, offer in enumerate(offers)
        ]
        self.available = [UNLIMITED if o.available is None else o.available for o in offers]
        self.useful = self._undominated()

    def of(self, mix: Mix) -> int:
        charges = {name: cost for offer, _ in mix for name, cost in self.per_bill[offer].items()}
        return sum(self.prices[offer] * count for offer, count in mix) + sum(charges.values())

    def available_after(self, mix: Mix) -> list[int]:
        """By allotment. A number is negative where the mix asks for too many."""
        available = self.available.copy()
        for offer, count in mix:
            available[self.allotments[offer]] -= count
        return available

    def _undominated(self) -> list[int]:
        """The offers that no cheaper, roomier and unlimited one could always replace."""
        instance, kept = self._instance, list[int]()
        order = sorted(
            range(len(self.prices)), key=lambda o: (self.prices[o], -instance.volumes[o])
        )
        for offer in order:
            if (
                self.available[self.allotments[offer]]
                and instance.takes[offer].any()
                and not any(self._replaces(other, offer) for other in kept)
            ):
                kept.append(offer)
        return kept

    def _replaces(self, better: int, offer: int) -> bool:
        instance = self._instance
        if self.available[self.allotments[better]] < UNLIMITED:
            return False
        if not self.per_bill[better].keys() <= self.per_bill[offer].keys():
            return False
        return instance.spaces[better].can_replace(instance.spaces[offer]) and bool(
            np.all(instance.takes[better] >= instance.takes[offer])
        )
