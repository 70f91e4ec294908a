"""Regrouping: emptying the least used container into a few others, until it can shrink or go."""

from stowline.protocols import PatternTask
from stowline.selection.problem.solution import (
    PatternUse,
    Solution,
    boxes_in,
    left_by,
    mix_in,
    take_one,
    utilisation,
)
from stowline.selection.state.context import Context
from stowline.selection.state.pattern_source import sequential_task


class Regrouping:
    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.regrouping
        self._tightest = context.incumbent.best

    @property
    def tightest(self) -> Solution:
        """As good as the incumbent, with its emptiest container as empty as has been found."""
        if (best := self._context.incumbent.best).rank < self._tightest.rank:
            self._tightest = best
        return self._tightest

    def iterate(self) -> None:
        context = self._context
        patterns, incumbent = context.patterns, context.incumbent
        effort = patterns.effort_per_pattern(self._tuning.share_of_effort * context.rng.random())
        choices = [self._choose(self.tightest) for _ in range(patterns.tasks_per_call(effort))]
        tasks = [self._task(chosen, others, effort) for chosen, others in choices]
        for (_, others), uses in zip(choices, patterns.fill_each(tasks), strict=True):
            leaves_the_same = (left_by(others + uses, incumbent.loaded) == 0).all()
            if leaves_the_same and (solution := incumbent.submit(others + uses)):
                self._tightest = min(solution, self._tightest, key=self._looseness)

    def _task(
        self, chosen: list[PatternUse], others: list[PatternUse], effort: float
    ) -> PatternTask:
        context, problem, costs = self._context, self._context.problem, self._context.problem.costs
        boxes = boxes_in(chosen, len(problem.demand))
        values = problem.values_by_bulk(context.rng.choice(self._tuning.value_exponents))
        order = [(use.offer, 1) for use in chosen]
        available = costs.available_after(mix_in(others))
        if cheaper := context.mixes.under(boxes, available, costs.of(mix_in(chosen))):
            fill, roomiest = cheaper[0]
            if context.rng.random() < (1 - fill) * self._tuning.boldness:
                order = problem.largest_first(roomiest)
        return sequential_task(order, boxes, values, effort, context.draw_seed())

    def _looseness(self, solution: Solution) -> tuple[int, float]:
        return solution.cost, min(map(self._volume_used, solution.uses))

    def _volume_used(self, use: PatternUse) -> float:
        instance = self._context.problem.instance
        return utilisation(instance, use) * float(instance.volumes[use.offer])

    def _choose(self, solution: Solution) -> tuple[list[PatternUse], list[PatternUse]]:
        """A few single containers, the emptiest last, and all the others."""
        rng, tuning = self._context.rng, self._tuning
        others, chosen = sorted(solution.uses, key=self._volume_used), list[PatternUse]()
        for _ in range(min(solution.containers, rng.choice(tuning.chosen_counts))):
            place = int(len(others) * rng.random() ** tuning.emptier_bias) if chosen else 0
            chosen.insert(0, take_one(others, place))
        return chosen, others
