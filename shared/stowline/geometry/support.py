"""How much of a box's base rests on something."""

from stowline.geometry.ticks import NO_LIMIT, X, Y
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records


@subroutine
def supported_share(space: Record, block: Record, axis: int, start: int) -> float:
    """The least share of any box's side that is over the space's own floor, along one axis."""
    before = max(0, space.low[axis] - start)
    after = max(0, start + block.sides[axis] - space.high[axis])
    is_row = block.parts == 1 and block.counts[axis] > 1
    hanging = max(before, after) if is_row else before + after
    return float(1 - hanging / block.box[axis])


@subroutine
def _next_unlike(tops: Records, axis: int, start: int, side: int) -> int:
    """Where the next box of a row starts that may rest otherwise than the one at `start`."""
    edge = NO_LIMIT
    for i in range(len(tops)):
        for end in (tops[i].low[axis], tops[i].high[axis]):
            if start < end < edge:
                edge = end
    return int(start + side * max(1, (edge - start) // side))


@subroutine
def rests_enough(placed: Record, block: Record, tops: Records, share: float) -> tuple[bool, int]:
    """Whether each bottom box of a simple block has `share` of its base on the tops with no `gap`.

    Also returns how many boxes were tested. Of those between the same two edges, only one is.
    """
    length, width, tested = block.box[X], block.box[Y], 0
    x = placed.low[X]
    while x < placed.high[X]:
        y = placed.low[Y]
        while y < placed.high[Y]:
            area, tested = 0.0, tested + 1
            for i in range(len(tops)):
                along = min(x + length, tops[i].high[X]) - max(x, tops[i].low[X])
                across = min(y + width, tops[i].high[Y]) - max(y, tops[i].low[Y])
                area += float(max(along, 0)) * max(across, 0) * (tops[i].gap == 0)
            if area == 0 or area < share * length * width * (1 - 1e-12):
                return False, tested
            y = _next_unlike(tops, Y, y, width)
        x = _next_unlike(tops, X, x, length)
    return True, tested
