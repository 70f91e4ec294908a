"""The spot in a container where one more box would eject the least urgent cargo.

A box is no obstacle at a spot if it has the slack to slide out of the way.
"""

from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.pairs import may_rest_on, must_be_deeper
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.selection.ejection.links import keeps_clear, least_x, may_be_nearer_door
from stowline.selection.ejection.stacks import cheapest_to_lighten, note_burdens, shared_area
from stowline.selection.ejection.tables import FLOOR, Scratch, Stowage, draw

TRIAL, BEST = 0, 1
# The least share of a side that lies on the spot's base, where level neighbours give the rest.
_LEAST_ON_BASE = 0.4

# The least and the greatest coordinate of a spot's corner.
Span = tuple[int, int]


@subroutine
def conflicts_with(stowage: Stowage, spot: Record, box: Record) -> bool:
    own = stowage.lines[spot.line].conflict_class
    return bool(
        own
        and stowage.conflicts[own, stowage.lines[box.line].conflict_class]
        and box.line != spot.line
    )


@subroutine
def _bears(stowage: Stowage, spot: Record, box: Record) -> bool:
    upper, lower = stowage.lines[spot.line], stowage.lines[box.line]
    return (
        bool(upper.weight <= box.spare_load + WEIGHT_TOLERANCE_KG)
        and not must_be_deeper(spot, box)
        and may_rest_on(upper, lower, stowage.setting.lighter_on_heavier)
    )


@subroutine
def may_carry(stowage: Stowage, spot: Record, box: Record) -> bool:
    return bool(box.high[Z] == spot.low[Z]) and _bears(stowage, spot, box)


@subroutine
def is_in_the_band(stowage: Stowage, spot: Record, box: Record) -> bool:
    """Whether the box must keep out of the spot's footprint, because it cannot clear its height."""
    if stowage.setting.support:
        return keeps_clear(spot, box)
    return bool(
        (box.high[Z] - box.slack_back[Z] > spot.low[Z])
        & (box.low[Z] + box.slack_on[Z] < spot.high[Z])
    )


@subroutine
def slides_freely(boxes: Records, spot: Record, box: Record) -> bool:
    """The pile that carries the spot stays where it is."""
    return bool(spot.base == FLOOR or box.pile != boxes[spot.base].pile)


@subroutine
def _is_within(inner: Record, outer: Record) -> bool:
    return bool(
        (outer.low[X] <= inner.low[X])
        & (outer.low[Y] <= inner.low[Y])
        & (inner.high[X] <= outer.high[X])
        & (inner.high[Y] <= outer.high[Y])
    )


@subroutine
def _covers(obstacle: Record, axis: int, span: Span) -> bool:
    return bool((obstacle.low[axis] < span[0]) & (span[1] < obstacle.high[axis]))


@subroutine
def _list_obstacles(
    stowage: Stowage, scratch: Scratch, spans: tuple[Span, Span], to_beat: float
) -> tuple[int, int]:
    """Those that matter to a corner within the spans. Returns their number, and that of tops.

    Their number is -1 if one alone makes every such corner cost `to_beat`.
    """
    spot = scratch.spots[TRIAL]
    boxes, count, tops = stowage.boxes[spot.container], 0, 0
    aboard = stowage.containers[spot.container].boxes
    x_end = spans[X][1] + spot.high[X] - spot.low[X]
    y_end = spans[Y][1] + spot.high[Y] - spot.low[Y]
    stowage.status.work += 30
    for index in range(aboard):
        box, obstacle = boxes[index], scratch.obstacles[count]
        scratch.obstacle_of[index] = FLOOR
        if conflicts_with(stowage, spot, box):
            for axis in (X, Y):
                obstacle.low[axis], obstacle.high[axis] = -NO_LIMIT, NO_LIMIT
        elif (
            (box.high[Y] <= spans[Y][0])
            | (box.low[Y] >= y_end)
            | ((box.high[X] <= spans[X][0]) & (not must_be_deeper(spot, box)))
            | ((box.low[X] >= x_end) & (not must_be_deeper(box, spot)))
        ) or not is_in_the_band(stowage, spot, box):
            continue
        else:
            stowage.status.work += 20
            is_top = spot.base != FLOOR and may_carry(stowage, spot, box)
            slides = not is_top and slides_freely(boxes, spot, box)
            for axis in (X, Y):
                side = spot.high[axis] - spot.low[axis]
                obstacle.low[axis] = box.low[axis] + slides * box.slack_on[axis] - side
                obstacle.high[axis] = box.high[axis] - slides * box.slack_back[axis]
            if not may_be_nearer_door(spot, box):
                obstacle.high[X] = NO_LIMIT
            if not may_be_nearer_door(box, spot):
                obstacle.low[X] = -NO_LIMIT
            if (max(obstacle.low[X] + 1, spans[X][0]) > min(obstacle.high[X] - 1, spans[X][1])) | (
                max(obstacle.low[Y] + 1, spans[Y][0]) > min(obstacle.high[Y] - 1, spans[Y][1])
            ):
                continue
            if is_top:
                scratch.tops[tops] = index
                tops += 1
                continue
        if box.burden >= to_beat and _covers(obstacle, X, spans[X]) & _covers(
            obstacle, Y, spans[Y]
        ):
            stowage.status.work += 4 * index
            return -1, 0
        obstacle.box, obstacle.burden = index, box.burden
        obstacle.base = FLOOR if box.base == FLOOR else scratch.obstacle_of[box.base]
        if obstacle.base != FLOOR and _is_within(obstacle, scratch.obstacles[obstacle.base]):
            scratch.obstacle_of[index] = obstacle.base
        else:
            scratch.obstacle_of[index] = count
            count += 1
    stowage.status.work += 4 * aboard
    return count, tops


