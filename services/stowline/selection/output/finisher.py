"""Calls to the patterns service that finish containers, within the time that is left."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from stowline.protocols import Deadline, Method, Patterns, PatternTask, ProposeRequest
from stowline.protocols.messages import Ints
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse, uses_of


class Finished(NamedTuple):
    use: PatternUse
    demerits: float
    draws_warning: bool


class Cargo(NamedTuple):
    """Boxes for these containers together. The last takes what the others leave."""

    offers: tuple[int, ...]
    boxes: Ints


class Finisher:
    """`effort` is for one container."""

    def __init__(
        self, problem: Problem, patterns: Patterns, deadline: Deadline, effort: float
    ) -> None:
        self._problem, self._patterns = problem, patterns
        self.deadline, self.effort = deadline, effort

    def with_time(self, share: float) -> "Finisher":
        """For a part of the work that may have this share of the time that is left."""
        deadline = self.deadline.within(share * self.deadline.remaining_s())
        return Finisher(self._problem, self._patterns, deadline, self.effort)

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

    def _propose(self, tasks: list[PatternTask]) -> list[list[Finished]]:
        if not tasks:
            return []
        problem = self._problem
        tasks = [replace(task, values=problem.values, effort=self.effort) for task in tasks]
        request = ProposeRequest(booking=problem.instance.booking, tasks=tuple(tasks))
        return [
            [
                # Only a pattern that was laid out under good practice has been judged.
                Finished(use, *(verdicts[i] if i < len(verdicts) else (0.0, False)))
                for i, use in enumerate(uses_of(proposal, len(problem.demand)))
            ]
            for proposal in self._patterns.propose(request, self.deadline).proposals
            for verdicts in [list(zip(proposal.demerits, proposal.draws_warning, strict=True))]
        ]
