"""Simple blocks of one line's boxes, and general blocks joined from two others."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference

NOT_JOINED = -1
MOST_PARTS = 32

BLOCK = record_type(
    sides=(np.int32, 3),
    # The flat part of its top, from its least corner.
    top=(np.int32, 2),
    # Of one box. In a general block, the least of any box.
    box=(np.int32, 3),
    # These three describe a simple block.
    counts=(np.int32, 3),
    orientation=np.int32,
    line=np.int32,
    # These three describe a general block: `second` follows `first` along `axis`.
    axis=np.int32,
    first=np.int32,
    second=np.int32,
    # The simple blocks that it is made of.
    parts=np.int32,
    boxes=np.int32,
    # Its boxes by line, in order of line, are needs[first_need:end_need].
    first_need=np.int32,
    end_need=np.int32,
    volume=np.float64,
    weight=np.float64,
    # A sum over its boxes, so that equal cargo has an equal fingerprint.
    fingerprint=np.int64,
)
NEED = record_type(line=np.int32, boxes=np.int32)


class BlockInputs(NamedTuple):
    """What blocks are made from, and what they must fit."""

    lines: Records
    orientations: Records
    quantities: Records
    fingerprints: Records
    inside: Records
    payload: float


@subroutine
def _next_count(count: int, most: int, growth: float) -> int:
    """Counts grow by steps, and always end on the two largest, which leave the least room."""
    if count >= most - 1:
        return count + 1
    last_step = most - 1 if growth < 2 else most
    return min(max(count + 1, int(count * growth)), last_step)


@kernel
def make_simple_blocks(inputs: BlockInputs, growth: float, blocks: Records, needs: Records) -> int:
    """Write the blocks whose counts grow by `growth`. Returns their number, written or not."""
    made, tables = 0, by_reference(inputs)
    for number in range(len(inputs.orientations)):
        orientation = inputs.orientations[number]
        weight = inputs.lines[orientation.line].weight
        boxes = inputs.quantities[orientation.line]
        if weight * boxes > inputs.payload:
            boxes = int(inputs.payload / weight)
        most_z = min(inputs.inside[Z] // orientation.sides[Z], orientation.tallest, boxes)
        nz = 1
        while nz <= most_z:
            most_y = min(inputs.inside[Y] // orientation.sides[Y], boxes // nz)
            ny = 1
            while ny <= most_y:
                most_x = min(inputs.inside[X] // orientation.sides[X], boxes // (ny * nz))
                nx = 1
                while nx <= most_x:
                    if made < len(blocks):
                        write_simple_block(tables, number, (nx, ny, nz), blocks, needs, made)
                    made += 1
                    nx = _next_count(nx, most_x, growth)
                ny = _next_count(ny, most_y, growth)
            nz = _next_count(nz, most_z, growth)
    return made


@subroutine
def write_simple_block(
    inputs: BlockInputs,
    orientation_number: int,
    counts: tuple[int, int, int],
    blocks: Records,
    needs: Records,
    number: int,
) -> None:
    """Simple blocks come first, so that each has the same number as its need."""
    block, orientation = blocks[number], inputs.orientations[orientation_number]
    for axis in range(3):
        block.box[axis] = orientation.sides[axis]
        block.counts[axis] = counts[axis]
        block.sides[axis] = orientation.sides[axis] * counts[axis]
    block.top[X], block.top[Y] = block.sides[X], block.sides[Y]
    block.orientation, block.line = orientation_number, orientation.line
    block.axis, block.parts = NOT_JOINED, 1
    block.boxes = counts[X] * counts[Y] * counts[Z]
    block.first_need, block.end_need = number, number + 1
    block.volume = block.boxes * inputs.lines[orientation.line].volume
    block.weight = block.boxes * inputs.lines[orientation.line].weight
    block.fingerprint = block.boxes * inputs.fingerprints[orientation.line]
    needs[number].line, needs[number].boxes = orientation.line, block.boxes


class Joining(NamedTuple):
    """The blocks that are joined, and what a join must be like."""

    blocks: Records
    needs: Records
    # An open hash table of the blocks made so far. Its length is a power of two.
    seen: Records
    min_solid: float
    supported: bool


class JoinRound(NamedTuple):
    """One round of joining the blocks from `first_new` on to those before them."""

    first_new: int
    # For each axis, the blocks in order of their side along it, and those sides.
    by_side: Records
    sides: Records
    face_mismatch: float


@subroutine
def _draft_join(draft: Record, first: Record, second: Record, axis: int, supported: bool) -> bool:
    for side in range(3):
        draft.sides[side] = max(first.sides[side], second.sides[side])
        draft.box[side] = min(first.box[side], second.box[side])
    draft.sides[axis] = first.sides[axis] + second.sides[axis]
    draft.top[X], draft.top[Y] = draft.sides[X], draft.sides[Y]
    if not supported:
        return True
    if axis == Z:
        draft.top[X], draft.top[Y] = second.top[X], second.top[Y]
        return bool(second.sides[X] <= first.top[X] and second.sides[Y] <= first.top[Y])
    draft.top[axis] = first.sides[axis] + second.top[axis]
    draft.top[1 - axis] = min(first.top[1 - axis], second.top[1 - axis])
    return bool(first.sides[Z] == second.sides[Z] and first.top[axis] == first.sides[axis])


@subroutine
def _merge_needs(
    inputs: BlockInputs, needs: Records, first: Record, second: Record, end: int
) -> int:
    """Write both blocks' needs at `end`. Returns the new end, or 0 if the boxes run out."""
    i, j = first.first_need, second.first_need
    while i < first.end_need or j < second.end_need:
        from_first = needs[i].line if i < first.end_need else len(inputs.lines)
        from_second = needs[j].line if j < second.end_need else len(inputs.lines)
        line, boxes = min(from_first, from_second), 0
        if from_first == line:
            boxes += needs[i].boxes
            i += 1
        if from_second == line:
            boxes += needs[j].boxes
            j += 1
        if boxes > inputs.quantities[line] or end == len(needs):
            return 0
        needs[end].line, needs[end].boxes = line, boxes
        end += 1
    return end


