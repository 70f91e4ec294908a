"""Cutting a pattern into slices, and listing them so that the load advances as a face."""

import numpy as np

from stowline.geometry.cuboids import in_the_way
from stowline.geometry.instance import Instance
from stowline.geometry.placements import cuboids_of
from stowline.geometry.practice.slices import rows_per_slice
from stowline.geometry.ticks import TICKS_PER_CM, X
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.model.practice import FORKLIFT_KG
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE, Ints

_X, _DX, _NX = CORNER.start + X, BOX.start + X, COUNTS.start + X
# To save a step, a block may get this far ahead of a box that goes in by hand beside it.
_EASY_REACH = 50 * TICKS_PER_CM


def wall_by_wall(instance: Instance, pattern: Pattern) -> Pattern:
    """The slice whose face is deepest goes in first, after all that it needs under and behind it.

    No order keeps a crew within reach where this one does not. The pattern is in loading order.
    """
    blocks = pattern.placements
    rows, owners = slices_of(blocks)
    due, firsts = rows[:, _X] + rows[:, _DX], np.searchsorted(owners, np.arange(len(blocks) + 1))
    slices, is_heavy = cuboids_of(rows), instance.lines["weight"] > FORKLIFT_KG
    _bring_forward(cuboids_of(blocks), slices, firsts, due)
    # Among slices that are due together, the given order is known to be one that can be loaded.
    order = np.argsort(due, kind="stable")
    limits = rows[:, _X] + rows[:, _DX] + np.where(is_heavy[rows[:, LINE]], 0, _EASY_REACH)
    _gather(slices, owners, limits, order)
    steps = joined_slices(rows[order], owners[order])
    return Pattern(offer=pattern.offer, table=steps.ravel(), room=pattern.room)


def slices_of(blocks: Ints) -> tuple[Ints, Ints]:
    """The slices, block by block and from the nose, and the number of each one's block."""
    each = np.array([rows_per_slice(length) for length in blocks[:, _DX].tolist()], np.int64)
    counts = -(-blocks[:, _NX] // each)
    owners = np.repeat(np.arange(len(blocks)), counts)
    rows = blocks[owners]
    before = (np.arange(len(rows)) - (counts.cumsum() - counts)[owners]) * each[owners]
    rows[:, _X] += before * rows[:, _DX]
    rows[:, _NX] = np.minimum(each[owners], rows[:, _NX] - before)
    return rows, owners


def joined_slices(rows: Ints, owners: Ints) -> Ints:
    """Each run of slices that follow one another in one block becomes one placement again."""
    if not len(rows):
        return rows
    ends = rows[:, _X] + rows[:, _DX] * rows[:, _NX]
    is_first = np.append(True, (owners[1:] != owners[:-1]) | (rows[1:, _X] != ends[:-1]))
    joined: Ints = rows[is_first]
    joined[:, _NX] = np.add.reduceat(rows[:, _NX], np.flatnonzero(is_first))
    return joined


@kernel
def _bring_forward(blocks: Records, slices: Records, firsts: Records, due: Records) -> None:
    """Make each slice due no later than those that it must go in before."""
    for block in range(len(blocks) - 1, -1, -1):
        for later in range(block + 1, len(blocks)):
            if in_the_way(blocks[later], blocks[block]):
                for i in range(firsts[block], firsts[block + 1]):
                    for j in range(firsts[later], firsts[later + 1]):
                        if due[j] < due[i] and in_the_way(slices[j], slices[i]):
                            due[i] = due[j]
        for i in range(firsts[block + 1] - 2, firsts[block] - 1, -1):
            due[i] = min(due[i], due[i + 1])


@kernel
def _gather(slices: Records, owners: Ints, limits: Ints, order: Ints) -> None:
    """Move each slice up to the one before it in its block, if those that it passes allow that.

    It must need none of them, and end within the limit of each.
    """
    for position in range(1, len(order)):
        moving, place = order[position], position
        if moving == 0 or owners[moving - 1] != owners[moving]:
            continue
        while order[place - 1] != moving - 1:
            passed = order[place - 1]
            if slices[moving].high[X] > limits[passed] or in_the_way(
                slices[moving], slices[passed]
            ):
                break
            place -= 1
        if order[place - 1] == moving - 1:
            for later in range(position, place, -1):
                order[later] = order[later - 1]
            order[place] = moving
