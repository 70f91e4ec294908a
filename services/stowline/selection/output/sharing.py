"""Sharing the cargo out again among the chosen containers, for the crew's sake.

The search fills one container to the roof and leaves the rest for the last. A crew wants small
lines whole, and slack in every container. This only counts boxes: finishing must still place them.
"""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import TICKS_PER_CM, X, Y, Z
from stowline.parameters.selection import Sharing
from stowline.protocols.messages import Bools, Floats, Ints
from stowline.selection.output.finisher import Finisher
from stowline.selection.output.small_lines import small_shares
from stowline.selection.problem.box_types import BoxTypes
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse

# These bound its time: the pairs of containers looked at, and the lines of each that may move.
_MOST_LOOKS, _MOST_LINES = 300, 24
_EFFORT_PER_TRADE = 1.5
_CM3_PER_M3 = 1e6
_VOLUME, _FLOOR, _WEIGHT = range(3)


@dataclass(frozen=True, eq=False)
class Exchange:
    """New cargo for some containers, which together hold what they did before."""

    places: list[int]
    cargoes: list[Ints]


def taken_apart(uses: list[PatternUse], tuning: Sharing) -> list[PatternUse]:
    """Containers that are loaded alike stay so, unless the plan is small and has others."""
    if len(uses) == 1 or sum(use.copies for use in uses) > tuning.few_containers:
        return uses
    return [use._replace(copies=1) for use in uses for _ in range(use.copies)]


def line_costs(types: BoxTypes, tuning: Sharing) -> Floats:
    """For each box type, the demerits for every container that it is in."""
    return tuning.line_cost + tuning.small_line_cost * small_shares(types)


def exchanges_among(
    types: BoxTypes, uses: list[PatternUse], tuning: Sharing, finisher: Finisher
) -> list[Exchange]:
    """Among the single containers, of which there must be two or more."""
    problem = finisher.problem
    places = np.flatnonzero([use.copies == 1 for use in uses])
    before = np.array([uses[place].aboard for place in places])
    offers = [uses[place].offer for place in places]
    shares = _Shares(problem, types, offers, before, tuning)
    circles = shares.improve(finisher)
    fills = shares.boxes @ problem.instance.lines["volume"] / problem.instance.volumes[offers]
    exchanges = []
    for circle in np.unique(circles):
        members = np.flatnonzero((circles == circle) & (shares.boxes != before).any(axis=1))
        fewer = (before[members] > 0).sum(axis=0) - (shares.boxes[members] > 0).sum(axis=0)
        mends_a_split = fewer @ shares.line_costs > tuning.small_line_cost / 2
        if len(members) and (mends_a_split or fills[members].max() <= tuning.hopeful_fill):
            exchanges.append(Exchange(places[members].tolist(), list(shares.boxes[members])))
    return exchanges


