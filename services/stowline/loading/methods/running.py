"""Running a method's kernel against the clock, and handing its placements over as a pattern."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.jit.records import Records
from stowline.loading.effort import WORK_PER_SLICE
from stowline.loading.methods.state import State
from stowline.protocols import Deadline, LoadJob, Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints

_WORK_PER_ORDERED_PAIR = 4


def run(advance: Callable[[int], bool], state: State, deadline: Deadline) -> None:
    """Call `advance` with the work at which to pause, until it has finished or time is up."""
    while not advance(int(state.totals["work"]) + WORK_PER_SLICE) and not deadline.expired():
        pass


def placed_in(state: State) -> Records:
    return state.placed[: state.totals["placed"]]


def pattern_of(state: State, job: LoadJob, placed: Records) -> Pattern:
    return Pattern(offer=job.offer, table=loadable_rows(state, placed).ravel())


def loadable_rows(state: State, placed: Records) -> Ints:
    """The longest beginning of a pattern that may end there and that a crew can load, in order.

    No paper looks for placements that are in each other's way in a ring. They are rare.
    """
    ends = [0, *(np.flatnonzero(placed["objective"]) + 1).tolist()]
    rows = np.empty((len(placed), COLUMNS), np.int64)
    rows[:, LINE], rows[:, CORNER] = placed["line"], placed["low"]
    rows[:, BOX] = state.orientations["sides"][placed["orientation"]]
    rows[:, COUNTS] = placed["counts"]

    def ordered(end: int) -> Ints | None:
        state.totals["work"] += _WORK_PER_ORDERED_PAIR * end * end
        return in_loading_order(rows[:end])

    whole = ordered(ends[-1])
    if whole is not None:
        return whole
    if not state.setting["supported"]:
        return from_the_floor_up(rows[: ends[-1]])
    first_ring = bisect_left(ends, True, key=lambda end: ordered(end) is None)
    return loadable_rows(state, placed[: ends[first_ring - 1]])
