"""Loading the most that can go, where the available containers do not take everything."""

import numpy as np

from stowline.geometry.manifest import NO_GROUP
from stowline.geometry.ticks import NO_LIMIT
from stowline.protocols.messages import Ints
from stowline.selection.completion import all_that_help, complete
from stowline.selection.shipment import Load
from stowline.selection.tariff import Mix
from stowline.selection.workshop import LEAST_EFFORT, Workshop

_SHARE_OF_EFFORT = 0.5
_ENDLESS_EFFORT = 1e9


def is_one_plain_container(shop: Workshop) -> bool:
    manifest = shop.manifest
    mix = all_that_help(shop, shop.demand, shop.tariff.stock)
    choosy = manifest.is_sequenced or manifest.is_balanced or manifest.is_zoned
    choosy = choosy or manifest.lines["highest_base"].min() < NO_LIMIT
    bound_together = manifest.groups or shop.sets.any() or manifest.clashes.any()
    one_price = len(shop.tariff.useful) == 1 and [count for _, count in mix] == [1]
    return one_price and not choosy and not bound_together


class Shortage:
    def __init__(self, shop: Workshop) -> None:
        self._shop, self._values, self._steps = shop, shop.worth.box_values(), 0

    def first_plan(self) -> None:
        self._load_whole_sets(0.0, 0, self._shop.demand)

    def step(self) -> None:
        shop, boxes = self._shop, self._shop.demand
        containers = max(1, shop.best.containers)
        if self._steps == 0 and is_one_plain_container(shop):
            # Nothing is gained by starting again, so one search gets all that there is.
            effort, seed = (
                min(max(0.0, shop.budget.remaining - 1), _ENDLESS_EFFORT),
                shop.manifest.booking.search.seed,
            )
        else:
            effort = max(LEAST_EFFORT, _SHARE_OF_EFFORT * shop.budget.spent / containers)
            seed = shop.seed() if self._steps else 0
        if self._steps and shop.sets.any():
            # The loader knows nothing of sets, so leaving some out gives the others a chance.
            sets = range(1, shop.sets.max() + 1)
            boxes = self._without(boxes, [s for s in sets if shop.dice.random() < 0.25])
        self._steps += 1
        self._load_whole_sets(effort, seed, boxes)

    def _load_whole_sets(self, effort: float, seed: int, boxes: Ints) -> None:
        shop = self._shop
        while boxes.any():
            loads = self._load(effort, seed, boxes)
            left = shop.left_by(loads, shop.demand)
            if not len(broken := shop.broken_sets(left)):
                shop.submit(loads)
                return
            # Half of them go each time, those with the most missing first.
            missing = np.bincount(shop.sets, left * shop.manifest.lines["volume"])[broken]
            worst = broken[np.argsort(-missing, kind="stable")][: (len(broken) + 1) // 2]
            boxes = self._without(boxes, worst.tolist())

    def _load(self, effort: float, seed: int, boxes: Ints) -> list[Load]:
        shop, values = self._shop, self._values
        if seed and shop.dice.random() < 0.5:
            values = values * np.where(shop.sets > 0, 4.0, 1.0)
        if seed and shop.best.containers > 1:
            # The best for the first container is not always best for all of them.
            values = values * [shop.dice.uniform(0.8, 1.25) for _ in values]
        mix, offered = all_that_help(shop, boxes, shop.tariff.stock), boxes
        if shop.manifest.is_sequenced:
            offered = self._most_valuable(boxes, mix)
        # Containers that few kinds of cargo can use are best filled last; a seed tries the rest.
        order = shop.largest_first(mix)
        if seed and shop.dice.random() < 0.5:
            shop.dice.shuffle(order)
        loads = shop.fill_in_turn(order, offered, values, effort, seed)
        return complete(shop, loads, shop.left_by(loads, boxes), values) if shop.is_free else loads

    def _most_valuable(self, boxes: Ints, mix: Mix) -> Ints:
        """The lines worth most for their volume, up to about what the mix holds.

        Under lots and stops the first in turn get the room, whatever they are worth.
        """
        shop, lines = self._shop, self._shop.manifest.lines
        room = sum(count * shop.manifest.volumes[offer] for offer, count in mix)
        density = self._values / lines["volume"]
        order = np.argsort(-density, kind="stable")
        wanted = room * (shop.dice.uniform(0.7, 1.5) if self._steps else 1.0)
        last = min(
            np.searchsorted((boxes * lines["volume"])[order].cumsum(), wanted), len(order) - 1
        )
        kept = density >= density[order[last]] * (1 - 1e-9)
        kept |= np.isin(lines["group"], lines["group"][kept & (lines["group"] != NO_GROUP)])
        return np.where(kept, boxes, 0)

    def _without(self, boxes: Ints, sets: list[int]) -> Ints:
        """The boxes outside these sets, and outside the groups that need a line of theirs."""
        groups = self._shop.manifest.lines["group"]
        dropped = np.isin(self._shop.sets, sets)
        dropped |= np.isin(groups, groups[dropped & (groups >= 0)])
        return np.where(dropped, 0, boxes)
