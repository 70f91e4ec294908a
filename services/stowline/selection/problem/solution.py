"""A solution: patterns with the number of containers that use each, and the boxes left behind."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.placements import far_corners
from stowline.geometry.practice.safe_stacking import height_needed
from stowline.geometry.ticks import Z
from stowline.protocols import Pattern, Proposal
from stowline.protocols.messages import Bools, Ints
from stowline.selection.problem.costs import Mix, mix_of


class PatternUse(NamedTuple):
    pattern: Pattern
    # The pattern's boxes of each line.
    aboard: Ints
    copies: int = 1

    @property
    def offer(self) -> int:
        return self.pattern.offer

    def copies_within(self, boxes: Ints) -> int:
        """How many containers of this pattern the boxes would fill."""
        carried = self.aboard > 0
        return int((boxes[carried] // self.aboard[carried]).min())


@dataclass(frozen=True)
class Solution:
    uses: list[PatternUse]
    left: Ints
    cost: int
    # For each priority, highest first: the value left behind, and the boxes of no value.
    loss: tuple[float, ...]

    @property
    def rank(self) -> tuple[tuple[float, ...], int]:
        """Lower is better."""
        return self.loss, self.cost

    @property
    def full_cost(self) -> float:
        """Infinite unless everything is loaded."""
        return math.inf if self.left.any() else self.cost

    @property
    def containers(self) -> int:
        return sum(use.copies for use in self.uses)


def uses_of(proposal: Proposal, lines: int) -> list[PatternUse]:
    copies = proposal.copies or (1,) * len(proposal.patterns)
    pairs = zip(proposal.patterns, copies, strict=True)
    return [PatternUse(pattern, pattern.quantities(lines), count) for pattern, count in pairs]


def boxes_in(uses: Iterable[PatternUse], lines: int) -> Ints:
    return sum((use.copies * use.aboard for use in uses), np.zeros(lines, np.int64))


def left_by(uses: Iterable[PatternUse], boxes: Ints) -> Ints:
    return boxes - boxes_in(uses, len(boxes))


def mix_in(uses: Iterable[PatternUse]) -> Mix:
    return mix_of((use.offer, use.copies) for use in uses)


def take_one(uses: list[PatternUse], place: int) -> PatternUse:
    """Take a single container out of the list."""
    use = uses.pop(place)
    if use.copies > 1:
        uses.insert(place, use._replace(copies=use.copies - 1))
    return use._replace(copies=1)


def transfer_offers(instance: Instance, use: PatternUse) -> Bools:
    """The offers that may have the pattern just as it lies, its own among them."""
    if not instance.spaces[use.offer].moves.transfer:
        return np.asarray(np.arange(len(instance.spaces)) == use.offer)
    extent = far_corners(use.pattern.placements).max(axis=0)
    extent[Z] = height_needed(instance.lines, use.pattern.placements)
    weight = use.aboard @ instance.lines["weight"]
    return np.asarray(
        instance.allows_transfer
        & (instance.insides >= extent).all(axis=1)
        & (instance.payloads + WEIGHT_TOLERANCE_KG >= weight)
        & instance.takes[:, use.aboard > 0].all(axis=1)
    )


def transferred(use: PatternUse, offer: int, copies: int = 1) -> PatternUse:
    """The offer must be one of the pattern's `transfer_offers`."""
    return PatternUse(Pattern(offer=offer, table=use.pattern.table), use.aboard, copies)


def utilisation(instance: Instance, use: PatternUse) -> float:
    """The share of its volume or of its payload that a container uses, whichever is more."""
    by_weight = use.aboard @ instance.lines["weight"] / max(instance.payloads[use.offer], 1e-9)
    by_volume = use.aboard @ instance.lines["volume"] / instance.volumes[use.offer]
    return float(max(by_volume, by_weight))


def may_have_room(instance: Instance, use: PatternUse, by_weight: bool = True) -> Bools:
    """For each line, whether the container has the volume and the payload for one more box."""
    lines, offer = instance.lines, use.offer
    volume = instance.volumes[offer] * (1 + 1e-12) - use.aboard @ lines["volume"]
    weight = instance.payloads[offer] + WEIGHT_TOLERANCE_KG - use.aboard @ lines["weight"]
    is_light = (lines["weight"] <= weight) | (not by_weight)
    return np.asarray(instance.takes[offer] & (lines["volume"] <= volume) & is_light)
