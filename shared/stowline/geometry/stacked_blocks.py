"""Stacked blocks: general blocks that stand one block on another of nearly the same footprint.

Where boxes need support, what a box leaves bare of the top under it is lost up to the roof. Each
base keeps only the most solid ones of each height, so that a few thousand serve every base.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.blocks import BlockInputs, Joining, add_join, note_made
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference

# A block that may stand on a base, or one that is chosen to. They are small, to be scanned fast.
UPPER = record_type(solid=np.float64, height=np.int32, block=np.int32)
BASE = record_type(sides=(np.int32, 2), block=np.int32, first_upper=np.int32)


class Stacks(NamedTuple):
    # In order of length and then width.
    bases: Records
    # Each base itself and then its stacked blocks, from `first_upper`. `solid` is their volume.
    uppers: Records
    # [band of height, place]: the best for one base. The last band reaches the roof.
    chosen: Records
    lowest_box: int
    # The most that a base's footprint may exceed the next one's, as a ratio.
    taper: float


@subroutine
def _has_boxes_for(inputs: BlockInputs, needs: Records, base: Record, upper: Record) -> bool:
    for i in range(base.first_need, base.end_need):
        for j in range(upper.first_need, upper.end_need):
            if needs[i].line == needs[j].line and (
                needs[i].boxes + needs[j].boxes > inputs.quantities[needs[i].line]
            ):
                return False
    return True


@subroutine
def _keep(best: Records, solid: float, block: int) -> None:
    place = len(best) - 1
    while place > 0 and best[place - 1].solid < solid:
        best[place] = best[place - 1]
        place -= 1
    best[place].solid, best[place].block = solid, block


@subroutine
def _choose_uppers(inputs: BlockInputs, joining: Joining, stacks: Stacks, number: int) -> int:
    """Fill `chosen` for one base. Returns how many blocks it looked at."""
    bases, chosen, roof = stacks.bases, stacks.chosen, inputs.inside[Z]
    base, seen = joining.blocks[bases[number].block], 0
    area, highest_open = float(base.sides[X]) * base.sides[Y], roof - stacks.lowest_box
    for band in range(len(chosen)):
        for place in range(chosen.shape[1]):
            chosen[band, place].solid, chosen[band, place].block = joining.min_solid, -1
    for other in range(number - 1 if base.sides[Z] <= highest_open else -1, -1, -1):
        length, width = bases[other].sides[X], bases[other].sides[Y]
        seen += 1
        if length * stacks.taper < base.sides[X]:
            break
        if (length > base.top[X]) | (width > base.top[Y]) | (stacks.taper * length * width < area):
            continue
        for i in range(bases[other].first_upper, bases[other + 1].first_upper):
            upper = stacks.uppers[i]
            height, seen = base.sides[Z] + upper.height, seen + 1
            if height > roof:
                continue
            band = len(chosen) - 1
            if height > highest_open:
                # Nothing goes on it, so the gap to the roof is its waste.
                height = roof
            else:
                band = int(band * height / (highest_open + 1))
            solid = (base.volume + upper.solid) / (area * height)
            if solid > chosen[band, -1].solid and _has_boxes_for(
                inputs, joining.needs, base, joining.blocks[upper.block]
            ):
                _keep(chosen[band], solid, upper.block)
    return seen


@subroutine
def _list_upper(upper: Record, blocks: Records, number: int) -> None:
    upper.solid, upper.height, upper.block = blocks[number].volume, blocks[number].sides[Z], number


@kernel
def stack_blocks(inputs: BlockInputs, joining: Joining, stacks: Stacks) -> tuple[int, int]:
    """Add stacked blocks after the bases, until the array is full.

    Returns the number of blocks, and of pairs tried.
    """
    tables, tools, site = by_reference(inputs), by_reference(joining), by_reference(stacks)
    blocks, chosen = joining.blocks, stacks.chosen
    made, listed, tried = len(stacks.bases), 0, 0
    note_made(tools, made)
    for number in range(len(stacks.bases)):
        base = stacks.bases[number]
        base.first_upper = listed
        _list_upper(stacks.uppers[listed], blocks, base.block)
        listed += 1
        tried += _choose_uppers(tables, tools, site, number)
        for band in range(len(chosen)):
            for upper in chosen[band]:
                if made == len(blocks):
                    return made, tried
                if upper.block >= 0 and add_join(tables, tools, base.block, upper.block, Z, made):
                    _list_upper(stacks.uppers[listed], blocks, made)
                    made, listed = made + 1, listed + 1
    return made, tried
