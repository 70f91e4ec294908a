"""A booking's cargo and containers as arrays on the grid."""

import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from stowline.geometry.balance import balance_limits, limits_balance
from stowline.geometry.conflicts import conflict_classes
from stowline.geometry.stances import margin_of, stances_of
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z, side_ticks, ticks_within
from stowline.jit.records import Records, record_type
from stowline.model import Booking, CargoLine, Offer, Rules

NO_GROUP = -1
# Forgives the rounding in a sum of weights.
WEIGHT_TOLERANCE_KG = 1e-6

LINE = record_type(
    quantity=np.int64,
    weight=np.float64,
    # In cubic ticks, with the clearance.
    volume=np.float64,
    max_load=np.float64,
    margin=np.int32,
    max_layers=np.int32,
    stack_index=np.int32,
    highest_base=np.int32,
    door_distance=np.int32,
    lot=np.int32,
    stop=np.int32,
    group=np.int32,
    conflict=np.int32,
)

# Sizes include the clearance, so the search packs margins as if they were cargo.
STANCE = record_type(
    line=np.int32,
    sides=(np.int32, 3),
    tallest=np.int32,
    max_pressure=np.float64,
    pressure=np.float64,
    # The least x that keeps it near enough to the door. Set for one container at a time.
    least_x=np.int32,
)


class Manifest:
    """Built once for a booking, and never changed."""

    def __init__(self, booking: Booking) -> None:
        self.booking = booking
        cargo, offers = booking.cargo, booking.offers
        classes, self.clashes = conflict_classes(cargo, booking.rules)
        names = sorted({line.group for line in cargo if line.group})
        groups = {name: number for number, name in enumerate(names)}
        self.groups = len(groups)
        self.stances = _stance_table(cargo)
        self.lines = _line_table(cargo, groups, classes)
        self.lines["volume"][self.stances["line"]] = self.stances["sides"].prod(1, dtype=float)
        sides = [[side_ticks(side) for side in offer.sides_cm] for offer in offers]
        self.insides = np.array(sides, np.int64).reshape(-1, 3)
        doors = [(o.door_width_cm or o.width_cm, o.door_height_cm or o.height_cm) for o in offers]
        # Width and height.
        self.doors = np.array([list(map(side_ticks, door)) for door in doors]).reshape(-1, 2)
        self.volumes = self.insides.prod(axis=1, dtype=float)
        self.payloads = np.array([payload_kg(offer, booking.rules) for offer in offers])
        shape = (len(offers), len(cargo))
        # Each is indexed by offer and line.
        self.fits, self.passes_door = np.zeros(shape, np.bool_), np.zeros(shape, np.bool_)
        for number in range(len(offers)):
            self.fits[number, self.stances["line"][self.stances_inside(number)]] = True
            self.passes_door[number, self.stances["line"][self._through_door(number)]] = True
        self.bears = self.lines["weight"] <= self.payloads[:, None] + WEIGHT_TOLERANCE_KG
        refuses = np.array([offer.refuses_dangerous_goods for offer in offers], np.bool_)
        self.accepts = ~np.outer(refuses, [bool(line.imdg_class) for line in cargo])
        reaches_door = self.lines["margin"] <= self.lines["door_distance"]
        self.takes = self.fits & self.passes_door & self.bears & self.accepts & reaches_door
        for group in range(self.groups):
            members = self.lines["group"] == group
            self.takes[:, members] &= self._holds_together(members)[:, None]

    @cached_property
    def is_sequenced(self) -> bool:
        return ranks_differ(self.lines["lot"]) or ranks_differ(self.lines["stop"])

    @cached_property
    def turns(self) -> NDArray[np.int64]:
        """For each line, its place in the order of loading that lots and stops ask for."""
        keys = self.lines["lot"].astype(np.int64) * 2**32 - self.lines["stop"]
        return np.unique(keys, return_inverse=True)[1]

    @cached_property
    def is_zoned(self) -> bool:
        """Whether a line must be near the door."""
        return bool(self.lines["door_distance"].min(initial=NO_LIMIT) < NO_LIMIT)

    @cached_property
    def is_balanced(self) -> bool:
        """Whether a rule limits the centre of gravity in any container."""
        return any(limits_balance(self.booking.rules, offer) for offer in self.booking.offers)

    def least_x(self, offer: int, lines: Records, lengths: Records) -> Records:
        """How far from the nose boxes of these lines and lengths must start, by their rule."""
        reach = self.lines["door_distance"][lines] - self.lines["margin"][lines] + lengths
        return np.asarray(np.maximum(0, self.insides[offer, X] - reach))

    def stances_inside(self, offer: int) -> NDArray[np.bool_]:
        return np.asarray((self.stances["sides"] <= self.insides[offer]).all(axis=1))

    def _through_door(self, offer: int) -> NDArray[np.bool_]:
        size = self.stances["sides"]
        width = size[:, Y] - 2 * self.lines["margin"][self.stances["line"]]
        door_width, door_height = self.doors[offer]
        return np.asarray((width <= door_width) & (size[:, Z] <= door_height))

    def _holds_together(self, members: NDArray[np.bool_]) -> NDArray[np.bool_]:
        lines = self.lines[members]
        volume, weight = lines["quantity"] @ lines["volume"], lines["quantity"] @ lines["weight"]
        return np.asarray(
            self.takes[:, members].all(axis=1)
            & (volume <= self.volumes * (1 + 1e-12))
            & (weight <= self.payloads + WEIGHT_TOLERANCE_KG)
        )


