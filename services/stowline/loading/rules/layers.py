"""max_layers: how many boxes of one line stand directly on one another."""

from stowline.geometry.cuboids import rests_on
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State


@subroutine
def keeps_layers(problem: Problem, state: State) -> bool:
    """Also notes the trial's tallest pile, which then stands for all of its piles."""
    count = state.totals[0].placed
    trial = state.placed[count]
    block, under = problem.blocks[trial.block], 0
    for i in range(count):
        other = state.placed[i]
        if rests_on(trial, other) and other.line == trial.line:
            under = max(under, other.layers)
    trial.layers = under + block.counts[Z]
    return bool(trial.layers <= problem.lines[block.line].max_layers)
