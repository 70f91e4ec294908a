"""What the kinds share: from the loads of some containers to a booking and its plan."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from stowline.model import Booking, CargoLine, Container, Offer, Placement, Plan, Rules

_PRICES = {"20GP": 1150, "40GP": 1750, "40HC": 1850}
# In whole centimetres.
INSIDES = {"20GP": (590, 235, 239), "40GP": (1203, 235, 239), "40HC": (1203, 235, 270)}

Triple = tuple[float, float, float]


class Planted(NamedTuple):
    """The booking's id ends with the plan's cost."""

    booking: Booking
    plan: Plan


@dataclass
class Load:
    """One container's cargo. Its lines get their quantities from the placements."""

    lines: list[CargoLine] = field(default_factory=list)
    placements: list[Placement] = field(default_factory=list)

    def add_line(self, name: str, sides: Triple, **fields: Any) -> str:
        length, width, height = sides
        self.lines.append(
            CargoLine(
                id=name, length_cm=length, width_cm=width, height_cm=height, quantity=0, **fields
            )
        )
        return name

    def put(self, name: str, at: Triple, box: Triple, counts: Sequence[int] = (1, 1, 1)) -> None:
        names = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm", "nx", "ny", "nz")
        if all(counts):
            numbers: dict[str, Any] = dict(zip(names, (*at, *box, *counts), strict=True))
            self.placements.append(Placement(cargo_id=name, **numbers))


def planted(
    name: str, rng: random.Random, code: str, loads: Sequence[Load], **rules: Any
) -> Planted:
    """A third of the bookings are offered the other sizes of container too."""
    boxes = Counter[str]()
    for load in loads:
        for each in load.placements:
            boxes[each.cargo_id] += each.nx * each.ny * each.nz
    lines = {line.id: line for load in loads for line in load.lines if boxes[line.id]}
    codes = _PRICES if rng.random() < 1 / 3 else [code]
    cost = Decimal(_PRICES[code] * len(loads))
    booking = Booking(
        id=f"{name}-planted-{cost}",
        currency="USD",
        cargo=tuple(replace(line, quantity=boxes[line.id]) for line in lines.values()),
        offers=tuple(Offer(id=c, equipment=c, cost=Decimal(_PRICES[c])) for c in codes),
        rules=Rules(**rules),
    )
    containers = (
        Container(offer_id=code, copies=1, placements=tuple(load.placements)) for load in loads
    )
    plan = Plan(booking_id=booking.id, total_cost=cost, containers=tuple(containers))
    return Planted(booking, plan)