class _Shares:
    """A local search. A move sends boxes of one line across, and perhaps those of another back."""

    def __init__(
        self, problem: Problem, types: BoxTypes, offers: list[int], boxes: Ints, tuning: Sharing
    ) -> None:
        self._instance, self._offers, self._tuning = problem.instance, offers, tuning
        self.boxes = boxes.copy()
        self.line_costs = line_costs(types, tuning)
        self._sizes = {offer: self._sizes_in(offer) for offer in set(offers)}

    def improve(self, finisher: Finisher) -> Ints:
        """Returns a number for each container, which those that have traded share."""
        circles, looks = np.arange(len(self.boxes)), 0
        settled: set[tuple[int, int]] = set()
        while looks < _MOST_LOOKS and (pairs := [p for p in self._pairs() if p not in settled]):
            for pair in pairs[: _MOST_LOOKS - looks]:
                if finisher.deadline.expired() or finisher.effort_left <= 0:
                    return circles
                looks += 1
                joined = np.isin(circles, circles[list(pair)]).sum()
                may_trade = joined <= self._tuning.largest_exchange
                finisher.budget.spend(_EFFORT_PER_TRADE * bool(may_trade))
                if may_trade and self._trade(*pair):
                    circles[circles == circles[pair[0]]] = circles[pair[1]]
                    settled = {other for other in settled if not set(other) & set(pair)}
                else:
                    settled.add(pair)
        return circles

    def _pairs(self) -> list[tuple[int, int]]:
        """Those that share a small line, and each container with the last, which is emptiest."""
        last, is_small = len(self.boxes) - 1, self.line_costs > self._tuning.line_cost
        aboard = self.boxes[:, is_small] > 0
        pairs = {(other, last) for other in range(last)}
        for holders in aboard.T[aboard.sum(axis=0) > 1]:
            pairs.update(combinations(np.flatnonzero(holders).tolist(), 2))
        return sorted(pairs)

    def _sizes_in(self, offer: int) -> Floats:
        """[line, measure]: the share of the container's volume, floor and payload of one box."""
        instance, inside = self._instance, self._instance.insides[offer].astype(float)
        lines, stances = instance.lines, instance.orientations
        piled = np.clip(inside[Z] // stances["sides"][:, Z], 1, stances["tallest"])
        floor = np.full(len(lines), np.inf)
        areas = stances["sides"][:, :Z].prod(axis=1, dtype=float)
        np.minimum.at(floor, stances["line"], areas / piled / inside[X] / inside[Y])
        is_bulky = lines["volume"] > self._tuning.bulky_m3 * _CM3_PER_M3 * TICKS_PER_CM**3
        payload = instance.payloads[offer] + WEIGHT_TOLERANCE_KG / 2
        volume = lines["volume"] / instance.volumes[offer]
        return np.column_stack((volume, floor * is_bulky, lines["weight"] / payload))

    def _strain(self, shares: Floats) -> Floats:
        """What it costs to lay out a container that is so full. The last axis is the measure."""
        tuning, fill = self._tuning, shares[..., _VOLUME]
        cost = (
            tuning.fill_cost * fill**2
            + tuning.crowding_cost * np.maximum(0, fill - tuning.easy_fill) ** 2
            + tuning.floor_cost * np.maximum(0, shares[..., _FLOOR] - tuning.easy_floor_share) ** 2
            + tuning.weight_cost * np.maximum(0, shares[..., _WEIGHT] - tuning.easy_weight) ** 2
        )
        return np.where((shares[..., _WEIGHT] <= 1) & (fill > 1e-12), cost, np.inf)

    def _movable(self, source: int, target: int) -> Ints:
        """The lines that may go across: first those that are split between the two, then large."""
        instance, here, there = self._instance, self.boxes[source], self.boxes[target] > 0
        classes = instance.lines["conflict_class"]
        may_go: Bools = (here > 0) & instance.takes[self._offers[target]]
        may_go &= instance.lines["group"] == NO_GROUP
        may_go &= ~instance.conflicts[np.ix_(classes, np.unique(classes[there]))].any(axis=1)
        lines = np.flatnonzero(may_go)
        order = np.lexsort((-(here * instance.lines["volume"])[lines], ~there[lines]))
        return lines[order[:_MOST_LINES]]

    def _trade(self, one: int, other: int) -> bool:
        """Make the best move between two containers, if it gains enough."""
        there, back = self._movable(one, other), self._movable(other, one)
        moves = [self._best_move(one, other, there, back), self._best_move(other, one, back, there)]
        change, boxes = min(moves, key=lambda move: move[0])
        if change > -self._tuning.least_gain:
            return False
        self.boxes += boxes
        return True

    def _best_move(self, a: int, b: int, going: Ints, coming: Ints) -> tuple[float, Ints]:
        """Its change in cost, and in the boxes of each container."""
        best: tuple[float, Ints] = (0.0, self.boxes * 0)
        if not len(going):
            return best
        in_a, in_b = self.boxes[a], self.boxes[b]
        of_a, of_b = self._sizes[self._offers[a]], self._sizes[self._offers[b]]
        load_a, load_b = in_a @ of_a, in_b @ of_b
        # Axes: the line that goes, and the line that comes back. Without one, none of it does.
        out, back = going[:, None], (coming if len(coming) else going[:1])[None, :]
        most_back = in_b[back] * (back != out) * bool(len(coming))
        # How far one box moves the two fills towards each other.
        pace, lead = (of_a + of_b)[:, _VOLUME], (load_a - load_b)[_VOLUME]
        now = self._strain(load_a) + self._strain(load_b)
        levelling = np.clip(np.round(lead / pace[out]), 1, in_a[out]).astype(np.int64)
        for sent, returns in product((in_a[out], levelling), ("none", "level", "weight", "all")):
            wanted = {
                "none": 0,
                "level": np.round((sent * pace[out] - lead) / pace[back]),
                "weight": np.ceil(
                    (load_b[_WEIGHT] + sent * of_b[out, _WEIGHT] - 1)
                    / np.maximum(of_b[back, _WEIGHT], 1e-12)
                ),
                "all": most_back,
            }[returns]
            taken = np.clip(wanted, 0, most_back).astype(np.int64)
            x, y = sent[..., None], taken[..., None]
            lines_out = (in_b[out] == 0) * 1 - (sent == in_a[out])
            lines_back = (taken > 0) * ((in_a[back] == 0) * 1 - (taken == in_b[back]))
            changes = (
                self._strain(load_a - x * of_a[out] + y * of_a[back])
                + self._strain(load_b + x * of_b[out] - y * of_b[back])
                + lines_out * self.line_costs[out]
                + lines_back * self.line_costs[back]
                - now
            )
            i, j = np.unravel_index(changes.argmin(), changes.shape)
            if changes[i, j] < best[0]:
                moved = np.zeros_like(self.boxes)
                moved[b, out[i, 0]] += sent[i, 0]
                moved[b, back[0, j]] -= taken[i, j]
                moved[a] = -moved[b]
                best = (float(changes[i, j]), moved)
        return best
