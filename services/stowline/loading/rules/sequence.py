"""lot and stop: no box is in the way of one that is loaded later or delivered earlier."""

from stowline.geometry.cuboids import in_the_way
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.tables import Problem, Scratch, Stow


@subroutine
def _must_be_deeper(a: Record, b: Record) -> bool:
    return bool((0 < a.lot < b.lot) | (a.stop > b.stop > 0))


@subroutine
def _clash(problem: Problem, a: Record, b: Record) -> bool:
    if in_the_way(a, b):
        return _must_be_deeper(problem.lines[a.line], problem.lines[b.line])
    return in_the_way(b, a) and _must_be_deeper(problem.lines[b.line], problem.lines[a.line])


@subroutine
def keeps_sequence(problem: Problem, stow: Stow, scratch: Scratch) -> bool:
    count, notes = stow.tally[0].placed, scratch.notes
    trial = stow.placed[count]
    if notes.last_blocker < count and _clash(problem, trial, stow.placed[notes.last_blocker]):
        return False
    for i in range(count - 1, -1, -1):
        notes.work += 3
        if _clash(problem, trial, stow.placed[i]):
            notes.last_blocker = i
            return False
    return True
