"""The weight on a metre of the floor's length."""

import numpy as np

from stowline.geometry.ticks import TICKS_PER_CM
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type

METRE = 100 * TICKS_PER_CM

# A stretch of the length, and the kilograms on each tick of it.
SPAN = record_type(start=np.float64, end=np.float64, per_tick=np.float64)


@subroutine
def bedding_length(box_kg: float, rated_kg_m: float, length: float) -> float:
    """The length over which one box must be spread for the floor to bear it."""
    return min(METRE * box_kg / rated_kg_m, length)


@subroutine
def write_span(
    span: Record, start: float, end: float, weight: float, bedding: float, length: float
) -> None:
    """A stretch that is shorter than its bedding is spread over that, about its middle."""
    if bedding > end - start:
        start = min(max((start + end - bedding) / 2, 0.0), length - bedding)
        end = start + bedding
    span.start, span.end, span.per_tick = start, end, weight / (end - start)


@subroutine
def _on_metre(spans: Records, start: float) -> float:
    weight = 0.0
    for i in range(len(spans)):
        span = spans[i]
        weight += max(0.0, min(span.end, start + METRE) - max(span.start, start)) * span.per_tick
    return weight


@subroutine
def heaviest_metre(spans: Records, start: float, end: float) -> float:
    """The most on any metre that enters this stretch. Such a metre ends where a span does."""
    most = 0.0
    for i in range(len(spans)):
        for first in (spans[i].start, spans[i].end - METRE):
            if start - METRE < first < end:
                most = max(most, _on_metre(spans, first))
    return most
