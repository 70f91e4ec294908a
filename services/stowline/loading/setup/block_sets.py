"""The blocks that one search may use."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.blocks import (
    BLOCK,
    NEED,
    BlockInputs,
    Joining,
    JoinRound,
    join_blocks,
    make_simple_blocks,
    write_simple_block,
)
from stowline.geometry.stacked_blocks import BASE, UPPER, Stacks, stack_blocks
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.jit.references import by_reference
from stowline.model import Fault, InputError
from stowline.parameters.loading import Blocks
from stowline.protocols.messages import BOX, COUNTS, LINE, Ints

# Each thins the simple blocks of small cartons further than the one before.
_GROWTHS = (1.0, 1.15, 1.3, 1.5, 2.0, 3.0, 6.0, 1000.0)
_NEEDS_PER_JOINED_BLOCK = 6
_WORK_PER_BLOCK, _WORK_PER_PAIR, _WORK_PER_UPPER = 120, 6, 2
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


def general_blocks(inputs: BlockInputs, tuning: Blocks) -> BlockSet:
    """The simple blocks, then pairs of them, then pairs of those, until there are many."""
    has_gaps = np.count_nonzero(inputs.quantities) >= tuning.lines_for_gaps
    min_solid = tuning.min_solid if has_gaps else 1 - 1e-9
    simple = simple_blocks(inputs, tuning.many)
    if len(simple.blocks) >= tuning.many:
        return simple
    joining = _joining(simple, tuning.many, min_solid, False)
    return _in_rounds(inputs, joining, len(simple.blocks), tuning.join_rounds, tuning.face_mismatch)


def supported_blocks(inputs: BlockInputs, tuning: Blocks) -> BlockSet:
    """For boxes that need support: the simple blocks, level pairs of them, and stacked blocks."""
    bases = simple_blocks(inputs, tuning.many)
    if len(bases.blocks) >= tuning.many:
        return bases
    if len(bases.blocks) < tuning.most_bases:
        joining = _joining(bases, tuning.most_bases, tuning.min_solid, True)
        rounds, mismatch = tuning.level_join_rounds, tuning.face_mismatch
        bases = _in_rounds(inputs, joining, len(bases.blocks), rounds, mismatch)
    count, sides = len(bases.blocks), bases.blocks["sides"]
    joining = _joining(bases, count + tuning.most_stacked, tuning.min_stacked_solid, True)
    listed = np.empty(count, BASE)
    listed["block"] = order = np.lexsort((sides[:, Y], sides[:, X]))
    listed["sides"] = sides[order, :Z]
    per_band = min(max(1, tuning.most_stacked // max(1, count)), tuning.stacked_per_band)
    stacks = Stacks(
        listed,
        np.empty(len(joining.blocks) + 1, UPPER),
        np.empty((tuning.height_bands, per_band), UPPER),
        int(inputs.orientations["sides"][:, Z].min()),
        tuning.taper,
    )
    made, pairs = stack_blocks(inputs, joining, stacks)
    work = bases.work + (made - count) * _WORK_PER_BLOCK + pairs * _WORK_PER_UPPER
    return BlockSet(joining.blocks[:made], joining.needs, work)


def _joining(first: BlockSet, most: int, min_solid: float, supported: bool) -> Joining:
    """Room for `most` blocks, which start with these."""
    count, first_needs = len(first.blocks), first.blocks["end_need"].max(initial=0)
    blocks = np.empty(most, BLOCK)
    needs = np.empty(first_needs + _NEEDS_PER_JOINED_BLOCK * (most - count), NEED)
    blocks[:count], needs[:first_needs] = first.blocks, first.needs[:first_needs]
    seen = np.zeros(1 << (2 * most).bit_length(), np.int64)
    return Joining(blocks, needs, seen, min_solid, supported)


def _in_rounds(
    inputs: BlockInputs, joining: Joining, count: int, rounds: int, face_mismatch: float
) -> BlockSet:
    blocks, first_new, pairs = joining.blocks, 0, 0
    for _ in range(rounds):
        sides = np.ascontiguousarray(blocks["sides"][:count].T)
        by_side = sides.argsort(axis=1, kind="stable")
        this = JoinRound(first_new, by_side, np.take_along_axis(sides, by_side, 1), face_mismatch)
        # Shuffled, so that a full array holds some joins of every line.
        order = first_new + np.random.default_rng(0).permutation(count - first_new)
        first_new, (count, tried) = count, join_blocks(inputs, joining, this, order)
        pairs += tried
        if count in (first_new, len(blocks)):
            break
    return BlockSet(blocks[:count], joining.needs, count * _WORK_PER_BLOCK + pairs * _WORK_PER_PAIR)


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
