"""Seeded bookings of loose cartons on a full floor of pallets, each with a one-container plan."""

import random
from dataclasses import replace
from decimal import Decimal
from itertools import product

from stowline.model import Booking, CargoLine, Offer, Placement
from stowline.model.equipment import CATALOGUE

_FOOTPRINTS = ((120, 100), (120, 80), (110, 110), (114, 114), (122, 102), (110, 90), (130, 100))
_INSIDES = {each.code: each.inside_cm for each in CATALOGUE if each.code[2:] in ("GP", "HC")}
_SUPPORT = 0.8
_SIZES_TRIED = 8


def topped(seed: int) -> Booking:
    return planted(seed)[0]


def planted(seed: int) -> tuple[Booking, list[Placement]]:
    """The booking, and placements that put all of it into one container, from the floor up."""
    rng = random.Random(seed)
    code = rng.choice(sorted(_INSIDES))
    length, width, height = _INSIDES[code]
    level = rng.randint(int(height / 2) + 5, int(height) - 55)
    lay = rng.choice((_rows, _rows, _pinwheels))
    pallets = lay(rng, length, width, level)
    cuts = rng.choice(((0.0, length), (0.0, length * rng.uniform(0.3, 0.7), length)))
    cartons, start = list[Placement](), 0.0
    for number, end in enumerate(cuts[1:], 1):
        cartons += _cartons(rng, f"carton-{number}", pallets, start, (end, width, height))
        start = max((each.x_cm + each.dx_cm for each in cartons), default=0.0)
    end = max(each.x_cm + each.dx_cm for each in pallets + cartons)
    cartons += _by_the_door(cartons[-1], end, _INSIDES[code])
    on_floor = rng.choice((0, None))
    cargo = [
        *(replace(line, weight_kg=500, max_base_height_cm=on_floor) for line in _lines(pallets)),
        *_lines(cartons),
    ]
    offer = Offer(id=code, equipment=code, cost=Decimal(1))
    name = f"topped-{seed}-{lay.__name__[1:]}-optimum-1"
    return Booking(id=name, cargo=tuple(cargo), offers=(offer,)), pallets + cartons


def _pallet(x: float, y: float, along: int, across: int, level: int) -> Placement:
    name = f"pallet-{max(along, across)}x{min(along, across)}"
    return Placement(
        cargo_id=name, x_cm=x, y_cm=y, dx_cm=along, dy_cm=across, dz_cm=level, nx=1, ny=1, nz=1
    )


def _rows(rng: random.Random, length: float, width: float, level: int) -> list[Placement]:
    """The two rows that hold the most: side by side, each at its wall, or somewhere between."""
    footprints = (
        (rng.choice(_FOOTPRINTS),) * 2 if rng.random() < 0.6 else rng.sample(_FOOTPRINTS, 2)
    )
    turned = product(*((each, each[::-1]) for each in footprints))
    rows = max(
        (pair for pair in turned if pair[0][1] + pair[1][1] <= width),
        key=lambda pair: sum(length // along for along, _ in pair),
    )
    gap = int((width - rows[0][1] - rows[1][1]) * rng.choice((0, 1, rng.random())))
    return [
        _pallet(i * along, y, along, across, level)
        for y, (along, across) in zip((0, rows[0][1] + gap), rows, strict=True)
        for i in range(int(length // along))
    ]


def _pinwheels(rng: random.Random, length: float, width: float, level: int) -> list[Placement]:
    """Four pallets around each hole, and then pairs as far as they go."""
    a, b = rng.choice([(a, b) for a, b in _FOOTPRINTS if a > b and a + b <= width])
    wheel = ((0, 0, a, b), (0, b, b, a), (a, 0, b, a), (b, a, a, b))
    pallets = [
        _pallet(start + x, y, along, across, level)
        for start in range(0, int(length), a + b)
        for x, y, along, across in wheel
    ]
    return [each for each in pallets if each.x_cm + each.dx_cm <= length]


def _cartons(
    rng: random.Random,
    name: str,
    pallets: list[Placement],
    start: float,
    ends: tuple[float, float, float],
) -> list[Placement]:
    """The piles of one grid that have their support. Of several sizes, that which covers most."""
    level, high = pallets[0].dz_cm, rng.randint(22, 52)
    layers = int((ends[2] - level) // high)

    def grid(along: int, across: int) -> list[Placement]:
        first = Placement(
            cargo_id=name, z_cm=level, dx_cm=along, dy_cm=across, dz_cm=high, nx=1, ny=1, nz=layers
        )
        cells = product(range(int((ends[0] - start) // along)), range(int(ends[1] // across)))
        piles = (replace(first, x_cm=start + i * along, y_cm=j * across) for i, j in cells)
        return [pile for pile in piles if _resting(pile, pallets) >= _SUPPORT * along * across]

    grids = (grid(rng.randint(36, 70), rng.randint(36, 70)) for _ in range(_SIZES_TRIED))
    return max(grids, key=lambda piles: sum(pile.dx_cm * pile.dy_cm for pile in piles))


def _by_the_door(last: Placement, start: float, inside: tuple[float, ...]) -> list[Placement]:
    """More of the last cartons, on what is left of the floor."""
    nx, ny = int((inside[0] - start) // last.dx_cm), int(inside[1] // last.dy_cm)
    nz = int(inside[2] // last.dz_cm)
    return [replace(last, x_cm=start, y_cm=0, z_cm=0, nx=nx, ny=ny, nz=nz)] if nx else []


def _resting(pile: Placement, pallets: list[Placement]) -> float:
    return sum(
        max(0, min(pile.x_cm + pile.dx_cm, p.x_cm + p.dx_cm) - max(pile.x_cm, p.x_cm))
        * max(0, min(pile.y_cm + pile.dy_cm, p.y_cm + p.dy_cm) - max(pile.y_cm, p.y_cm))
        for p in pallets
    )


def _lines(placements: list[Placement]) -> list[CargoLine]:
    return [
        CargoLine(
            id=name,
            length_cm=one.dx_cm,
            width_cm=one.dy_cm,
            height_cm=one.dz_cm,
            weight_kg=10,
            vertical_sides="h",
            quantity=sum(each.boxes for each in placements if each.cargo_id == name),
        )
        for name, one in {each.cargo_id: each for each in placements}.items()
    ]
