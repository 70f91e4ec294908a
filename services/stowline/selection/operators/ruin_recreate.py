"""Ruin and recreate: trying to get the incumbent's cargo into a cheaper mix.

An iteration empties a few containers of a partial solution, and fills them again from their own
boxes and those that are still out. It is kept if no more stays out. A box that stays out grows
more urgent, so that awkward boxes push easy ones out in the end.
"""

import math
from dataclasses import replace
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
    utilisation,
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
        self._first: Mix | None = None

    def iterate(self) -> None:
        best = self._context.incumbent.best
        if self._to_beat is not best:
            self._to_beat, self._fills = best, self._cheaper_mixes()
            self._partials = {m: p for m, p in self._partials.items() if self._is_misjudged(p)}
            self._first = self._cheapest_likely_mix(best)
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

    def _is_misjudged(self, partial: PartialSolution) -> bool:
        """A roomy mix that failed is remembered, or each new incumbent would try it first again."""
        is_roomy = self._fills.get(partial.mix, 1.0) < self._tuning.easy_fill
        has_same_cargo = np.array_equal(partial.cargo, self._context.incumbent.loaded)
        return is_roomy and has_same_cargo and partial.tries > 0

    def _cheapest_likely_mix(self, best: Solution) -> Mix | None:
        """It needs less fill than the incumbent has shown, so the dearer ones can be passed by."""
        problem = self._context.problem
        shown = max((utilisation(problem.instance, use) for use in best.uses), default=0.0)
        most = min(shown, self._tuning.most_likely_fill)
        likely = (mix for mix, fill in self._fills.items() if fill < most)
        return min(likely, key=problem.costs.of, default=None)

    def _difficulty(self, mix: Mix) -> float:
        if not ((partial := self._partials.get(mix)) and partial.tries):
            return 0.0 if mix == self._first else self._fills[mix]
        # The measures miss most rules, so a roomy mix that has failed may well be hopeless.
        tuning, instance = self._tuning, self._context.problem.instance
        is_misled = min(self._fills.values()) < tuning.easy_fill
        patience = tuning.patience_if_misled if is_misled else tuning.patience
        difficulty = max(self._fills[mix], tuning.easy_fill) + patience * math.log1p(partial.tries)
        if instance.booking.rules.follows_practice or is_misled:
            volumes = instance.lines["volume"]
            still_out = partial.left @ volumes / (partial.cargo @ volumes)
            difficulty += tuning.shortfall_weight * float(still_out)
        return difficulty

    def _improve(self, partial: PartialSolution) -> None:
        context, tuning, patterns = self._context, self._tuning, self._context.patterns
        containers = sum(count for _, count in partial.mix)
        effort = patterns.effort_per_pattern(self._share_of_effort(containers))
        tries = [self._ruin(partial, effort) for _ in range(patterns.tasks_per_call(effort))]
        if containers == 1 and len(tries) == 1:
            self._use_up_effort(partial, *tries[0])
        recreated = patterns.fill_each([task for _, task in tries])
        rivals = [kept + more for (kept, _), more in zip(tries, recreated, strict=True)]
        sizes = self._urgency * partial.sizes(1.0)
        if partial.adopt_best(rivals, sizes) and self._may_pay(partial):
            context.incumbent.submit(complete(context, partial.uses, partial.cargo))
        self._urgency **= tuning.urgency_decay
        self._urgency *= 1 + tuning.urgency_gain * np.sqrt(partial.left / context.problem.demand)

    def _share_of_effort(self, containers: int) -> float:
        tuning = self._tuning
        if containers == 1:
            return tuning.share_alone
        is_many = containers >= tuning.many_containers
        share = tuning.share_among_many if is_many else tuning.share_together
        return float(share * self._context.rng.random() ** tuning.quick_bias)

    def _use_up_effort(
        self, partial: PartialSolution, kept: list[PatternUse], task: PatternTask
    ) -> None:
        """A last try that the effort does not cover gets what is left.

        A beam with less effort is the start of one with more. So if all the cargo goes in, it
        would under any larger effort too.
        """
        context, effort = self._context, self._context.patterns.whole_effort()
        is_last = context.budget.remaining == context.budget.remaining_in_all < math.inf
        if is_last and context.parameters.tasks.least_effort <= effort < task.effort:
            uses = kept + context.patterns.fill_each([replace(task, effort=effort)])[0]
            if not left_by(uses, partial.cargo).any():
                context.incumbent.submit(uses)
            context.budget.run_out()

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
