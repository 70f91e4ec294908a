"""lot and stop: no box is in the way of one that is loaded later or delivered earlier."""

from stowline.geometry.cuboids import in_the_way
from stowline.geometry.pairs import must_be_deeper
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def _obstructs(problem: Problem, a: Record, b: Record) -> bool:
    if in_the_way(a, b):
        return must_be_deeper(problem.lines[a.line], problem.lines[b.line])
    return in_the_way(b, a) and must_be_deeper(problem.lines[b.line], problem.lines[a.line])


@subroutine
def keeps_sequence(problem: Problem, state: State, scratch: Scratch) -> bool:
    count, notes = state.totals[0].placed, scratch.notes
    trial = state.placed[count]
    if notes.last_blocker < count and _obstructs(problem, trial, state.placed[notes.last_blocker]):
        return False
    for i in range(count - 1, -1, -1):
        notes.work += 3
        if _obstructs(problem, trial, state.placed[i]):
            notes.last_blocker = i
            return False
    return True
