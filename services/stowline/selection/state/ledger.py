"""What each operator spent and gained, for the scheduler and for a plan's `stats`."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from stowline.model import OperatorStats
from stowline.selection.problem.costs import as_money
from stowline.selection.state.budget import Budget
from stowline.selection.state.incumbent import Incumbent


@dataclass
class _Account:
    iterations: int = 0
    effort: float = 0.0
    improvements: int = 0
    boxes: int = 0
    cost: int = 0


class Ledger:
    def __init__(self, budget: Budget, incumbent: Incumbent) -> None:
        self._budget, self._incumbent = budget, incumbent
        self._accounts: defaultdict[str, _Account] = defaultdict(_Account)

    @contextmanager
    def iteration_of(self, name: str) -> Iterator[None]:
        """Put what the block spends and changes down to this operator. Blocks must not nest."""
        budget, incumbent = self._budget, self._incumbent
        spent, before, improvements = budget.spent, incumbent.best, incumbent.improvements
        try:
            yield
        finally:
            after = incumbent.best
            if budget.spent > spent or after is not before:
                account = self._accounts[name]
                account.iterations += 1
                account.effort += budget.spent - spent
                account.improvements += incumbent.improvements - improvements
                account.boxes += int((before.left - after.left).sum())
                account.cost += after.cost - before.cost

    def effort_of(self, name: str) -> float:
        """Iterations that the budget cut short count too, or a long one would starve the rest."""
        return self._accounts[name].effort if name in self._accounts else 0.0

    def stats(self) -> tuple[OperatorStats, ...]:
        """In the order in which the operators first ran."""
        return tuple(
            OperatorStats(
                name=name,
                iterations=account.iterations,
                effort=round(account.effort, 3),
                improvements=account.improvements,
                boxes_change=account.boxes,
                cost_change=as_money(account.cost),
            )
            for name, account in self._accounts.items()
        )
