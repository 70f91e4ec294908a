"""Raising the lower bound by putting the integer program to each mix, from the cheapest up.

Each mix that it refutes raises the bound, and the first that it fills is the optimum.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from stowline.selection.bounds.measures import measures
from stowline.selection.few_boxes.boxes import Boxes, offers_in
from stowline.selection.few_boxes.integer_program import Program, Verdict
from stowline.selection.problem.costs import Mix, mix_of
from stowline.selection.state.context import Context

_EFFORT_PER_MIX, _EFFORT_PER_EXTENSION = 0.03, 0.005
_LEAST_EFFORT = 5.0


class Prover:
    def __init__(self, context: Context, boxes: Boxes) -> None:
        self._context, self._boxes, problem = context, boxes, context.problem
        found, offers = measures(problem.instance, problem.costs.useful), len(problem.costs.prices)
        self._needs = np.array([measure.sizes @ problem.demand for measure in found]) * (1 - 1e-9)
        self._rooms = np.array([np.minimum(m.loose, m.firm) * np.ones(offers) for m in found]).T
        # By the containers' shapes, since carriers offer the same ones at different prices.
        self._known: dict[tuple[bool, tuple[object, ...]], tuple[Verdict, int]] = {}

    def raise_bound(self, nodes: int) -> None:
        """To the cost of the cheapest mix that is not refuted, mix by mix in case time ends."""
        bound, incumbent = self._context.bound, self._context.incumbent
        for cost, mix in self._cheapest_first(bound.cost):
            bound.raise_to(cost)
            if self.solve(mix, nodes) is not Verdict.IMPOSSIBLE:
                return
        if not incumbent.best.left.any():
            bound.raise_to(incumbent.best.cost)

    def unrefuted(self, nodes: int) -> Iterator[Mix]:
        mixes = self._cheapest_first(self._context.bound.cost)
        return (mix for _, mix in mixes if self.solve(mix, nodes) is not Verdict.IMPOSSIBLE)

    def _cheapest_first(self, least: int) -> Iterator[tuple[int, Mix]]:
        """Every mix, from this cost to below the incumbent's, with room by every measure."""
        context, costs = self._context, self._context.problem.costs
        waiting: list[tuple[int, Mix]] = [(0, ())]
        while waiting and waiting[0][0] < context.incumbent.best.full_cost:
            context.budget.claim(_EFFORT_PER_MIX)
            context.budget.spend(_EFFORT_PER_MIX + _EFFORT_PER_EXTENSION * len(costs.useful))
            cost, mix = heapq.heappop(waiting)
            offers, available = offers_in(mix), costs.available_after(mix)
            if cost >= least and (self._rooms[offers].sum(axis=0) >= self._needs).all():
                yield cost, mix
            for offer in costs.useful if len(offers) < len(self._boxes) else ():
                if offer >= max(offers, default=0) and available[costs.allotments[offer]] > 0:
                    larger = mix_of([*mix, (offer, 1)])
                    heapq.heappush(waiting, (costs.of(larger), larger))

    def solve(self, mix: Mix, nodes: int, is_strict: bool = False) -> Verdict:
        """Submits the solution, if one is found that keeps the booking's rules."""
        context, budget, instance = self._context, self._context.budget, self._boxes.instance
        weight = context.problem.demand @ instance.lines["weight"]
        shapes = sorted(
            (*instance.insides[o], min(instance.payloads[o], weight), *instance.takes[o])
            for o in offers_in(mix)
        )
        key = (is_strict, tuple(shapes))
        verdict, tried = self._known.get(key, (Verdict.OPEN, 0))
        if verdict is not Verdict.OPEN or tried >= nodes:
            return verdict
        deadline = budget.claim(_LEAST_EFFORT)
        program = Program(self._boxes, mix, is_strict)
        verdict, effort = program.solve(nodes, budget.remaining, deadline)
        budget.spend(effort)
        is_a_plan = verdict is Verdict.FITS and (is_strict or not self._boxes.support)
        if is_a_plan and (uses := program.patterns()):
            context.incumbent.submit(uses)
        self._known[key] = verdict, nodes
        return verdict
