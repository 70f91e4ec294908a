"""Calls to the patterns service that finish containers, within what is left of the budget."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from stowline.protocols import Deadline, Method, Patterns, PatternTask, ProposeRequest
from stowline.protocols.messages import Ints
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse, uses_of
from stowline.selection.state.budget import Budget

# One try at a container, with the measuring of its room and the listing of its steps.
_LEAST_EFFORT = 7.0


class Finished(NamedTuple):
    use: PatternUse
    demerits: float
    draws_warning: bool


class Cargo(NamedTuple):
    """Boxes for these containers together. The last takes what the others leave."""

    offers: tuple[int, ...]
    boxes: Ints


@dataclass(frozen=True)
class Finisher:
    problem: Problem
    patterns: Patterns
    budget: Budget
    deadline: Deadline
    # For one container.
    effort: float
    # The effort that is kept for later parts of the work.
    kept_back: float = 0.0

    @property
    def effort_left(self) -> float:
        return max(0.0, self.budget.unspent - self.kept_back)

    def with_share(self, share: float) -> "Finisher":
        """For a part of the work that may have this share of the time and effort that are left."""
        deadline = self.deadline.within(share * self.deadline.remaining_s())
        others = (1 - share) * self.effort_left if self.effort_left < math.inf else 0.0
        return replace(self, deadline=deadline, kept_back=self.kept_back + others)

    def affords(self, containers: int) -> bool:
        """Whether a further try at so many is worth beginning."""
        return self.effort_left >= _LEAST_EFFORT * containers and not self.deadline.expired()

    def as_they_are(
        self, uses: Sequence[PatternUse], patience: float = 0.0, seed: int = 0
    ) -> list[Finished]:
        """Each keeps its cargo."""
        task = PatternTask(method=Method.FINISH, patience=patience, seed=seed)
        answers = self._propose([replace(task, pattern=use.pattern) for use in uses])
        return [
            done._replace(use=use._replace(pattern=done.use.pattern))
            for use, (done,) in zip(uses, answers, strict=True)
        ]

    def afresh(self, cargoes: Sequence[Cargo], seed: int = 0) -> list[list[Finished]]:
        """For each cargo its containers, or none if it did not all go in."""
        task = PatternTask(method=Method.FINISH, seed=seed)
        return self._propose([replace(task, offers=o, quantities=boxes) for o, boxes in cargoes])

    def with_more(self, use: PatternUse, boxes: Ints) -> PatternUse:
        """The container with those of the boxes that go in, by priority. It is not yet finished."""
        problem = self.problem
        task = PatternTask(
            method=Method.TOP_UP,
            pattern=use.pattern,
            quantities=boxes,
            values=problem.priorities.box_values(),
        )
        request = ProposeRequest(booking=problem.instance.booking, tasks=(task,))
        (proposal,) = self.patterns.propose(request, self.deadline).proposals
        self.budget.spend(proposal.effort)
        return next(iter(uses_of(proposal, len(boxes))), use)

    def _propose(self, tasks: list[PatternTask]) -> list[list[Finished]]:
        if not tasks:
            return []
        problem, left = self.problem, self.effort_left
        allowance = left / len(tasks) if left < math.inf else None
        tasks = [
            replace(task, values=problem.values, effort=self.effort, allowance=allowance)
            for task in tasks
        ]
        request = ProposeRequest(booking=problem.instance.booking, tasks=tuple(tasks))
        proposals = self.patterns.propose(request, self.deadline).proposals
        self.budget.spend(sum(proposal.effort for proposal in proposals))
        return [
            [
                # Only a pattern that was laid out under good practice has been judged.
                Finished(use, *(verdicts[i] if i < len(verdicts) else (0.0, False)))
                for i, use in enumerate(uses_of(proposal, len(problem.demand)))
            ]
            for proposal in proposals
            for verdicts in [list(zip(proposal.demerits, proposal.draws_warning, strict=True))]
        ]
