"""Trying cheaper mixes as floor puzzles, where the crates would nearly cover their floors."""

from collections.abc import Iterator

import numpy as np

from stowline.geometry.lines import NO_GROUP
from stowline.geometry.ticks import X, Y, Z
from stowline.protocols import Pattern
from stowline.protocols.messages import Bools, Ints
from stowline.selection.few_boxes.boxes import offers_in
from stowline.selection.layouts.floor_puzzle import FloorPuzzle, Slice
from stowline.selection.layouts.skyline import MOST_BOXES
from stowline.selection.problem.costs import Mix
from stowline.selection.state.context import Context

_EFFORT_PER_SLICE = 1.0


class FloorSearch:
    """Any other cargo is then filled in on the crates and around them."""

    name = "floor_puzzle"

    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.floors
        instance, demand = context.problem.instance, context.problem.demand
        lines, owners, sides = (
            instance.lines,
            *(instance.orientations[n] for n in ("line", "sides")),
        )
        self._areas, lowest = np.full((2, len(lines)), np.inf)
        np.minimum.at(self._areas, owners, sides[:, X] * sides[:, Y].astype(float))
        np.minimum.at(lowest, owners, sides[:, Z])
        useful = context.problem.costs.useful
        is_tall = 2 * lowest > instance.insides[useful, Z].min(initial=2**62)
        on_floor = is_tall | (lines["max_base_height"] < lowest.min())
        bears = lines["max_load"] > 0
        largest_base = self._areas[bears].max(initial=0) * self._tuning.most_under_one
        self._needs_own_floor = on_floor | ~bears & (self._areas > largest_base)
        # The sets of lines that might be the crates, the largest first.
        self._choices = [
            demand * chosen
            for chosen in (np.ones(len(lines), np.bool_), self._needs_own_floor, on_floor)
            if self._tuning.least_pieces <= demand @ chosen <= MOST_BOXES
            and instance.spaces[0].moves.assemble
            and not _parts_a_group(lines["group"], chosen)
        ]
        self._to_beat: float | None = None
        self._puzzles: dict[Mix, tuple[Ints, Iterator[Slice]]] = {}
        self._given_up: set[Mix] = set()
        # Floors and the other cargo. They are kept, since a turn may end before they are filled.
        self._found: tuple[list[Pattern], Ints] | None = None

    @property
    def share(self) -> float:
        self._choose_mixes()
        tuning = self._tuning
        shares = (
            tuning.share if self._is_decisive(crates) else tuning.share_in_doubt
            for crates, _ in self._puzzles.values()
        )
        return max(shares, default=0.0)

    def _is_decisive(self, crates: Ints) -> bool:
        """Whether it is surely the floor that keeps the cargo out of a cheaper mix."""
        problem = self._context.problem
        volumes = problem.instance.lines["volume"]
        is_most = crates @ volumes >= self._tuning.least_volume_share * (problem.demand @ volumes)
        return bool(is_most and self._needs_own_floor[crates > 0].all())

    def search(self) -> None:
        context = self._context
        while self.share:
            if self._found:
                self._complete(*self._found)
                self._found = None
                continue
            for mix, (crates, slices) in list(self._puzzles.items()):
                context.budget.claim(_EFFORT_PER_SLICE)
                if (found := next(slices, None)) is None:
                    self._given_up.add(mix)
                    self._to_beat = None
                    break
                context.budget.spend(found[0])
                if found[1]:
                    self._found = found[1], context.problem.demand - crates
                    break

    def _complete(self, patterns: list[Pattern], others: Ints) -> None:
        uses, source = [], self._context.patterns
        for pattern in patterns:
            if not (use := source.top_up(pattern, others, self._tuning.top_up_effort)):
                return
            uses.append(use)
            others = others - use.aboard + pattern.quantities(len(others))
        self._context.incumbent.submit(uses)

    def _choose_mixes(self) -> None:
        """The cheaper mixes with the most floor, and of those with like floors the cheapest."""
        context, problem, instance = (
            self._context,
            self._context.problem,
            self._context.problem.instance,
        )
        if not self._choices or self._to_beat == context.incumbent.best.full_cost:
            return
        self._to_beat, begun, self._puzzles = context.incumbent.best.full_cost, self._puzzles, {}
        mixes = context.mixes.under(problem.demand, problem.costs.available, self._to_beat)
        floors = instance.insides[:, X] * instance.insides[:, Y].astype(float)
        hopeful: dict[float, tuple[Mix, Ints]] = {}
        for mix in sorted(
            {mix for _, mix in mixes} - self._given_up, key=lambda m: (problem.costs.of(m), m)
        ):
            floor = sum(floors[offer] * count for offer, count in mix)
            crates = next((each for each in self._choices if each @ self._areas <= floor), None)
            if (
                crates is not None
                and (cover := crates @ self._areas / floor) >= self._tuning.least_cover
                and instance.takes[[offer for offer, _ in mix]].any(axis=0).all()
                and sum(count for _, count in mix) <= crates.sum()
            ):
                hopeful.setdefault(round(cover, 2), (mix, crates))
        for cover in sorted(hopeful)[: self._tuning.most_mixes]:
            mix, crates = hopeful[cover]
            offers = offers_in(tuple(problem.largest_first(mix)))
            puzzle = FloorPuzzle(instance, crates, offers, self._tuning)
            self._puzzles[mix] = begun.get(mix) or (crates, puzzle.slices())


def _parts_a_group(groups: Ints, chosen: Bools) -> bool:
    return bool(np.isin(groups[chosen & (groups != NO_GROUP)], groups[~chosen]).any())
