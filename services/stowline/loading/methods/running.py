"""Running a method's kernel against the clock, and handing its load over as a pattern."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from stowline.geometry.layout import from_the_floor_up, in_loading_order
from stowline.jit.records import Records
from stowline.loading.methods.hold import Hold
from stowline.loading.tables import WORK_PER_EFFORT
from stowline.protocols import Deadline, LoadJob, Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints

# The clock is read this often.
_SLICE = 2 * WORK_PER_EFFORT
_WORK_PER_ORDERED_PAIR = 4


def work_allowed(job: LoadJob) -> int:
    return int(min(job.effort * WORK_PER_EFFORT, 2.0**62))


def run(advance: Callable[[int], bool], hold: Hold, deadline: Deadline) -> None:
    """Call `advance` with the work at which to pause, until it has finished or time is up."""
    while not advance(int(hold.tally["work"]) + _SLICE) and not deadline.expired():
        pass


def placed_in(hold: Hold) -> Records:
    return hold.placed[: hold.tally["placed"]]


def pattern_of(hold: Hold, job: LoadJob, placed: Records) -> Pattern:
    return Pattern(offer=job.offer, table=loadable_rows(hold, placed).ravel())


def loadable_rows(hold: Hold, placed: Records) -> Ints:
    """The longest beginning of a load that may end there and that a crew can load, in order.

    No paper looks for placements that are in each other's way in a ring. They are rare.
    """
    ends = [0, *(np.flatnonzero(placed["worth"]) + 1).tolist()]
    rows = np.empty((len(placed), COLUMNS), np.int64)
    rows[:, LINE], rows[:, CORNER] = placed["line"], placed["low"]
    rows[:, BOX], rows[:, COUNTS] = hold.stances["sides"][placed["stance"]], placed["counts"]

    def ordered(end: int) -> Ints | None:
        hold.tally["work"] += _WORK_PER_ORDERED_PAIR * end * end
        return in_loading_order(rows[:end])

    whole = ordered(ends[-1])
    if whole is not None:
        return whole
    if not hold.setting["supported"]:
        return from_the_floor_up(rows[: ends[-1]])
    first_ring = bisect_left(ends, True, key=lambda end: ordered(end) is None)
    return loadable_rows(hold, placed[: ends[first_ring - 1]])
