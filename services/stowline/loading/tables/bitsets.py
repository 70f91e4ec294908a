"""Sets of candidate blocks, as rows of 64-bit words."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload

from stowline.jit.compiled import subroutine
from stowline.jit.records import Records

WORD = 64
# Up to here each number of boxes has its own row of `in_stock`.
_EXACT_COUNTS = 16


def lowest_bit(word: int) -> int:
    """The position of the lowest set bit."""
    return (int(word) & -int(word)).bit_length() - 1


@overload(lowest_bit, jit_options={"_nrt": False}, strict=False)  # type: ignore[typeddict-unknown-key]
def _compiled_lowest_bit(word: Any) -> Callable[..., Any]:
    return lambda word: trailing_zeros(word)  # type: ignore[call-arg]


@subroutine
def stock_row(boxes: int) -> int:
    """A number of boxes on a scale that rises by one for each eighth of a doubling."""
    halvings = 0
    while boxes >= _EXACT_COUNTS:
        boxes >>= 1
        halvings += 1
    return boxes + halvings * (_EXACT_COUNTS // 2)


@subroutine
def bits_between(word: int, first: int, end: int) -> int:
    """The bits of one word that stand for the candidates from `first` up to `end`."""
    low, high = max(0, first - word * WORD), min(WORD, end - word * WORD)
    return int((np.int64(-1) << low) & ~(np.int64(-2) << (high - 1)))


@subroutine
def keep_only(kept: Records, rows: Records, row: int) -> None:
    for word in range(len(kept)):
        kept[word] &= rows[row, word]
