"""Makes everyday bookings: a few lines of cartons, pallets and crates, and three containers.

The ranges and shares follow the statistics of the set `everyday`, and no result of the planner.
"""

import math
import random
from decimal import Decimal
from typing import Any

from stowline.model import Booking, CargoLine, Offer
from stowline.model.equipment import complete_offer

_MOST_LINES = 12
# From a third of a 20GP to about three 40HC. Small bookings are the commoner.
_VOLUME_M3 = (10, 200)
# A line's part of the volume, before the parts are scaled to add up.
_PART = (0.2, 1.0)
# Cartons, pallets and crates.
_SHARES_OF_LINES = (0.7, 0.2, 0.1)
_DENSITY_KG_M3 = (80, 450)
_PALLET_BASES_CM = ((120, 80), (120, 100))
_CARTONS_ANY_WAY_UP = 0.4
# With their sizes, which the benchmarks' yardsticks read.
_OFFERS = tuple(
    complete_offer(Offer(id=code, equipment=code, cost=Decimal(cost)))
    for code, cost in (("20GP", 1100), ("40GP", 1700), ("40HC", 1800))
)

_Fields = dict[str, Any]


def everyday_booking(seed: int) -> Booking:
    rng = random.Random(seed)
    volume_m3 = math.exp(rng.uniform(*map(math.log, _VOLUME_M3)))
    parts = [rng.uniform(*_PART) for _ in range(rng.randint(1, _MOST_LINES))]
    cargo = tuple(
        _line(rng, number, volume_m3 * part / sum(parts)) for number, part in enumerate(parts, 1)
    )
    return Booking(id=f"everyday-{seed}", currency="USD", cargo=cargo, offers=_OFFERS)


def _line(rng: random.Random, number: int, volume_m3: float) -> CargoLine:
    (package,) = rng.choices((_carton, _pallet, _crate), _SHARES_OF_LINES)
    fields = package(rng)
    each_m3 = fields["length_cm"] * fields["width_cm"] * fields["height_cm"] / 1e6
    return CargoLine(
        id=f"L{number}",
        quantity=max(1, round(volume_m3 / each_m3)),
        weight_kg=round(each_m3 * rng.uniform(*_DENSITY_KG_M3), 1),
        **fields,
    )


def _carton(rng: random.Random) -> _Fields:
    def to_half_cm(least: int, most: int) -> float:
        return rng.randint(2 * least, 2 * most) / 2

    sides = _sides(to_half_cm(25, 80), to_half_cm(20, 60), to_half_cm(15, 55))
    return sides | {"vertical_sides": "lwh" if rng.random() < _CARTONS_ANY_WAY_UP else "h"}


def _pallet(rng: random.Random) -> _Fields:
    return _sides(*rng.choice(_PALLET_BASES_CM), rng.randint(70, 180))


def _crate(rng: random.Random) -> _Fields:
    return _sides(rng.randint(100, 320), rng.randint(60, 180), rng.randint(50, 170))


def _sides(length: float, width: float, height: float) -> _Fields:
    return {"length_cm": length, "width_cm": width, "height_cm": height}
