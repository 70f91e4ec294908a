"""The arrays of the ejection search: containers that are loaded box by box, and the boxes out."""

from typing import NamedTuple

import numpy as np

from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type

FLOOR = -1
# The stages of tidying. In the first, boxes are only linked, so that none can lose support.
HOLDING, DRAWING_ON, CLOSING_UP = 1, 2, 3

# The parameters of these names.
TUNED = {
    "urgency_gain": np.float64,
    "urgency_decay": np.float64,
    "failures_per_decay": np.int64,
    "foresight": np.float64,
    "parting_cost": np.float64,
    "shake_chance": np.float64,
    "pick_power": np.float64,
    "containers_tried": np.int64,
    "boxes_relinked": np.float64,
}

SETTING = record_type(
    # The share of its base that a box must rest on. At 0, boxes also slide up and down.
    support=np.float64,
    lighter_on_heavier=np.bool_,
    # No box slides farther between two linkings.
    most_slide=np.int32,
    # In ticks: how much chance may add to a gap, when the axis of a link is chosen.
    link_noise=np.float64,
    **TUNED,
)

STATUS = record_type(
    random=np.int64,
    work=np.int64,
    failures=np.int64,
    # How many lines have boxes out, besides those that wait.
    lines_out=np.int64,
    # 0 while it searches.
    tidying=np.int64,
)

STOCK = record_type(
    out=np.int64,
    # Its boxes stay out until a later stage.
    is_waiting=np.bool_,
    bulk=np.float64,
    # Its bulk at first. It grows while the line stays out, and fades back.
    urgency=np.float64,
    first_orientation=np.int32,
    end_orientation=np.int32,
)

CONTAINER = record_type(
    inside=(np.int32, 3),
    offer=np.int32,
    boxes=np.int32,
    # How many of its boxes have their contacts listed, and their links.
    settled=np.int32,
    linked=np.int32,
    links=np.int32,
    contacts=np.int32,
    # Counts its changes.
    version=np.int32,
    payload=np.float64,
    weight=np.float64,
)

# A box comes after all those that it rests on.
BOX = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    # How far it can slide towards the origin, and away from it, with others giving way.
    slack_back=(np.int32, 3),
    slack_on=(np.int32, 3),
    line=np.int32,
    lot=np.int32,
    stop=np.int32,
    # The box that it mostly rests on, and the one on the floor that this leads down to.
    base=np.int32,
    pile=np.int32,
    has_level_neighbour=np.bool_,
    is_ejected=np.bool_,
    supported_area=np.float64,
    # The part of its top that nothing rests on, and the least burden of those that do.
    bare_area=np.float64,
    least_rider=np.float64,
    # In kg: what lies on it, and what more it and those under it would bear.
    load=np.float64,
    spare_load=np.float64,
    # Its own urgency, and that of all that it carries.
    burden=np.float64,
)

# Along the axis, `before` can gain no more than `gap` on `after`.
LINK = record_type(before=np.int16, after=np.int16, axis=np.int32, gap=np.int32)
CONTACT = record_type(upper=np.int32, lower=np.int32, area=np.float64)

# A box that a new one displaces if its corner is strictly between `low` and `high`, in x and y.
OBSTACLE = record_type(
    low=(np.int32, 2),
    high=(np.int32, 2),
    box=np.int32,
    # The obstacle that it rests on, whose burden includes its own.
    base=np.int32,
    burden=np.float64,
)

# Where a box of a line would go. Its cost is the urgency of all that it would eject.
SPOT = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    line=np.int32,
    lot=np.int32,
    stop=np.int32,
    container=np.int32,
    base=np.int32,
    cost=np.float64,
)

# A line's boxes in a container, and the least that a spot there costs until the container changes.
KNOWN = record_type(aboard=np.int32, version=np.int32, least_cost=np.float64)

# The least and the most that a box may shift to make way, and its shift so far.
SHIFT = record_type(least=(np.int32, 3), most=(np.int32, 3), now=(np.int32, 3))


class Scratch(NamedTuple):
    # The spot that is being tried, and the best so far.
    spots: Records
    obstacles: Records
    # For each box, its number among the obstacles.
    obstacle_of: Records
    # The obstacles in one lane, and the boxes whose tops are level with the spot's floor.
    lane: Records
    tops: Records
    # [axis]: the coordinates to try.
    points: Records
    shifts: Records
    # For each box, its place once the ejected ones are gone.
    places: Records


class Stowage(NamedTuple):
    setting: Record
    status: Record
    lines: Records
    orientations: Records
    # [offer, line]
    takes: Records
    conflicts: Records
    stock: Records
    lines_out: Records
    containers: Records
    # These three are indexed by container first.
    boxes: Records
    links: Records
    contacts: Records
    # [line, container]
    known: Records


@subroutine
def draw(status: Record) -> float:
    """A number from 0 up to 1, by Park and Miller's generator, which overflows no integer."""
    status.random = status.random * 48271 % 2147483647
    return float((status.random - 1) / 2147483646)


@subroutine
def put_out(stowage: Stowage, line: int, container: int) -> None:
    stowage.known[line, container].aboard -= 1
    if stowage.stock[line].out == 0 and not stowage.stock[line].is_waiting:
        stowage.lines_out[stowage.status.lines_out] = line
        stowage.status.lines_out += 1
    stowage.stock[line].out += 1
