"""Putting a box into its spot: the others slide out of its way, or are ejected."""

from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.selection.ejection.links import may_be_nearer_door
from stowline.selection.ejection.spots import (
    conflicts_with,
    is_in_the_band,
    may_carry,
    slides_freely,
)
from stowline.selection.ejection.stacks import shared_area
from stowline.selection.ejection.tables import FLOOR, Scratch, Stowage


@subroutine
def _make_way(stowage: Stowage, spot: Record, box: Record, shift: Record) -> bool:
    """Bound the box's shift by the shortest slide that clears the spot. False if none does."""
    slides = slides_freely(stowage.boxes[spot.container], spot, box)
    shortest, way, is_on = NO_LIMIT, -1, False
    for axis in range(2 if stowage.setting.support else 3):
        back, on = box.high[axis] - spot.low[axis], spot.high[axis] - box.low[axis]
        if back <= slides * box.slack_back[axis] and (axis != X or may_be_nearer_door(spot, box)):
            if back < shortest:
                shortest, way, is_on = back, axis, False
            # A box that could go either way must not push those that can only go back.
            if on > 0:
                continue
        if (
            on <= slides * box.slack_on[axis]
            and on < shortest
            and (axis != X or may_be_nearer_door(box, spot))
        ):
            shortest, way, is_on = on, axis, True
    if way >= 0 and is_on:
        shift.least[way] = max(shift.least[way], shortest)
    elif way >= 0:
        shift.most[way] = min(shift.most[way], -shortest)
    return way >= 0


@subroutine
def _pass_on(stowage: Stowage, scratch: Scratch, number: int, is_back: bool) -> None:
    """Have the shifts push along the links, towards the origin or away from it."""
    boxes, shifts, changed = stowage.boxes[number], scratch.shifts, True
    while changed:
        changed = False
        stowage.status.work += 2 * stowage.containers[number].links
        for index in range(stowage.containers[number].links):
            link = stowage.links[number, index]
            before, after = shifts[link.before].now, shifts[link.after].now
            excess = before[link.axis] - after[link.axis] - link.gap
            if excess > 0 and not (boxes[link.before].is_ejected or boxes[link.after].is_ejected):
                before[link.axis] -= excess * is_back
                after[link.axis] += excess * (not is_back)
                changed = True


@subroutine
def free_shifts(stowage: Stowage, scratch: Scratch, number: int) -> None:
    for index in range(stowage.containers[number].boxes):
        box, shift = stowage.boxes[number, index], scratch.shifts[index]
        for axis in range(3):
            shift.least[axis], shift.most[axis] = -box.slack_back[axis], box.slack_on[axis]


@subroutine
def shift_within_bounds(stowage: Stowage, scratch: Scratch, number: int) -> bool:
    """Slide the boxes as little as their bounds and links allow. False if those conflict."""
    count, shifts = stowage.containers[number].boxes, scratch.shifts
    stowage.status.work += 20 * count
    for index in range(count):
        for axis in range(3):
            shifts[index].now[axis] = min(0, shifts[index].most[axis])
    _pass_on(stowage, scratch, number, True)
    for index in range(count):
        for axis in range(3):
            shifts[index].now[axis] = max(shifts[index].now[axis], shifts[index].least[axis])
    _pass_on(stowage, scratch, number, False)
    for index in range(count):
        for axis in range(3):
            if shifts[index].now[axis] > shifts[index].most[axis]:
                return False
    for index in range(count):
        box = stowage.boxes[number, index]
        for axis in range(3):
            box.low[axis] += shifts[index].now[axis]
            box.high[axis] += shifts[index].now[axis]
            box.slack_back[axis] += shifts[index].now[axis]
            box.slack_on[axis] -= shifts[index].now[axis]
    for index in range(stowage.containers[number].links):
        link = stowage.links[number, index]
        link.gap += shifts[link.after].now[link.axis] - shifts[link.before].now[link.axis]
    return True


@subroutine
def push_in(stowage: Stowage, scratch: Scratch, spot: Record) -> bool:
    """Add the box, and mark those that it ejects. False, with nothing changed, if they jam."""
    container, boxes = stowage.containers[spot.container], stowage.boxes[spot.container]
    free_shifts(stowage, scratch, spot.container)
    stowage.status.work += 15 * container.boxes
    for index in range(container.boxes):
        box, shift = boxes[index], scratch.shifts[index]
        if conflicts_with(stowage, spot, box) or (box.base != FLOOR and boxes[box.base].is_ejected):
            box.is_ejected = True
        elif spot.base != FLOOR and may_carry(stowage, spot, box) and shared_area(spot, box) > 0:
            shift.least[X] = shift.most[X] = shift.least[Y] = shift.most[Y] = 0
        elif stowage.setting.support == 0 or is_in_the_band(stowage, spot, box):
            box.is_ejected = not _make_way(stowage, spot, box, shift)
    loses_base = spot.base != FLOOR and boxes[spot.base].is_ejected
    if loses_base or not shift_within_bounds(stowage, scratch, spot.container):
        for index in range(container.boxes):
            boxes[index].is_ejected = False
        return False
    box = boxes[container.boxes]
    box.line, box.lot, box.stop, box.is_ejected = spot.line, spot.lot, spot.stop, False
    for axis in (X, Y, Z):
        box.low[axis], box.high[axis] = spot.low[axis], spot.high[axis]
    container.boxes += 1
    return True
