"""Towers: boxes of one line centred on those of another, with every rule between them kept."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG, must_be_deeper
from stowline.geometry.practice.safe_stacking import too_heavy_for
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.records import Records
from stowline.parameters.layouts import Towers
from stowline.protocols.messages import Bools, Ints

# Forgives the rounding of a share or a pressure that is exact on paper.
_TOLERANCE = 1e-10
_EFFORT_PER_PAIR = 0.04


class Tier(NamedTuple):
    """A placement, measured from the tower's corner."""

    line: int
    corner: tuple[int, ...]
    box: tuple[int, ...]
    counts: tuple[int, ...]

    @property
    def boxes(self) -> int:
        return math.prod(self.counts)


class Tower(NamedTuple):
    # From the floor up. A pile of one line has one.
    tiers: tuple[Tier, ...]
    sides: tuple[int, ...]
    overhangs: bool
    # The weight that may still go on its top.
    spare_load: float


class _Rows(NamedTuple):
    """A row of upper boxes centred on a row of lower ones, along one axis."""

    span: int
    starts: tuple[int, int]
    counts: tuple[int, int]
    # The least share of an upper box that rests, and the most upper boxes that a lower one bears.
    support: float
    burden: float


def may_stack(instance: Instance, numbers: Ints) -> Bools:
    """[upper, lower]: the pairs of these lines that may make a tower, whatever their sizes."""
    lower = instance.lines[numbers]
    upper, cargo = lower[:, None], [instance.booking.cargo[number] for number in numbers]
    classes, sets = np.array([c.imdg_class for c in cargo]), np.array([c.set for c in cargo])
    # A tower is one line, which has one group, one set and one class of dangerous goods.
    are_at_odds = _differ(lower["group"], NO_GROUP) | _differ(classes, "") | _differ(sets, "")
    forbidden = (
        (lower["max_load"] == 0)
        | (upper["max_base_height"] == 0)
        | (upper["stack_index"] > 0) & (upper["stack_index"] < lower["stack_index"])
        | (upper["weight"] > lower["weight"]) & instance.booking.rules.lighter_on_heavier
        | too_heavy_for(upper, lower)
        | must_be_deeper(upper, lower)
        | instance.conflicts[upper["conflict_class"], lower["conflict_class"]]
    )
    return np.asarray(~(forbidden | are_at_odds | np.eye(len(numbers), dtype=np.bool_)))


def _differ(values: Records, blank: object) -> Bools:
    return np.asarray((values[:, None] != values) & (values != blank) & (values != blank)[:, None])


def needs_spacing(instance: Instance, numbers: Ints) -> bool:
    """Whether one of these lines may go on another that it might not bear in its turn.

    Otherwise the wider of each pair can go below, as the beam puts it.
    """
    allowed, lower = may_stack(instance, numbers), instance.lines[numbers]
    upper, every = lower[:, None], instance.orientations
    is_sure = (
        allowed
        & (upper["weight"] <= lower["max_load"])
        & (upper["max_base_height"] == NO_LIMIT)
        & ~np.isin(numbers, every["line"][every["max_pressure"] < math.inf])
        & (instance.booking.rules.max_cog_height is None)
    )
    return bool((allowed & ~is_sure.T).any())


