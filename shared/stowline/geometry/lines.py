"""A booking's cargo lines as records in ticks, which kernels can read."""

import math

import numpy as np

from stowline.geometry.orientations import clearance_of, orientations_of
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z, ticks_within
from stowline.jit.records import Records, record_type
from stowline.model import CargoLine

NO_GROUP = -1
# Forgives the rounding in a sum of weights.
WEIGHT_TOLERANCE_KG = 1e-6

CARGO_LINE = record_type(
    quantity=np.int64,
    weight=np.float64,
    # In cubic ticks, with the clearance.
    volume=np.float64,
    max_load=np.float64,
    # Good practice. Without it, any box may go on top, and none needs room under the roof.
    heaviest_on_top=np.float64,
    density=np.float64,
    headroom=np.int32,
    clearance=np.int32,
    max_layers=np.int32,
    stack_index=np.int32,
    max_base_height=np.int32,
    door_distance=np.int32,
    lot=np.int32,
    stop=np.int32,
    # By its stop, or else its lot: the higher, the deeper it belongs. 0 without either.
    depth_rank=np.int32,
    group=np.int32,
    conflict_class=np.int32,
)

# Sizes include the clearance, so the search packs it as if it were cargo.
ORIENTATION = record_type(
    line=np.int32,
    sides=(np.int32, 3),
    tallest=np.int32,
    max_pressure=np.float64,
    pressure=np.float64,
    # The least x that keeps it near enough to the door. Set for one container at a time.
    least_x=np.int32,
)


def orientation_table(cargo: tuple[CargoLine, ...]) -> Records:
    rows = []
    for number, line in enumerate(cargo):
        clearances = 2 * clearance_of(line)
        for size, tallest, max_pressure, pressure in orientations_of(line):
            grown = (size[X] + clearances, size[Y] + clearances, size[Z])
            rows.append((number, grown, tallest, max_pressure, pressure, 0))
    return np.array(rows, ORIENTATION)


def line_table(
    cargo: tuple[CargoLine, ...], groups: dict[str, int], conflict_classes: list[int]
) -> Records:
    def limit(length_cm: float | None) -> int:
        return NO_LIMIT if length_cm is None else ticks_within(length_cm)

    lines = np.zeros(len(cargo), CARGO_LINE)
    lines["quantity"] = [line.quantity for line in cargo]
    lines["weight"] = [line.weight_kg or 0.0 for line in cargo]
    lines["max_load"] = [math.inf if c.max_load_kg is None else c.max_load_kg for c in cargo]
    lines["heaviest_on_top"] = math.inf
    lines["clearance"] = [clearance_of(line) for line in cargo]
    lines["max_layers"] = [min(line.max_layers or NO_LIMIT, NO_LIMIT) for line in cargo]
    lines["stack_index"] = [line.stack_index for line in cargo]
    lines["max_base_height"] = [limit(line.max_base_height_cm) for line in cargo]
    lines["door_distance"] = [limit(line.max_door_distance_cm) for line in cargo]
    lines["lot"] = [line.lot for line in cargo]
    lines["stop"] = [line.stop for line in cargo]
    lines["depth_rank"] = [c.stop or (c.lot and NO_LIMIT - min(c.lot, NO_LIMIT - 1)) for c in cargo]
    lines["group"] = [groups.get(line.group, NO_GROUP) for line in cargo]
    lines["conflict_class"] = conflict_classes
    return lines


def ranks_differ(ranks: Records) -> bool:
    """Whether two lines have different ranks. 0 is no rank."""
    given = ranks[ranks > 0]
    return bool(len(given) and given.min() < given.max())


def is_sequenced(lines: Records) -> bool:
    """Whether lots or stops set an order of loading."""
    return ranks_differ(lines["lot"]) or ranks_differ(lines["stop"])


def has_door_zone(lines: Records) -> bool:
    """Whether a line must be near the door."""
    return bool(lines["door_distance"].min(initial=NO_LIMIT) < NO_LIMIT)


def must_be_deeper(one: Records, other: Records) -> Records:
    """Whether lots or stops forbid a box of one line to be in the way of a box of the other."""
    earlier_lot = (one["lot"] > 0) & (one["lot"] < other["lot"])
    return np.asarray(earlier_lot | (other["stop"] > 0) & (one["stop"] > other["stop"]))
