"""separate and imdg_class: the first box of a line shuts out the lines that clash with it."""

from stowline.geometry.manifest import NO_GROUP
from stowline.jit.compiled import subroutine
from stowline.loading.stock import lower_stock
from stowline.loading.tables import Problem, Stow


@subroutine
def record_separation(problem: Problem, stow: Stow) -> None:
    number = stow.placed[stow.tally[0].placed].line
    line = problem.lines[number]
    if line.conflict == 0 or stow.left[number] < problem.stock[number].boxes:
        return
    for other in range(len(problem.lines)):
        if (
            stow.left[other] > 0
            and other != number
            and problem.clashes[line.conflict, problem.lines[other].conflict]
            and (line.group == NO_GROUP or line.group != problem.lines[other].group)
        ):
            lower_stock(problem, stow, other, 0)
