"""Sharing the effort among the operators that suit the incumbent."""

from collections.abc import Callable
from functools import cached_property

from stowline.model.methods import ONE_PASS_LOADERS
from stowline.selection.operators.column_generation.generation import ColumnGeneration
from stowline.selection.operators.ejection import Ejection
from stowline.selection.operators.most_loaded import MostLoaded, is_one_plain_container
from stowline.selection.operators.one_type import start_from_one_type
from stowline.selection.operators.operator import Operator
from stowline.selection.operators.regrouping import Regrouping
from stowline.selection.operators.restarts import Restarts
from stowline.selection.operators.ruin_recreate import RuinAndRecreate
from stowline.selection.problem.solution import mix_in
from stowline.selection.search.outcome import Outcome
from stowline.selection.state.budget import OutOfBudgetError
from stowline.selection.state.context import Context

# By their names in a plan's `stats`. Each is made when it first gets a share. The scheduler itself
# makes `regrouping` and `ejection`, since it asks them questions too.
_OPERATORS: dict[str, Callable[[Context], Operator]] = {
    "ruin_recreate": RuinAndRecreate,
    "column_generation": ColumnGeneration,
    "restarts": Restarts,
    "most_loaded": MostLoaded,
}


class Scheduler:
    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.scheduling
        self._regrouping = Regrouping(context)
        self._operators: dict[str, Operator] = {"regrouping": self._regrouping}

    @cached_property
    def _ejection(self) -> Ejection:
        self._operators["ejection"] = ejection = Ejection(self._context)
        return ejection

    def run(self) -> Outcome:
        """Better the incumbent until something stops it. It may be run again with more budget."""
        try:
            stopped_by = self._improve()
        except OutOfBudgetError as reason:
            stopped_by = str(reason)
        if self._context.problem.instance.booking.search.leave_room:
            return Outcome(self._regrouping.tightest, stopped_by)
        return Outcome(self._context.incumbent.best, stopped_by)

    def _improve(self) -> str:
        context, problem, idle = self._context, self._context.problem, 0
        search = problem.instance.booking.search
        if not context.is_at_bound:
            if search.loader in ONE_PASS_LOADERS and is_one_plain_container(problem):
                return "exhausted"
            if len(problem.demand) <= self._tuning.most_types_for_one_type:
                with context.ledger.iteration_of("one_type"):
                    start_from_one_type(context)
        while idle < self._tuning.idle_iterations:
            is_at_bound = context.is_at_bound
            if is_at_bound and not (search.leave_room and context.incumbent.best.containers > 1):
                return "bound"
            known = len(context.patterns.pool)
            name = self._iterate({"regrouping": 1.0} if is_at_bound else self._shares())
            # The ejection search shows no pattern until it succeeds.
            idle = idle + (name != "ejection") if len(context.patterns.pool) == known else 0
        return "exhausted"

    def _iterate(self, shares: dict[str, float]) -> str:
        """One iteration of the operator that is furthest behind its share. Returns its name."""
        ledger = self._context.ledger
        name = min(filter(shares.get, shares), key=lambda n: ledger.effort_of(n) / shares[n])
        with ledger.iteration_of(name):
            self._context.budget.begin_iteration()
            if name not in self._operators:
                self._operators[name] = _OPERATORS[name](self._context)
            self._operators[name].iterate()
        return name

    def _shares(self) -> dict[str, float]:
        problem, best, tuning = self._context.problem, self._context.incumbent.best, self._tuning
        if best.left.any():
            return self._shares_with_cargo_left()
        shares = {"ruin_recreate": 1.0, "ejection": self._ejection.share}
        if (
            problem.instance.is_sequenced
            and self._context.budget.spent < tuning.effort_for_restarts
            and best.containers >= tuning.least_containers_for_restarts
        ):
            shares["restarts"] = tuning.restarts_share
        if best.containers > tuning.few_containers:
            shares["regrouping"] = tuning.regrouping_share
        elif best.containers > 1:
            shares["regrouping"] = tuning.regrouping_share_with_few
        if (
            best.containers >= tuning.least_containers_for_columns
            and len(problem.demand) <= tuning.most_types_for_columns
            and problem.demand.mean() >= tuning.least_boxes_per_type_for_columns
        ):
            shares["column_generation"] = tuning.column_generation_share
        return shares

    def _shares_with_cargo_left(self) -> dict[str, float]:
        problem, best, tuning = self._context.problem, self._context.incumbent.best, self._tuning
        shares = {"most_loaded": 1.0}
        if best.containers > 1 or (best.uses and len(problem.costs.useful) > 1):
            # Where containers are to spare, it is not for lack of them that cargo is left.
            available = problem.costs.available_after(mix_in(best.uses))
            if problem.useful_containers(best.left, available):
                shares["ruin_recreate"] = tuning.share_with_spare_containers
            else:
                shares["ruin_recreate"] = tuning.share_without_spare_containers
        return shares
