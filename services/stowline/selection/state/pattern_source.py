"""How operators call the patterns service: it pays for each call, and pools the answers."""

from collections.abc import Sequence

import numpy as np

from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters.selection import Tasks
from stowline.protocols import Method, Pattern, Patterns, PatternTask, ProposeRequest
from stowline.protocols.messages import Floats, Ints
from stowline.selection.bounds.mixes import MixSearch
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse, uses_of
from stowline.selection.state.budget import Budget
from stowline.selection.state.incumbent import Incumbent
from stowline.selection.state.pattern_pool import PatternPool

_EFFORT_PER_CALL = 0.1


def sequential_task(
    order: Sequence[tuple[int, int]], boxes: Ints, values: Floats, effort: float, seed: int
) -> PatternTask:
    """To fill so many containers of each offer, one after another. Effort 0 is greedy."""
    return PatternTask(
        method=Method.SEQUENTIAL,
        offers=tuple(offer for offer, _ in order),
        counts=tuple(count for _, count in order),
        quantities=boxes,
        values=values,
        effort=effort,
        seed=seed,
    )


class PatternSource:
    def __init__(
        self,
        service: Patterns,
        problem: Problem,
        mixes: MixSearch,
        budget: Budget,
        incumbent: Incumbent,
        tuning: Tasks,
    ) -> None:
        self._service, self._problem, self._mixes = service, problem, mixes
        self._budget, self._incumbent, self._tuning = budget, incumbent, tuning
        self.pool = PatternPool(problem.instance)
        self._has_one_type = False
        # Of a pattern of the first plan. A beam passes its effort by about so much.
        self._greedy_effort = 0.0
        # In the answer to one task. An incumbent that leaves cargo may have far fewer.
        self._most_patterns = 0
        self._fruitless: set[tuple[int, bytes, bytes]] = set()

    @property
    def service(self) -> Patterns:
        """For a search of its own, on another booking."""
        return self._service

    def effort_per_pattern(self, share: float, boxes: float = 0.0) -> float:
        """A share of all effort so far, but no more than a container of so few boxes can use."""
        incumbent, tuning = self._incumbent, self._tuning
        boxes = max(boxes, incumbent.loaded.sum() / max(1, incumbent.best.containers))
        effort = min(share * self._budget.spent, tuning.effort_per_pair * boxes**2)
        return float(max(tuning.least_effort, effort))

    def whole_effort(self) -> float:
        """For one pattern that is to have all that is left."""
        return max(0.0, self._budget.remaining - 2 * self._greedy_effort - 1)

    def tasks_per_call(self, effort: float) -> int:
        tuning = self._tuning
        return max(1, min(tuning.most_tasks_per_call, int(tuning.effort_per_call / effort)))

    def propose(self, tasks: Sequence[PatternTask], effort: float) -> list[list[PatternUse]]:
        """Ask for patterns, where `effort` is about what they will take."""
        self._budget.spend(self._mixes.take_effort() + _EFFORT_PER_CALL)
        request = ProposeRequest(booking=self._problem.instance.booking, tasks=tuple(tasks))
        proposals = self._service.propose(request, self._budget.claim(effort)).proposals
        self._budget.spend(sum(proposal.effort for proposal in proposals))
        answers = [uses_of(proposal, len(self._problem.demand)) for proposal in proposals]
        for uses in answers:
            for use in uses:
                self.pool.add(use)
        return answers

    def fill_each(self, tasks: Sequence[PatternTask]) -> list[list[PatternUse]]:
        """Answer several sequential tasks in one call."""
        best = self._incumbent.best
        expected, seen = 0.0, self._most_patterns if best.left.any() else 0
        for task in tasks:
            containers = min(sum(task.counts), max(seen, best.containers + 1))
            expected += task.effort * containers
            expected += self._greedy_effort * min(containers, max(seen, len(best.uses) + 1))
        before = self._budget.spent
        answers = self.propose(tasks, expected)
        self._most_patterns = max(self._most_patterns, *map(len, answers), 0)
        if self._budget.is_waived and (patterns := sum(map(len, answers))):
            self._greedy_effort = self._greedy_effort or (self._budget.spent - before) / patterns
        return answers

    def fill(
        self,
        order: Sequence[tuple[int, int]],
        boxes: Ints,
        values: Floats,
        effort: float,
        seed: int,
    ) -> list[PatternUse]:
        return self.fill_each([sequential_task(order, boxes, values, effort, seed)])[0]

    def fill_one(self, offer: int, boxes: Ints, values: Floats) -> list[PatternUse]:
        """Fill one container greedily, unless none of these boxes would go in the last time."""
        if (attempt := _attempt(offer, boxes)) in self._fruitless:
            return []
        if not (uses := self.fill([(offer, 1)], boxes, values, 0.0, 0)):
            self._fruitless.add(attempt)
        return uses

    def top_up(self, pattern: Pattern, boxes: Ints, effort: float) -> PatternUse | None:
        """For a pattern made without the loader. None if it cannot keep the limits on balance."""
        task = PatternTask(
            method=Method.TOP_UP,
            pattern=pattern,
            quantities=boxes,
            values=self._problem.values,
            effort=effort,
        )
        return next(iter(self.propose([task], effort)[0]), None)

    def new_one_type_patterns(self) -> list[PatternUse]:
        """Patterns of one box type each. After the first call they are in the pool, and not new."""
        problem = self._problem
        if self._has_one_type or problem.instance.booking.search.loader != DEFAULT_LOADER:
            return []
        self._has_one_type = True
        task = PatternTask(
            # Unlike layers pay for their time only where one box type is all there is.
            method=Method.LAYERS if len(problem.demand) == 1 else Method.ONE_TYPE,
            offers=tuple(problem.costs.useful[: self._tuning.one_type_offers]),
            quantities=problem.demand,
            values=problem.values_by_bulk(1.0),
        )
        return self.propose([task], self._tuning.least_effort)[0]


def _attempt(offer: int, boxes: Ints) -> tuple[int, bytes, bytes]:
    lines = np.flatnonzero(boxes)
    return offer, lines.tobytes(), boxes[lines].tobytes()
