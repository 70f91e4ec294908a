"""How much of a box's base rests on something."""

from stowline.jit.compiled import subroutine
from stowline.jit.records import Record


@subroutine
def supported_share(space: Record, block: Record, axis: int, start: int) -> float:
    """The least share of any box's side that is over the space's own floor, along one axis."""
    before = max(0, space.low[axis] - start)
    after = max(0, start + block.sides[axis] - space.high[axis])
    is_row = block.parts == 1 and block.counts[axis] > 1
    hanging = max(before, after) if is_row else before + after
    return float(1 - hanging / block.box[axis])
