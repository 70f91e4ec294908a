"""clearance_cm: it is packed like cargo, but it holds nothing up."""

from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.loading.rules.supported_area import measure_supported_area
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def keeps_support(problem: Problem, state: State, scratch: Scratch) -> bool:
    """A box that rests on some share of its base also does on that share of each side."""
    setting, trial = problem.setting, state.placed[state.totals[0].placed]
    block, clearance = problem.blocks[trial.block], problem.lines[trial.line].clearance
    if trial.low[Z] == 0 or not setting.supported:
        return True
    share = max(setting.min_support, setting.min_side_support[X], setting.min_side_support[Y])
    needed = share * float(block.box[X] - 2 * clearance) * (block.box[Y] - 2 * clearance)
    piles = measure_supported_area(problem, state, scratch)
    for i in range(piles):
        if state.piles[trial.first_pile + i].supported_area < needed * (1 - 1e-12):
            return False
    return piles > 0
