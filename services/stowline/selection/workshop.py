"""What the ways of searching share: the cargo, the offers, the patterns and the best shipment."""

import random
from collections.abc import Callable, Sequence

import numpy as np

from stowline.geometry.manifest import Manifest
from stowline.geometry.ticks import Z
from stowline.protocols import Deadline, Method, Patterns, PatternTask, ProposeRequest
from stowline.protocols.messages import Floats, Ints
from stowline.selection.budget import Budget
from stowline.selection.mixes import Mixes
from stowline.selection.pool import Pool
from stowline.selection.shipment import Load, Shipment, Worth, boxes_in, loads_of, mix_in
from stowline.selection.tariff import Mix, Tariff

_EFFORT_PER_CALL = 0.1
LEAST_EFFORT = 1.0
_EFFORT_PER_PAIR = 0.05
_MOST_TRIES_AT_ONCE, _EFFORT_WORTH_A_CALL = 4, 16.0
# A box that bears nothing uses up a top. It counts as this share of a container's height.
_TOP_HEIGHT = 0.15


def in_turn(
    mix: Sequence[tuple[int, int]], boxes: Ints, values: Floats, effort: float, seed: int
) -> PatternTask:
    return PatternTask(
        method=Method.SEQUENTIAL,
        offers=tuple(offer for offer, _ in mix),
        counts=tuple(count for _, count in mix),
        quantities=boxes,
        values=values,
        effort=effort,
        seed=seed,
    )


def tries_at_once(effort: float) -> int:
    """Small tries go in one call, since a call over the network costs about as much as one."""
    return max(1, min(_MOST_TRIES_AT_ONCE, int(_EFFORT_WORTH_A_CALL / effort)))


class Workshop:
    def __init__(
        self,
        manifest: Manifest,
        patterns: Patterns,
        budget: Budget,
        on_better: Callable[[Shipment], None],
    ) -> None:
        self.manifest, self.budget = manifest, budget
        self._patterns, self._on_better = patterns, on_better
        self.demand: Ints = manifest.lines["quantity"].copy()
        self.bulk = _bulk(manifest)
        self.tariff = Tariff(manifest)
        self.mixes = Mixes(manifest, self.tariff)
        self.worth = Worth(manifest)
        self.dice = random.Random(manifest.booking.search.seed)
        self.best = self.shipment([])
        self.pool, self.has_one_type_loads = Pool(manifest), False
        # The mixes that are known to hold all the cargo.
        self.sufficient: set[Mix] = set()
        # The tries at cargo that is hard to start on that came to nothing.
        self.failed: set[tuple[int, int, bytes, bytes]] = set()
        # The first plan is made whatever the budget.
        self.is_free = True
        names = [line.set for line in manifest.booking.cargo]
        numbers = {name: number for number, name in enumerate(sorted({"", *names}))}
        # For each line, the number of its set. 0 is none.
        self.sets = np.array([numbers[name] for name in names])

    def seed(self) -> int:
        return self.dice.randrange(1, 2**31)

    def effort_per_fill(self, share: float, boxes: float = 0.0) -> float:
        """A share of all effort so far, but no more than a container of so few boxes can use."""
        loaded = self.demand.sum() - self.best.left.sum()
        boxes = max(boxes, loaded / max(1, self.best.containers))
        return float(max(LEAST_EFFORT, min(share * self.budget.spent, _EFFORT_PER_PAIR * boxes**2)))

    def propose(self, tasks: Sequence[PatternTask], effort: float) -> list[list[Load]]:
        """Ask for patterns, where `effort` is about what they will take."""
        self.budget.spent += self.mixes.take_effort() + _EFFORT_PER_CALL
        unlimited = Deadline(cancelled=self.budget.deadline.cancelled)
        deadline = unlimited if self.is_free else self.budget.claim(effort)
        request = ProposeRequest(booking=self.manifest.booking, tasks=tuple(tasks))
        proposals = self._patterns.propose(request, deadline).proposals
        self.budget.spent += sum(proposal.effort for proposal in proposals)
        answers = [loads_of(proposal, len(self.demand)) for proposal in proposals]
        for load in (load for loads in answers for load in loads):
            self.pool.add(load)
        return answers

    def fill_in_turn(
        self, mix: Sequence[tuple[int, int]], boxes: Ints, values: Floats, effort: float, seed: int
    ) -> list[Load]:
        """Fill the containers in the order given."""
        return self.fill_all([in_turn(mix, boxes, values, effort, seed)])[0]

    def fill_all(self, tasks: Sequence[PatternTask]) -> list[list[Load]]:
        most = self.best.containers + 1
        return self.propose(tasks, sum(task.effort * min(sum(task.counts), most) for task in tasks))

    def largest_first(self, mix: Mix) -> list[tuple[int, int]]:
        return sorted(mix, key=lambda item: -self.manifest.volumes[item[0]])

    def packing_values(self, exponent: float) -> Floats:
        """Values by bulk. An exponent above 1 sends large boxes first."""
        return np.asarray((self.bulk / self.bulk.max()) ** exponent)

    def left_by(self, loads: Sequence[Load], boxes: Ints) -> Ints:
        return boxes - boxes_in(loads, len(boxes))

    def broken_sets(self, left: Ints) -> Ints:
        """The sets that are partly loaded."""
        begun = np.intersect1d(self.sets[left > 0], self.sets[left < self.demand])
        return np.asarray(begun[begun > 0])

    def shipment(self, loads: list[Load]) -> Shipment:
        left = self.left_by(loads, self.demand)
        return Shipment(loads, left, self.tariff.cost(mix_in(loads)), self.worth.loss(left))

    def submit(self, loads: list[Load]) -> Shipment | None:
        """Keep these loads if they beat the best. None where they are no valid shipment."""
        shipment, mix = self.shipment(loads), mix_in(loads)
        if min(self.tariff.stock_after(mix)) < 0 or shipment.left.min() < 0:
            return None
        if not shipment.left.any():
            self.sufficient.add(mix)
        elif len(self.broken_sets(shipment.left)):
            return None
        if shipment.rank < self.best.rank:
            self.best = shipment
            self._on_better(shipment)
        return shipment


def _bulk(manifest: Manifest) -> Floats:
    """About how much room a box of each line takes."""
    lines, heights = manifest.lines, np.zeros(len(manifest.lines))
    np.maximum.at(heights, manifest.stances["line"], manifest.stances["sides"][:, Z])
    over = (lines["max_load"] == 0) * _TOP_HEIGHT * manifest.insides[:, Z].max()
    return np.asarray(lines["volume"] * (1 + over / heights))
