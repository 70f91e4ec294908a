"""The slices across the container in which a crew loads a block: a row each, or a few thin ones."""

from stowline.geometry.ticks import TICKS_PER_CM
from stowline.jit.compiled import subroutine

# Thin rows are joined up to this depth, which is well within an arm's length.
_DEPTH = 45 * TICKS_PER_CM


@subroutine
def rows_per_slice(box_length: int) -> int:
    return max(1, _DEPTH // box_length)


def most_slices(length: int) -> int:
    """Of any block in a container of this length."""
    return 2 * length // _DEPTH + 2
