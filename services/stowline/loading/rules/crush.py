"""max_load_kg: a box passes its weight and its load to those under it, by contact area."""

import numpy as np

from stowline.geometry.cuboids import rests_on
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.rules.supported_area import list_contacts, measure_supported_area
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def pass_weight_down(problem: Problem, state: State, scratch: Scratch, for_good: bool) -> bool:
    """Whether every box under the trial bears its share. With `for_good`, the shares are kept."""
    totals, reached = state.totals[0], scratch.marks[0]
    trial = state.placed[totals.placed]
    line = problem.lines[trial.line]
    trial.bears = line.max_load < np.inf
    for i in range(totals.placed):
        reached[i] = False
        trial.bears |= state.placed[i].bears and rests_on(trial, state.placed[i])
    if not trial.bears:
        return True
    piles = measure_supported_area(problem, state, scratch)
    if piles == 0:
        return False
    for pile in range(trial.first_pile, trial.first_pile + piles):
        scratch.added_load[pile] = problem.blocks[trial.block].counts[Z] * line.weight
    _share_out(problem, state, scratch, totals.placed)
    # What a block rests on was always placed before it.
    for i in range(totals.placed - 1, -1, -1):
        if reached[i]:
            if not _bears_added(problem, state, scratch, state.placed[i], for_good):
                return False
            _share_out(problem, state, scratch, i)
    if for_good:
        totals.piles += piles
    return True


@subroutine
def _bears_added(
    problem: Problem, state: State, scratch: Scratch, placed: Record, for_good: bool
) -> bool:
    counts, line = problem.blocks[placed.block].counts, problem.lines[placed.line]
    limit = line.max_load - (counts[Z] - 1) * line.weight + WEIGHT_TOLERANCE_KG
    scratch.notes.work += 2 * counts[X] * counts[Y]
    for pile in range(placed.first_pile, placed.first_pile + counts[X] * counts[Y]):
        load = state.piles[pile].load + scratch.added_load[pile]
        if for_good:
            state.piles[pile].load = load
        elif load > limit:
            return False
    return True


@subroutine
def _share_out(problem: Problem, state: State, scratch: Scratch, number: int) -> None:
    upper, added, reached = state.placed[number], scratch.added_load, scratch.marks[0]
    if upper.low[Z] == 0:
        return
    upper_row = problem.blocks[upper.block].counts[Y]
    scratch.notes.work += number
    for under in range(number):
        lower = state.placed[under]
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
                share = x.length * y.length / state.piles[source].supported_area
                added[lower.first_pile + x.lower * counts[Y] + y.lower] += share * added[source]
