"""max_pressure_kg_cm2: what the boxes over any point of a top add up to."""

import numpy as np

from stowline.geometry.cuboids import is_above
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables import Problem, Stow

_TOLERANCE = 1e-10


@subroutine
def keeps_pressure(problem: Problem, stow: Stow) -> bool:
    """Also notes what may still go over the trial: the least to spare anywhere under it."""
    count = stow.tally[0].placed
    trial = stow.placed[count]
    block, spare = problem.blocks[trial.block], np.inf
    stance = problem.stances[block.stance]
    for i in range(count):
        if is_above(trial, stow.placed[i]):
            spare = min(spare, stow.placed[i].spare_pressure)
    spare -= block.counts[Z] * stance.pressure
    own_spare = stance.max_pressure - (block.counts[Z] - 1) * stance.pressure
    trial.spare_pressure = min(spare, own_spare)
    return bool(spare >= -_TOLERANCE)
