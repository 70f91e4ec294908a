"""Seeded bookings of a few large boxes, such as a machine builder ships."""

import random
from decimal import Decimal

from stowline.model import Booking, CargoLine, Offer

_PRICES = {"20GP": 1150, "40GP": 1750, "40HC": 1850}


def few_boxes(seed: int, least: int = 3, most: int = 12) -> Booking:
    """So many upright crates, in lots for every third seed."""
    rng, cargo = random.Random(seed), list[CargoLine]()
    boxes = rng.randint(least, most)
    while boxes:
        quantity = min(boxes, rng.choice((1, 1, 1, 2, 3)))
        boxes -= quantity
        line = CargoLine(
            id=f"crate-{len(cargo) + 1}",
            length_cm=rng.randint(100, 380),
            width_cm=rng.randint(70, 220),
            height_cm=rng.randint(60, 220),
            weight_kg=rng.randint(200, 3000),
            quantity=quantity,
            lot=0 if seed % 3 else rng.randint(1, 3),
        )
        cargo.append(line)
    offers = tuple(Offer(id=code, equipment=code, cost=Decimal(c)) for code, c in _PRICES.items())
    return Booking(id=f"crates-{seed}", currency="USD", cargo=tuple(cargo), offers=offers)
