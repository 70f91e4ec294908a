"""Air bags, dunnage and blocking for the voids beside and within the load."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from stowline.model.practice import REACH_CM
from stowline.survey.securing.faces import WALL
from stowline.survey.securing.forces import (
    KN_PER_KG,
    SIDE_WALL_SHARE,
    TO_LEFT,
    TO_NOSE,
    TO_RIGHT,
    Direction,
    accelerations,
)
from stowline.survey.securing.jobs import Job, Kind, is_wide
from stowline.survey.securing.timing import bounding_step, first_to_close
from stowline.survey.securing.voids import Void, bounds
from stowline.survey.securing.wording import (
    Advice,
    heights,
    instruction,
    joined,
    kilonewtons,
    side,
    span,
    stretch,
)
from stowline.verify.grids import X, Y, Z
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.practice.floor import heaviest_metre

# An air bag needs a gap this wide, and a face this high.
_NARROWEST_BAG_CM, _LOWEST_BAG_CM = 10, 40
_WALLS = {TO_NOSE: "at the nose", TO_LEFT: "along the left wall", TO_RIGHT: "along the right wall"}


def filling(loaded: LoadedContainer, job: Job) -> Advice:
    voids = job.voids
    low, high = bounds(voids)
    step, last = first_to_close(loaded.boxes, voids), max(map(bounding_step, voids))
    force = max(_force_kn(loaded, some) for some in _by_direction(voids))
    gaps = [void.gap for void in voids]
    is_one = len(job.runs) == 1 and len(_places(job)) == 1 and max(gaps) - min(gaps) < 1
    size = f"{span(min(gaps), max(gaps))} {'wide' if voids[0].direction.axis == Y else 'long'}"
    what = f"{'gap' if is_one else 'gaps'} {joined(_places(job))}"
    if voids[0].direction.axis == X:
        what += side(loaded.offer, low, high)
    where = f"{size}, {stretch(low, high)}, {heights(low, high)}"
    is_blocked = job.kind == Kind.BLOCK_ACROSS
    if last > step:
        going_on = f"Go on as the cargo goes in, up to step {last}."
    elif job.kind != Kind.FILL_AT_DOOR and _is_hidden(loaded, voids, step):
        going_on = "Do it as the cargo goes in."
    else:
        going_on = ""
    spreading, warning = _on_side_wall(loaded, voids, step)
    securing = instruction(
        "brace" if is_blocked else "fill",
        step,
        (low, high),
        force,
        f"{'Brace across' if is_blocked else 'Fill'} the {what}: {where}.",
        _means(loaded, job, force),
        spreading,
        going_on,
    )
    return Advice(securing, warning)


def _places(job: Job) -> list[str]:
    if job.kind == Kind.FILL_AT_DOOR:
        return ["at the doors"]
    inner = "between the rows" if job.kind == Kind.FILL_ALONG else "within the load"
    return sorted({_WALLS[void.direction] if void.meets == WALL else inner for void in job.voids})


def _is_hidden(loaded: LoadedContainer, voids: Sequence[Void], step: int) -> bool:
    """Whether the step's own cargo takes some of the voids out of reach."""
    return (
        bool(loaded.boxes.high[X][step - 1] - min(void.low[X] for void in voids) > 1.5 * REACH_CM)
        or voids[0].direction.axis == X
    )


def _by_direction(voids: Sequence[Void]) -> list[list[Void]]:
    sorts: dict[Direction, list[Void]] = defaultdict(list)
    for void in voids:
        sorts[void.direction].append(void)
    return list(sorts.values())


def _force_kn(loaded: LoadedContainer, voids: Sequence[Void]) -> float:
    """Voids in line pass the same push on, so no more than the whole cargo presses on them."""
    kg = min(sum(void.kg for void in voids), loaded.cargo_kg)
    return accelerations(loaded.rules.journey, voids[0].direction).sliding_kn(kg)


def _means(loaded: LoadedContainer, job: Job, force: float) -> str:
    holding = f", to hold {kilonewtons(force)}" if force else ""
    if job.kind == Kind.BLOCK_ACROSS:
        return f"Use empty pallets, or timber struts against boards{holding}."
    if job.kind == Kind.FILL_AT_DOOR:
        return f"Use timber or empty pallets, and no air bags{holding}."
    voids = job.voids
    bagged = [void for void in voids if void.gap >= _NARROWEST_BAG_CM and not is_wide(void)]
    low, high = bounds(bagged or voids)
    if not bagged or high[Z] - low[Z] < _LOWEST_BAG_CM:
        stuff = (
            "boards or folded cardboard"
            if max(v.gap for v in voids) < _NARROWEST_BAG_CM
            else "timber or empty pallets"
        )
        return f"Use {stuff}{holding}."
    load = max(_bag_load_kn(loaded, some) for some in _by_direction(bagged))
    bearing = f" that bears {kilonewtons(load)}" if load else ""
    others = [
        *(["boards in the narrowest"] if min(v.gap for v in voids) < _NARROWEST_BAG_CM else []),
        *(["empty pallets in the widest"] if any(map(is_wide, voids)) else []),
    ]
    return f"Use {joined([f'an air bag{bearing} for each metre', *others])}."


def _bag_load_kn(loaded: LoadedContainer, voids: Sequence[Void]) -> float:
    """On the hardest pressed metre. Of voids in line, the bag in each bears only its own."""
    direction, size = voids[0].direction, loaded.boxes.size
    coefficients = accelerations(loaded.rules.journey, direction)
    sideways = Y - direction.axis
    rows = [
        (
            void.low[sideways],
            void.high[sideways],
            coefficients.air_bag_kn(
                void.kg, size[direction.axis, void.placement], void.high[Z] - void.low[Z]
            ),
        )
        for void in voids
    ]
    start, end, load = np.array(rows).T
    if direction.axis == X:
        # Walls are laid side by side, as each has its own bags.
        wall = np.array([void.face // REACH_CM for void in voids])
        start, end = (ends + wall * (loaded.offer.width_cm + 100) for ends in (start, end))
    return max(heaviest_metre(start, end, load)[1], 0.0)


def _on_side_wall(loaded: LoadedContainer, voids: Sequence[Void], step: int) -> tuple[str, str]:
    """A side wall bears its load only if that is spread. Gives a sentence, or else a warning."""
    offer = loaded.offer
    at_wall = [void for void in voids if void.direction.axis == Y and void.meets == WALL]
    if not (at_wall and offer.max_payload_kg):
        return "", ""
    force = max(_force_kn(loaded, some) for some in _by_direction(at_wall))
    needed = offer.length_cm * force / (SIDE_WALL_SHARE * offer.max_payload_kg * KN_PER_KG)
    low, high = bounds(at_wall)
    if needed <= 1.1 * (high[X] - low[X]):
        return "", ""
    return f"Spread it over {needed:,.0f} cm of the wall with beams.", ""
