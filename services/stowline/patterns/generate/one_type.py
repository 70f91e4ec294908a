"""Patterns of one line alone: pinwheel layers, and slabs that have different sides up."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.pinwheel import Layers
from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.geometry.slabs import MOST_BOXES, Size, Slabs, Stance, across, piled
from stowline.geometry.splitting import split
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.parameters import Parameters
from stowline.parameters.layouts import OneType
from stowline.patterns.centring import centred
from stowline.patterns.resumable import Resumable
from stowline.protocols import Deadline, Pattern, PatternTask, Proposal
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints

_EFFORT_PER_PATTERN = 0.3


def one_type_patterns(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    """Without effort, a pattern is one layer repeated, with few pinwheels."""
    yield from ()
    lines, least_fill = instance.lines, parameters.generation.least_fill_alone
    patterns, effort = [], 0.0
    for offer in task.offers:
        plenty = task.quantities * lines["volume"] >= least_fill * instance.volumes[offer]
        for line in np.flatnonzero(
            instance.spaces[offer].moves.tile & plenty & instance.takes[offer]
        ).tolist():
            if deadline.expired():
                break
            most = int(task.quantities[line])
            payload = instance.payloads[offer] + WEIGHT_TOLERANCE_KG / 2
            if lines["weight"][line] * most > payload:
                most = int(payload // lines["weight"][line])
            filler = _Filler(instance, offer, line, deadline, parameters.one_type)
            rows = filler.placements(most, task.effort)
            effort += _EFFORT_PER_PATTERN + filler.effort
            if rows is not None and len(rows):
                rows[:, LINE] = line
                judged = centred(instance, Pattern(offer=offer, table=rows.ravel()))
                if not judged.is_broken:
                    patterns.append(judged.pattern)
    return Proposal(patterns=tuple(patterns), effort=effort)


class _Filler:
    """Fills one container with one line."""

    def __init__(
        self, instance: Instance, offer: int, line: int, deadline: Deadline, tuning: OneType
    ) -> None:
        space, every = instance.spaces[offer], instance.orientations
        own = every[(every["line"] == line) & space.fits(every["sides"])]
        self._tallest: dict[Size, int] = dict(
            zip(map(tuple, own["sides"].tolist()), own["tallest"].tolist(), strict=True)
        )
        self._turned = set(map(tuple, every["sides"][every["line"] == line].tolist()))
        length, width, height = space.inside.tolist()
        self._inside = length, width, height
        self._under_roof = length, width, max(0, height - int(instance.lines["headroom"][line]))
        self._is_tiny = instance.volumes[offer] > MOST_BOXES * instance.lines["volume"][line]
        self._deadline, self._tuning, self.effort = deadline, tuning, 0.0
        rules, traits = instance.booking.rules, instance.lines[line]
        # A box that rests on some share of its base also does on that share of each side.
        self._support: float | None = max(
            rules.min_support, rules.min_support_length, rules.min_support_width
        )
        if min(self._tallest.values()) < NO_LIMIT or traits["clearance"]:
            # Limits on a pile are known only for like layers, and a clearance supports nothing.
            self._support = None

    def placements(self, most: int, effort: float) -> Ints | None:
        """Up to `most` boxes, in loading order."""
        kinds = self._kinds_of_layer(Z)
        wants_slabs = effort > 0 and len(kinds) > 1 and not self._is_tiny
        if wants_slabs and self._support == 0:
            kinds += self._kinds_of_layer(X) + self._kinds_of_layer(Y)
        share = (self._tuning.share_for_layers if wants_slabs else 1.0) / len(kinds)
        each = max(self._tuning.least_layer_effort, share * effort)
        stances = [self._stance(*kind, each, wants_slabs) for kind in kinds]
        piles = (self._pile(stance) for stance in stances if stance.axis == Z)
        plain = max((_at_most(rows, most) for rows in piles), key=boxes_of)
        if wants_slabs and boxes_of(plain) < most:
            slabs = Slabs(self._under_roof, list(self._tallest), stances, self._support)
            rows = slabs.placements(effort - self.effort, self._deadline)
            self.effort += slabs.effort
            if boxes_of(rows) > boxes_of(plain):
                in_order = from_the_floor_up if self._support == 0 else in_loading_order
                if (ordered := in_order(rows)) is not None:
                    return _first(ordered, most)
        return in_loading_order(plain)

    def _kinds_of_layer(self, axis: int) -> list[tuple[int, Size, bool]]:
        """Each with one of its orientations, and whether a box may turn within it."""
        first, second = across(axis)
        kinds: dict[Size, bool] = {}
        for size in sorted(self._tallest, reverse=True):
            x, y, z = (size[{first: second, second: first}.get(a, a)] for a in (X, Y, Z))
            if (x, y, z) not in kinds:
                kinds[size] = (x, y, z) in self._turned
        return [(axis, size, may_turn) for size, may_turn in kinds.items()]

    def _stance(
        self, axis: int, size: Size, may_turn: bool, effort: float, every_part: bool
    ) -> Stance:
        first, second = across(axis)
        layers = Layers(
            (self._inside[first], self._inside[second]),
            (size[first], size[second]),
            effort,
            self._deadline,
            may_turn=may_turn,
            every_part=every_part,
        )
        self.effort += layers.effort
        return Stance(axis, size, layers, self._tallest[size])

    def _pile(self, stance: Stance) -> Ints:
        """A box on the floor needs no headroom."""
        layers = min(max(1, self._under_roof[Z] // stance.size[Z]), stance.tallest)
        return piled(stance, self._inside, layers)


def _first(rows: Ints, boxes: int) -> Ints:
    """So many of the boxes that go in first, none of which rests on a later one."""
    ends = rows[:, COUNTS].prod(axis=1).cumsum()
    if ends[-1] <= boxes:
        return rows
    cut = int(np.searchsorted(ends, boxes, side="right"))
    corner, box, counts = (rows[cut, part].tolist() for part in (CORNER, BOX, COUNTS))
    parts = split(corner, box, counts, 0, boxes - boxes_of(rows[:cut]))
    last = np.array([(0, *at, *box, *each) for at, each in parts], np.int64)
    return np.concatenate([rows[:cut], last.reshape(-1, COLUMNS)])


def boxes_of(rows: Ints) -> int:
    return int(rows[:, COUNTS].prod(axis=1).sum())


def _at_most(rows: Ints, boxes: int) -> Ints:
    """Lower the tallest block again and again, then thin them, until at most `boxes` are left."""
    rows = rows.copy()
    counts = rows[:, COUNTS]
    for axis in (Z, X, Y):
        least = int(axis != Y)
        while (excess := boxes_of(rows) - boxes) > 0 and counts[:, axis].max() > least:
            tallest = counts[:, axis].argmax()
            slab = counts[tallest].prod() // counts[tallest, axis]
            spread = max(1, excess // slab // len(rows))
            counts[tallest, axis] = max(least, counts[tallest, axis] - spread)
    return rows[counts.all(axis=1)]
