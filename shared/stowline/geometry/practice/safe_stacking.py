"""The two rows of good practice that every plan keeps: stacking and headroom."""

import math

import numpy as np

from stowline.geometry.ticks import Z, side_ticks, ticks_covering
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.model import CargoLine
from stowline.model.practice import FORKLIFT_KG, HAND_KG, HEADROOM_CM, HEAVIER_FACTOR
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE, Bools, Ints

# Forgive the rounding in weights and densities that are equal on paper.
_TOLERANCE_KG, _TOLERANCE = 1e-6, 1e-7


def note_practice(lines: Records, cargo: tuple[CargoLine, ...]) -> None:
    """Fill the columns of the line table that good practice reads."""
    volumes = [math.prod(map(side_ticks, line.sides_cm), start=1.0) for line in cargo]
    lines["density"] = lines["weight"] / volumes
    # The booking's own word on what a box bears comes first.
    is_bound = [
        line.weight_kg is not None and line.max_load_kg is None and not line.max_pressure_kg_cm2
        for line in cargo
    ]
    heaviest = HEAVIER_FACTOR * lines["weight"] + _TOLERANCE_KG
    lines["heaviest_on_top"] = np.where(is_bound, heaviest, math.inf)
    lines["headroom"] = (lines["weight"] > FORKLIFT_KG) * ticks_covering(HEADROOM_CM)


@subroutine
def too_heavy_for(upper: Record, lower: Record) -> Record:
    """Whether a box of one line may not rest on one of the other. It takes arrays of lines too."""
    is_denser = upper["density"] > lower["density"] * (1 + _TOLERANCE)
    return (
        (upper["weight"] > lower["heaviest_on_top"])
        & ((upper["weight"] > HAND_KG) | is_denser)
        & ((upper["stack_index"] == 0) | (lower["stack_index"] == 0))
    )


def too_heavy_pairs(lines: Records) -> Bools | None:
    """[upper, lower]: the pairs of these lines that practice forbids. None if there is none."""
    if lines["weight"].max(initial=0) <= lines["heaviest_on_top"].min(initial=math.inf):
        return None
    pairs = np.asarray(too_heavy_for(lines[:, None], lines))
    return pairs if pairs.any() else None


def height_needed(lines: Records, rows: Ints) -> int:
    """The lowest roof that these placements may have."""
    tops = rows[:, CORNER][:, Z] + rows[:, BOX][:, Z] * rows[:, COUNTS][:, Z]
    is_raised = tops > rows[:, BOX][:, Z]
    return int((tops + is_raised * lines["headroom"][rows[:, LINE]]).max(initial=0))
