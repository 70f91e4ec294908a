"""The handling rules, as the search keeps them while it builds. One module is one rule.

Each function judges the trial: the block positioned after the last placed one. Where any of these
rules is in use, every block is a simple one. Limits on where a line may stand, and on how
high it piles on itself, need no check here, since they are built into the candidates.
"""

from stowline.geometry.cuboids import is_above
from stowline.jit.compiled import subroutine
from stowline.loading.rules import clearance, crush, groups, layers, pressure, separation
from stowline.loading.rules.sequence import keeps_sequence
from stowline.loading.rules.stacking import keeps_stacking
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def passes_quick_rules(problem: Problem, state: State, scratch: Scratch) -> bool:
    """The checks that often fail and fail fast, made before a block is scored."""
    setting = problem.setting
    return (not setting.grouped or groups.keeps_groups(problem, state)) and (
        not setting.sequenced or keeps_sequence(problem, state, scratch)
    )


@subroutine
def passes_costly_rules(problem: Problem, state: State, scratch: Scratch) -> bool:
    """The dearer checks, made only for a block that scores well enough."""
    setting = problem.setting
    scratch.notes.work += 20 + 4 * state.totals[0].placed
    if setting.stacking and not keeps_stacking(problem, state):
        return False
    if (setting.crushable or setting.pressured or setting.layered) and _is_covered(state):
        return False
    return (
        (not setting.layered or layers.keeps_layers(problem, state))
        and (not setting.pressured or pressure.keeps_pressure(problem, state))
        and (not setting.has_clearance or clearance.keeps_support(problem, state, scratch))
        and (not setting.crushable or crush.pass_weight_down(problem, state, scratch, False))
    )


@subroutine
def record_rules(problem: Problem, state: State, scratch: Scratch) -> None:
    """Note what the trial, now chosen, means for the blocks to come."""
    setting = problem.setting
    if setting.layered:
        layers.keeps_layers(problem, state)
    if setting.pressured:
        pressure.keeps_pressure(problem, state)
    if setting.crushable:
        crush.pass_weight_down(problem, state, scratch, True)
    if setting.separated:
        separation.record_separation(problem, state)
    if setting.grouped:
        groups.record_groups(problem, state)


@subroutine
def _is_covered(state: State) -> bool:
    """Weights are summed from the floor up, so nothing is tucked under a block already placed."""
    count = state.totals[0].placed
    covered = False
    for i in range(count):
        covered |= is_above(state.placed[i], state.placed[count])
    return covered
