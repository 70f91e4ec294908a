"""A booking box by box, for the selectors that place each box themselves."""

import numpy as np

from stowline.geometry.layout import from_the_floor_up, in_loading_order
from stowline.geometry.manifest import NO_GROUP, WEIGHT_TOLERANCE_KG, Manifest
from stowline.jit.records import Records
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints
from stowline.selection.shipment import Load
from stowline.selection.tariff import Mix


class Pieces:
    """Arrays have an entry for each box. In a table of pairs, the row is the subject."""

    def __init__(self, manifest: Manifest) -> None:
        self.manifest, rules = manifest, manifest.booking.rules
        self.line = np.repeat(np.arange(len(manifest.lines)), manifest.lines["quantity"])
        self.boxes: Records = manifest.lines[self.line]
        stances = manifest.stances
        self.stances: list[Ints] = [
            stances["sides"][stances["line"] == line].astype(np.int64) for line in self.line
        ]
        # A box that rests on some share of its base also does on that share of each side.
        self.support = max(rules.min_support, rules.min_support_length, rules.min_support_width)
        one, other = self.boxes[:, None], self.boxes
        earlier_lot = (one["lot"] > 0) & (one["lot"] < other["lot"])
        self.may_not_block = earlier_lot | (other["stop"] > 0) & (one["stop"] > other["stop"])
        stronger = (one["stack_index"] > 0) & (one["stack_index"] < other["stack_index"])
        heavier = one["weight"] > other["weight"] + WEIGHT_TOLERANCE_KG
        self.may_not_rest_on = stronger | heavier & rules.lighter_on_heavier
        self.together = (one["group"] == other["group"]) & (one["group"] != NO_GROUP)
        clash = manifest.clashes[one["conflict"], other["conflict"]]
        self.apart = clash & (self.line[:, None] != self.line) & ~self.together

    def __len__(self) -> int:
        return len(self.line)

    def stances_in(self, piece: int, offer: int) -> list[int]:
        """The numbers of the stances in which this offer takes the piece."""
        fits = (self.stances[piece] <= self.manifest.insides[offer]).all(axis=1)
        return np.flatnonzero(fits & self.manifest.takes[offer, self.line[piece]]).tolist()

    def loads(self, mix: Mix, holds: Ints, corners: Ints, sides: Ints) -> list[Load] | None:
        """The pieces so placed in the mix's containers. None where they have no loading order."""
        table = np.empty((len(self), COLUMNS), np.int64)
        table[:, LINE], table[:, CORNER], table[:, BOX] = self.line, corners, sides
        table[:, COUNTS] = 1
        loads = []
        for hold in np.unique(holds).tolist():
            rows = (in_loading_order if self.support else from_the_floor_up)(table[holds == hold])
            if rows is None:
                return None
            pattern = Pattern(offer=holds_of(mix)[hold], table=rows.ravel())
            loads.append(Load(pattern, pattern.quantities(len(self.manifest.lines))))
        return loads


def holds_of(mix: Mix) -> list[int]:
    """The offer of each single container."""
    return [offer for offer, count in mix for _ in range(count)]
