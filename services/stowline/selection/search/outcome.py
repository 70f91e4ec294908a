"""How a selector ends."""

from typing import NamedTuple

from stowline.selection.problem.solution import Solution


class Outcome(NamedTuple):
    solution: Solution
    # As in Stats.stopped_by.
    stopped_by: str
    notes: tuple[str, ...] = ()
