"""From patterns to the arrays of the ejection search, and back."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Record, Records
from stowline.parameters.selection import Ejection
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX as SIDES
from stowline.protocols.messages import COLUMNS, CORNER, COUNTS, LINE, Floats, Ints
from stowline.selection.ejection.tables import (
    BOX,
    CONTACT,
    CONTAINER,
    KNOWN,
    LINK,
    OBSTACLE,
    SETTING,
    SHIFT,
    SPOT,
    STATUS,
    STOCK,
    TUNED,
    Scratch,
    Stowage,
)

_LINKS_PER_BOX, _CONTACTS_PER_BOX = 40, 4


def stowage_of(
    instance: Instance, patterns: list[Pattern], bulk: Floats, seed: int, tuning: Ejection
) -> Stowage:
    """Each pattern begins one container. What does not suit its offer is marked as ejected."""
    lines, cargo = instance.lines, instance.lines["quantity"]
    loads = [_single_boxes(pattern.placements) for pattern in patterns]
    count, offers = len(patterns), [pattern.offer for pattern in patterns]
    slots = int(min(cargo.sum(), 2 * max(cargo.sum() // count, *map(len, loads)) + 16))
    containers = np.zeros(count, CONTAINER)
    containers["offer"], containers["inside"] = offers, instance.insides[offers]
    containers["payload"], containers["boxes"] = instance.payloads[offers], [*map(len, loads)]
    boxes, stock = np.zeros((count, slots), BOX), np.zeros(len(lines), STOCK)
    known = np.zeros((len(lines), count), KNOWN)
    for number, rows in enumerate(loads):
        _stow(instance, offers[number], rows, boxes[number, : len(rows)])
        known["aboard"][:, number] = np.bincount(rows[:, LINE], minlength=len(lines))
    stock["out"] = cargo - known["aboard"].sum(axis=1)
    stock["bulk"] = stock["urgency"] = bulk
    bounds = np.searchsorted(instance.orientations["line"], np.arange(len(lines) + 1))
    stock["first_orientation"], stock["end_orientation"] = bounds[:-1], bounds[1:]
    status = np.zeros(1, STATUS)[0]
    status["random"] = seed % 2147483646 + 1
    return Stowage(
        _setting(instance, tuning),
        status,
        lines,
        instance.orientations,
        instance.takes,
        instance.conflicts,
        stock,
        np.zeros(len(lines), np.int64),
        containers,
        boxes,
        np.empty((count, _LINKS_PER_BOX * slots), LINK),
        np.empty((count, _CONTACTS_PER_BOX * slots), CONTACT),
        known,
    )


def scratch_for(stowage: Stowage) -> Scratch:
    slots = stowage.boxes.shape[1]
    return Scratch(
        np.zeros(2, SPOT),
        np.empty(slots + 1, OBSTACLE),
        np.empty(slots, np.int64),
        np.empty(slots, np.int64),
        np.empty(slots, np.int64),
        np.empty((2, 2 * slots + 2), np.int64),
        np.empty(slots, SHIFT),
        np.empty(slots, np.int64),
    )


def placements_of(stowage: Stowage, boxes: Records) -> Ints | None:
    """In loading order. None where the boxes are in each other's way in a ring."""
    rows = np.ones((len(boxes), COLUMNS), np.int64)
    rows[:, LINE], rows[:, CORNER] = boxes["line"], boxes["low"]
    rows[:, SIDES] = boxes["high"] - boxes["low"]
    return in_loading_order(rows) if stowage.setting["support"] else from_the_floor_up(rows)


def cheapest_in_a_ring(boxes: Records) -> int:
    past = boxes["low"].T[:, :, None] >= boxes["high"].T[:, None, :]
    share = ~(past | past.transpose(0, 2, 1))
    in_the_way = share[Y] & (share[X] & past[Z] | share[Z] & past[X])
    ring = np.arange(len(boxes))
    while not (stays := in_the_way.any(axis=0) & in_the_way.any(axis=1)).all():
        ring, in_the_way = ring[stays], in_the_way[stays][:, stays]
    return int(ring[boxes["burden"][ring].argmin()])


def _single_boxes(rows: Ints) -> Ints:
    """The same pattern with one placement for each box, from the floor up."""
    counts = rows[:, COUNTS].prod(axis=1)
    singles = np.repeat(rows, counts, axis=0)
    rest = np.arange(len(singles)) - np.repeat(counts.cumsum() - counts, counts)
    for axis in range(3):
        rest, place = np.divmod(rest, singles[:, COUNTS][:, axis])
        singles[:, CORNER.start + axis] += place * singles[:, SIDES][:, axis]
    singles[:, COUNTS] = 1
    return from_the_floor_up(singles)


def _stow(instance: Instance, offer: int, rows: Ints, boxes: Records) -> None:
    space, traits = instance.spaces[offer], instance.lines[rows[:, LINE]]
    boxes["low"], boxes["high"] = rows[:, CORNER], rows[:, CORNER] + rows[:, SIDES]
    boxes["line"], boxes["lot"], boxes["stop"] = rows[:, LINE], traits["lot"], traits["stop"]
    needed = boxes["high"].copy()
    needed[:, Z] += traits["headroom"] * (boxes["low"][:, Z] > 0)
    boxes["is_ejected"] = ~(
        space.fits(needed)
        & instance.takes[offer, rows[:, LINE]]
        & (boxes["low"][:, X] >= space.least_x(traits, rows[:, SIDES][:, X]))
    )


def _setting(instance: Instance, tuning: Ejection) -> Record:
    setting, rules = np.zeros(1, SETTING)[0], instance.booking.rules
    # A box that rests on some share of its base also does on that share of each side.
    setting["support"] = max(rules.min_support, rules.min_support_length, rules.min_support_width)
    setting["lighter_on_heavier"] = rules.lighter_on_heavier
    longest = instance.orientations["sides"].max()
    setting["most_slide"] = tuning.slide_share * longest
    setting["link_noise"] = tuning.link_noise * longest
    for name in TUNED:
        setting[name] = getattr(tuning, name)
    return setting
