"""A booking box by box, for the methods that place each box themselves."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG, must_be_deeper
from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.geometry.practice.safe_stacking import height_needed, too_heavy_for
from stowline.geometry.ticks import Z
from stowline.jit.records import Records
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.solution import PatternUse


class Boxes:
    """Arrays have an entry for each box. In a table of pairs, the row is the subject."""

    def __init__(self, instance: Instance) -> None:
        self.instance, rules = instance, instance.booking.rules
        self.line = np.repeat(np.arange(len(instance.lines)), instance.lines["quantity"])
        self.traits: Records = instance.lines[self.line]
        orientations = instance.orientations
        self.orientations: list[Ints] = [
            orientations["sides"][orientations["line"] == line].astype(np.int64)
            for line in self.line
        ]
        # A box that rests on some share of its base also does on that share of each side.
        self.support = max(rules.min_support, rules.min_support_length, rules.min_support_width)
        one, other = self.traits[:, None], self.traits
        self.may_not_block = must_be_deeper(one, other)
        stronger = (one["stack_index"] > 0) & (one["stack_index"] < other["stack_index"])
        heavier = one["weight"] > other["weight"] + WEIGHT_TOLERANCE_KG
        self.may_not_rest_on = stronger | heavier & rules.lighter_on_heavier
        # Apart from the booking's own rules, since a proof may not count on good practice.
        self.too_heavy_for = too_heavy_for(one, other)
        self.together = (one["group"] == other["group"]) & (one["group"] != NO_GROUP)
        conflict = instance.conflicts[one["conflict_class"], other["conflict_class"]]
        self.apart = conflict & (self.line[:, None] != self.line) & ~self.together

    def __len__(self) -> int:
        return len(self.line)

    def orientations_in(self, box: int, offer: int) -> list[int]:
        """The numbers of the orientations in which this offer takes the box."""
        fits = self.instance.spaces[offer].fits(self.orientations[box])
        return np.flatnonzero(fits & self.instance.takes[offer, self.line[box]]).tolist()

    def patterns(
        self, mix: Mix, containers: Ints, corners: Ints, sides: Ints
    ) -> list[PatternUse] | None:
        """The boxes so placed in the mix's containers. None without an order or headroom."""
        table = np.empty((len(self), COLUMNS), np.int64)
        table[:, LINE], table[:, CORNER], table[:, BOX] = self.line, corners, sides
        table[:, COUNTS] = 1
        uses, in_order = [], in_loading_order if self.support else from_the_floor_up
        for container in np.unique(containers).tolist():
            if (rows := in_order(table[containers == container])) is None:
                return None
            pattern = Pattern(offer=offers_in(mix)[container], table=rows.ravel())
            if height_needed(self.instance.lines, rows) > self.instance.insides[pattern.offer, Z]:
                return None
            uses.append(PatternUse(pattern, pattern.quantities(len(self.instance.lines))))
        return uses


def offers_in(mix: Mix) -> list[int]:
    """The offer of each single container."""
    return [offer for offer, count in mix for _ in range(count)]