class TowerList:
    """The towers of some lines that fit an inside. Those that may turn are listed one way."""

    def __init__(self, instance: Instance, numbers: Ints, inside: Ints, tuning: Towers) -> None:
        every = instance.orientations
        every = every[np.isin(every["line"], numbers) & (every["sides"] <= inside).all(axis=1)]
        places, heights = np.searchsorted(numbers, every["line"]), every["sides"][:, Z]
        is_fixed = np.array([line.fixed_heading for line in instance.booking.cargo])[every["line"]]
        # A turned twin that does not fit is no twin.
        is_twin = ~is_fixed & (every["sides"][:, X] < every["sides"][:, Y])
        is_twin &= every["sides"][:, Y] <= inside[X]
        pairs = may_stack(instance, numbers)[places[:, None], places]
        pairs &= (heights[:, None] + heights <= inside[Z]) & (is_fixed[:, None] | ~is_twin)
        self._piles, self._pairs = np.flatnonzero(~is_twin), np.argwhere(pairs)
        self.effort = _EFFORT_PER_PAIR * (len(self._piles) + len(self._pairs))
        self._inside, self._tuning, self._rules = inside.tolist(), tuning, instance.booking.rules
        # Plain numbers are many times quicker to read than records.
        self._boxes: list[dict[str, Any]] = [
            {name: record[name].tolist() for record in pair for name in record.dtype.names}
            for pair in zip(instance.lines[every["line"]], every, strict=True)
        ]

    def towers(self) -> list[Tower]:
        piles = [tower for lower in self._piles.tolist() for tower in self._piles_of(lower)]
        return piles + [tower for pair in self._pairs for tower in self._towers_of(*pair)]

    def _piles_of(self, number: int) -> Iterator[Tower]:
        box = self._boxes[number]
        dx, dy, dz = box["sides"]
        for layers in self._layers(box, 0)[1:]:
            tier = Tier(box["line"], (0, 0, 0), (dx, dy, dz), (1, 1, layers))
            yield Tower((tier,), (dx, dy, layers * dz), False, 0.0)

    def _towers_of(self, upper_number: int, lower_number: int) -> Iterator[Tower]:
        upper, lower, rules = self._boxes[upper_number], self._boxes[lower_number], self._rules
        bands = lower["clearance"], upper["clearance"]
        each = [
            _rows(lower["sides"][a], upper["sides"][a], *bands, self._tuning.most_abreast)
            for a in (X, Y)
        ]
        # The tower may be turned, so each side must have the support that either needs.
        least_side = max(rules.min_support_length, rules.min_support_width)
        for along, across in product(*each):
            spans = along.span, across.span
            if (
                along.support * across.support >= rules.min_support - _TOLERANCE
                and min(along.support, across.support) >= least_side - _TOLERANCE
                and max(spans) <= max(self._inside[:Z])
                and min(spans) <= min(self._inside[:Z])
            ):
                yield from self._stacked(upper, lower, along, across)

    def _layers(self, box: dict[str, Any], base: int) -> range:
        """How many may stand in a pile that starts at this height."""
        height = box["sides"][Z]
        under_roof = max(base == 0, (self._inside[Z] - box["headroom"] - base) // height)
        low_enough = (box["max_base_height"] - base) // height + 1
        return range(1, 1 + min(under_roof, low_enough, box["tallest"], self._tuning.most_layers))

    def _stacked(
        self, upper: dict[str, Any], lower: dict[str, Any], along: _Rows, across: _Rows
    ) -> Iterator[Tower]:
        """For each height of the lower tier, the highest upper one."""
        burden = along.burden * across.burden
        for below in self._layers(lower, 0):
            base = below * lower["sides"][Z]
            for above in reversed(self._layers(upper, base)):
                spare = lower["max_load"] - (below - 1) * lower["weight"]
                spare = spare / burden - above * upper["weight"]
                pressure = (below - 1) * lower["pressure"] + above * upper["pressure"]
                if spare < -WEIGHT_TOLERANCE_KG or pressure > lower["max_pressure"] + _TOLERANCE:
                    continue
                tiers = tuple(
                    Tier(
                        box["line"],
                        (along.starts[tier], across.starts[tier], tier * base),
                        tuple(box["sides"]),
                        (along.counts[tier], across.counts[tier], layers),
                    )
                    for tier, (box, layers) in enumerate(((lower, below), (upper, above)))
                )
                if any(t.boxes > b["quantity"] for t, b in zip(tiers, (lower, upper), strict=True)):
                    continue
                sides = along.span, across.span, base + above * upper["sides"][Z]
                spare = min(spare, upper["max_load"] - (above - 1) * upper["weight"])
                spare = (
                    self._spare_load(upper, lower, spare) if tiers[1].box[:Z] == sides[:Z] else 0
                )
                yield Tower(tiers, sides, along.support * across.support < 1, spare)
                break

    def _spare_load(self, upper: dict[str, Any], lower: dict[str, Any], spare: float) -> float:
        """A load so light that no box in it can break a rule. Some rules allow none for sure."""
        if (
            upper["clearance"]
            or upper["max_layers"] < NO_LIMIT
            or min(upper["max_pressure"], lower["max_pressure"]) < math.inf
        ):
            return 0.0
        heaviest = upper["weight"] if self._rules.lighter_on_heavier else upper["heaviest_on_top"]
        return float(max(0.0, min(spare, heaviest, upper["heaviest_on_top"])))


@lru_cache(maxsize=4096)
def _rows(lower: int, upper: int, lower_band: int, upper_band: int, most: int) -> list[_Rows]:
    """One on one, and rows of nearly one length. Sides include their clearance, which is a band."""
    ratio = max(lower, upper) / min(lower, upper)
    near = {1, int(ratio), math.ceil(ratio)} if lower_band == upper_band == 0 else {1}
    found = []
    for count in sorted(each for each in near if each <= most):
        below, above = (count, 1) if lower < upper else (1, count)
        span = max(below * lower, above * upper)
        starts = (span - below * lower) // 2, (span - above * upper) // 2
        lows = [starts[0] + n * lower + lower_band for n in range(below)]
        highs = [starts[1] + n * upper + upper_band for n in range(above)]
        bare_lower, bare_upper = lower - 2 * lower_band, upper - 2 * upper_band
        contacts = [
            [max(0, min(low + bare_lower, high + bare_upper) - max(low, high)) for low in lows]
            for high in highs
        ]
        if all(rests := [sum(row) for row in contacts]):
            shares = [[each / sum(row) for each in row] for row in contacts]
            burden = max(map(sum, zip(*shares, strict=True)))
            found.append(_Rows(span, starts, (below, above), min(rests) / bare_upper, burden))
    return found
