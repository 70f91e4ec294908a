"""Memory for the compiled search, which allocates none itself."""

from typing import Any

import numpy as np

from stowline.geometry.blocks import MOST_PARTS
from stowline.geometry.contacts import ROW_CONTACT
from stowline.geometry.free_spaces import SPACE
from stowline.geometry.practice.tables import new_review
from stowline.geometry.ticks import X
from stowline.jit.records import Records
from stowline.loading.beam.nodes import CHILD, EDGE, NODE, RANKED, STATUS, Beam, Worker
from stowline.loading.beam.start import clear, place_fixed
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import (
    CHOICE,
    NEIGHBOUR,
    NOTES,
    PILE,
    PLACED,
    TOTALS,
    Scratch,
    State,
)
from stowline.protocols.messages import Ints

MAX_WIDTH = 512
_MOST_PILES = 1_000_000
_CACHE_LINE_BYTES = 128
_CORE_CACHE_BYTES = 2_000_000
_INTEGER = np.dtype(np.int64)


def most_placements(problem: Problem, fixed: Ints) -> int:
    """More placements than any sensible pattern has. The search ends one that reaches it."""
    sensible = 1000 + 2 * len(problem.orientations)
    return int(min(problem.setting["boxes"], sensible)) + MOST_PARTS + 2 + len(fixed)


def _apart(count: int, kind: np.dtype[Any]) -> Records:
    """Zeros on cache lines of their own. Threads that write to one line slow each other down."""
    margin = -(-_CACHE_LINE_BYTES // kind.itemsize)
    return np.zeros(count + 2 * margin, kind)[margin:-margin]


def own_copy(problem: Problem) -> Problem:
    """The tables for one more thread. A core reads a copy of its own faster than a shared one.

    A table that is too large for a core's cache would gain nothing, and stays shared.
    """
    return Problem(
        *(table.copy() if table.nbytes <= _CORE_CACHE_BYTES else table for table in problem)
    )


def new_worker(problem: Problem, fixed: Ints) -> Worker:
    """Its start holds the fixed placements."""
    setting, placements = problem.setting, most_placements(problem, fixed)
    reviewed, length = placements if setting["for_crew"] else 0, int(setting["inside"][X])
    piles = rows = 0
    if setting["crushable"] or setting["has_clearance"]:
        piles = min(setting["boxes"], _MOST_PILES)
        rows = 2 * problem.blocks["counts"].max()

    def new_state() -> State:
        return State(
            _apart(1, TOTALS),
            np.empty(4 * placements + 64, SPACE),
            np.empty(placements, PLACED),
            _apart(len(problem.lines), _INTEGER),
            _apart(problem.fits.shape[2], _INTEGER),
            np.empty(len(problem.groups), np.int64),
            np.empty(piles, PILE),
            new_review(reviewed, length),
        )

    scratch = Scratch(
        _apart(1, NOTES)[0],
        np.empty((6, placements + 1), NEIGHBOUR),
        np.empty(setting["root_fan"] * MAX_WIDTH, CHOICE),
        np.empty(placements, PLACED),
        np.empty((2, placements), np.int64),
        np.empty((2, rows), ROW_CONTACT),
        np.empty(piles),
        new_review(reviewed, length),
    )
    worker = Worker(new_state(), new_state(), new_state(), scratch)
    clear(problem, worker.start)
    if len(fixed):
        place_fixed(problem, worker, fixed)
    return worker


def new_beam(width: int, placements: int, to_beat: float, keeps_repeats: bool) -> Beam:
    status = np.zeros(1, STATUS)[0]
    status["width"], status["nodes"], status["keeps_repeats"] = width, 1, keeps_repeats
    status["to_beat"] = status["best"]["objective"] = to_beat
    nodes = np.zeros(width, NODE)
    nodes["children"] = width * width
    return Beam(
        status,
        nodes,
        np.empty(width * width, CHILD),
        np.empty((2, width, placements), EDGE),
        np.empty(placements, EDGE),
        np.empty(width * width + 1, RANKED),
        np.zeros(width, np.int64),
        np.zeros(4, np.int64),
    )
