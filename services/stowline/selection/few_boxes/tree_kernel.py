"""The compiled tree search: a level for each box, and a branch for each orientation and point."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.cuboids import in_the_way, is_above, overlap, rests_on
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.protocols.messages import Ints

# One container. A twin is of the same offer as the one before it.
CONTAINER = record_type(
    inside=(np.int64, 3),
    volume_left=np.float64,
    payload_left=np.float64,
    boxes=np.int64,
    is_twin=np.bool_,
)
OPTION = record_type(box=np.int64, container=np.int64, sides=(np.int64, 3), least_x=np.int64)
PAIR = record_type(
    may_not_block=np.bool_, may_not_rest_on=np.bool_, together=np.bool_, apart=np.bool_
)
# One level: its box, where that lies now, and how far the scan of its branches has come.
SPOT = record_type(
    box=np.int64,
    container=np.int64,
    low=(np.int64, 3),
    high=(np.int64, 3),
    first_option=np.int64,
    end_option=np.int64,
    option=np.int64,
    points=(np.int64, 3),
    cursor=np.int64,
)


class Tree(NamedTuple):
    # For each box, the record of its line.
    traits: Records
    pairs: Records
    options: Records
    containers: Records
    spots: Records
    # For each level and axis, the coordinates to try.
    points: Ints
    increment: int
    support: float
    # Whether a gap between two boxes lifts the rules on what may rest on what.
    gaps_excuse: bool


@subroutine
def _may_join(tree: Tree, depth: int) -> bool:
    spot = tree.spots[depth]
    container, traits = tree.containers[spot.container], tree.traits[spot.box]
    if traits.weight > container.payload_left or traits.volume > container.volume_left:
        return False
    if container.is_twin and tree.containers[spot.container - 1].boxes == 0:
        return False
    for other in tree.spots[:depth]:
        pair = tree.pairs[spot.box, other.box]
        if pair.apart if other.container == spot.container else pair.together:
            return False
    return True


@subroutine
def _add_point(points: Ints, count: int, point: int, least: int, most: int) -> int:
    """Keeps the points sorted and distinct. Returns how many there are."""
    place = 0
    while place < count and points[place] < point:
        place += 1
    if not least <= point <= most or (place < count and points[place] == point):
        return count
    for later in range(count, place, -1):
        points[later] = points[later - 1]
    points[place] = point
    return count + 1


@subroutine
def _list_points(tree: Tree, depth: int, axis: int) -> int:
    """Of the grid's points, only those next to a wall or to the face of a placed box."""
    spot, points = tree.spots[depth], tree.points[depth, axis]
    option = tree.options[spot.option]
    side, least = option.sides[axis], option.least_x if axis == X else 0
    most = tree.containers[spot.container].inside[axis] - side
    if axis == Z:
        traits = tree.traits[spot.box]
        most = min(max(most - traits.headroom, 0), traits.max_base_height)
    # A box that needs support must touch what is under it, on the grid or off it.
    rests = axis == Z and tree.support > 0
    pitch = 1 if rests else tree.increment
    count = _add_point(points, 0, -(-least // pitch) * pitch, least, most)
    if not rests:
        count = _add_point(points, count, most // pitch * pitch, least, most)
    for other in tree.spots[:depth]:
        if other.container == spot.container:
            count = _add_point(points, count, -(-other.high[axis] // pitch) * pitch, least, most)
            if not rests:
                before = (other.low[axis] - side) // pitch * pitch
                count = _add_point(points, count, before, least, most)
            if not rests and tree.support > 0:
                count = _add_point(points, count, other.low[axis], least, most)
    return count


@subroutine
def _offends(tree: Tree, one: Record, other: Record) -> bool:
    pair = tree.pairs[one.box, other.box]
    if pair.may_not_block and in_the_way(one, other):
        return True
    weighs_on = rests_on(one, other) if tree.gaps_excuse else is_above(one, other)
    return bool(pair.may_not_rest_on and weighs_on)


@subroutine
def _shared_area(a: Record, b: Record) -> float:
    along = min(a.high[X], b.high[X]) - max(a.low[X], b.low[X])
    return float(along) * float(min(a.high[Y], b.high[Y]) - max(a.low[Y], b.low[Y]))


@subroutine
def _is_allowed(tree: Tree, depth: int) -> bool:
    spot, supported_area = tree.spots[depth], 0.0
    for other in tree.spots[:depth]:
        if other.container != spot.container:
            continue
        if overlap(spot, other, X) and overlap(spot, other, Y) and overlap(spot, other, Z):
            return False
        if _offends(tree, spot, other) or _offends(tree, other, spot):
            return False
        if rests_on(spot, other):
            supported_area += _shared_area(spot, other)
    return bool(spot.low[Z] == 0 or supported_area >= tree.support * _shared_area(spot, spot))


@subroutine
def _next_branch(tree: Tree, depth: int, most_work: int) -> tuple[bool, int]:
    """Move the box on to its next allowed place: across, then up, then towards the door."""
    spot, work = tree.spots[depth], 0
    while spot.option < spot.end_option:
        option = tree.options[spot.option]
        if spot.cursor == 0:
            spot.container = option.container
            joins = _may_join(tree, depth)
            for axis in range(3):
                spot.points[axis] = _list_points(tree, depth, axis) if joins else 0
            work += 10 + 10 * depth
        while spot.cursor < spot.points[X] * spot.points[Y] * spot.points[Z]:
            rest = spot.cursor
            for axis in (Y, Z, X):
                spot.low[axis] = tree.points[depth, axis, rest % spot.points[axis]]
                spot.high[axis] = spot.low[axis] + option.sides[axis]
                rest //= spot.points[axis]
            spot.cursor += 1
            work += 4 + depth // 2
            if work > most_work:
                return False, work
            if _is_allowed(tree, depth):
                return True, work
        spot.option += 1
        spot.cursor = 0
    return False, work


@subroutine
def _count_aboard(tree: Tree, spot: Record, sign: int) -> None:
    container, traits = tree.containers[spot.container], tree.traits[spot.box]
    container.boxes += sign
    container.payload_left -= sign * traits.weight
    container.volume_left -= sign * traits.volume


@kernel
def descend(tree: Tree, most_work: int) -> tuple[int, int]:
    """The most boxes that were in place at once, and the work done. If all, `spots` has them."""
    depth = deepest = work = 0
    tree.spots[0].option = tree.spots[0].first_option
    while work < most_work:
        found, spent = _next_branch(tree, depth, most_work - work)
        work += spent
        if found:
            _count_aboard(tree, tree.spots[depth], 1)
            depth += 1
            deepest = max(deepest, depth)
            if depth == len(tree.spots):
                break
            tree.spots[depth].option, tree.spots[depth].cursor = tree.spots[depth].first_option, 0
        elif depth == 0:
            break
        else:
            depth -= 1
            _count_aboard(tree, tree.spots[depth], -1)
    return deepest, work
