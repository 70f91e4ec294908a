"""Getting the cargo into a cheaper mix by moving single boxes between its containers."""

from functools import cached_property

import numpy as np

from stowline.geometry.ticks import Z
from stowline.model.methods import DEFAULT_LOADER
from stowline.protocols.messages import Floats
from stowline.selection.ejection.attempt import Attempt, keeps_the_rules
from stowline.selection.ejection.targets import Starts, Target, cheaper_mixes
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.problem import greatest_heights
from stowline.selection.problem.solution import PatternUse, Solution
from stowline.selection.state.context import Context

_EFFORT_PER_CONTAINER = 0.03


class Ejection:
    """It keeps an attempt on each of several mixes, and goes on with the most promising."""

    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.ejection
        self._boxes = int(context.problem.demand.sum())
        instance, tuning = context.problem.instance, self._tuning
        # Many like boxes go closer in the beam's blocks than they can one by one.
        self._suits = (
            self._boxes <= min(tuning.most_boxes, tuning.most_boxes_per_type * len(instance.lines))
            and instance.booking.search.loader == DEFAULT_LOADER
            and keeps_the_rules(instance)
        )
        self._to_beat: Solution | None = None
        self._targets: dict[Mix, Target] = {}

    @property
    def share(self) -> float:
        best, tuning = self._context.incumbent.best, self._tuning
        has_no_target = self._to_beat is best and not self._targets
        is_crowded = self._boxes > tuning.most_boxes_per_container * best.containers
        if not self._suits or has_no_target or is_crowded:
            return 0.0
        return tuning.share_with_few if self._boxes <= tuning.few_boxes else tuning.share

    @cached_property
    def _bulk(self) -> Floats:
        """A flat box takes more than its volume, since it also takes a level place to lie."""
        problem, instance = self._context.problem, self._context.problem.instance
        over = (
            self._tuning.top_height
            * instance.insides[:, Z].max()
            * instance.booking.rules.needs_support
        )
        return np.asarray(
            problem.bulk + instance.lines["volume"] * over / greatest_heights(instance)
        )

    def iterate(self) -> None:
        context, tuning = self._context, self._tuning
        if self._to_beat is not context.incumbent.best:
            self._retarget(context.incumbent.best)
        if not self._targets:
            return
        target = min(self._targets.values(), key=self._difficulty)
        context.budget.claim(tuning.slice_effort)
        before = target.spent
        if target.attempt is None:
            instance, seed = context.problem.instance, context.draw_seed()
            target.attempt = Attempt(instance, target.patterns, self._bulk, seed, tuning)
        patterns = target.attempt.go_on(tuning.slice_effort)
        context.budget.spend(target.spent - before)
        target.out = target.attempt.least_out
        if patterns:
            uses = [PatternUse(each, each.quantities(len(self._bulk))) for each in patterns]
            context.incumbent.submit(uses)
            for use in uses:
                context.patterns.pool.add(use)

    def _difficulty(self, target: Target) -> float:
        """The effort that it may yet take, for each unit that it would save.

        Effort spent in vain on a mix with at least its room counts against it too.
        """
        tuning, others = self._tuning, self._targets.values()
        start = tuning.head_start * self._boxes + tuning.slice_effort
        roomier = (each for each in others if each is not target and each.has_room_of(target))
        toil = target.out**tuning.out_power * (target.spent + start)
        toil += max((each.out**tuning.out_power * each.spent for each in roomier), default=0)
        return float(toil / (self._context.incumbent.best.cost - target.cost) ** tuning.greed)

    def _retarget(self, best: Solution) -> None:
        context, problem, tuning = self._context, self._context.problem, self._tuning
        self._to_beat, starts = best, Starts(problem, best, self._bulk)
        targets = {m: t for m, t in self._targets.items() if t.attempt and t.cost < best.cost}
        for mix in cheaper_mixes(context):
            if mix not in targets:
                targets[mix] = starts.target(mix)
        self._targets = targets
        kept = sorted(targets, key=lambda mix: self._difficulty(targets[mix]))
        self._targets = {mix: targets[mix] for mix in kept[: tuning.most_targets]}
        context.budget.spend(context.mixes.take_effort() + _EFFORT_PER_CONTAINER * best.containers)
