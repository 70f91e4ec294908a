"""The style of a search that arranges a container's cargo for the crew."""

import random
from typing import TypeVar

import numpy as np

from stowline.geometry.cargo_space import CargoSpace
from stowline.geometry.lines import has_door_zone
from stowline.geometry.practice.demerits import rates_of, yardstick_for
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Record, Records
from stowline.model.practice import FORKLIFT_KG
from stowline.parameters import Parameters
from stowline.protocols import LoadJob

Choice = TypeVar("Choice")


def apply_crew_style(
    job: LoadJob,
    lines: Records,
    space: CargoSpace,
    stock: Records,
    setting: Record,
    parameters: Parameters,
) -> None:
    """On top of the seed's own style. Lots, stops and door zones keep their way of building."""
    tuning, rng = parameters.crew, random.Random(-job.seed)
    on_hand = lines[stock["boxes"] > 0]

    def draw(choices: tuple[Choice, ...]) -> Choice:
        return rng.choice(choices) if job.seed else choices[0]

    setting["yardstick"] = yardstick_for(space, lines, stock["boxes"])
    setting["rates"] = rates_of(parameters.demerits)
    nose_pull, floor_pull = draw(tuning.nose_pulls), draw(tuning.floor_pulls)
    both_ends = draw(tuning.both_ends)
    if not (setting["sequenced"] or has_door_zone(on_hand)):
        setting["pull"][X], setting["pull"][Z] = nose_pull, floor_pull
        setting["from_near"][X], setting["from_far"][X] = True, both_ends
    setting["from_far"][Y] = draw(tuning.both_sides)
    weights = np.maximum(lines["weight"] / max(on_hand["weight"].max(), 1e-9), 1e-4)
    stock["greedy_value"] *= weights ** draw(tuning.weight_exponents)
    setting["new_line_share"] = draw(tuning.new_line_shares)
    setting["stray_share"] = draw(tuning.stray_shares)
    setting["open_side_share"] = draw(tuning.open_side_shares)
    setting["out_of_reach_share"] = draw(tuning.out_of_reach_shares)
    setting["demerit_share"] = draw(tuning.demerit_shares)
    setting["wall_exponent"] = draw(tuning.wall_exponents)
    setting["overload_share"], setting["unfinished"] = tuning.overload_share, tuning.unfinished
    setting["spares_floor"] = (
        setting["yardstick"]["floor_binds"]
        and on_hand["weight"].max() > FORKLIFT_KG
        and job.seed % 2 == 1
    )
