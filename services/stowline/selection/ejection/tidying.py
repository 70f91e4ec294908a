"""Closing up a container that holds its cargo, since the search leaves its boxes anywhere."""

from stowline.geometry.ticks import X, Y
from stowline.jit.compiled import subroutine
from stowline.selection.ejection.pushing import free_shifts, shift_within_bounds
from stowline.selection.ejection.tables import FLOOR, Scratch, Stowage


@subroutine
def _draw_onto_base(stowage: Stowage, scratch: Scratch, number: int, index: int, axis: int) -> None:
    """Slide a box that hangs over one edge of its base towards being flush with it."""
    box = stowage.boxes[number, index]
    base = stowage.boxes[number, box.base]
    to_low, to_high = base.low[axis] - box.low[axis], base.high[axis] - box.high[axis]
    on = min(to_low, to_high, box.slack_on[axis])
    shift = on if on > 0 else min(0, max(to_low, to_high, -box.slack_back[axis]))
    if shift:
        free_shifts(stowage, scratch, number)
        scratch.shifts[index].least[axis] = scratch.shifts[index].most[axis] = shift
        scratch.shifts[box.base].least[axis] = scratch.shifts[box.base].most[axis] = 0
        shift_within_bounds(stowage, scratch, number)


@subroutine
def draw_onto_bases(stowage: Stowage, scratch: Scratch, number: int) -> None:
    for index in range(stowage.containers[number].boxes):
        if stowage.boxes[number, index].base != FLOOR:
            for axis in (X, Y):
                _draw_onto_base(stowage, scratch, number, index, axis)


@subroutine
def slide_all(stowage: Stowage, number: int, axis: int, is_back: bool) -> None:
    """By all their slack. The boxes must then be linked afresh."""
    stowage.containers[number].linked = 0
    for box in stowage.boxes[number, : stowage.containers[number].boxes]:
        shift = -box.slack_back[axis] if is_back else box.slack_on[axis]
        box.low[axis] += shift
        box.high[axis] += shift