def ranks_differ(ranks: Records) -> bool:
    """Whether two lines have different ranks. 0 is no rank."""
    given = ranks[ranks > 0]
    return bool(len(given) and given.min() < given.max())


def payload_kg(offer: Offer, rules: Rules) -> float:
    """The most cargo that the container, the road and the chassis all allow."""
    limits = [offer.max_payload_kg, rules.road_payload_kg]
    chassis = rules.chassis_for(offer)
    if chassis:
        moments = balance_limits(rules, offer)
        if min(moments["kingpin_moment"], moments["axle_moment"]) < 0:
            # The tare alone is too much, so not even cargo without a weight can go.
            return -1.0
    if chassis and chassis.max_kingpin_kg is not None and chassis.max_axle_kg is not None:
        limits.append(chassis.max_kingpin_kg + chassis.max_axle_kg - (offer.tare_kg or 0.0))
    return min((limit for limit in limits if limit is not None), default=math.inf)


def _stance_table(cargo: tuple[CargoLine, ...]) -> Records:
    rows = []
    for number, line in enumerate(cargo):
        margins = 2 * margin_of(line)
        for size, tallest, max_pressure, pressure in stances_of(line):
            grown = (size[X] + margins, size[Y] + margins, size[Z])
            rows.append((number, grown, tallest, max_pressure, pressure, 0))
    return np.array(rows, STANCE)


def _line_table(
    cargo: tuple[CargoLine, ...], groups: dict[str, int], conflicts: list[int]
) -> Records:
    def limit(length_cm: float | None) -> int:
        return NO_LIMIT if length_cm is None else ticks_within(length_cm)

    lines = np.zeros(len(cargo), LINE)
    lines["quantity"] = [line.quantity for line in cargo]
    lines["weight"] = [line.weight_kg or 0.0 for line in cargo]
    lines["max_load"] = [math.inf if c.max_load_kg is None else c.max_load_kg for c in cargo]
    lines["margin"] = [margin_of(line) for line in cargo]
    lines["max_layers"] = [min(line.max_layers or NO_LIMIT, NO_LIMIT) for line in cargo]
    lines["stack_index"] = [line.stack_index for line in cargo]
    lines["highest_base"] = [limit(line.max_base_height_cm) for line in cargo]
    lines["door_distance"] = [limit(line.max_door_distance_cm) for line in cargo]
    lines["lot"] = [line.lot for line in cargo]
    lines["stop"] = [line.stop for line in cargo]
    lines["group"] = [groups.get(line.group, NO_GROUP) for line in cargo]
    lines["conflict"] = conflicts
    return lines


@dataclass(frozen=True)
class _Identity:
    """A cache key that costs nothing to hash, however many lines the booking has."""

    address: int
    booking: Booking = field(compare=False)


def manifest_of(booking: Booking) -> Manifest:
    """The manifest of a rated booking, kept while the same object is asked about."""
    return _cached_manifest(_Identity(id(booking), booking))


@lru_cache(maxsize=32)
def _cached_manifest(key: _Identity) -> Manifest:
    return Manifest(key.booking)