@subroutine
def _add_point(points: Records, count: int, point: int, span: Span) -> int:
    if not span[0] <= point <= span[1]:
        return count
    for index in range(count):
        if points[index] == point:
            return count
    points[count] = point
    return count + 1


@subroutine
def _list_points(
    stowage: Stowage, scratch: Scratch, axis: int, span: Span, obstacles: int, tops: int
) -> int:
    """Flush with a top or a wall first, since the first of equal spots is taken."""
    spot, points, count = scratch.spots[TRIAL], scratch.points[axis], 0
    side, far_first = spot.high[axis] - spot.low[axis], draw(stowage.status) < 0.5
    for index in range(tops):
        top = stowage.boxes[spot.container, scratch.tops[index]]
        for far in (far_first, not far_first):
            count = _add_point(points, count, top.high[axis] - side if far else top.low[axis], span)
    if tops and count == 0:
        count = _add_point(points, count, span[0], span)
        count = _add_point(points, count, span[1], span)
    if not tops:
        count = _add_point(points, count, span[1] if far_first else span[0], span)
    for index in range(obstacles):
        obstacle = scratch.obstacles[scratch.lane[index]]
        if tops or far_first:
            count = _add_point(points, count, obstacle.low[axis], span)
        if tops or not far_first:
            count = _add_point(points, count, obstacle.high[axis], span)
    stowage.status.work += 10 + obstacles * (2 + count // 2)
    return count


@subroutine
def _hits(obstacle: Record, axis: int, point: int) -> bool:
    return bool((obstacle.low[axis] < point) & (point < obstacle.high[axis]))


@subroutine
def _move_to(spot: Record, axis: int, point: int) -> None:
    spot.high[axis] += point - spot.low[axis]
    spot.low[axis] = point


@subroutine
def _is_supported(stowage: Stowage, scratch: Scratch, tops: int) -> bool:
    spot, area = scratch.spots[TRIAL], 0.0
    for index in range(tops):
        area += shared_area(spot, stowage.boxes[spot.container, scratch.tops[index]])
    stowage.status.work += 5 * tops
    return bool(area >= stowage.setting.support * shared_area(spot, spot))


@subroutine
def _try_level(stowage: Stowage, scratch: Scratch, spans: tuple[Span, Span], toll: float) -> None:
    """Try the trial at its height, lane by lane. Any spot in this container costs `toll`."""
    spot, best, obstacles = scratch.spots[TRIAL], scratch.spots[BEST], scratch.obstacles
    if spans[X][0] > spans[X][1] or spans[Y][0] > spans[Y][1]:
        return
    count, tops = _list_obstacles(stowage, scratch, spans, best.cost - toll)
    if count < 0 or (spot.base != FLOOR and tops == 0):
        return
    for index in range(count):
        scratch.lane[index] = index
    for across in range(_list_points(stowage, scratch, Y, spans[Y], count, tops)):
        y, in_lane, everywhere = scratch.points[Y, across], 0, toll
        for index in range(count):
            obstacle = obstacles[index]
            if _hits(obstacle, Y, y):
                scratch.lane[in_lane] = index
                in_lane += 1
                if _covers(obstacle, X, spans[X]):
                    everywhere = max(everywhere, obstacle.burden)
        stowage.status.work += 5 + 3 * count
        if everywhere >= best.cost:
            continue
        _move_to(spot, Y, y)
        for along in range(_list_points(stowage, scratch, X, spans[X], in_lane, tops)):
            x, cost, index = scratch.points[X, along], toll, 0
            while index < in_lane and cost < best.cost:
                obstacle = obstacles[scratch.lane[index]]
                if _hits(obstacle, X, x) and not (
                    obstacle.base != FLOOR
                    and _hits(obstacles[obstacle.base], X, x)
                    and _hits(obstacles[obstacle.base], Y, y)
                ):
                    cost += obstacle.burden
                index += 1
            stowage.status.work += 8 + 2 * index
            if cost < best.cost:
                _move_to(spot, X, x)
                if tops == 0 or _is_supported(stowage, scratch, tops):
                    spot.cost = cost
                    scratch.spots[BEST] = spot
                    if cost == toll:
                        return


@subroutine
def _span(stowage: Stowage, spot: Record, axis: int) -> Span:
    container, side = stowage.containers[spot.container], spot.high[axis] - spot.low[axis]
    first = least_x(stowage, container, spot) if axis == X else 0
    last = container.inside[axis] - side
    if spot.base != FLOOR:
        base = stowage.boxes[spot.container, spot.base]
        share = _LEAST_ON_BASE if base.has_level_neighbour else stowage.setting.support
        overlap = max(1, int(min(share, stowage.setting.support) * side))
        first = max(first, base.low[axis] + overlap - side)
        last = min(last, base.high[axis] - overlap)
    return int(first), int(last)


@subroutine
def _could_be_base(stowage: Stowage, spot: Record, box: Record, to_beat: float) -> bool:
    line, height = stowage.lines[spot.line], spot.high[Z] - spot.low[Z]
    roof = stowage.containers[spot.container].inside[Z] - line.headroom
    if box.high[Z] > min(roof - height, line.max_base_height):
        return False
    share = 1.0
    for axis in (X, Y):
        share *= min(1.0, (box.high[axis] - box.low[axis]) / (spot.high[axis] - spot.low[axis]))
    least = _LEAST_ON_BASE**2 if box.has_level_neighbour else stowage.setting.support
    if box.bare_area < least * shared_area(spot, spot) and box.least_rider >= to_beat:
        return False
    return share >= least and _bears(stowage, spot, box)


@subroutine
def _try_orientation(stowage: Stowage, scratch: Scratch, toll: float) -> None:
    """On each box in turn, and last on the floor, which is the scarcest."""
    spot = scratch.spots[TRIAL]
    container, boxes = stowage.containers[spot.container], stowage.boxes[spot.container]
    first = int(draw(stowage.status) * container.boxes)
    stowage.status.work += 20 + 6 * container.boxes
    for turn in range(container.boxes + 1):
        index, level, spot.base = first + turn, 0, FLOOR
        index -= container.boxes * (index >= container.boxes)
        if turn < container.boxes:
            box = boxes[index]
            if stowage.setting.support == 0:
                level = box.high[Z] - box.slack_back[Z]
                if level + spot.high[Z] - spot.low[Z] > container.inside[Z]:
                    continue
            elif _could_be_base(stowage, spot, box, scratch.spots[BEST].cost - toll):
                level, spot.base = box.high[Z], index
            else:
                continue
        _move_to(spot, Z, level)
        _try_level(stowage, scratch, (_span(stowage, spot, X), _span(stowage, spot, Y)), toll)
        if scratch.spots[BEST].cost <= toll:
            return


@subroutine
def try_container(stowage: Stowage, scratch: Scratch, line: int, number: int) -> None:
    """Replace the best spot by any cheaper one in this container."""
    container, spot, traits = stowage.containers[number], scratch.spots[TRIAL], stowage.lines[line]
    if container.boxes == stowage.boxes.shape[1]:
        return
    note_burdens(stowage, number)
    toll, excess = 0.0, container.weight + traits.weight - container.payload
    if excess > WEIGHT_TOLERANCE_KG:
        box = stowage.boxes[number, cheapest_to_lighten(stowage, number, excess)]
        toll = box.burden * max(1.0, excess / (stowage.lines[box.line].weight + box.load))
    stowage.status.work += 20 + 3 * container.boxes
    spot.line, spot.lot, spot.stop, spot.container = line, traits.lot, traits.stop, number
    first, end = stowage.stock[line].first_orientation, stowage.stock[line].end_orientation
    offset = int(draw(stowage.status) * (end - first))
    for turn in range(end - first):
        sides, fits = stowage.orientations[first + (offset + turn) % (end - first)].sides, True
        for axis in range(3):
            spot.low[axis], spot.high[axis] = 0, sides[axis]
            fits &= sides[axis] <= container.inside[axis]
        if fits and toll < scratch.spots[BEST].cost:
            _try_orientation(stowage, scratch, toll)
