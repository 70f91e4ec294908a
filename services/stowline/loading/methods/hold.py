"""The container that a method fills, and the rules that every method keeps.

`hold.left` only ever offers boxes that the payload and the separations still allow.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import LIMITS, balance_limits, limits_balance
from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG, Manifest
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model.methods import GENERATIONS_BY_LEVEL
from stowline.protocols import LoadJob

Triple = tuple[int, int, int]

# Two scores this close, as a share of either, are equal on paper.
TIE = 1e-12
# A box of no value still goes where there is room.
_LEAST_VALUE = 1e-30
# Past about this many boxes in one container, the methods that go box by box take bundles.
_MOST_SINGLE_BOXES = 2000
_MOST_PLACEMENTS = 3 * _MOST_SINGLE_BOXES

SETTING = record_type(
    inside=(np.int32, 3),
    payload=np.float64,
    boxes=np.int64,
    # Whether the boxes on hand could pass the payload.
    is_heavy=np.bool_,
    supported=np.bool_,
    min_support=np.float64,
    min_side_support=(np.float64, 2),
    lighter_on_heavier=np.bool_,
    balanced=np.bool_,
    limits=LIMITS,
    generations=np.int64,
)
TALLY = record_type(
    placed=np.int64,
    # How many of the method's own spaces or points are in use.
    spaces=np.int64,
    boxes=np.int64,
    weight=np.float64,
    value=np.float64,
    work=np.int64,
)
PLACED = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    counts=(np.int32, 3),
    stance=np.int32,
    line=np.int32,
    # What the load is worth if it ends here. 0 where it may not.
    worth=np.float64,
)


class Hold(NamedTuple):
    setting: Record
    tally: Record
    lines: Records
    clashes: Records
    # Of the lines on hand, smallest box first.
    stances: Records
    # Each is indexed by line.
    boxes: Records
    values: Records
    left: Records
    # In the order of placing, so that each rests only on earlier ones.
    placed: Records


def hold_of(manifest: Manifest, job: LoadJob) -> Hold:
    """The job's container, empty."""
    lines, booking = manifest.lines, manifest.booking
    rules, offer = booking.rules, booking.offers[job.offer]
    boxes = np.where(manifest.takes[job.offer], np.maximum(job.quantities, 0), 0).astype(np.int64)
    on_hand = manifest.stances_inside(job.offer) & (boxes[manifest.stances["line"]] > 0)
    stances = manifest.stances[on_hand]
    setting = np.zeros(1, SETTING)[0]
    setting["inside"], setting["boxes"] = manifest.insides[job.offer], boxes.sum()
    setting["payload"] = manifest.payloads[job.offer] + WEIGHT_TOLERANCE_KG
    setting["is_heavy"] = boxes @ lines["weight"] > manifest.payloads[job.offer]
    setting["supported"], setting["min_support"] = rules.needs_support, rules.min_support
    setting["min_side_support"] = (rules.min_support_length, rules.min_support_width)
    setting["lighter_on_heavier"] = rules.lighter_on_heavier
    level = booking.search.optimisation_level or len(GENERATIONS_BY_LEVEL)
    setting["generations"] = GENERATIONS_BY_LEVEL[level - 1]
    if limits_balance(rules, offer):
        setting["balanced"], setting["limits"] = True, balance_limits(rules, offer)
    hold = Hold(
        setting,
        np.zeros(1, TALLY)[0],
        lines,
        manifest.clashes,
        stances[np.argsort(lines["volume"][stances["line"]], kind="stable")],
        boxes,
        np.fmax(job.values, _LEAST_VALUE),
        np.empty_like(boxes),
        np.zeros(min(boxes.sum(), _MOST_PLACEMENTS + len(lines)), PLACED),
    )
    empty(hold)
    return hold


