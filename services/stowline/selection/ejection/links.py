"""How far each box in a container can slide, with the others giving way.

Each pair that could meet is linked along one axis on which it is apart now, and a box is linked to
those under it by the overlap that it needs. Any shifts that keep the links keep the rules. The
slack of a box is then a shortest path to a wall, as in the float of a project's critical path.
"""

import math

from stowline.geometry.cuboids import shared_length
from stowline.geometry.pairs import must_be_deeper
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.selection.ejection.stacks import shared_area
from stowline.selection.ejection.tables import Stowage, draw


@subroutine
def least_x(stowage: Stowage, container: Record, box: Record) -> int:
    reach = stowage.lines[box.line].door_distance + box.high[X] - box.low[X]
    return int(max(0, container.inside[X] - reach))


@subroutine
def _link(stowage: Stowage, number: int, before: int, after: int, axis: int, gap: int) -> None:
    """Where the array is full, the two are held so that they need no link."""
    container, a, b = (
        stowage.containers[number],
        stowage.boxes[number, before],
        stowage.boxes[number, after],
    )
    if container.links == stowage.links.shape[1]:
        a.slack_on[axis] = b.slack_back[axis] = 0
    a.slack_on[axis] = min(a.slack_on[axis], b.slack_on[axis] + gap)
    b.slack_back[axis] = min(b.slack_back[axis], a.slack_back[axis] + gap)
    if gap < a.slack_on[axis] + b.slack_back[axis]:
        link = stowage.links[number, container.links]
        link.before, link.after, link.axis, link.gap = before, after, axis, gap
        container.links += 1


@subroutine
def keeps_clear(a: Record, b: Record) -> bool:
    """For two boxes that stay at their heights: whether their footprints must stay apart."""
    if a.low[Z] > b.high[Z]:
        return must_be_deeper(a, b)
    return bool(b.low[Z] <= a.high[Z]) or must_be_deeper(b, a)


@subroutine
def may_be_nearer_door(a: Record, b: Record) -> bool:
    """Whether `a` may be so in the lane of `b`."""
    return shared_length(a, b, Z) <= 0 or not must_be_deeper(a, b)


@subroutine
def _link_apart(stowage: Stowage, number: int, i: int, j: int) -> None:
    """Of the axes that part two boxes, that with the wider gap is the likelier to be linked."""
    setting, a, b = stowage.setting, stowage.boxes[number, i], stowage.boxes[number, j]
    chosen, widest = -1, -1.0
    for axis in range(2 if setting.support else 3):
        gap, is_before = -shared_length(a, b, axis), a.low[axis] < b.low[axis]
        if gap < 0:
            continue
        if axis == X and not (may_be_nearer_door(b, a) if is_before else may_be_nearer_door(a, b)):
            continue
        before, after = (a, b) if is_before else (b, a)
        if gap >= before.slack_on[axis] + after.slack_back[axis]:
            return
        width = gap + setting.link_noise * draw(stowage.status)
        if width > widest:
            chosen, widest = axis, width
    if chosen >= 0:
        before, after = (i, j) if a.low[chosen] < b.low[chosen] else (j, i)
        _link(stowage, number, before, after, chosen, -shared_length(a, b, chosen))


@subroutine
def _link_contacts(stowage: Stowage, number: int, first: int) -> None:
    """Support beyond what the rule asks may be given up, along one axis."""
    boxes, loose_axis = stowage.boxes[number], X if draw(stowage.status) < 0.5 else Y
    for index in range(stowage.containers[number].contacts):
        contact = stowage.contacts[number, index]
        upper, lower = boxes[contact.upper], boxes[contact.lower]
        if contact.upper < first:
            continue
        stowage.status.work += 50
        needed = stowage.setting.support * shared_area(upper, upper) / upper.supported_area
        for axis in (X, Y):
            overlap = shared_length(upper, lower, axis)
            if axis == loose_axis and not stowage.status.tidying:
                overlap = min(overlap, math.ceil(needed * overlap))
            gap = upper.high[axis] - lower.low[axis] - overlap
            _link(stowage, number, contact.lower, contact.upper, axis, gap)
            gap = lower.high[axis] - upper.low[axis] - overlap
            _link(stowage, number, contact.upper, contact.lower, axis, gap)


@subroutine
def _pass_slack_on(stowage: Stowage, number: int) -> None:
    """Slack only shrinks until the next full linking, so a link that cannot bind is dropped."""
    container, boxes, links = (
        stowage.containers[number],
        stowage.boxes[number],
        stowage.links[number],
    )
    changed = True
    while changed:
        changed, kept = False, 0
        stowage.status.work += 5 * container.links
        for index in range(container.links):
            link = links[index]
            before, after, axis = boxes[link.before], boxes[link.after], link.axis
            back, on = before.slack_back[axis] + link.gap, after.slack_on[axis] + link.gap
            changed |= (back < after.slack_back[axis]) | (on < before.slack_on[axis])
            after.slack_back[axis] = min(after.slack_back[axis], back)
            before.slack_on[axis] = min(before.slack_on[axis], on)
            links[kept] = link
            kept += link.gap < before.slack_on[axis] + after.slack_back[axis]
        container.links = kept


@subroutine
def _free(stowage: Stowage, container: Record, box: Record) -> None:
    box.has_level_neighbour = False
    for axis in range(3):
        most = 0 if axis == Z and stowage.setting.support else stowage.setting.most_slide
        start = least_x(stowage, container, box) if axis == X else 0
        box.slack_back[axis] = min(most, box.low[axis] - start)
        box.slack_on[axis] = min(most, container.inside[axis] - box.high[axis])


@subroutine
def link_new(stowage: Stowage, number: int) -> None:
    """Link the boxes of a settled container that are not linked yet."""
    container, boxes = stowage.containers[number], stowage.boxes[number]
    is_floating, first = stowage.setting.support == 0, container.linked
    container.links *= first > 0
    for index in range(first, container.boxes):
        _free(stowage, container, boxes[index])
    _link_contacts(stowage, number, first)
    work = 50
    for j in range(first, container.boxes):
        b = boxes[j]
        work += 20 + 3 * j
        for i in range(j):
            a = boxes[i]
            if is_floating or keeps_clear(a, b):
                work += 12
                _link_apart(stowage, number, i, j)
                if a.high[Z] == b.high[Z]:
                    along, across = shared_length(a, b, X), shared_length(a, b, Y)
                    near = min(b.high[X] - b.low[X], b.high[Y] - b.low[Y]) // 2
                    if min(along, across) > -near and max(along, across) > 0:
                        a.has_level_neighbour = b.has_level_neighbour = True
    stowage.status.work += work
    container.linked, container.version = container.boxes, container.version + 1
    _pass_slack_on(stowage, number)
