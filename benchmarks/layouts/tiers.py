"""A lower tier that is spaced out, so that a wider one fits above it."""

import math
import random
from typing import Any

from benchmarks.layouts.planting import INSIDES, Load, Planted, Triple, planted

_EXTRAS = ("", "", "", "cartons", "more-below", "fewer-above", "stops", "clearance", "pressure")
_CARTON = (50, 39, 33)


def spaced_tiers(seed: int) -> Planted:
    """One to three unlike pairs of lines, each along a stretch of one to six containers."""
    rng = random.Random(f"tiers {seed}")
    code, containers = rng.choice(list(INSIDES)), rng.choice((1, 1, 1, 1, 2, 3, 6))
    length, width, height = INSIDES[code]
    pairs, extra = rng.choice((1, 1, 2, 2 + (length > 600))), rng.choice(_EXTRAS)
    load, x, rest = Load(), 0, 150 * (extra in ("cartons", "more-below"))
    for pair in range(pairs):
        stretch = int((length - rest - x) / (pairs - pair))
        x += _add_pair(rng, load, x, (stretch, width, height), extra, pairs - pair)
    if extra == "cartons":
        room = length - x, width, 0.8 * height
        counts = [int(side // own) for side, own in zip(room, _CARTON, strict=True)]
        load.put(load.add_line("carton", _CARTON, weight_kg=12), (x, 0, 0), _CARTON, counts)
    if extra == "more-below":
        lower = load.lines[0]
        counts = [int((length - x) // lower.length_cm), int(width // lower.width_cm), 1]
        load.put(lower.id, (x, 0, 0), lower.sides_cm, counts)
    name = "-".join(filter(None, (f"tiers-{seed}-{containers}x{pairs}", extra)))
    return planted(name, rng, code, [load] * containers)


def _add_pair(
    rng: random.Random, load: Load, start: int, room: tuple[int, int, int], extra: str, number: int
) -> int:
    """Towers in one or two rows, of which the second may be turned. Returns their length."""
    (length, width, height), band = room, int(extra == "clearance")
    along = length // max(1, round(length / rng.uniform(105, 150))) - rng.randint(0, 2)
    rows = [(0, along, rng.randint(205, 230))]
    if rng.random() < 0.7:
        across = rng.randint(105, width // 2)
        rows = [(0, along, across), (across, along, across)]
        if rng.random() < 0.4 and along < width - 85:
            across = min(along, width - along) - rng.randint(0, 8)
            rows = [(0, along, across), (across, across, along)]
    _, dx, dy = rows[0]
    # How many lie side by side in the lower tier and in the upper one.
    below, above = (1, 1) if band else rng.choice(((1, 1), (1, 1), (1, 1), (2, 1), (1, 2)))
    support, lean = rng.uniform(0.81, 0.95), rng.choice((0, 1, rng.random(), rng.random()))
    top = dx - 2 * band, (dy - 2 * band) // above
    base = (
        math.ceil(top[0] * support**lean),
        math.ceil(top[1] * above * support ** (1 - lean) / below),
    )
    base = base[0], min(base[1], (dy - 2 * band) // below)
    low = rng.randint(height * 2 // 5, height * 3 // 5)
    high, weight = rng.randint(height - low - 30, height - low - 6), rng.randint(100, 250)
    both: dict[str, Any] = {"stop": number * (extra == "stops"), "clearance_cm": band}
    limits: list[dict[str, Any]] = [{}, {"max_base_height_cm": 0}, {"max_load_kg": 2 * weight}]
    strength = rng.choice(limits)
    if extra == "pressure":
        strength = {"max_pressure_kg_cm2": (1.1 * weight / math.prod(top),)}
    heavy = {"weight_kg": rng.randint(550, 800) // below}
    lower = load.add_line(f"lower-{number}", (*base, low), **heavy, **strength, **both)
    upper = load.add_line(
        f"upper-{number}", (*top, high), weight_kg=weight // above, max_load_kg=0, **both
    )
    first = len(load.placements)
    for y, pitch, span in rows:
        for x in range(start, start + length - pitch + 1, pitch):
            middle, is_turned = (x + pitch / 2, y + span / 2), (pitch, span) != (dx, dy)
            _put_centred(load, lower, (*middle, 0), (*base, low), below, is_turned)
            if extra != "fewer-above" or rng.random() < 0.85:
                _put_centred(load, upper, (*middle, low), (*top, high), above, is_turned)
    load.placements[first:] = sorted(load.placements[first:], key=lambda p: (p.z_cm, p.x_cm))
    return max(length // pitch * pitch for _, pitch, _ in rows)


def _put_centred(
    load: Load, name: str, at: Triple, box: Triple, count: int, is_turned: bool
) -> None:
    (dx, dy), (nx, ny) = (pair[::-1] if is_turned else pair for pair in (box[:2], (1, count)))
    corner = at[0] - nx * dx / 2, at[1] - ny * dy / 2, at[2]
    load.put(name, corner, (dx, dy, box[2]), (int(nx), int(ny), 1))
