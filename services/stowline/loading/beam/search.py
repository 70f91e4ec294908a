"""One job from start to finish: ever wider beams, until effort, time or choices run out."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from threading import Event
from typing import NamedTuple

import numpy as np

from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.loading.beam.advance import ENDED, UNCLAIMED, advance, open_level
from stowline.loading.beam.memory import MAX_WIDTH, most_placements, new_beam, new_worker, own_copy
from stowline.loading.beam.nodes import Beam, Worker, rebuild_best
from stowline.loading.effort import ANY_WORK, WORK_PER_EFFORT, WORK_PER_SLICE, work_for
from stowline.loading.setup.block_sets import (
    BlockSet,
    general_blocks,
    simple_blocks,
    supported_blocks,
)
from stowline.loading.setup.preparation import Preparation
from stowline.loading.tables.problem import Problem
from stowline.protocols import Deadline, LoadResult, Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE

# A thread looks for work so many times, which is some tenths of a millisecond, and then naps.
_PATIENCE, _NAP_S = 500_000, 1e-4
# What Python spends on a job, and on each of its beams.
_JOB_WORK, _BEAM_WORK = 450_000, 40_000


class _Searcher(NamedTuple):
    """The tables that one thread reads, and the memory that it writes."""

    problem: Problem
    worker: Worker


class BeamSearch:
    def __init__(
        self, preparation: Preparation, deadline: Deadline, helpers: Executor | None, threads: int
    ) -> None:
        self._preparation, self._deadline = preparation, deadline
        self._helpers, self._threads = helpers, threads
        self._limit = work_for(preparation.job.effort)
        self._parameters, self._fixed = preparation.parameters, preparation.space.fixed
        self._work = _JOB_WORK
        self._objective, self._is_perfect = 0.0, False
        self._pattern = preparation.start
        preparation.setting["completion_work"] = self._completion_work()

    def run(self) -> LoadResult:
        if len(self._preparation.orientations):
            tuning = self._parameters.blocks
            few = simple_blocks(self._preparation.block_inputs, tuning.few)
            self._widen(few, 1, work_for(tuning.effort_before_many))
            if not self._must_stop():
                self._widen(self._full_block_set(), 2, self._limit)
        return LoadResult(pattern=self._pattern, effort=self._work / WORK_PER_EFFORT)

    def _completion_work(self) -> int:
        """Only a layout for the crew may be given up, since the search's own stands in for it."""
        tuning, job = self._parameters.crew, self._preparation.job
        if not self._preparation.setting["for_crew"]:
            return ANY_WORK
        effort = min(tuning.completion_factor * job.effort, 1000 * self._deadline.remaining_s())
        return work_for(max(tuning.least_completion_effort, effort))

    def _must_stop(self) -> bool:
        return self._is_perfect or self._work >= self._limit or self._deadline.expired()

    def _full_block_set(self) -> BlockSet:
        preparation, tuning = self._preparation, self._parameters.blocks
        if not preparation.allows_joins:
            return simple_blocks(preparation.block_inputs, tuning.many)
        join = supported_blocks if preparation.setting["supported"] else general_blocks
        return join(preparation.block_inputs, tuning)

    def _widen(self, block_set: BlockSet, first_width: int, until_work: int) -> None:
        problem = self._preparation.problem(block_set)
        self._work += block_set.work
        placements = most_placements(problem, self._fixed)
        searchers = [_Searcher(problem, new_worker(problem, self._fixed))]
        tuning, best = self._parameters.beam, None
        lines = int(np.count_nonzero(problem.stock["boxes"]))
        keeps_repeats = lines <= tuning.most_lines_for_repeats
        for width in _widths(first_width, tuning.widening):
            beam = new_beam(width, placements, self._objective, keeps_repeats)
            self._search(searchers, beam)
            if beam.status["best_depth"]:
                best, outcome = beam, beam.status["best"]
                self._objective, self._is_perfect = outcome["objective"], outcome["is_perfect"]
            saw_everything = not beam.status["was_narrow"]
            if self._must_stop() or self._work >= until_work or (saw_everything and keeps_repeats):
                break
            keeps_repeats |= saw_everything
        if best is not None:
            self._pattern = self._pattern_of(*searchers[0], best)

    def _search(self, searchers: list[_Searcher], beam: Beam) -> None:
        status = beam.status
        status["work"] = self._work + _BEAM_WORK
        while True:
            wants_help = self._threads > 1 and status["width"] > 1 and self._work > WORK_PER_SLICE
            if wants_help and status["cursor"] == 0:
                self._search_together(searchers, beam)
                return
            # Helpers can join only between levels, so the rest of this one goes node by node.
            advance(*searchers[0], beam, 0 if wants_help else self._limit, 1, 0)
            self._work = int(status["work"])
            if status["is_finished"] or self._must_stop():
                return

    def _search_together(self, searchers: list[_Searcher], beam: Beam) -> None:
        assert self._helpers is not None
        status, tickets, threads = beam.status, beam.tickets, self._threads
        problem = searchers[0].problem
        for _ in range(len(searchers), threads):
            searchers.append(_Searcher(own_copy(problem), new_worker(problem, self._fixed)))
        is_over = Event()

        def take_part(searcher: _Searcher) -> None:
            patience = _PATIENCE
            try:
                while not (is_over.is_set() or self._deadline.expired()):
                    if advance(*searcher, beam, self._limit, threads, patience):
                        patience = _PATIENCE
                    elif tickets[ENDED]:
                        return
                    else:
                        # The thread that it waits for may need this very core.
                        patience = 1
                        is_over.wait(_NAP_S)
            finally:
                is_over.set()

        open_level(beam, self._limit, threads)
        helping = [self._helpers.submit(take_part, searcher) for searcher in searchers[1:]]
        take_part(searchers[0])
        for helper in helping:
            if not helper.cancel():
                helper.result()
        if not tickets[ENDED]:
            # The time ran out within a level, whose expanded nodes still count.
            status["expanded"] = status["nodes"] - max(0, tickets[UNCLAIMED] - threads)
            for _ in range(status["expanded"]):
                if not status["is_finished"] and status["work"] < self._limit:
                    advance(*searchers[0], beam, 0, 1, 0)
        self._work = int(status["work"])

    def _pattern_of(self, problem: Problem, worker: Worker, beam: Beam) -> Pattern:
        count, shift_x, shift_y = rebuild_best(problem, worker, beam)
        placements = worker.scratch.placements[:count]
        numbers, blocks = placements["block"], problem.blocks
        rows = np.empty((count, COLUMNS), np.int64)
        rows[:, LINE] = blocks["line"][numbers]
        rows[:, CORNER] = placements["low"] + (shift_x, shift_y, 0)
        rows[:, BOX], rows[:, COUNTS] = blocks["box"][numbers], blocks["counts"][numbers]
        ordered = (
            in_loading_order(rows) if problem.setting["supported"] else from_the_floor_up(rows)
        )
        assert ordered is not None, "the search keeps only patterns that have an order"
        return Pattern(offer=self._pattern.offer, table=ordered.ravel())


def _widths(width: int, widening: float) -> Iterator[int]:
    while width <= MAX_WIDTH:
        yield width
        width = max(width + 1, math.ceil(width * widening))
