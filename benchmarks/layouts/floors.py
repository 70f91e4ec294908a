"""Crates that nearly tile the floor, and are too tall to stand on one another."""

import random
from typing import Any

from benchmarks.layouts.planting import INSIDES, Load, Planted, planted

# x, y, length and width.
_Tile = tuple[int, int, int, int]
_LEAST_SIDE, _DOOR_WIDTH, _CARTON = 35, 234, (40, 30, 25)


def floor_puzzle(seed: int) -> Planted:
    """8 to 20 crates in one container, or up to 12 in each of two or three. Up to 5% is spare."""
    rng = random.Random(f"floor {seed}")
    code, containers = rng.choice(("20GP", "20GP", "40GP")), rng.choice((1, 1, 1, 1, 1, 2, 2, 3))
    crates = rng.randint(8, 20) if containers == 1 else rng.randint(6, 18 - 3 * containers)
    slack = rng.choice((0, 0, 1, 2, 3, 5))
    extra = rng.choice(("", "", "", "", "cartons", "stops", "door", "groups"))
    loads = [
        _load(rng, INSIDES[code], crates, slack / 100, extra, number)
        for number in range(containers)
    ]
    name = "-".join(filter(None, (f"floor-{seed}-{containers}x{crates}-slack{slack}", extra)))
    return planted(name, rng, code, loads)


def _load(
    rng: random.Random,
    inside: tuple[int, int, int],
    crates: int,
    slack: float,
    extra: str,
    number: int,
) -> Load:
    load, tiles = Load(), [(0, 0, *inside[:2])]
    while any(min(tile[2:]) > _DOOR_WIDTH for tile in tiles):
        tiles = sorted(_tiles(rng, inside[0], inside[1], crates))
    for place, (x, y, length, width) in enumerate(tiles):
        dx, dy = (round(side * (1 - rng.uniform(0, slack))) for side in (length, width))
        height, fields = rng.randint(125, 225), dict[str, Any]()
        if extra == "stops":
            fields["stop"] = 3 - 3 * place // len(tiles)
        if extra == "door" and place == len(tiles) - 1:
            fields["max_door_distance_cm"] = inside[0] - x - dx + 20
        if extra == "groups" and place % 3 == 0:
            fields["group"] = f"order-{number}"
        sides = max(dx, dy), min(dx, dy), height
        weight = round(dx * dy * rng.uniform(0.02, 0.07))
        name = load.add_line(f"crate-{number}-{place}", sides, weight_kg=weight, **fields)
        load.put(name, (x, y, 0), (dx, dy, height))
        if extra == "cartons" and rng.random() < 0.5:
            room = dx, dy, inside[2] - height
            counts = [side // own for side, own in zip(room, _CARTON, strict=True)]
            load.put(load.add_line("carton", _CARTON, weight_kg=3), (x, y, height), _CARTON, counts)
    return load


def _tiles(rng: random.Random, length: int, width: int, count: int) -> list[_Tile]:
    """Large tiles are cut in two, or into a pinwheel of five, until there are enough."""
    tiles, least = [(0, 0, length, width)], _LEAST_SIDE
    while len(tiles) < count:
        tiles.sort(key=lambda tile: tile[2] * tile[3] * rng.uniform(0.5, 1))
        x, y, dx, dy = tiles.pop()
        if len(tiles) + 5 <= count and min(dx, dy) >= 3 * least and rng.random() < 0.7:
            (x1, x2), (y1, y2) = _two_cuts(rng, dx), _two_cuts(rng, dy)
            tiles += [
                (x, y, x2, y1),
                (x + x2, y, dx - x2, y2),
                (x + x1, y + y2, dx - x1, dy - y2),
                (x, y + y1, x1, dy - y1),
                (x + x1, y + y1, x2 - x1, y2 - y1),
            ]
        elif dx >= dy:
            cut = rng.randint(dx // 3, 2 * dx // 3)
            tiles += [(x, y, cut, dy), (x + cut, y, dx - cut, dy)]
        else:
            cut = rng.randint(dy // 3, 2 * dy // 3)
            tiles += [(x, y, dx, cut), (x, y + cut, dx, dy - cut)]
    return tiles


def _two_cuts(rng: random.Random, side: int) -> tuple[int, int]:
    first, second = sorted(rng.randint(0, side - 3 * _LEAST_SIDE) for _ in range(2))
    return first + _LEAST_SIDE, second + 2 * _LEAST_SIDE
