"""Patterns of one box type, which reach pinwheels and slabs that the beam does not."""

import numpy as np

from stowline.protocols import Method, PatternTask
from stowline.selection.operators.column_generation.trimming import without_excess
from stowline.selection.operators.completion import complete
from stowline.selection.problem.solution import PatternUse
from stowline.selection.state.context import Context


def start_from_one_type(context: Context) -> None:
    """Put quick ones into the pool. For a booking of one box type, plan with each."""
    _plan_with(context, context.patterns.new_one_type_patterns())


class OneTypeSearch:
    """Asks for such patterns again with more effort, for each line that could fill containers."""

    name = "one_type"

    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.one_type
        problem, lines = context.problem, context.problem.instance.lines
        instance, offers = problem.instance, problem.costs.useful
        # A line that reaches the payload first gains nothing from a closer fit.
        fills = self._tuning.least_fill * instance.volumes[:, None] / lines["volume"]
        gains = (problem.demand >= fills) & (fills * lines["weight"] <= instance.payloads[:, None])
        pairs = [
            (offer, line)
            for offer in offers[: context.parameters.tasks.one_type_offers]
            for line in np.flatnonzero(
                gains[offer] & instance.takes[offer] & instance.spaces[offer].moves.tile
            ).tolist()
        ]
        is_few = len(problem.demand) <= context.parameters.scheduling.most_types_for_one_type
        efforts = self._tuning.efforts if is_few else ()
        self._waiting = [(effort, *pair) for effort in efforts for pair in pairs]

    @property
    def share(self) -> float:
        is_alone = len(self._context.problem.demand) == 1
        share = self._tuning.share if is_alone else self._tuning.share_with_other_lines
        return share if self._waiting else 0.0

    def search(self) -> None:
        context, problem = self._context, self._context.problem
        while self._waiting and not context.is_at_bound:
            effort, offer, line = self._waiting[0]
            task = PatternTask(
                method=Method.ONE_TYPE,
                offers=(offer,),
                quantities=problem.demand * (np.arange(len(problem.demand)) == line),
                values=problem.values,
                effort=effort,
            )
            before = context.budget.spent
            (uses,) = context.patterns.propose([task], effort)
            del self._waiting[0]
            if context.budget.spent - before < self._tuning.ample_share * effort:
                self._waiting = [each for each in self._waiting if each[1:] != (offer, line)]
            _plan_with(context, uses)


def _plan_with(context: Context, uses: list[PatternUse]) -> None:
    problem = context.problem
    if len(problem.demand) > 1 or not uses:
        return
    for use in uses:
        available = problem.costs.available[problem.costs.allotments[use.offer]]
        if copies := min(available, use.copies_within(problem.demand)):
            full, values = [use._replace(copies=copies)], problem.values_by_bulk(1.0)
            context.incumbent.submit(complete(context, full, problem.demand, values))
    _try_fullest_patterns(context)


def _try_fullest_patterns(context: Context) -> None:
    """In the cheapest mix that they add up in, since the last container may need one too."""
    problem, pool = context.problem, context.patterns.pool
    to_beat = context.incumbent.best.full_cost
    mixes = [
        mix for _, mix in context.mixes.under(problem.demand, problem.costs.available, to_beat)
    ]
    offers = {offer for mix in mixes for offer, _ in mix}
    fullest = {offer: pool.best_for(offer, problem.demand, problem.values) for offer in offers}
    for mix in sorted(mixes, key=problem.costs.of):
        uses = [use._replace(copies=count) for offer, count in mix if (use := fullest[offer])]
        if sum(use.copies * use.aboard[0] for use in uses) >= problem.demand[0]:
            effort = context.parameters.tasks.least_effort
            context.incumbent.submit(without_excess(context, uses, effort))
            return
