"""Ruin and recreate: trying to get the incumbent's cargo into a cheaper mix.

An iteration empties a few containers of a partial solution, and fills them again from their own
boxes and those that are still out. It is kept if no more stays out. A box that stays out grows
more urgent, so that awkward boxes push easy ones out in the end.
"""

import math
from itertools import islice

import numpy as np

from stowline.protocols import PatternTask
from stowline.protocols.messages import Floats
from stowline.selection.operators.completion import complete
from stowline.selection.operators.partial_solution import PartialSolution
from stowline.selection.problem.costs import Mix, mix_of
from stowline.selection.problem.solution import (
    PatternUse,
    Solution,
    left_by,
    mix_in,
)
from stowline.selection.state.context import Context
from stowline.selection.state.pattern_source import sequential_task


class RuinAndRecreate:
    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.ruin_recreate
        self._urgency: Floats = np.ones(len(context.problem.demand))
        self._to_beat: Solution | None = None
        # Each cheaper mix, with the fill that it needs.
        self._fills: dict[Mix, float] = {}
        self._partials: dict[Mix, PartialSolution] = {}

    def iterate(self) -> None:
        best = self._context.incumbent.best
        if self._to_beat is not best:
            self._to_beat, self._fills, self._partials = best, self._cheaper_mixes(), {}
        if self._fills:
            mix = min(self._fills, key=self._difficulty)
            if mix not in self._partials:
                self._partials[mix] = PartialSolution(self._context, mix)
            self._improve(self._partials[mix])

    def _cheaper_mixes(self) -> dict[Mix, float]:
        """Of the mixes with containers of like sizes, only the roomiest."""
        context, by_sizes = self._context, dict[Mix, tuple[Mix, float]]()
        problem, incumbent = context.problem, context.incumbent
        sizes = np.log(problem.instance.volumes) / np.log(self._tuning.alike_ratio)
        size_class = np.rint(sizes).astype(int).tolist()
        nodes = context.parameters.mixes.thorough_nodes
        for fill, mix in context.mixes.under(
            incumbent.loaded, problem.costs.available, incumbent.best.cost, nodes
        ):
            by_sizes.setdefault(mix_of((size_class[o], count) for o, count in mix), (mix, fill))
        return dict(islice(by_sizes.values(), self._tuning.most_mixes))

    def _difficulty(self, mix: Mix) -> float:
        if not (partial := self._partials.get(mix)):
            return self._fills[mix]
        difficulty = self._fills[mix] + self._tuning.patience * math.log1p(partial.tries)
        instance = self._context.problem.instance
        if instance.booking.rules.follows_practice and partial.tries:
            # No measure knows what may rest on what, so a roomy mix can still be hopeless.
            volumes = instance.lines["volume"]
            still_out = partial.left @ volumes / (partial.cargo @ volumes)
            difficulty += self._tuning.shortfall_weight * float(still_out)
        return difficulty

    def _improve(self, partial: PartialSolution) -> None:
        context, tuning, patterns = self._context, self._tuning, self._context.patterns
        share = tuning.share_alone
        if sum(count for _, count in partial.mix) > 1:
            share = tuning.share_together * context.rng.random() ** tuning.quick_bias
        effort = patterns.effort_per_pattern(share)
        tries = [self._ruin(partial, effort) for _ in range(patterns.tasks_per_call(effort))]
        recreated = patterns.fill_each([task for _, task in tries])
        rivals = [kept + more for (kept, _), more in zip(tries, recreated, strict=True)]
        sizes = self._urgency * partial.sizes(1.0)
        if partial.adopt_best(rivals, sizes) and self._may_pay(partial):
            context.incumbent.submit(complete(context, partial.uses, partial.cargo))
        self._urgency **= tuning.urgency_decay
        self._urgency *= 1 + tuning.urgency_gain * np.sqrt(partial.left / context.problem.demand)

    def _ruin(
        self, partial: PartialSolution, effort: float
    ) -> tuple[list[PatternUse], PatternTask]:
        """The patterns that one try keeps, and the task of filling the other containers."""
        problem, rng, tuning = self._context.problem, self._context.rng, self._tuning
        kept = partial.ruined()
        order = problem.largest_first(partial.vacant(kept))
        if rng.random() < tuning.shuffle_chance:
            rng.shuffle(order)
        values = self._urgency * partial.sizes(rng.choice(tuning.weight_factors))
        values *= problem.values_by_bulk(rng.choice(tuning.bulk_exponents))
        if rng.random() < tuning.reuse_chance:
            kept = partial.with_pooled_patterns(kept, order[::-1], values)
            order = problem.largest_first(partial.vacant(kept))
        boxes = left_by(kept, partial.cargo)
        return kept, sequential_task(order, boxes, values, effort, self._context.draw_seed())

    def _may_pay(self, partial: PartialSolution) -> bool:
        """Whether it could beat the incumbent, with further containers for what is out."""
        context, costs, mix = self._context, self._context.problem.costs, mix_in(partial.uses)
        spare = context.incumbent.best.cost - costs.of(mix)
        return not partial.left.any() or bool(
            context.mixes.under(partial.left, costs.available_after(mix), spare)
        )
