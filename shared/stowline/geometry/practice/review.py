"""What a crew would say of a pattern: its misses of the sought rows of good practice.

The blocks are judged as the slices in which they will be listed, without being cut.
"""

from stowline.geometry.cuboids import is_above, shared_length
from stowline.geometry.practice.floor_load import METRE, bedding_length, heaviest_metre, write_span
from stowline.geometry.practice.piles import (
    begin_slices,
    count_out_of_reach,
    count_tipping,
    note_holder,
    note_support,
)
from stowline.geometry.practice.tables import LEAN, NOWHERE, REACH, Review, heaviness
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.model.practice import MOST_IN_ONE_HALF


@subroutine
def are_one_heap(a: Record, b: Record) -> bool:
    along, across, up = shared_length(a, b, X), shared_length(a, b, Y), shared_length(a, b, Z)
    return min(along, across, up) > -LEAN and int(along > 0) + int(across > 0) + int(up > 0) >= 2


@subroutine
def _heap_of(stowed: Records, block: int) -> int:
    while stowed[block].heap != block:
        block = stowed[block].heap
    return block


@subroutine
def _weighted_height(low: int, high: int, roof: int) -> float:
    """A face at the roof counts three times as much as one at the floor."""
    return max(0, high - low) * (0.5 + (low + high) / 2 / roof)


@subroutine
def _meet(review: Review, later: int, earlier: int, roof: int) -> float:
    """Note what two blocks are to each other. Returns the upright area in which they hold."""
    a, b = review.stowed[later], review.stowed[earlier]
    along, across = shared_length(a, b, X), shared_length(a, b, Y)
    up = _weighted_height(max(a.low[Z], b.low[Z]), min(a.high[Z], b.high[Z]), roof)
    if a.line == b.line and are_one_heap(a, b):
        review.stowed[_heap_of(review.stowed, later)].heap = _heap_of(review.stowed, earlier)
    if along <= 0:
        return max(across, 0) * up
    if across > 0:
        if is_above(a, b):
            note_support(review, a, b)
        return 0.0
    if a.depth_rank != b.depth_rank and min(a.depth_rank, b.depth_rank) > 0:
        review.misses.left_open += along * up / METRE**2
    side = int(a.low[Y] < b.low[Y])
    note_holder(review, a, b, side)
    note_holder(review, b, a, 1 - side)
    return along * up


@subroutine
def _area_off_the_walls(block: Record, inside: Records) -> float:
    area = 0.0
    for axis in range(2):
        faces = int(block.low[axis] > LEAN) + int(inside[axis] - block.high[axis] > LEAN)
        area += faces * float(block.high[1 - axis] - block.low[1 - axis])
    return area * _weighted_height(block.low[Z], block.high[Z], inside[Z])


@subroutine
def _overhang(block: Record) -> float:
    if block.low[Z] == 0:
        return 0.0
    base = float(block.high[X] - block.low[X]) * (block.high[Y] - block.low[Y])
    return float(heaviness(block) * (base - block.supported_area) / METRE**2)


@subroutine
def _depth_buried(stowed: Records, block: Record) -> float:
    face = 0
    for i in range(len(stowed) if block.depth_rank else 0):
        if stowed[i].depth_rank > block.depth_rank:
            face = max(face, stowed[i].high[X])
    return float(max(0, face - block.low[X] - block.box[X] - REACH) / METRE)


@subroutine
def _length_of_breaks(stowed: Records) -> float:
    length, reached = 0, 0
    while True:
        nearest, farthest = NO_LIMIT, reached
        for i in range(len(stowed)):
            if stowed[i].high[X] > reached:
                nearest = min(nearest, stowed[i].low[X])
        if nearest == NO_LIMIT:
            return length / METRE
        for i in range(len(stowed)):
            if stowed[i].low[X] <= max(reached, nearest):
                farthest = max(farthest, stowed[i].high[X])
        if reached and nearest - reached > LEAN:
            length += nearest - reached
        reached = farthest


@subroutine
def _floor_overload(review: Review, count: int, yardstick: Record) -> float:
    length, spans = float(yardstick.inside[X]), 0
    for i in range(count):
        block = review.stowed[i]
        bedding = bedding_length(block.box_kg, yardstick.rated_floor, length)
        # A row that needs bedding is a span of its own.
        parts = block.slices if bedding > block.box[X] else 1
        step = (block.high[X] - block.low[X]) / parts
        for part in range(parts):
            start = block.low[X] + part * step
            span = review.spans[spans]
            write_span(span, start, start + step, block.weight / parts, bedding, length)
            spans += 1
    most = heaviest_metre(review.spans[:spans], 0.0, length)
    return float(max(0.0, most / yardstick.floor_limit - 1 - 1e-9))


@subroutine
def _weigh_halves(review: Review, count: int, inside: Records) -> None:
    weight = in_nose_half = moment = 0.0
    for i in range(count):
        block = review.stowed[i]
        share = (inside[X] / 2 - block.low[X]) / (block.high[X] - block.low[X])
        weight += block.weight
        in_nose_half += block.weight * min(max(share, 0.0), 1.0)
        moment += block.weight * (block.low[Z] + block.high[Z]) / 2
    misses = review.misses
    misses.lopsided = misses.height = 0.0
    if weight > 0:
        misses.lopsided = max(0.0, abs(in_nose_half / weight - 0.5) + 0.5 - MOST_IN_ONE_HALF)
        misses.height = moment / weight / inside[Z]


@subroutine
def review_blocks(review: Review, count: int, yardstick: Record) -> None:
    """Judge the first `count` blocks, each listed after those under it."""
    stowed, misses, inside = review.stowed, review.misses, yardstick.inside
    misses.reach = misses.tipping = misses.heaps = misses.slices = 0
    misses.places[0] = misses.places[1] = NOWHERE
    misses.overhang = misses.stretch = misses.slender = misses.left_open = misses.buried = 0.0
    open_area, nose_gap = 0.0, inside[X]
    for i in range(count):
        block, is_new_line = stowed[i], True
        begin_slices(review, i)
        for j in range(i):
            is_new_line &= stowed[j].line != block.line
            if min(shared_length(block, stowed[j], X), shared_length(block, stowed[j], Y)) >= -LEAN:
                open_area -= 2 * _meet(review, i, j, inside[Z])
        misses.reach += count_out_of_reach(review, block)
        misses.heaps -= is_new_line
    for i in range(count):
        misses.tipping += count_tipping(review, stowed[i], inside[Y])
        misses.heaps += stowed[i].heap == i
        open_area += _area_off_the_walls(stowed[i], inside)
        misses.overhang += _overhang(stowed[i])
        misses.buried += _depth_buried(stowed[:count], stowed[i])
        misses.slices += stowed[i].slices
        nose_gap = min(nose_gap, stowed[i].low[X])
    misses.open_faces = max(0.0, open_area) / inside[Y] / inside[Z]
    misses.breaks = _length_of_breaks(stowed[:count])
    misses.nose_gap, misses.blocks = nose_gap > 0, count
    misses.floor = _floor_overload(review, count, yardstick) if yardstick.floor_binds else 0.0
    _weigh_halves(review, count, inside)
