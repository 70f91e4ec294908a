"""The rules between a box of one line and a box of another."""

from stowline.geometry.practice.safe_stacking import too_heavy_for
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record


@subroutine
def must_be_deeper(a: Record, b: Record) -> bool:
    """Whether its lot or its stop forbids `a` to be in the way of `b`."""
    return bool((0 < a.lot < b.lot) | (a.stop > b.stop > 0))


@subroutine
def may_rest_on(upper: Record, lower: Record, lighter_on_heavier: bool) -> bool:
    return not (
        lower.max_load == 0
        or 0 < upper.stack_index < lower.stack_index
        or (lighter_on_heavier and upper.weight > lower.weight)
        or too_heavy_for(upper, lower)
    )
