"""Cover only a share of each line with whole patterns, insert the rest into their gaps, and
bisect on that share (Che, Huang, Lim and Zhu 2011, algorithms 1 and 2).

It suits many containers of a few box types.
"""

from dataclasses import replace

import numpy as np

from stowline.protocols import Method, PatternTask
from stowline.protocols.messages import Floats, Ints
from stowline.selection.operators.column_generation.covering import Covering
from stowline.selection.problem.solution import PatternUse, left_by, mix_in, utilisation
from stowline.selection.state.context import Context

_LEAST_FACTOR, _BISECTIONS = 0.01, 8
_INTEGER_NODES, _INTEGER_EFFORT = 200, 15.0
# The paper makes one pass. Each further one keeps the patterns, and gives the loader more effort.
_PASSES, _LEAST_EFFORT, _GROWTH = 80, 0.5, 1.2
# Later passes also vary what a box is worth, or they would find the same patterns again.
_EXPONENTS, _FACTORS = (1.0, 1.3), (0.8, 1.25)


def search(context: Context, greedy_cost: float) -> None:
    for number in range(_PASSES):
        values = context.problem.values_by_bulk(context.rng.uniform(*_EXPONENTS) if number else 1.0)
        values = values * [context.rng.uniform(*_FACTORS) if number else 1.0 for _ in values]
        one_pass = _Pass(context, _LEAST_EFFORT * _GROWTH**number, values)
        one_pass.generate(with_layers=not number)
        one_pass.bisect()
        if one_pass.is_done:
            return


class _Pass:
    def __init__(self, context: Context, effort: float, values: Floats) -> None:
        self._context, self._effort, self._values = context, effort, values

    @property
    def is_done(self) -> bool:
        return self._context.is_at_bound

    def generate(self, with_layers: bool) -> None:
        """Add the paper's three kinds of pattern to the pool: S-GRASP, G4 and C-GRASP."""
        context, offers = self._context, tuple(self._context.problem.costs.useful)
        demand = context.problem.demand
        for offer in offers:
            if not self.is_done:
                context.incumbent.submit(self._fill(offer, demand, int(demand.sum())))
        task = PatternTask(
            method=Method.COMBINATIONS,
            offers=offers,
            quantities=demand,
            values=self._values,
            effort=self._effort,
            seed=context.draw_seed(),
        )
        if not self.is_done:
            layers = [replace(task, method=Method.LAYERS)] if with_layers else []
            context.patterns.propose([*layers, task], self._effort * len(offers))

    def bisect(self) -> None:
        low, high, factor = _LEAST_FACTOR, 1.0, 1.0
        for _ in range(1 + _BISECTIONS):
            if self.is_done:
                return
            if self._is_too_low(factor) and factor < high:
                low = factor
            else:
                high = factor
            factor = (low + high) / 2

    def _is_too_low(self, factor: float) -> bool:
        """Whether the containers that cover this share of the cargo fail to take it all."""
        context = self._context
        cover = self._cover(np.ceil(factor * context.problem.demand).astype(np.int64))
        if not cover or context.problem.costs.of(mix_in(cover)) >= context.incumbent.best.full_cost:
            return False
        uses = self._insert(self._loaded(cover))
        if left_by(uses, context.problem.demand).any():
            return True
        context.incumbent.submit([use for use in uses if use.aboard.any()])
        return False

    def _cover(self, boxes: Ints) -> list[PatternUse] | None:
        """The cheapest patterns for these boxes, if they cost less than the best solution."""
        context, costs = self._context, self._context.problem.costs
        deadline = context.budget.claim(_INTEGER_EFFORT)
        program = Covering(costs, boxes)
        for use in context.patterns.pool.since(0):
            program.add(use)
        # No plan needs more containers than it has boxes.
        dearest = costs.of(tuple((offer, int(boxes.sum())) for offer in costs.useful)) + 1
        below = int(min(context.incumbent.best.full_cost, 2 * dearest))
        cover = program.solve_integer(below, _INTEGER_NODES, deadline)
        context.budget.spend(program.take_effort())
        return cover

    def _loaded(self, cover: list[PatternUse]) -> list[PatternUse]:
        """The fullest patterns get their boxes first. The others are filled from what remains."""
        context, left, uses = self._context, self._context.problem.demand, list[PatternUse]()
        for use in sorted(cover, key=lambda use: -utilisation(context.problem.instance, use)):
            whole = min(use.copies, use.copies_within(left))
            uses += [use._replace(copies=whole)] if whole else []
            left = left - whole * use.aboard
            for _ in range(use.copies - whole):
                filled = self._fill(use.offer, np.minimum(use.aboard, left))
                # A container that gets nothing is still there for Insert.
                uses += filled or [PatternUse(use.pattern, np.zeros_like(left))]
                left = left_by(filled, left)
        return uses

    def _insert(self, uses: list[PatternUse]) -> list[PatternUse]:
        """Fill each container again from its own boxes and those left over, mixed ones first."""
        context, done = self._context, list[PatternUse]()
        left = left_by(uses, context.problem.demand)
        waiting = sorted(
            uses,
            key=lambda use: (
                np.count_nonzero(use.aboard) > 1,
                utilisation(context.problem.instance, use),
            ),
        )
        while waiting and left.any():
            use = waiting.pop()
            again = self._fill(use.offer, left + use.aboard)
            if again and again[0].aboard @ self._values >= use.aboard @ self._values:
                moved = again[0].aboard - use.aboard
                if moved.any() and use.copies > 1:
                    waiting.append(use._replace(copies=use.copies - 1))
                use, left = (again[0], left - moved) if moved.any() else (use, left)
            done.append(use)
        return done + waiting

    def _fill(self, offer: int, boxes: Ints, containers: int = 1) -> list[PatternUse]:
        context, mix = self._context, [(offer, containers)]
        return context.patterns.fill(mix, boxes, self._values, self._effort, context.draw_seed())
