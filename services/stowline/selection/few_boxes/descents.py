"""Descents of the search tree for one mix, each in another order of boxes and branches."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X
from stowline.model import Booking, CargoLine, Offer
from stowline.parameters.selection import TreeSearch
from stowline.protocols.messages import Bools, Floats
from stowline.selection.few_boxes.boxes import Boxes, offers_in
from stowline.selection.few_boxes.tree_kernel import CONTAINER, OPTION, PAIR, SPOT, Tree, descend
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.solution import PatternUse

_WORK_PER_EFFORT, _WORK_PER_PAIR, _LEAST_WORK = 400_000, 150, 5000
EFFORT_PER_DESCENT, _EFFORT_PER_OPTION = 0.15, 0.0003


class _Branching(NamedTuple):
    """The lowest box is placed first, and its lowest option is tried first."""

    boxes: Floats
    options: Floats


class Descents:
    """Each is cut short, and varies the branching that got farthest."""

    def __init__(self, boxes: Boxes, mix: Mix, seed: int, tuning: TreeSearch) -> None:
        self._tuning = tuning
        self._boxes, self._mix, self._rng = boxes, mix, np.random.default_rng(seed)
        instance, offers = boxes.instance, offers_in(mix)
        self._containers = np.zeros(len(offers), CONTAINER)
        self._containers["inside"] = instance.insides[offers]
        self._containers["volume_left"] = instance.volumes[offers] * (1 + 1e-12)
        self._containers["payload_left"] = instance.payloads[offers] + WEIGHT_TOLERANCE_KG
        self._containers["is_twin"][1:] = np.diff(offers) == 0
        self._options = np.array(
            [
                (box, container, sides, instance.spaces[offer].least_x(boxes.traits[box], sides[X]))
                for box in range(len(boxes))
                for container, offer in enumerate(offers)
                for sides in boxes.orientations[box][boxes.orientations_in(box, offer)]
            ],
            OPTION,
        )
        self._pairs = np.zeros((len(boxes), len(boxes)), PAIR)
        for name in PAIR.names or ():
            self._pairs[name] = getattr(boxes, name)
        self._pairs["may_not_rest_on"] |= boxes.too_heavy_for
        self._bounds = np.searchsorted(self._options["box"], np.arange(len(boxes) + 1))
        self._kept = self._redrawn(None, np.ones(len(boxes), np.bool_))
        # The share of the cargo that the kept branching placed, and the box that stopped it.
        self._reach, self._blocker = 0.0, 0

    def descend(self, increment: int) -> tuple[list[PatternUse] | None, float]:
        """The patterns, if every box found a place, and the effort that was spent."""
        boxes, rng = self._boxes, self._rng
        changed = rng.random(len(boxes)) < self._tuning.boxes_changed / len(boxes)
        changed[self._blocker] |= rng.random() < self._tuning.blocker_chance or not changed.any()
        branching = self._redrawn(self._kept, changed)
        order = np.argsort(branching.boxes, kind="stable")
        spots = np.zeros(len(boxes), SPOT)
        spots["box"] = order
        spots["first_option"], spots["end_option"] = self._bounds[order], self._bounds[order + 1]
        tree = Tree(
            traits=boxes.traits,
            pairs=self._pairs,
            options=self._options[np.lexsort((branching.options, self._options["box"]))],
            containers=self._containers.copy(),
            spots=spots,
            points=np.zeros((len(boxes), 3, 3 * len(boxes) + 2), np.int64),
            increment=increment,
            support=float(boxes.support),
            gaps_excuse=bool(boxes.instance.booking.rules.min_support > 0),
        )
        placed, work = descend(tree, _WORK_PER_PAIR * len(boxes) ** 2 + _LEAST_WORK)
        effort = EFFORT_PER_DESCENT + _EFFORT_PER_OPTION * len(self._options)
        effort += work / _WORK_PER_EFFORT
        if placed == len(boxes):
            spots = spots[np.argsort(order)]
            sides = spots["high"] - spots["low"]
            return boxes.patterns(self._mix, spots["container"], spots["low"], sides), effort
        volumes = boxes.traits["volume"]
        reach = volumes[order[:placed]].sum() / volumes.sum()
        if reach >= self._reach - rng.exponential(self._tuning.setback):
            self._kept, self._reach, self._blocker = branching, reach, order[placed]
        return None, effort

    def _redrawn(self, old: _Branching | None, changed: Bools) -> _Branching:
        """Early lots and large boxes tend to go first. Containers and orientations are drawn."""
        boxes, rng, options = self._boxes, self._rng, self._options
        lots = boxes.instance.sequence_ranks[boxes.line]
        places = self._tuning.lot_gap * lots - np.log(boxes.traits["volume"])
        places += self._tuning.order_noise * rng.standard_normal(len(boxes))
        containers = rng.random((len(boxes), len(self._containers))).argsort(axis=1)
        ranks = containers[options["box"], options["container"]] + rng.random(len(options))
        if old is None:
            return _Branching(places, ranks)
        moves = changed & (rng.random(len(boxes)) < self._tuning.reorder_chance)
        return _Branching(
            np.where(moves, places, old.boxes),
            np.where(changed[options["box"]], ranks, old.options),
        )


def use_kernels() -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
    )
    Descents(Boxes(Instance(booking)), ((0, 1),), 0, TreeSearch()).descend(1)
