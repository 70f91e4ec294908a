"""The compiled ejection search, after the guided ejection search of Nagata and Bräysy (2009).

Each step draws a line that has boxes out. One of them goes in if what it would eject is less urgent
than itself, and otherwise the line grows more urgent. So awkward boxes push easy ones out, and
those find room elsewhere.
"""

import numpy as np

from stowline.jit.compiled import kernel, subroutine
from stowline.jit.references import by_reference
from stowline.selection.ejection.links import link_new
from stowline.selection.ejection.pushing import push_in
from stowline.selection.ejection.spots import BEST, try_container
from stowline.selection.ejection.stacks import settle
from stowline.selection.ejection.tables import CLOSING_UP, DRAWING_ON, Scratch, Stowage, draw
from stowline.selection.ejection.tidying import draw_onto_bases, slide_all

# As a multiple of the bulk. A line that has no spot at any cost would otherwise overflow.
_MOST_URGENCY = 1e12


@subroutine
def _draw_line_out(stowage: Stowage) -> int:
    """Its place among the lines that are out. The more urgent are the likelier."""
    status, stock, lines_out = stowage.status, stowage.stock, stowage.lines_out
    whole = 0.0
    for place in range(status.lines_out):
        whole += stock[lines_out[place]].urgency ** stowage.setting.pick_power
    status.work += 30 + 3 * status.lines_out
    whole *= draw(status)
    for place in range(status.lines_out - 1):
        whole -= stock[lines_out[place]].urgency ** stowage.setting.pick_power
        if whole < 0:
            return place
    return int(status.lines_out - 1)


@subroutine
def _find_spot(stowage: Stowage, scratch: Scratch, line: int) -> bool:
    """A box joins the rest of its line if it can, and must be more urgent to part from them."""
    stock = stowage.stock[line]
    is_aboard, urgency = stock.out < stowage.lines[line].quantity, stock.urgency
    for turn in range(1 + is_aboard):
        if urgency > 0 and _has_spot(stowage, scratch, line, is_aboard and turn == 0, urgency):
            return True
        urgency -= stowage.setting.parting_cost * stock.bulk
    return False


@subroutine
def _has_spot(stowage: Stowage, scratch: Scratch, line: int, joins: bool, urgency: float) -> bool:
    """Whether a spot costs less than this, in the containers that hold the line or the others.

    Dearer spots are noted too, so that a line that grows more urgent need not search again.
    """
    best, count = scratch.spots[BEST], len(stowage.containers)
    first, least, tried = int(draw(stowage.status) * count), urgency, 0
    stowage.status.work += 4 * count
    for turn in range(count):
        number = first + turn - count * (first + turn >= count)
        container, known = stowage.containers[number], stowage.known[line, number]
        if (
            (known.aboard > 0) != joins
            or not stowage.takes[container.offer, line]
            or (known.version == container.version and known.least_cost >= least)
        ):
            continue
        best.cost = least if least < urgency else urgency * stowage.setting.foresight
        try_container(stowage, scratch, line, number)
        known.version, known.least_cost = container.version, best.cost
        least = min(least, best.cost)
        tried += 1
        if least == 0 or (least < urgency and tried >= stowage.setting.containers_tried):
            break
    return bool(least < urgency)


@subroutine
def _note_failure(stowage: Stowage, line: int) -> None:
    setting, status, stock = stowage.setting, stowage.status, stowage.stock
    urgency = stock[line].urgency * (1 + setting.urgency_gain * 2 * draw(status))
    stock[line].urgency = min(urgency, _MOST_URGENCY * stock[line].bulk)
    status.failures += 1
    if status.failures % setting.failures_per_decay == 0:
        for each in stock:
            each.urgency = each.bulk * (each.urgency / each.bulk) ** setting.urgency_decay
        for container in stowage.containers:
            container.version += 1
        status.work += 30 * len(stock)


@subroutine
def _tidy(stowage: Stowage, scratch: Scratch, number: int) -> None:
    stowage.containers[number].linked = 0
    if stowage.status.tidying == DRAWING_ON:
        draw_onto_bases(stowage, scratch, number)
    for axis in range(3 * (stowage.status.tidying == CLOSING_UP)):
        slide_all(stowage, number, axis, True)


@subroutine
def _step(stowage: Stowage, scratch: Scratch) -> int:
    """Returns the container that it changed, or -1."""
    status, best = stowage.status, scratch.spots[BEST]
    if draw(status) < stowage.setting.shake_chance:
        number = int(draw(status) * len(stowage.containers))
        # Sliding the boxes towards one corner parts them along other axes.
        for axis in range(3):
            slide_all(stowage, number, axis, draw(status) < 0.5)
        return number
    place = _draw_line_out(stowage)
    line = stowage.lines_out[place]
    if not _find_spot(stowage, scratch, line):
        _note_failure(stowage, line)
        return -1
    if not push_in(stowage, scratch, best):
        stowage.known[line, best.container].least_cost = np.inf
        return -1
    stowage.stock[line].out -= 1
    stowage.known[line, best.container].aboard += 1
    if stowage.stock[line].out == 0:
        status.lines_out -= 1
        stowage.lines_out[place] = stowage.lines_out[status.lines_out]
    return int(best.container)


@kernel
def search(tables: Stowage, memory: Scratch, until_work: int) -> None:
    """Go on until no box is out or the work is done. A container of version 0 is settled first."""
    stowage, scratch = by_reference(tables), by_reference(memory)
    status, unsettled = stowage.status, 0
    while True:
        if unsettled < len(stowage.containers):
            changed = unsettled if stowage.containers[unsettled].version == 0 else -1
            unsettled += 1
            if status.tidying:
                _tidy(stowage, scratch, changed)
        elif status.lines_out and status.work < until_work:
            changed = _step(stowage, scratch)
        else:
            return
        if changed >= 0:
            container = stowage.containers[changed]
            if draw(status) * container.boxes < stowage.setting.boxes_relinked:
                container.linked = 0
            settle(stowage, scratch.places, changed)
            link_new(stowage, changed)
