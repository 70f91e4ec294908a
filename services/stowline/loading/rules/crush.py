"""max_load_kg: a box passes its weight and its load to those under it, by contact area."""

import numpy as np

from stowline.geometry.cuboids import rests_on
from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.rules.footing import list_contacts, measure_footing
from stowline.loading.tables import Problem, Scratch, Stow


@subroutine
def pass_weight_down(problem: Problem, stow: Stow, scratch: Scratch, for_good: bool) -> bool:
    """Whether every box under the trial bears its share. With `for_good`, the shares are kept."""
    tally, reached = stow.tally[0], scratch.marks[0]
    trial = stow.placed[tally.placed]
    line = problem.lines[trial.line]
    trial.bears = line.max_load < np.inf
    for i in range(tally.placed):
        reached[i] = False
        trial.bears |= stow.placed[i].bears and rests_on(trial, stow.placed[i])
    if not trial.bears:
        return True
    piles = measure_footing(problem, stow, scratch)
    if piles == 0:
        return False
    for pile in range(trial.first_pile, trial.first_pile + piles):
        scratch.added_load[pile] = problem.blocks[trial.block].counts[Z] * line.weight
    _share_out(problem, stow, scratch, tally.placed)
    # What a block rests on was always placed before it.
    for i in range(tally.placed - 1, -1, -1):
        if reached[i]:
            if not _bears_added(problem, stow, scratch, stow.placed[i], for_good):
                return False
            _share_out(problem, stow, scratch, i)
    if for_good:
        tally.piles += piles
    return True


@subroutine
def _bears_added(
    problem: Problem, stow: Stow, scratch: Scratch, placed: Record, for_good: bool
) -> bool:
    counts, line = problem.blocks[placed.block].counts, problem.lines[placed.line]
    limit = line.max_load - (counts[Z] - 1) * line.weight + WEIGHT_TOLERANCE_KG
    scratch.notes.work += 2 * counts[X] * counts[Y]
    for pile in range(placed.first_pile, placed.first_pile + counts[X] * counts[Y]):
        load = stow.piles[pile].load + scratch.added_load[pile]
        if for_good:
            stow.piles[pile].load = load
        elif load > limit:
            return False
    return True


@subroutine
def _share_out(problem: Problem, stow: Stow, scratch: Scratch, number: int) -> None:
    upper, added, reached = stow.placed[number], scratch.added_load, scratch.marks[0]
    if upper.low[Z] == 0:
        return
    upper_row = problem.blocks[upper.block].counts[Y]
    scratch.notes.work += number
    for under in range(number):
        lower = stow.placed[under]
        if not (rests_on(upper, lower) and lower.bears):
            continue
        counts = problem.blocks[lower.block].counts
        if not reached[under]:
            reached[under] = True
            for pile in range(counts[X] * counts[Y]):
                added[lower.first_pile + pile] = 0.0
        along, across = list_contacts(problem, upper, lower, scratch)
        for i in range(along):
            for j in range(across):
                x, y = scratch.row_contacts[X, i], scratch.row_contacts[Y, j]
                source = upper.first_pile + x.upper * upper_row + y.upper
                share = x.length * y.length / stow.piles[source].footing
                added[lower.first_pile + x.lower * counts[Y] + y.lower] += share * added[source]
