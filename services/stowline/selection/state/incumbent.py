"""The best solution so far."""

from collections.abc import Callable

from stowline.protocols.messages import Ints
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse, Solution, mix_in


class Incumbent:
    def __init__(self, problem: Problem, on_better: Callable[[Solution], None]) -> None:
        self._problem, self._on_better = problem, on_better
        self._best, self._improvements = problem.solution([]), 0
        self._sufficient: set[Mix] = set()

    @property
    def best(self) -> Solution:
        return self._best

    @property
    def loaded(self) -> Ints:
        """Its boxes of each line."""
        return self._problem.demand - self._best.left

    @property
    def improvements(self) -> int:
        return self._improvements

    @property
    def sufficient_mixes(self) -> frozenset[Mix]:
        """The mixes of all the submitted solutions that loaded everything."""
        return frozenset(self._sufficient)

    def submit(self, uses: list[PatternUse]) -> Solution | None:
        """Keep these patterns if they beat the best. None where they are no valid solution."""
        problem, mix = self._problem, mix_in(uses)
        solution = problem.solution(uses)
        if min(problem.costs.available_after(mix)) < 0 or solution.left.min() < 0:
            return None
        if not solution.left.any():
            self._sufficient.add(mix)
        elif len(problem.broken_sets(solution.left)):
            return None
        if solution.rank < self._best.rank:
            self._best, self._improvements = solution, self._improvements + 1
            self._on_better(solution)
        return solution

    def set_aside(self) -> None:
        """Start again with nothing loaded, so that a named selector's plan is its own."""
        self._best = self._problem.solution([])

    def fall_back_on(self, solution: Solution) -> None:
        """Take a solution that was set aside, unless the best is as good."""
        self._best = min(self._best, solution, key=lambda each: each.rank)
