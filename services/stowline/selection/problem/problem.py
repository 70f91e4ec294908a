"""All that is fixed while one booking is searched."""

from functools import cached_property

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lone_box import goes_alone
from stowline.geometry.ticks import Z
from stowline.parameters.selection import Tasks
from stowline.protocols.messages import Bools, Floats, Ints
from stowline.selection.problem.costs import Costs, Mix, mix_of
from stowline.selection.problem.priorities import Priorities
from stowline.selection.problem.solution import PatternUse, Solution, left_by, mix_in


class Problem:
    """Each line of the instance is one box type. The arrays are indexed by line."""

    def __init__(self, instance: Instance, tuning: Tasks) -> None:
        self.instance, self.costs = instance, Costs(instance)
        self.priorities = Priorities(instance)
        self.demand: Ints = instance.lines["quantity"].copy()
        self.bulk = _bulk(instance, self.costs.useful, tuning.top_height)
        # What the loader is told that a box is worth, unless an operator has a reason to differ.
        self.values = self.values_by_bulk(tuning.value_exponent)
        names = [line.set for line in instance.booking.cargo]
        numbers = {name: number for number, name in enumerate(sorted({"", *names}))}
        # The number of each line's set. 0 is none.
        self.sets = np.array([numbers[name] for name in names])
        for array in (self.demand, self.bulk, self.values, self.sets):
            array.flags.writeable = False

    @cached_property
    def alone(self) -> Bools:
        """[offer, line]: whether one box keeps every rule alone in that useful container."""
        alone = np.zeros(self.instance.takes.shape, np.bool_)
        for offer in self.costs.useful:
            alone[offer] = goes_alone(self.instance, offer)
        return alone

    @cached_property
    def needs_counterweight(self) -> Bools:
        """The lines that keep the limits on balance only beside other cargo, if at all."""
        return np.asarray(~self.alone.any(axis=0))

    @cached_property
    def bundles(self) -> Ints:
        """A number for each line, shared by those that sets and groups tie together. 0 is none."""
        groups = self.instance.lines["group"].astype(np.int64) + 1
        bundles = np.where(self.sets > 0, self.sets, (groups > 0) * (groups + self.sets.max()))
        for group in np.unique(groups[(groups > 0) & (self.sets > 0)]):
            tied = bundles[groups == group]
            bundles[np.isin(bundles, tied)] = tied.min()
        return bundles

    def values_by_bulk(self, exponent: float) -> Floats:
        """An exponent above 1 sends large boxes first."""
        return np.asarray((self.bulk / self.bulk.max()) ** exponent)

    def largest_first(self, mix: Mix) -> list[tuple[int, int]]:
        return sorted(mix, key=lambda item: -self.instance.volumes[item[0]])

    def useful_containers(self, boxes: Ints, available: list[int]) -> Mix:
        """Every container that could take some of the boxes. An allotment goes to its roomiest."""
        instance, available, mix = self.instance, available.copy(), []

        def room(offer: int) -> tuple[int, float, float]:
            return boxes @ instance.takes[offer], instance.volumes[offer], instance.payloads[offer]

        for offer in sorted(self.costs.useful, key=room, reverse=True):
            allotment = self.costs.allotments[offer]
            count = min(available[allotment], int(boxes @ instance.takes[offer]))
            available[allotment] -= count
            mix.append((offer, count))
        return mix_of(mix)

    def broken_sets(self, left: Ints) -> Ints:
        """The sets that are partly loaded."""
        begun = np.intersect1d(self.sets[left > 0], self.sets[left < self.demand])
        return np.asarray(begun[begun > 0])

    def solution(self, uses: list[PatternUse]) -> Solution:
        left = left_by(uses, self.demand)
        return Solution(uses, left, self.costs.of(mix_in(uses)), self.priorities.loss(left))


def greatest_heights(instance: Instance) -> Floats:
    """For each line, the height of its tallest orientation."""
    heights = np.zeros(len(instance.lines))
    np.maximum.at(heights, instance.orientations["line"], instance.orientations["sides"][:, Z])
    return heights


def _bulk(instance: Instance, offers: list[int], top_height: float) -> Floats:
    """About how much room a box of each line takes."""
    lines, heights = instance.lines, greatest_heights(instance)
    over = (lines["max_load"] == 0) * top_height * instance.insides[offers, Z].max(initial=0)
    return np.asarray(lines["volume"] * (1 + over / heights))
