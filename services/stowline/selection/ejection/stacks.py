"""What rests on what in a container, and taking out the boxes that cannot stay."""

import numpy as np

from stowline.geometry.cuboids import rests_on, shared_length
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.selection.ejection.tables import FLOOR, Stowage, put_out

# Forgives the rounding in a share that is exact on paper.
ROUNDING = 1e-9
GONE = -1


@subroutine
def shared_area(a: Record, b: Record) -> float:
    """Of their footprints."""
    return float(max(0, shared_length(a, b, X))) * max(0, shared_length(a, b, Y))


@subroutine
def _list_contacts(stowage: Stowage, number: int) -> None:
    """Of the boxes that are new. One with more contacts than can be listed is ejected."""
    container, boxes = stowage.containers[number], stowage.boxes[number]
    contacts = stowage.contacts[number]
    for index in range(container.settled, container.boxes):
        box = boxes[index]
        for under in range(index if stowage.setting.support and box.low[Z] else 0):
            if rests_on(box, boxes[under]):
                box.is_ejected |= container.contacts == len(contacts)
                if not box.is_ejected:
                    contacts[container.contacts].upper = index
                    contacts[container.contacts].lower = under
                    container.contacts += 1
        stowage.status.work += 2 * index


@subroutine
def _clear_out(stowage: Stowage, places: Records, number: int) -> None:
    """Put out the boxes that are marked as ejected, and those that they leave unsupported."""
    container, boxes = stowage.containers[number], stowage.boxes[number]
    contacts, support = stowage.contacts[number], stowage.setting.support - ROUNDING
    kept = read = written = linked = 0
    container.weight = 0.0
    for index in range(container.boxes):
        box, first, largest = boxes[index], written, 0.0
        box.base, box.pile, box.supported_area = FLOOR, kept, 0.0
        while read < container.contacts and contacts[read].upper == index:
            under = places[contacts[read].lower]
            read += 1
            if under != GONE:
                area = shared_area(box, boxes[under])
                contacts[written].upper, contacts[written].lower = kept, under
                contacts[written].area = area
                written += 1
                box.supported_area += area
                if area > largest:
                    box.base, box.pile, largest = under, boxes[under].pile, area
        box.load, box.bare_area = 0.0, shared_area(box, box)
        if box.is_ejected or (box.low[Z] > 0 and box.supported_area < support * box.bare_area):
            put_out(stowage, box.line, number)
            places[index], written = GONE, first
        else:
            container.weight += stowage.lines[box.line].weight
            places[index], boxes[kept] = kept, box
            kept += 1
            linked += index < container.linked
    stowage.status.work += 25 * container.boxes
    container.boxes = container.settled = kept
    container.contacts, container.linked = written, linked


@subroutine
def _renumber_links(stowage: Stowage, places: Records, number: int) -> None:
    container, links, kept = stowage.containers[number], stowage.links[number], 0
    for index in range(container.links):
        before, after = places[links[index].before], places[links[index].after]
        links[kept] = links[index]
        links[kept].before, links[kept].after = before, after
        kept += before != GONE and after != GONE
    stowage.status.work += 3 * container.links
    container.links = kept


@subroutine
def _weigh_down(stowage: Stowage, number: int) -> bool:
    """Pass each box's weight down by contact area. Marks a box that overloads another, if any."""
    container, boxes = stowage.containers[number], stowage.boxes[number]
    contacts, lines = stowage.contacts[number], stowage.lines
    for index in range(container.contacts - 1, -1, -1):
        upper, lower = boxes[contacts[index].upper], boxes[contacts[index].lower]
        share = contacts[index].area / upper.supported_area
        lower.bare_area -= contacts[index].area
        lower.load += share * (upper.load + lines[upper.line].weight)
        if lower.load > lines[lower.line].max_load + WEIGHT_TOLERANCE_KG:
            upper.is_ejected = True
            return False
    for index in range(container.boxes):
        boxes[index].spare_load = lines[boxes[index].line].max_load - boxes[index].load
    for index in range(container.contacts):
        upper, lower = boxes[contacts[index].upper], boxes[contacts[index].lower]
        upper.spare_load = min(upper.spare_load, lower.spare_load)
    stowage.status.work += 15 * container.contacts
    return True


@subroutine
def note_burdens(stowage: Stowage, number: int) -> None:
    count, boxes = stowage.containers[number].boxes, stowage.boxes[number]
    for index in range(count):
        boxes[index].burden = stowage.stock[boxes[index].line].urgency
        boxes[index].least_rider = np.inf
    for index in range(stowage.containers[number].contacts - 1, -1, -1):
        contact = stowage.contacts[number, index]
        upper, lower = boxes[contact.upper], boxes[contact.lower]
        lower.burden += upper.burden * (upper.base == contact.lower)
        lower.least_rider = min(lower.least_rider, upper.burden)


@subroutine
def cheapest_to_lighten(stowage: Stowage, number: int, excess: float) -> int:
    """The box whose ejection takes this much weight off most cheaply, or most cheaply a part."""
    best, least, boxes = FLOOR, np.inf, stowage.boxes[number]
    for index in range(stowage.containers[number].boxes):
        weight = stowage.lines[boxes[index].line].weight + boxes[index].load
        if weight > 0 and boxes[index].burden / min(weight, excess) < least:
            best, least = index, boxes[index].burden / min(weight, excess)
    return best


@subroutine
def settle(stowage: Stowage, places: Records, number: int) -> None:
    """Eject until every box has its support, none is crushed, and the payload is kept."""
    container = stowage.containers[number]
    _list_contacts(stowage, number)
    while True:
        _clear_out(stowage, places, number)
        _renumber_links(stowage, places, number)
        if _weigh_down(stowage, number):
            excess = container.weight - container.payload
            if excess <= WEIGHT_TOLERANCE_KG:
                return
            note_burdens(stowage, number)
            stowage.boxes[number, cheapest_to_lighten(stowage, number, excess)].is_ejected = True
