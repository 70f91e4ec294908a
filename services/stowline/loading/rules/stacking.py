"""stack_index, lighter_on_heavier, max_load_kg 0 and practice: which line may rest on which."""

from stowline.geometry.cuboids import is_above
from stowline.geometry.practice.safe_stacking import too_heavy_for
from stowline.geometry.ticks import Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State


@subroutine
def _may_rest_on(setting: Record, upper: Record, lower: Record) -> bool:
    return not (
        lower.max_load == 0
        or 0 < upper.stack_index < lower.stack_index
        or (setting.lighter_on_heavier and upper.weight > lower.weight)
        or too_heavy_for(upper, lower)
    )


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
            and not _may_rest_on(setting, problem.lines[upper.line], problem.lines[lower.line])
        ):
            return False
    return True
