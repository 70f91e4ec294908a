"""max_layers: how many boxes of one line stand directly on one another."""

from stowline.geometry.cuboids import rests_on
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables import Problem, Stow


@subroutine
def keeps_layers(problem: Problem, stow: Stow) -> bool:
    """Also notes the trial's tallest pile, which then stands for all of its piles."""
    count = stow.tally[0].placed
    trial = stow.placed[count]
    block, under = problem.blocks[trial.block], 0
    for i in range(count):
        other = stow.placed[i]
        if rests_on(trial, other) and other.line == trial.line:
            under = max(under, other.layers)
    trial.layers = under + block.counts[Z]
    return bool(trial.layers <= problem.lines[block.line].max_layers)
