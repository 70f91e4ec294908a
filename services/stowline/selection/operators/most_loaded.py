"""Loading the most by priority and value, where the available containers cannot take it all."""

from itertools import islice

import numpy as np

from stowline.geometry.lines import NO_GROUP
from stowline.geometry.ticks import NO_LIMIT
from stowline.protocols.messages import Bools, Ints
from stowline.selection.operators.completion import complete
from stowline.selection.operators.taking_along import TakingAlong
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import (
    PatternUse,
    Solution,
    left_by,
)
from stowline.selection.state.context import Context

_ENDLESS_EFFORT = 1e9


def is_one_plain_container(problem: Problem) -> bool:
    """Whether this is the single container loading problem, with no rule that a style helps."""
    instance = problem.instance
    mix = problem.useful_containers(problem.demand, problem.costs.available)
    is_positioned = instance.is_sequenced or instance.is_balanced or instance.is_zoned
    is_positioned = is_positioned or instance.lines["max_base_height"].min() < NO_LIMIT
    is_coupled = instance.groups or problem.sets.any() or instance.conflicts.any()
    is_one = len(problem.costs.useful) == 1 and [count for _, count in mix] == [1]
    return is_one and not is_positioned and not is_coupled


class MostLoaded:
    def __init__(self, context: Context) -> None:
        self._context, self._problem = context, context.problem
        self._tuning = context.parameters.most_loaded
        self._values, self._iterations = context.problem.priorities.box_values(), 0
        self._taken_along: Solution | None = None
        self._goes_alone: dict[int, bool] = {}

    def load_greedily(self) -> None:
        context, demand = self._context, self._problem.demand
        self._load_whole_sets(0.0, 0, demand)
        if (awkward := self._awkward()).any():
            boxes = self._without(demand, awkward)
            context.incumbent.submit(complete(context, [], boxes))
            if (boxes > context.incumbent.loaded).any():
                self._load_whole_sets(0.0, 0, boxes)
        # No less than the trial that would show a group to be loadable.
        self._take_along(context.parameters.finishing.trial_effort, 0)

    def iterate(self) -> None:
        context, problem, boxes = self._context, self._problem, self._problem.demand
        if self._iterations == 0 and is_one_plain_container(problem):
            # Nothing is gained by starting again, so one beam search gets all that there is.
            effort = min(context.patterns.whole_effort(), _ENDLESS_EFFORT)
            seed = problem.instance.booking.search.seed
        else:
            containers = max(1, context.incumbent.best.containers)
            effort = self._tuning.share_of_effort * context.budget.spent / containers
            effort = max(context.parameters.tasks.least_effort, effort)
            seed = context.draw_seed() if self._iterations else 0
        if self._iterations and problem.sets.any():
            # The loader knows nothing of sets, so leaving some out gives the others a chance.
            sets, chance = range(1, problem.sets.max() + 1), self._tuning.drop_set_chance
            dropped = [each for each in sets if context.rng.random() < chance]
            boxes = self._without(boxes, np.isin(problem.sets, dropped))
        awkward = self._awkward()
        if awkward.any() and context.rng.random() < self._tuning.drop_awkward_chance:
            boxes = self._without(boxes, awkward)
        self._iterations += 1
        self._load_whole_sets(effort, seed, boxes)
        # For an incumbent that stays the same, ever more seldom and with ever more effort.
        if context.incumbent.best is not self._taken_along or self._iterations.bit_count() == 1:
            self._take_along(effort, seed)

    def _take_along(self, effort: float, seed: int) -> None:
        if not is_one_plain_container(self._problem):
            TakingAlong(self._context, self._values, effort, seed).run()
        self._taken_along = self._context.incumbent.best

    def _awkward(self) -> Bools:
        """The lines that are wholly left, and spoil any pattern that begins with them."""
        problem, groups = self._problem, self._problem.instance.lines["group"]
        is_left = self._context.incumbent.loaded == 0
        awkward = is_left & problem.needs_counterweight & (groups == NO_GROUP)
        by_value = np.argsort(-self._values * problem.demand, kind="stable")
        left_groups = dict.fromkeys(groups[by_value][(is_left & (groups != NO_GROUP))[by_value]])
        for group in islice(left_groups, self._tuning.sure_parts):
            if group not in self._goes_alone:
                self._goes_alone[group] = self._loads_alone(problem.demand * (groups == group))
            awkward |= (groups == group) & (not self._goes_alone[group])
        return np.asarray(awkward)

    def _loads_alone(self, boxes: Ints) -> bool:
        problem, patterns = self._problem, self._context.patterns
        mix = problem.largest_first(problem.useful_containers(boxes, problem.costs.available))
        offers = mix[: self._tuning.stubborn_offers]
        return any(patterns.fill_one(offer, boxes, self._values) for offer, _ in offers)

    def _load_whole_sets(self, effort: float, seed: int, boxes: Ints) -> None:
        problem = self._problem
        while boxes.any():
            uses = self._load(effort, seed, boxes)
            left = left_by(uses, problem.demand)
            if not len(broken := problem.broken_sets(left)):
                self._context.incumbent.submit(uses)
                return
            # Half of them go each time, those with the most missing first.
            missing = np.bincount(problem.sets, left * problem.instance.lines["volume"])[broken]
            worst = broken[np.argsort(-missing, kind="stable")][: (len(broken) + 1) // 2]
            boxes = self._without(boxes, np.isin(problem.sets, worst))

    def _load(self, effort: float, seed: int, boxes: Ints) -> list[PatternUse]:
        context, problem, tuning, values = self._context, self._problem, self._tuning, self._values
        if seed and context.rng.random() < tuning.boost_sets_chance:
            values = values * np.where(problem.sets > 0, tuning.set_boost, 1.0)
        if seed and context.incumbent.best.containers > 1:
            # The best for the first container is not always best for all of them.
            values = values * [context.rng.uniform(*tuning.value_noise_range) for _ in values]
        mix, offered = problem.useful_containers(boxes, problem.costs.available), boxes
        if problem.instance.is_sequenced:
            offered = self._most_valuable(boxes, mix)
        # Containers that few box types can use are best filled last; a seed tries the rest.
        order = problem.largest_first(mix)
        if seed and context.rng.random() < tuning.shuffle_chance:
            context.rng.shuffle(order)
        uses = context.patterns.fill(order, offered, values, effort, seed)
        return uses if self._iterations else complete(context, uses, boxes, values)

    def _most_valuable(self, boxes: Ints, mix: Mix) -> Ints:
        """The lines worth most for their volume, up to about what the mix holds.

        Under lots and stops the first in the sequence get the room, whatever they are worth.
        """
        instance, lines = self._problem.instance, self._problem.instance.lines
        capacity = sum(count * instance.volumes[offer] for offer, count in mix)
        density = self._values / lines["volume"]
        order = np.argsort(-density, kind="stable")
        if self._iterations:
            capacity *= self._context.rng.uniform(*self._tuning.offered_range)
        last = np.searchsorted((boxes * lines["volume"])[order].cumsum(), capacity)
        kept = density >= density[order[min(int(last), len(order) - 1)]] * (1 - 1e-9)
        kept |= np.isin(lines["group"], lines["group"][kept & (lines["group"] != NO_GROUP)])
        return np.where(kept, boxes, 0)

    def _without(self, boxes: Ints, lines: Bools) -> Ints:
        """The boxes of neither these lines nor those that sets and groups tie to them."""
        bundles = self._problem.bundles
        return np.where(lines | np.isin(bundles, bundles[lines & (bundles > 0)]), 0, boxes)