def bundle_sides(hold: Hold) -> Records:
    """For each line, how many boxes a side make one bundle: 1, unless the boxes are very many."""
    volumes, room = hold.lines["volume"], hold.setting["inside"].prod(dtype=float)
    if np.minimum(hold.boxes, room // volumes).sum() <= _MOST_SINGLE_BOXES:
        return np.ones(len(volumes), np.int64)
    bundle = min(room, hold.boxes @ volumes) / _MOST_SINGLE_BOXES
    return np.asarray(np.ceil(np.cbrt(bundle / volumes)), np.int64)


def empty(hold: Hold) -> None:
    """Take everything out. The work done stays counted."""
    for name in ("placed", "spaces", "boxes", "weight", "value"):
        hold.tally[name] = 0
    hold.left[:] = hold.boxes
    if hold.setting["is_heavy"]:
        weights = hold.lines["weight"]
        limited = weights * hold.boxes > hold.setting["payload"]
        hold.left[limited] = hold.setting["payload"] // weights[limited]


@subroutine
def is_done(hold: Hold) -> bool:
    """Whether every box is aboard, or the list of placements is full."""
    return bool(hold.tally.boxes == hold.setting.boxes or hold.tally.placed == len(hold.placed))


@subroutine
def place(hold: Hold, stance: int, corner: Triple, counts: Triple) -> Record:
    """Stand a grid of boxes at a corner, and take them from what is left."""
    tally, line = hold.tally, hold.stances[stance].line
    placed, boxes = hold.placed[tally.placed], counts[X] * counts[Y] * counts[Z]
    for axis in range(3):
        placed.low[axis], placed.counts[axis] = corner[axis], counts[axis]
        placed.high[axis] = corner[axis] + counts[axis] * hold.stances[stance].sides[axis]
    tally.placed += 1
    tally.boxes += boxes
    tally.weight += boxes * hold.lines[line].weight
    tally.value += boxes * hold.values[line]
    placed.stance, placed.line, placed.worth = stance, line, tally.value
    hold.left[line] -= boxes
    if hold.setting.is_heavy or hold.lines[line].conflict:
        _withdraw_what_may_not_follow(hold, line)
    return placed


@subroutine
def _withdraw_what_may_not_follow(hold: Hold, line: int) -> None:
    spare = max(0.0, hold.setting.payload - hold.tally.weight)
    hold.tally.work += 2 * len(hold.lines)
    for other in range(len(hold.lines)):
        weight = hold.lines[other].weight
        if other != line and hold.clashes[hold.lines[line].conflict, hold.lines[other].conflict]:
            hold.left[other] = 0
        elif hold.left[other] * weight > spare:
            hold.left[other] = int(spare / weight)


@subroutine
def parts_around(hold: Hold, stack: Records, block: Record) -> tuple[Record, Record, Record]:
    """Replace the space just taken from a stack by what is before, beside and over its block.

    The three overlap until the caller has cut them apart. The last comes off the stack first.
    """
    first = hold.tally.spaces
    stack[first + 1] = stack[first]
    stack[first + 2] = stack[first]
    hold.tally.spaces += 3
    for axis in range(3):
        stack[first + axis].low[axis] = block.high[axis]
    return stack[first + X], stack[first + Y], stack[first + Z]


@subroutine
def corner_of(cuboid: Record) -> Triple:
    return cuboid.low[X], cuboid.low[Y], cuboid.low[Z]


@subroutine
def sides_of(cuboid: Record) -> Triple:
    low, high = cuboid.low, cuboid.high
    return high[X] - low[X], high[Y] - low[Y], high[Z] - low[Z]


@subroutine
def volume_of(sides: Triple) -> float:
    return float(sides[X]) * sides[Y] * sides[Z]


@subroutine
def can_go(hold: Hold, stance: Record, room: Triple) -> bool:
    """Whether a box is left to stand this way, and fits a room of these sides."""
    sides = stance.sides
    fits = (sides[X] <= room[X]) & (sides[Y] <= room[Y]) & (sides[Z] <= room[Z])
    return bool(fits and hold.left[stance.line] > 0)


@subroutine
def rows_within(stance: Record, room: Triple) -> Triple:
    """How many such boxes fit along each axis."""
    return room[X] // stance.sides[X], room[Y] // stance.sides[Y], room[Z] // stance.sides[Z]


@subroutine
def largest_grid(most: Triple, boxes: int) -> Triple:
    """The grid within `most` that holds most of the boxes: of equals, the shortest, then narrowest.

    This is the holistic block of Wang, Li and Levy (section 4.3).
    """
    if most[X] * most[Y] * most[Z] <= boxes:
        return most
    best, held = (0, 0, 0), 0
    for along in range(1, min(most[X], boxes) + 1):
        for across in range(1, min(most[Y], boxes // along) + 1):
            up = min(most[Z], boxes // (along * across))
            if along * across * up > held:
                best, held = (along, across, up), along * across * up
                if held == boxes:
                    return best
    return best
