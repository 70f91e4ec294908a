"""The space that cargo goes into. Every loader starts from one, and every move asks it first."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import balance_limits, limits_balance, payload_kg
from stowline.geometry.moves import Moves, no_moves
from stowline.geometry.ticks import NO_LIMIT, X, side_ticks
from stowline.jit.records import Record, Records
from stowline.model import Offer, Rules
from stowline.model.practice import floor_limit_kg_m
from stowline.protocols.messages import COLUMNS, Bools, Ints


class Opening(NamedTuple):
    width: int
    height: int


@dataclass(frozen=True, kw_only=True, eq=False)
class CargoSpace:
    """Lengths are ticks."""

    inside: Ints
    # A box must pass one of them.
    openings: tuple[Opening, ...]
    payload: float
    # In kg on a metre of the length.
    rated_floor: float
    # Where the centre of gravity may be, and whether a rule limits it at all.
    balance: Record
    is_balanced: bool
    # The placements that are already there, each after those under it. Its patterns have them.
    fixed: Ints = field(default_factory=lambda: np.zeros((0, COLUMNS), np.int64))
    moves: Moves

    @property
    def is_empty(self) -> bool:
        return not len(self.fixed)

    def holding(self, placements: Ints, may_slide: bool = False) -> "CargoSpace":
        """The same space with these placements in it. `may_slide` lets the cargo slide as one."""
        if not len(placements):
            return self
        moves = replace(no_moves(len(self.moves.lift)), slide=may_slide and self.moves.slide)
        return replace(self, fixed=placements, moves=moves)

    @cached_property
    def limits(self) -> Record:
        """The limits on balance and on sliding, as kernels read them."""
        limits = self.balance.copy()
        limits["most_slide"] = NO_LIMIT if self.moves.slide else 0
        return limits

    def fits(self, sides: Records) -> Bools:
        """For each row of three sides, whether such a cuboid fits the inside."""
        return np.asarray((sides <= self.inside).all(axis=1))

    def passes(self, widths: Records, heights: Records) -> Bools:
        """For each width and height, whether such a box can be brought in."""
        passing = np.zeros(len(widths), np.bool_)
        for opening in self.openings:
            passing |= (widths <= opening.width) & (heights <= opening.height)
        return passing

    def least_x(self, lines: Records, lengths: Records) -> Records:
        """How far from the nose boxes of these lines and lengths must start, to be by the door."""
        reach = lines["door_distance"] - lines["clearance"] + lengths
        return np.asarray(np.maximum(0, self.inside[X] - reach))

    def can_replace(self, other: "CargoSpace") -> bool:
        """Whether all that can be laid out in the other space can in this one, once it is in."""
        return (
            self.is_empty
            and (other.moves.enlarge or self.balance.tobytes() == other.balance.tobytes())
            and self.payload >= other.payload
            and bool(np.all(self.inside >= other.inside))
        )


def empty_space(offer: Offer, rules: Rules, moves: Moves) -> CargoSpace:
    door = (offer.door_width_cm or offer.width_cm, offer.door_height_cm or offer.height_cm)
    return CargoSpace(
        inside=np.array([side_ticks(side) for side in offer.sides_cm], np.int64),
        openings=(Opening(*map(side_ticks, door)),),
        payload=payload_kg(offer, rules),
        rated_floor=floor_limit_kg_m(offer),
        balance=balance_limits(rules, offer),
        is_balanced=limits_balance(rules, offer),
        moves=moves,
    )
