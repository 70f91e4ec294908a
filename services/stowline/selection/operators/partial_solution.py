"""What ruin and recreate works on: a mix as filled so far, and the boxes that are still out."""

from collections.abc import Sequence

import numpy as np

from stowline.protocols.messages import Floats
from stowline.selection.problem.costs import Mix, mix_of
from stowline.selection.problem.solution import (
    PatternUse,
    left_by,
    mix_in,
    take_one,
    transfer_offers,
    transferred,
    utilisation,
)
from stowline.selection.state.context import Context


class PartialSolution:
    """Begins with the incumbent's cargo, and as many of its fullest patterns as suit the mix."""

    def __init__(self, context: Context, mix: Mix) -> None:
        self._context, self._tuning = context, context.parameters.ruin_recreate
        self._instance = instance = context.problem.instance
        self.mix, self.cargo, self.tries = mix, context.incumbent.loaded, 0
        self.uses: list[PatternUse] = []
        vacant = dict(mix)
        for use in sorted(context.incumbent.best.uses, key=lambda use: -utilisation(instance, use)):
            # A pattern moves only into a container that it fills about as well.
            is_snug = instance.volumes < self._tuning.alike_ratio * instance.volumes[use.offer]
            able, copies = transfer_offers(instance, use) & is_snug, use.copies
            for offer in (use.offer, *(offer for offer in vacant if able[offer])):
                if count := min(copies, vacant.get(offer, 0)):
                    self.uses.append(transferred(use, offer, count))
                    vacant[offer] -= count
                    copies -= count
        self.left = left_by(self.uses, self.cargo)

    def vacant(self, uses: list[PatternUse]) -> Mix:
        return mix_of([*self.mix, *((offer, -count) for offer, count in mix_in(uses))])

    def sizes(self, weight_factor: float) -> Floats:
        """How much of the mix each box takes. Weight counts as it comes near to running out."""
        instance, (offers, counts) = self._instance, np.array(self.mix).T
        volumes = self._context.problem.bulk / (counts @ instance.volumes[offers])
        weights = instance.lines["weight"] / max(counts @ instance.payloads[offers], 1e-9)
        scarcity = min(1.0, self.cargo @ weights) ** self._tuning.weight_sharpness
        return np.asarray(volumes + weight_factor * weights * scarcity)

    def ruined(self) -> list[PatternUse]:
        """Its patterns less a few, which are likelier to be the emptier ones."""
        rng, tuning = self._context.rng, self._tuning
        kept = sorted(self.uses, key=lambda use: utilisation(self._instance, use))
        if self.tries or not self.vacant(kept):
            for _ in range(rng.choice(tuning.ruined_counts)):
                if kept:
                    take_one(kept, int(len(kept) * rng.random() ** tuning.emptier_bias))
        return kept

    def with_pooled_patterns(
        self, uses: list[PatternUse], vacant: Sequence[tuple[int, int]], values: Floats
    ) -> list[PatternUse]:
        """These patterns, and the pool's best for the vacant containers but the last."""
        context, tuning, uses = self._context, self._tuning, list(uses)
        if len(values) > tuning.most_types_for_reuse:
            return uses
        values = values * [context.rng.uniform(*tuning.reuse_noise_range) for _ in values]
        for offer, count in vacant:
            for _ in range(min(count - (offer == vacant[-1][0]), tuning.most_reused)):
                if known := context.patterns.pool.best_for(
                    offer, left_by(uses, self.cargo), values
                ):
                    uses.append(known)
        return uses

    def adopt_best(self, rivals: list[list[PatternUse]], sizes: Floats) -> bool:
        """Take the rival that leaves least out, unless that is more than is out now."""
        self.tries += 1
        uses = min(rivals, key=lambda uses: left_by(uses, self.cargo) @ sizes)
        if (left := left_by(uses, self.cargo)) @ sizes > self.left @ sizes:
            return False
        self.uses, self.left = uses, left
        return True
