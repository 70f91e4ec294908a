"""Taking along what the incumbent leaves: in the room of its containers, or in spare ones.

Each part of that cargo is tried by itself, so that one which cannot be loaded holds back no other.
"""

import numpy as np

from stowline.model.methods import DEFAULT_LOADER
from stowline.protocols import Method, PatternTask
from stowline.protocols.messages import Floats, Ints
from stowline.selection.operators.completion import complete
from stowline.selection.problem.solution import (
    PatternUse,
    boxes_in,
    left_by,
    may_have_room,
    mix_in,
    take_one,
    utilisation,
)
from stowline.selection.state.context import Context


class TakingAlong:
    def __init__(self, context: Context, values: Floats, effort: float, seed: int) -> None:
        self._context, self._problem = context, context.problem
        self._values, self._effort, self._seed = values, effort, seed
        self._tuning = context.parameters.most_loaded
        # Whoever names a loader wants its patterns.
        is_ours = self._problem.instance.booking.search.loader == DEFAULT_LOADER
        self._top_ups = self._tuning.most_top_ups * is_ours

    def run(self) -> None:
        problem, incumbent = self._problem, self._context.incumbent
        left = incumbent.best.left
        # Each bundle is a part, and so are the other lines that go alone, and those that do not.
        parts = np.where(problem.bundles > 0, problem.bundles + 1, problem.needs_counterweight)
        worth = np.bincount(parts, left * self._values)
        order = np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]
        for tried, part in enumerate(order):
            is_late = tried >= self._tuning.sure_parts and self._context.budget.deadline.expired()
            if is_late or not (self._top_ups or any(self._spare(incumbent.best.uses))):
                return
            boxes, must_be_whole = np.where(parts == part, left, 0), part > 1
            if must_be_whole and not self._has_capacity_for(boxes):
                continue
            cargo = incumbent.loaded + boxes
            uses = self._in_spare_containers(self._topped_up(incumbent.best.uses, cargo), cargo)
            incumbent.submit(uses)

    def _spare(self, uses: list[PatternUse]) -> list[int]:
        costs = self._problem.costs
        available = costs.available_after(mix_in(uses))
        return [available[costs.allotments[offer]] for offer in costs.useful]

    def _has_capacity_for(self, boxes: Ints) -> bool:
        instance, incumbent = self._problem.instance, self._context.incumbent
        spare = zip(self._problem.costs.useful, self._spare(incumbent.best.uses), strict=True)
        offers, counts = np.array([*mix_in(incumbent.best.uses), *(s for s in spare if s[1])]).T
        cargo, slack = incumbent.loaded + boxes, 1 + 1e-9
        return bool(
            cargo @ instance.lines["volume"] <= slack * counts @ instance.volumes[offers]
            and cargo @ instance.lines["weight"] <= slack * counts @ instance.payloads[offers]
        )

    def _topped_up(self, uses: list[PatternUse], cargo: Ints) -> list[PatternUse]:
        instance, done = self._problem.instance, list[PatternUse]()
        uses = sorted(uses, key=lambda use: utilisation(instance, use))
        left, tries = left_by(uses, cargo), self._tuning.top_ups_per_part
        while uses and tries and self._top_ups and left.any():
            use = take_one(uses, 0)
            if not (left * may_have_room(instance, use)).any():
                done.append(use)
                tries -= 1
                continue
            task = PatternTask(
                method=Method.TOP_UP, pattern=use.pattern, quantities=left, values=self._values
            )
            ((fuller,),) = self._context.patterns.propose([task], 1.0)
            done.append(fuller)
            left, tries = left - fuller.aboard + use.aboard, tries - 1
            self._top_ups -= 1
        return uses + done

    def _in_spare_containers(self, uses: list[PatternUse], cargo: Ints) -> list[PatternUse]:
        context, problem = self._context, self._problem
        uses = complete(context, uses, cargo, self._values, self._seed)
        left = cargo - boxes_in(uses, len(cargo))
        if self._effort and left.any():
            # What no greedy pattern starts on, such as a group that only just fits.
            mix = problem.useful_containers(left, problem.costs.available_after(mix_in(uses)))
            for offer, _ in problem.largest_first(mix)[: self._tuning.stubborn_offers]:
                order = [(offer, 1)]
                if more := context.patterns.fill(
                    order, left, self._values, self._effort, self._seed
                ):
                    return complete(context, uses + more, cargo, self._values, self._seed)
        return uses
