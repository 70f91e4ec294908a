"""The style of a search that lays a level tier on the floor, and bridges its gaps with the next."""

import random

import numpy as np

from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Record, Records
from stowline.parameters.loading import Bridging
from stowline.protocols import LoadJob


def apply_bridging_style(
    job: LoadJob, lines: Records, orientations: Records, setting: Record, tuning: Bridging
) -> None:
    """On top of the seed's own style, for some seeds. Other rules keep their end to build from."""
    if not (job.seed and setting["supported"]):
        return
    rng = random.Random(f"tiers {job.seed}")
    if rng.random() >= tuning.chance:
        return
    sides, inside = orientations["sides"], setting["inside"]
    tier = _level_of_most_boxes(job, orientations, inside, tuning)
    stands_on_it = (sides[:, Z] <= inside[Z] - tier) & (
        lines["max_base_height"][orientations["line"]] >= tier
    )
    if not (tier and stands_on_it.any()):
        return
    if not setting["sequenced"]:
        setting["pull"][Z] = tuning.floor_pull
    if setting["from_near"][X] and rng.random() < tuning.one_end_chance:
        setting["from_far"][X] = False
    setting["from_far"][Y] = rng.random() >= tuning.one_side_chance
    free_share = 1 - max(setting["min_support"], *setting["min_side_support"])
    if free_share > 0:
        side, span = int(sides[stands_on_it, :Z].max()), setting["span"]
        setting["bridges"], span["side"], span["bare_area"] = True, side, free_share * side**2
        span["widest_gap"] = np.sqrt(span["bare_area"])
        if rng.random() < tuning.inset_chance:
            spare = _spare_width(sides[sides[:, Z] == tier, Y], int(inside[Y]))
            inset = min(spare, 2 * free_share * side) * rng.random()
            setting["floor_inset"] = np.array(rng.choice(((0.5, 0.5), (0.0, 1.0)))) * inset


def _level_of_most_boxes(
    job: LoadJob, orientations: Records, inside: Records, tuning: Bridging
) -> int:
    """The greatest height, short of the roof, whose boxes cover much of the floor. 0 if none."""
    sides = orientations["sides"]
    # A box that can be turned has one height twice.
    _, first = np.unique(orientations["line"].astype(int) * 2**32 + sides[:, Z], return_index=True)
    sides, boxes = sides[first], job.quantities[orientations["line"][first]]
    heights, which = np.unique(sides[:, Z], return_inverse=True)
    covered = np.bincount(which, boxes * sides[:, :Z].prod(axis=1, dtype=float))
    is_tier = covered >= tuning.least_level_share * inside[:Z].prod(dtype=float)
    return int(heights[is_tier & (heights + heights[0] <= inside[Z])].max(initial=0))


def _spare_width(widths: Records, inside: int) -> int:
    """What the widest row of boxes of up to two of these widths leaves."""
    widths = np.unique(widths)[-4:].tolist()
    return int(
        min((inside - n * a) % b for a in widths for b in widths for n in range(inside // a + 1))
    )
