"""max_pressure_kg_cm2: what the boxes over any point of a top add up to."""

import numpy as np

from stowline.geometry.cuboids import is_above
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State

_TOLERANCE = 1e-10


@subroutine
def keeps_pressure(problem: Problem, state: State) -> bool:
    """Also notes what may still go over the trial: the least to spare anywhere under it."""
    count = state.totals[0].placed
    trial = state.placed[count]
    block, spare = problem.blocks[trial.block], np.inf
    orientation = problem.orientations[block.orientation]
    for i in range(count):
        if is_above(trial, state.placed[i]):
            spare = min(spare, state.placed[i].spare_pressure)
    spare -= block.counts[Z] * orientation.pressure
    own_spare = orientation.max_pressure - (block.counts[Z] - 1) * orientation.pressure
    trial.spare_pressure = min(spare, own_spare)
    return bool(spare >= -_TOLERANCE)