@subroutine
def _is_new(seen: Records, block: Record) -> bool:
    key = block.fingerprint
    for axis in range(3):
        key = (key % 2147483629) * 2147483587 + (key >> 31) + block.sides[axis]
    key += 1
    slot = (key ^ (key >> 29)) & (len(seen) - 1)
    while seen[slot] != 0:
        if seen[slot] == key:
            return False
        slot = (slot + 1) & (len(seen) - 1)
    seen[slot] = key
    return True


@subroutine
def note_made(joining: Joining, count: int) -> None:
    """Keep joins from repeating the first blocks."""
    for number in range(count):
        _is_new(joining.seen, joining.blocks[number])


@subroutine
def add_join(inputs: BlockInputs, joining: Joining, a: int, b: int, axis: int, made: int) -> bool:
    """Write the join of two blocks after those `made`, if it is a good one and is new."""
    blocks, draft = joining.blocks, joining.blocks[made]
    if not _draft_join(draft, blocks[a], blocks[b], axis, joining.supported):
        a, b = b, a
        if not _draft_join(draft, blocks[a], blocks[b], axis, joining.supported):
            return False
    first, second = blocks[a], blocks[b]
    draft.volume, draft.weight = first.volume + second.volume, first.weight + second.weight
    draft.parts, draft.boxes = first.parts + second.parts, first.boxes + second.boxes
    if (
        draft.volume < joining.min_solid * draft.sides[X] * draft.sides[Y] * draft.sides[Z]
        or draft.weight > inputs.payload
        or draft.parts > MOST_PARTS
    ):
        return False
    draft.axis, draft.first, draft.second = axis, a, b
    draft.fingerprint = first.fingerprint + second.fingerprint
    draft.first_need = blocks[made - 1].end_need
    draft.end_need = _merge_needs(inputs, joining.needs, first, second, draft.first_need)
    return bool(draft.end_need) and _is_new(joining.seen, draft)


@kernel
def join_blocks(
    inputs: BlockInputs, joining: Joining, this: JoinRound, order: Records
) -> tuple[int, int]:
    """Join each block of `order` to earlier ones, until the array is full.

    Where boxes need support, it joins only level blocks side by side. Returns the number of
    blocks, and of pairs tried.
    """
    blocks, tables, tools = joining.blocks, by_reference(inputs), by_reference(joining)
    made, tried, mismatch = this.by_side.shape[1], 0, this.face_mismatch
    if this.first_new == 0:
        note_made(tools, made)
    for a in order:
        for axis in range(2 if joining.supported else 3):
            key = Z if joining.supported else (axis + 1) % 3
            other, leeway = 3 - axis - key, 1.0 if joining.supported else mismatch
            side, other_side, sides = blocks[a].sides[key], blocks[a].sides[other], this.sides[key]
            position = _first_at_least(sides, side / leeway)
            while position < len(sides) and sides[position] <= side * leeway:
                b = this.by_side[key, position]
                position += 1
                tried += 1
                if (
                    b <= a
                    and blocks[b].sides[other] / other_side >= 1 / mismatch
                    and blocks[b].sides[other] <= other_side * mismatch
                    and blocks[a].sides[axis] + blocks[b].sides[axis] <= inputs.inside[axis]
                ):
                    if made == len(blocks):
                        return made, tried
                    made += add_join(tables, tools, a, b, axis, made)
    return made, tried


@subroutine
def _first_at_least(ascending: Records, value: float) -> int:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low
