"""Other mixes that hold the same cargo, for a forwarder who cannot get the first choice."""

from contextlib import suppress

import numpy as np

from stowline.model import Alternative, OfferCount
from stowline.selection.problem.costs import Mix, as_money, mix_of
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import (
    Solution,
    mix_in,
    transfer_offers,
)
from stowline.selection.state.budget import OutOfBudgetError
from stowline.selection.state.context import Context
from stowline.selection.state.pattern_source import sequential_task

_MOST_ALTERNATIVES = 4


def try_dearer_mixes(context: Context) -> None:
    """A search that met the bound at once has seen no other mix."""
    problem, incumbent, tuning = context.problem, context.incumbent, context.parameters.alternatives
    best = incumbent.best
    if best.left.any() or best.containers > tuning.most_containers:
        return
    below = tuning.dearest_ratio * best.cost
    mixes = context.mixes.under(problem.demand, problem.costs.available, below, tuning.nodes)
    known = [*incumbent.sufficient_mixes, *_transfers(problem, best)]
    easy = [mix for fill, mix in mixes if fill < tuning.easy_fill and not _has_spares(mix, known)]
    tasks = [
        sequential_task(problem.largest_first(mix), problem.demand, problem.values, 0.0, 0)
        for mix in sorted(easy, key=problem.costs.of)[: tuning.most_tried]
    ]
    with context.ledger.iteration_of("alternatives"), suppress(OutOfBudgetError):
        for uses in context.patterns.fill_each(tasks) if tasks else ():
            incumbent.submit(uses)


def alternatives(context: Context, solution: Solution) -> tuple[Alternative, ...]:
    problem, costs = context.problem, context.problem.costs
    sufficient = () if solution.left.any() else context.incumbent.sufficient_mixes
    kept, offers = [mix_in(solution.uses)], problem.instance.booking.offers
    for cost, mix in sorted(
        (costs.of(m), m) for m in {*_transfers(problem, solution), *sufficient}
    ):
        if len(kept) <= _MOST_ALTERNATIVES and cost >= solution.cost and not _has_spares(mix, kept):
            kept.append(mix)
    return tuple(
        Alternative(
            containers=tuple(OfferCount(offer_id=offers[o].id, count=count) for o, count in mix),
            total_cost=as_money(costs.of(mix)),
        )
        for mix in kept[1:]
    )


def _has_spares(mix: Mix, known: list[Mix]) -> bool:
    """Whether the mix is a known one, or a known one with more containers."""
    counts = dict(mix)
    return any(all(counts.get(offer, 0) >= n for offer, n in other) for other in known)


def _transfers(problem: Problem, solution: Solution) -> list[Mix]:
    """The mixes with one pattern, or all those of one offer, transferred to another offer."""
    mix, found = mix_in(solution.uses), []
    for offer, count in mix:
        uses = [use for use in solution.uses if use.offer == offer]
        offers = np.array([transfer_offers(problem.instance, use) for use in uses])
        for moved, able in ((1, offers.any(axis=0)), (count, offers.all(axis=0))):
            for other in np.flatnonzero(able).tolist():
                found.append(mix_of([*mix, (offer, -moved), (other, moved)]))
    return [each for each in dict.fromkeys(found) if min(problem.costs.available_after(each)) >= 0]
