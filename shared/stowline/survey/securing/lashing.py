"""Top-over lashings, for tall thin piles and for pieces that stand alone."""

from collections.abc import Sequence
from math import ceil

from stowline.model.practice import TALL_CM
from stowline.survey.securing.faces import WALL
from stowline.survey.securing.forces import (
    LASHING_POINT_KN,
    PRE_TENSION_KN,
    TO_LEFT,
    TO_RIGHT,
    accelerations,
)
from stowline.survey.securing.jobs import is_wide, runs_along
from stowline.survey.securing.timing import first_to_close
from stowline.survey.securing.voids import Void, bounds
from stowline.survey.securing.wording import Advice, instruction, kilonewtons, side, stretch
from stowline.verify.grids import TOLERANCE_CM, X, Y, Z
from stowline.verify.loaded_container import LoadedContainer

# Our assumption. Containers differ.
_POINTS_APART_CM = 100
_ON_A_POINT = int(LASHING_POINT_KN // PRE_TENSION_KN)


def lashings(loaded: LoadedContainer, voids: list[Void]) -> tuple[list[Advice], list[Void]]:
    """The lashings, and the voids that still need something else."""
    advice = []
    open_sides = [void for void in voids if void.direction.axis == Y and is_wide(void)]
    for run in runs_along(open_sides):
        if found := _lashing(loaded, run):
            advice.append(found)
            held = set(run)
            voids = [void for void in voids if void not in held]
    return advice, voids


def _lashing(loaded: LoadedContainer, run: Sequence[Void]) -> Advice | None:
    """None where blocking serves better, or the lashing points would not bear enough straps."""
    boxes = loaded.boxes
    (start, _, bottom), (end, _, top) = bounds(run)
    members = sorted({void.placement for void in run})
    sides = [[void for void in run if void.direction == way] for way in (TO_LEFT, TO_RIGHT)]
    # A strap presses only on the highest cargo under it.
    under = (boxes.low[X] < end - TOLERANCE_CM) & (boxes.high[X] > start + TOLERANCE_CM)
    if any(void.meets != WALL for void in run) or boxes.high[Z][under].max() > top + TOLERANCE_CM:
        return None
    across = accelerations(loaded.rules.journey, TO_LEFT)
    base, height = float(boxes.size[Y][members].min()), top - bottom
    is_tall = height >= TALL_CM and height > 2.5 * base
    is_alone = all(sides) and bottom < TOLERANCE_CM
    if not (is_tall or is_alone):
        return None
    kg = max(sum(void.kg for void in some) for some in sides)
    pairs = ceil((end - start) / _POINTS_APART_CM)
    rows = ceil((end - start) / max(float(boxes.size[X][members].min()), _POINTS_APART_CM))
    number = max(2, rows, across.lashings(kg, base, height))
    if number > _ON_A_POINT * max(2, pairs):
        return None
    low = start, float(boxes.low[Y][members].min()), bottom
    high = end, float(boxes.high[Y][members].max()), top
    force = across.sliding_kn(kg)
    step, last = first_to_close(boxes, run), members[-1] + 1
    what = "tall pile" if is_tall else "cargo"
    holding = f", to hold {kilonewtons(force)}" if force else ""
    return Advice(
        instruction(
            "lash",
            step,
            (low, high),
            force,
            f"Lash down the {what}{side(loaded.offer, low, high)}, {stretch(low, high)}.",
            f"Pass {number} straps over the top, on edge boards, each tightened to "
            f"{PRE_TENSION_KN:g} kN{holding}.",
            f"Hook at most {_ON_A_POINT} to a floor lashing point, before cargo hides it.",
            f"Go on as the cargo goes in, up to step {last}." * (last > step),
        )
    )
