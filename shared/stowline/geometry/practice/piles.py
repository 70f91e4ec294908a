"""Reach and tipping, which depend on what is under and beside each slice of a block."""

from stowline.geometry.cuboids import shared_length
from stowline.geometry.practice.floor_load import METRE
from stowline.geometry.practice.slices import rows_per_slice
from stowline.geometry.practice.tables import LEAN, NOWHERE, REACH, TALL, Review, heaviness
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.model.practice import FORKLIFT_KG, SLENDER_SHARE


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
def begin_slices(review: Review, place: int) -> None:
    """Give the block at this place its slices, after those of the one before."""
    block = review.stowed[place]
    block.depth = block.box[X] * rows_per_slice(block.box[X])
    block.slices = (block.high[X] - block.low[X] - 1) // block.depth + 1
    block.first_slice, block.heap, block.supported_area = slices_before(review, place), place, 0.0
    for number in range(block.first_slice, block.first_slice + block.slices):
        part = review.slices[number]
        part.shuts_off = part.shuts_off_lane = part.ledge_end = 0
        for side in range(2):
            part.foot[side], part.thickness[side], part.held[side] = NOWHERE, block.box[Y], 0


@subroutine
def slices_before(review: Review, place: int) -> int:
    if place == 0:
        return 0
    return int(review.stowed[place - 1].first_slice + review.stowed[place - 1].slices)


@subroutine
def note_support(review: Review, upper: Record, lower: Record) -> None:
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
            part.ledge_end = max(part.ledge_end, under.ledge_end)
            for side in range(2):
                if flush[side]:
                    part.foot[side] = max(part.foot[side], under.foot[side])
                    part.thickness[side] = max(part.thickness[side], under.thickness[side])


@subroutine
def note_holder(review: Review, block: Record, holder: Record, side: int) -> None:
    if holder.low[Z] < block.high[Z]:
        first, end = _slices_within(block, holder.low[X], holder.high[X])
        for number in range(first, end):
            held = review.slices[number].held
            held[side] = max(held[side], holder.high[Z])


@subroutine
def count_out_of_reach(review: Review, block: Record) -> int:
    """Once all under the block is known. It also notes what the block itself shuts off."""
    missed = 0
    for number in range(block.first_slice, block.first_slice + block.slices):
        part = review.slices[number]
        start, end = _ends_of(block, number)
        shut_off = part.shuts_off_lane if block.box_kg > FORKLIFT_KG else part.shuts_off
        if shut_off >= start + block.box[X]:
            missed, review.misses.places[0] = missed + 1, end
        stretch = max(0, part.ledge_end - start - block.box[X] - REACH) / METRE
        review.misses.stretch += stretch * heaviness(block)
        part.ledge_end = max(part.ledge_end, end)
        part.shuts_off = max(part.shuts_off, end - max(block.box[X], REACH + 1))
        part.shuts_off_lane = max(part.shuts_off_lane, end - block.box[X])
        for side in range(2):
            if part.foot[side] == NOWHERE:
                part.foot[side] = block.low[Z]
    return missed


@subroutine
def count_tipping(review: Review, block: Record, width: int) -> int:
    missed = 0
    for side in range(2):
        if (width - block.high[Y] if side else block.low[Y]) > LEAN:
            for number in range(block.first_slice, block.first_slice + block.slices):
                part = review.slices[number]
                free = block.high[Z] - max(part.held[side], part.foot[side])
                is_slender = part.thickness[side] < SLENDER_SHARE * free
                start, end = _ends_of(block, number)
                if is_slender:
                    own = min(free, block.high[Z] - block.low[Z])
                    review.misses.slender += float(end - start) * own / METRE**2
                if free >= TALL and free > block.box[Z] and is_slender:
                    missed, review.misses.places[1] = missed + 1, start
    return missed
