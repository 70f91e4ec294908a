"""separate and imdg_class: the first box of a line shuts out the lines that conflict with it."""

from stowline.geometry.lines import NO_GROUP
from stowline.jit.compiled import subroutine
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State
from stowline.loading.tables.stock import lower_stock


@subroutine
def record_separation(problem: Problem, state: State) -> None:
    number = state.placed[state.totals[0].placed].line
    line = problem.lines[number]
    if line.conflict_class == 0 or state.left[number] < problem.stock[number].boxes:
        return
    for other in range(len(problem.lines)):
        if (
            state.left[other] > 0
            and other != number
            and problem.conflicts[line.conflict_class, problem.lines[other].conflict_class]
            and (line.group == NO_GROUP or line.group != problem.lines[other].group)
        ):
            lower_stock(problem, state, other, 0)
