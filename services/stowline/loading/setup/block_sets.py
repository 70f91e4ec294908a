"""The blocks that one search may use."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.blocks import (
    BLOCK,
    NEED,
    BlockInputs,
    JoinRound,
    join_blocks,
    make_simple_blocks,
    write_simple_block,
)
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.jit.references import by_reference
from stowline.model import Fault, InputError
from stowline.parameters.loading import Blocks
from stowline.protocols.messages import BOX, COUNTS, LINE, Ints

# Each thins the simple blocks of small cartons further than the one before.
_GROWTHS = (1.0, 1.15, 1.3, 1.5, 2.0, 3.0, 6.0, 1000.0)
_NEEDS_PER_JOINED_BLOCK = 6
_WORK_PER_BLOCK, _WORK_PER_PAIR = 120, 6
# Compiled code cannot use the slices themselves.
_DX, _NX = BOX.start, COUNTS.start


class BlockSet(NamedTuple):
    blocks: Records
    needs: Records
    work: int


def simple_blocks(inputs: BlockInputs, most: int) -> BlockSet:
    """About `most` at most, though every orientation keeps its smallest and its largest."""
    blocks, needs = np.empty(most, BLOCK), np.empty(most, NEED)
    for growth in _GROWTHS:
        count = make_simple_blocks(inputs, growth, blocks, needs)
        if count <= most:
            break
    else:
        blocks, needs = np.empty(count, BLOCK), np.empty(count, NEED)
        make_simple_blocks(inputs, _GROWTHS[-1], blocks, needs)
    return BlockSet(blocks[:count], needs[:count], count * _WORK_PER_BLOCK)


def general_blocks(inputs: BlockInputs, tuning: Blocks, supported: bool) -> BlockSet:
    """The simple blocks, then pairs of them, then pairs of those, until there are many."""
    most, has_gaps = tuning.many, np.count_nonzero(inputs.quantities) >= tuning.lines_for_gaps
    min_solid = tuning.min_solid if has_gaps else 1 - 1e-9
    simple = simple_blocks(inputs, most)
    count = len(simple.blocks)
    if count >= most:
        return simple
    blocks = np.empty(most, BLOCK)
    needs = np.empty(count + _NEEDS_PER_JOINED_BLOCK * (most - count), NEED)
    blocks[:count], needs[:count] = simple.blocks, simple.needs
    seen = np.zeros(1 << (2 * most).bit_length(), np.int64)
    first_new, pairs = 0, 0
    for _ in range(tuning.join_rounds):
        sides = np.roll(blocks["sides"][:count].T, -1, axis=0)
        by_side = np.ascontiguousarray(sides.argsort(axis=1, kind="stable"))
        sides = np.ascontiguousarray(np.take_along_axis(sides, by_side, axis=1))
        joining = JoinRound(
            blocks,
            needs,
            first_new,
            by_side,
            sides,
            seen,
            min_solid,
            tuning.face_mismatch,
            supported,
        )
        # Shuffled, so that a full array holds some joins of every line.
        order = first_new + np.random.default_rng(0).permutation(count - first_new)
        first_new, (count, tried) = count, join_blocks(inputs, joining, order)
        pairs += tried
        if count in (first_new, most):
            break
    return BlockSet(blocks[:count], needs, count * _WORK_PER_BLOCK + pairs * _WORK_PER_PAIR)


def with_fixed_blocks(block_set: BlockSet, inputs: BlockInputs, fixed: Ints) -> BlockSet:
    """The same blocks, and after them one for each fixed placement."""
    if not len(fixed):
        return block_set
    count, first_need = len(block_set.blocks), len(block_set.needs)
    blocks, needs = np.empty(count + len(fixed), BLOCK), np.empty(first_need + len(fixed), NEED)
    blocks[:count], needs[:first_need] = block_set.blocks, block_set.needs
    if not _write_placements(inputs, fixed, blocks[count:], needs[first_need:]):
        cause = "a box is in no orientation of its line that this container takes"
        raise InputError(Fault("start.table", cause, "Give its sides in ticks, with its clearance"))
    blocks["first_need"][count:] += first_need
    blocks["end_need"][count:] += first_need
    return BlockSet(blocks, needs, block_set.work)


@kernel
def _write_placements(inputs: BlockInputs, rows: Records, blocks: Records, needs: Records) -> bool:
    for i in range(len(rows)):
        row, found = rows[i], -1
        for number in range(len(inputs.orientations)):
            orientation = inputs.orientations[number]
            same = orientation.line == row[LINE]
            for axis in range(3):
                same &= orientation.sides[axis] == row[_DX + axis]
            if same:
                found = number
        if found < 0:
            return False
        counts = (row[_NX], row[_NX + 1], row[_NX + 2])
        write_simple_block(by_reference(inputs), found, counts, blocks, needs, i)
    return True
