"""A rated booking as the engine reads it: cargo lines, cargo spaces, and which takes which."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from stowline.geometry.balance import limits_balance
from stowline.geometry.cargo_space import empty_space
from stowline.geometry.conflicts import conflict_classes
from stowline.geometry.lines import (
    WEIGHT_TOLERANCE_KG,
    has_door_zone,
    is_sequenced,
    line_table,
    orientation_table,
)
from stowline.geometry.moves import allowed_moves
from stowline.geometry.practice.safe_stacking import note_practice
from stowline.geometry.ticks import Y, Z
from stowline.model import Booking
from stowline.protocols.messages import Bools, Ints


class Instance:
    """Built once for a booking, and never changed."""

    def __init__(self, booking: Booking) -> None:
        self.booking = booking
        cargo, offers, rules = booking.cargo, booking.offers, booking.rules
        classes, self.conflicts = conflict_classes(cargo, rules)
        names = sorted({line.group for line in cargo if line.group})
        groups = {name: number for number, name in enumerate(names)}
        self.groups = len(groups)
        self.orientations = orientation_table(cargo)
        self.lines = line_table(cargo, groups, classes)
        if rules.follows_practice:
            note_practice(self.lines, cargo)
        owners, sides = self.orientations["line"], self.orientations["sides"]
        self.lines["volume"][owners] = sides.prod(1, dtype=float)
        self.is_sequenced, self.is_zoned = is_sequenced(self.lines), has_door_zone(self.lines)
        # Whether a rule limits the centre of gravity in any container.
        self.is_balanced = any(limits_balance(rules, offer) for offer in offers)

        moves = allowed_moves(self.lines, self.is_balanced)
        # One for each offer. The arrays after it repeat their figures, for sums over all offers.
        self.spaces = tuple(empty_space(offer, rules, moves) for offer in offers)
        self.insides = np.array([space.inside for space in self.spaces], np.int64).reshape(-1, 3)
        self.volumes = self.insides.prod(axis=1, dtype=float)
        self.payloads = np.array([space.payload for space in self.spaces])

        # Each of these is indexed by offer and line.
        self.fits, self.passes_door = np.zeros((2, len(offers), len(cargo)), np.bool_)
        bare_widths = sides[:, Y] - 2 * self.lines["clearance"][owners]
        for offer, space in enumerate(self.spaces):
            self.fits[offer, owners[space.fits(sides)]] = True
            self.passes_door[offer, owners[space.passes(bare_widths, sides[:, Z])]] = True
        self.bears = self.lines["weight"] <= self.payloads[:, None] + WEIGHT_TOLERANCE_KG
        refuses = np.array([offer.refuses_dangerous_goods for offer in offers], np.bool_)
        self.accepts = ~np.outer(refuses, [bool(line.imdg_class) for line in cargo])
        reaches_door = self.lines["clearance"] <= self.lines["door_distance"]
        self.takes = self.fits & self.passes_door & self.bears & self.accepts & reaches_door
        for group in range(self.groups):
            members = self.lines["group"] == group
            self.takes[:, members] &= self._holds_together(members)[:, None]

    @cached_property
    def sequence_ranks(self) -> Ints:
        """For each line, its place in the order of loading that lots and stops ask for."""
        keys = self.lines["lot"].astype(np.int64) * 2**32 - self.lines["stop"]
        return np.unique(keys, return_inverse=True)[1]

    @cached_property
    def allows_transfer(self) -> Bools:
        """For each offer, whether a pattern may be transferred out of its space, or into it."""
        return np.array([space.moves.transfer for space in self.spaces], np.bool_)

    def _holds_together(self, members: Bools) -> Bools:
        lines = self.lines[members]
        volume, weight = lines["quantity"] @ lines["volume"], lines["quantity"] @ lines["weight"]
        return np.asarray(
            self.takes[:, members].all(axis=1)
            & (volume <= self.volumes * (1 + 1e-12))
            & (weight <= self.payloads + WEIGHT_TOLERANCE_KG)
        )


@dataclass(frozen=True)
class _Identity:
    """A cache key that costs nothing to hash, however many lines the booking has."""

    address: int
    booking: Booking = field(compare=False)


def instance_of(booking: Booking) -> Instance:
    """The instance of a rated booking, kept while the same object is asked about."""
    return _cached_instance(_Identity(id(booking), booking))


@lru_cache(maxsize=32)
def _cached_instance(key: _Identity) -> Instance:
    return Instance(key.booking)
