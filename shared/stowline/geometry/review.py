"""What a crew would say of a pattern: its misses of the sought rows of good practice.

The blocks are judged as the slices in which they will be listed, without being cut.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.cuboids import is_above
from stowline.geometry.floor_load import METRE, SPAN, bedding_length, heaviest_metre, write_span
from stowline.geometry.slices import most_slices, rows_per_slice
from stowline.geometry.ticks import NO_LIMIT, TICKS_PER_CM, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model import practice

LEAN = int(practice.LEAN_CM * TICKS_PER_CM)
TALL = int(practice.TALL_CM * TICKS_PER_CM)
_REACH = int(practice.REACH_CM * TICKS_PER_CM)
_FORKLIFT_KG, _SLENDER_SHARE = practice.FORKLIFT_KG, practice.SLENDER_SHARE
_MOST_IN_ONE_HALF, _HEAVY_OVERHANG = 0.6, 5.0
NOWHERE = -1

# A block in its final place. The caller fills the first five fields.
STOWED = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    box=(np.int32, 3),
    line=np.int32,
    box_kg=np.float64,
    weight=np.float64,
    depth=np.int32,
    first_slice=np.int32,
    slices=np.int32,
    heap=np.int32,
    supported_area=np.float64,
)

SLICE = record_type(
    # A box whose face is no nearer the door than this is out of reach once the slice, and all
    # under it, are in. The same for a forklift, which can pass nothing.
    shuts_off=np.int32,
    shuts_off_lane=np.int32,
    # For each side: where its pile starts, how thick that is, and up to where something holds it.
    foot=(np.int32, 2),
    thickness=(np.int32, 2),
    held=(np.int32, 2),
)

MISSES = record_type(
    # In slices, and in sides of slices.
    reach=np.int64,
    tipping=np.int64,
    # Beyond one for each line.
    heaps=np.int64,
    # The share by which the heaviest metre passes the floor's limit.
    floor=np.float64,
    # The share of the weight that one half of the length has beyond the CTU Code's advice.
    lopsided=np.float64,
    # The upright faces that nothing holds, in cross-sections of the container. High ones count more.
    open_faces=np.float64,
    # In square metres: the bases with nothing under them. Those of heavy pieces count more.
    overhang=np.float64,
    # In metres: the empty stretches between one part of the load and the next.
    breaks=np.float64,
    # Of the centre of gravity, as a share of the inside.
    height=np.float64,
    nose_gap=np.bool_,
    blocks=np.int64,
    slices=np.int64,
    # Along the length: a slice that is out of reach, and one that may tip.
    places=(np.int64, 2),
)

# The container as the review sees it.
YARDSTICK = record_type(
    inside=(np.int32, 3),
    # In kg on a metre: what the floor is rated for, and what this cargo may put on it.
    rated_floor=np.float64,
    floor_limit=np.float64,
    # Whether the cargo is dense enough to pass that limit at all.
    floor_binds=np.bool_,
)


class Review(NamedTuple):
    """The working space of a review, and its result."""

    stowed: Records
    slices: Records
    spans: Records
    misses: Record


def new_review(blocks: int, length: int) -> Review:
    slices = blocks * most_slices(length)
    return Review(
        np.empty(blocks, STOWED),
        np.empty(slices, SLICE),
        np.empty(slices, SPAN),
        np.zeros(1, MISSES)[0],
    )


@subroutine
def shared_length(a: Record, b: Record, axis: int) -> int:
    """Below 0, the gap between them."""
    return int(min(a.high[axis], b.high[axis]) - max(a.low[axis], b.low[axis]))


@subroutine
def are_one_heap(a: Record, b: Record) -> bool:
    along, across, up = shared_length(a, b, X), shared_length(a, b, Y), shared_length(a, b, Z)
    return min(along, across, up) > -LEAN and int(along > 0) + int(across > 0) + int(up > 0) >= 2


@subroutine
def _slices_within(block: Record, start: int, end: int) -> tuple[int, int]:
    first = max(0, start - block.low[X]) // block.depth
    last = (min(end, block.high[X]) - 1 - block.low[X]) // block.depth
    return block.first_slice + first, block.first_slice + last + 1


@subroutine
def _ends_of(block: Record, number: int) -> tuple[int, int]:
    start = block.low[X] + (number - block.first_slice) * block.depth
    return start, min(start + block.depth, block.high[X])


@subroutine
def _begin(review: Review, count: int) -> None:
    used = 0
    for i in range(count):
        block = review.stowed[i]
        block.depth = block.box[X] * rows_per_slice(block.box[X])
        block.slices = (block.high[X] - block.low[X] - 1) // block.depth + 1
        block.first_slice, block.heap, block.supported_area = used, i, 0.0
        used += block.slices
        for number in range(block.first_slice, used):
            part = review.slices[number]
            part.shuts_off = part.shuts_off_lane = 0
            for side in range(2):
                part.foot[side], part.thickness[side], part.held[side] = NOWHERE, block.box[Y], 0


@subroutine
def _inherit(review: Review, upper: Record, lower: Record) -> None:
    """What is under a slice goes in before it, and carries on its pile where they are flush."""
    rests = upper.low[Z] == lower.high[Z]
    if rests:
        upper.supported_area += float(shared_length(upper, lower, X)) * shared_length(
            upper, lower, Y
        )
    flush = (
        rests and abs(upper.low[Y] - lower.low[Y]) <= LEAN,
        rests and abs(upper.high[Y] - lower.high[Y]) <= LEAN,
    )
    first, end = _slices_within(upper, lower.low[X], lower.high[X])
    for number in range(first, end):
        part = review.slices[number]
        start, stop = _ends_of(upper, number)
        first_under, end_under = _slices_within(lower, start, stop)
        for other in range(first_under, end_under):
            under = review.slices[other]
            part.shuts_off = max(part.shuts_off, under.shuts_off)
            part.shuts_off_lane = max(part.shuts_off_lane, under.shuts_off_lane)
            for side in range(2):
                if flush[side]:
                    part.foot[side] = max(part.foot[side], under.foot[side])
                    part.thickness[side] = max(part.thickness[side], under.thickness[side])


@subroutine
def _hold(review: Review, block: Record, holder: Record, side: int) -> None:
    if holder.low[Z] < block.high[Z]:
        first, end = _slices_within(block, holder.low[X], holder.high[X])
        for number in range(first, end):
            held = review.slices[number].held
            held[side] = max(held[side], holder.high[Z])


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
            _inherit(review, a, b)
        return 0.0
    side = int(a.low[Y] < b.low[Y])
    _hold(review, a, b, side)
    _hold(review, b, a, 1 - side)
    return along * up


@subroutine
def _count_out_of_reach(review: Review, block: Record) -> int:
    """Once all under the block is known. It also notes what the block itself shuts off."""
    missed = 0
    for number in range(block.first_slice, block.first_slice + block.slices):
        part = review.slices[number]
        start, end = _ends_of(block, number)
        shut_off = part.shuts_off_lane if block.box_kg > _FORKLIFT_KG else part.shuts_off
        if shut_off >= start + block.box[X]:
            missed, review.misses.places[0] = missed + 1, end
        part.shuts_off = max(part.shuts_off, end - max(block.box[X], _REACH + 1))
        part.shuts_off_lane = max(part.shuts_off_lane, end - block.box[X])
        for side in range(2):
            if part.foot[side] == NOWHERE:
                part.foot[side] = block.low[Z]
    return missed


@subroutine
def _count_tipping(review: Review, block: Record, width: int) -> int:
    missed = 0
    for side in range(2):
        if (width - block.high[Y] if side else block.low[Y]) > LEAN:
            for number in range(block.first_slice, block.first_slice + block.slices):
                part = review.slices[number]
                free = block.high[Z] - max(part.held[side], part.foot[side])
                is_slender = part.thickness[side] < _SLENDER_SHARE * free
                if free >= TALL and free > block.box[Z] and is_slender:
                    missed, review.misses.places[1] = missed + 1, _ends_of(block, number)[0]
    return missed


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
    weighting = _HEAVY_OVERHANG if block.box_kg > _FORKLIFT_KG else 1.0
    return float(weighting * (base - block.supported_area) / METRE**2)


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
        misses.lopsided = max(0.0, abs(in_nose_half / weight - 0.5) + 0.5 - _MOST_IN_ONE_HALF)
        misses.height = moment / weight / inside[Z]


@subroutine
def find_misses(review: Review, count: int, yardstick: Record) -> None:
    """Judge the first `count` blocks, each listed after those under it."""
    stowed, misses, inside = review.stowed, review.misses, yardstick.inside
    _begin(review, count)
    misses.reach = misses.tipping = misses.heaps = misses.slices = 0
    misses.places[0] = misses.places[1] = NOWHERE
    open_area, nose_gap, misses.overhang = 0.0, inside[X], 0.0
    for i in range(count):
        block, is_new_line = stowed[i], True
        for j in range(i):
            is_new_line &= stowed[j].line != block.line
            if min(shared_length(block, stowed[j], X), shared_length(block, stowed[j], Y)) >= -LEAN:
                open_area -= 2 * _meet(review, i, j, inside[Z])
        misses.reach += _count_out_of_reach(review, block)
        misses.heaps -= is_new_line
    for i in range(count):
        misses.tipping += _count_tipping(review, stowed[i], inside[Y])
        misses.heaps += stowed[i].heap == i
        open_area += _area_off_the_walls(stowed[i], inside)
        misses.overhang += _overhang(stowed[i])
        misses.slices += stowed[i].slices
        nose_gap = min(nose_gap, stowed[i].low[X])
    misses.open_faces = max(0.0, open_area) / inside[Y] / inside[Z]
    misses.breaks = _length_of_breaks(stowed[:count])
    misses.nose_gap, misses.blocks = nose_gap > 0, count
    misses.floor = _floor_overload(review, count, yardstick) if yardstick.floor_binds else 0.0
    _weigh_halves(review, count, inside)
