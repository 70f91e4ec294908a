"""Random problems after Techanitisawad and Tangwiwatwong, section 4.1 and table 1."""

import random
from decimal import Decimal

from stowline.model import Booking, CargoLine, Offer, Rules

# The range of the number of box types, and the most boxes of each.
_LEVELS = ((1, 5, 100), (6, 20, 25), (21, 50, 10), (51, 100, 5))
# The settings of their section 4.3.
_RULES = Rules(
    min_support=0,
    min_support_length=0.85,
    min_support_width=0.85,
    max_tilt_length_deg=45,
    max_tilt_width_deg=7.29,
)


def generated_shipment(seed: int) -> Booking:
    """The paper draws one container. Here two more are on offer, priced by their volume."""
    rng = random.Random(seed)
    while True:
        cargo = _cargo(rng)
        offers = tuple(_offer(rng, f"C{number}") for number in (1, 2, 3))
        volume = sum(line.quantity * line.volume_cm3 for line in cargo)
        weight = sum(line.quantity * (line.weight_kg or 0) for line in cargo)
        if offers[0].volume_cm3 < volume and weight < (offers[0].max_payload_kg or 0):
            name = f"generated-{seed}"
            return Booking(id=name, currency="USD", cargo=cargo, offers=offers, rules=_RULES)


def _cargo(rng: random.Random) -> tuple[CargoLine, ...]:
    longest, (least, most, boxes) = rng.choice((90, 180)), rng.choice(_LEVELS)
    cargo = []
    for number in range(1, rng.randint(least, most) + 1):
        length, width, height = (rng.randint(30, longest) for _ in range(3))
        freedom, index = rng.randint(0, 2), rng.randint(1, 10)
        kg_m3 = 50 * (10 - index) + rng.randint(1, 50)
        line = CargoLine(
            id=str(number),
            length_cm=length,
            width_cm=width,
            height_cm=height,
            quantity=rng.randint(1, boxes),
            weight_kg=round(kg_m3 * length * width * height / 1e6, 2),
            fixed_heading=freedom == 0,
            vertical_sides="lwh" if freedom == 2 else "h",
            stack_index=index,
        )
        cargo.append(line)
    return tuple(cargo)


def _offer(rng: random.Random, name: str) -> Offer:
    length, width, height = rng.randint(500, 1300), rng.randint(200, 400), rng.randint(200, 400)
    cubic_metres = length * width * height / 1e6
    return Offer(
        id=name,
        length_cm=length,
        width_cm=width,
        height_cm=height,
        max_payload_kg=round(rng.randint(300, 600) * cubic_metres),
        cost=Decimal(400 + round(20 * cubic_metres)),
    )
