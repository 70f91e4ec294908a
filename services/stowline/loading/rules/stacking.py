"""stack_index, lighter_on_heavier, max_load_kg 0 and practice: which line may rest on which."""

from stowline.geometry.cuboids import is_above
from stowline.geometry.pairs import may_rest_on
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State


@subroutine
def keeps_stacking(problem: Problem, state: State) -> bool:
    setting, count = problem.setting, state.totals[0].placed
    for i in range(count):
        upper, lower = state.placed[count], state.placed[i]
        if upper.low[Z] < lower.low[Z]:
            upper, lower = lower, upper
        if (
            (setting.gaps_excuse_nothing or upper.low[Z] == lower.high[Z])
            and is_above(upper, lower)
            and not may_rest_on(
                problem.lines[upper.line], problem.lines[lower.line], setting.lighter_on_heavier
            )
        ):
            return False
    return True
