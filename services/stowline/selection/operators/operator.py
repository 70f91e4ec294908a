"""What the scheduler needs of an operator."""

from typing import Protocol


class Operator(Protocol):
    def iterate(self) -> None:
        """Do a small piece of work, and submit any solution to the incumbent.

        Raises OutOfBudgetError where the budget ends it.
        """
        ...
