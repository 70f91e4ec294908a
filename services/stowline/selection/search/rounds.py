"""Taking turns between the operators and the searches for layouts that the beam does not reach."""

from collections.abc import Sequence
from typing import Protocol

from stowline.selection.state.context import Context


class LayoutSearch(Protocol):
    # In a plan's `stats`.
    name: str

    @property
    def share(self) -> float:
        """Of the effort, where all the operators have 1. It is 0 once it has nothing to try."""
        ...

    def search(self) -> None:
        """Go on until it has nothing to try, or the budget ends it with OutOfBudgetError."""
        ...


def give_turns(context: Context, searches: Sequence[LayoutSearch], effort: float) -> None:
    """Each gets its share of this effort, and the difference if its share rises meanwhile."""
    for each in searches:
        had = 0.0
        while not context.is_at_bound and (share := each.share) > had:
            portion, had = (share - had) * effort, share
            with context.ledger.iteration_of(each.name), context.budget.portion(portion):
                each.search()
