"""The effort and the time that one task of finishing still has."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from stowline.protocols import Deadline, Pattern

# What it takes to judge a pattern, to move its walls or to list its steps.
_EFFORT_PER_PASS, _EFFORT_PER_PLACEMENT = 0.15, 0.003


class Allowance:
    def __init__(self, effort: float | None, deadline: Deadline) -> None:
        self._most, self.deadline = math.inf if effort is None else effort, deadline
        self.spent = 0.0
        # The most by which a round of jobs has passed its effort, with the judging of its patterns.
        self.excess = 0.0

    @property
    def left(self) -> float:
        return self._most - self.spent

    def covers(self, effort: float) -> bool:
        return effort <= self.left and not self.deadline.expired()

    def spend(self, effort: float) -> None:
        self.spent += effort

    def pay_for_pass(self, pattern: Pattern) -> None:
        self.spend(_EFFORT_PER_PASS + _EFFORT_PER_PLACEMENT * len(pattern.placements))

    @contextmanager
    def keeping_back(self, effort: float) -> Iterator[None]:
        """The block cannot have this much of it."""
        whole, self._most = self._most, self._most - effort
        try:
            yield
        finally:
            self._most = whole

    def note_round(self, expected: float, spent_before: float) -> None:
        """A beam stops only between its nodes, so later rounds must allow for the same excess."""
        self.excess = max(self.excess, self.spent - spent_before - expected)
