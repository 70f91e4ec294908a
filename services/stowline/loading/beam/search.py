"""One job from start to finish: ever wider beams, until effort, time or choices run out."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from itertools import count

import numpy as np

from stowline.geometry.placements import from_the_floor_up, in_loading_order
from stowline.loading.beam.memory import MAX_WIDTH, most_placements, new_beam, new_worker
from stowline.loading.beam.nodes import NO_SLOT, Beam, Worker, advance, rebuild_best
from stowline.loading.effort import WORK_PER_EFFORT, WORK_PER_SLICE, work_for
from stowline.loading.setup.block_sets import BlockSet, general_blocks, simple_blocks
from stowline.loading.setup.preparation import Preparation
from stowline.loading.tables.problem import Problem
from stowline.protocols import Deadline, LoadResult, Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE

# A level with less work than this is not worth handing to other threads.
_WORK_TO_SHARE = WORK_PER_EFFORT // 2
# What Python spends on a job, and on each of its beams.
_JOB_WORK, _BEAM_WORK = 450_000, 40_000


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

    def run(self) -> LoadResult:
        if len(self._preparation.orientations):
            tuning = self._parameters.blocks
            few = simple_blocks(self._preparation.block_inputs, tuning.few)
            self._widen(few, 1, work_for(tuning.effort_before_many))
            if not self._must_stop():
                self._widen(self._full_block_set(), 2, self._limit)
        return LoadResult(pattern=self._pattern, effort=self._work / WORK_PER_EFFORT)

    def _must_stop(self) -> bool:
        return self._is_perfect or self._work >= self._limit or self._deadline.expired()

    def _full_block_set(self) -> BlockSet:
        preparation, tuning = self._preparation, self._parameters.blocks
        if not preparation.allows_joins:
            return simple_blocks(preparation.block_inputs, tuning.many)
        return general_blocks(
            preparation.block_inputs, tuning, bool(preparation.setting["supported"])
        )

    def _widen(self, block_set: BlockSet, first_width: int, until_work: int) -> None:
        problem = self._preparation.problem(block_set)
        self._work += block_set.work
        placements = most_placements(problem, self._fixed)
        workers = [new_worker(problem, self._fixed)]
        tuning, best = self._parameters.beam, None
        lines = int(np.count_nonzero(problem.stock["boxes"]))
        keeps_repeats = lines <= tuning.most_lines_for_repeats
        for width in _widths(first_width, tuning.widening):
            beam = new_beam(width, placements, self._objective, keeps_repeats)
            self._search(problem, workers, beam)
            if beam.status["best_depth"]:
                best, outcome = beam, beam.status["best"]
                self._objective, self._is_perfect = outcome["objective"], outcome["is_perfect"]
            saw_everything = not beam.status["was_narrow"]
            if self._must_stop() or self._work >= until_work or (saw_everything and keeps_repeats):
                break
            keeps_repeats |= saw_everything
        if best is not None:
            self._pattern = self._pattern_of(problem, workers[0], best)

    def _search(self, problem: Problem, workers: list[Worker], beam: Beam) -> None:
        status = beam.status
        status["work"] = self._work + _BEAM_WORK
        is_shared = self._threads > 1 and self._work > WORK_PER_SLICE
        while True:
            if is_shared:
                self._expand_together(problem, workers, beam)
            start = status["work"]
            until = self._limit if is_shared else min(self._limit, start + WORK_PER_SLICE)
            advance(problem, workers[0], beam, until, is_shared, NO_SLOT, 1)
            self._work = int(status["work"])
            if status["is_finished"] or self._must_stop():
                return
            level_work = beam.nodes["work"][0] * status["nodes"]
            is_shared = bool(self._threads > 1 and level_work > _WORK_TO_SHARE)

    def _expand_together(self, problem: Problem, workers: list[Worker], beam: Beam) -> None:
        """Expand the rest of this level on all threads. At the deadline, end the level early."""
        assert self._helpers is not None
        status = beam.status
        workers += [new_worker(problem, self._fixed) for _ in range(len(workers), self._threads)]
        first, nodes = int(status["cursor"]), int(status["nodes"])
        # Each part of a node replays the way to it, so only the root is worth splitting.
        parts = 1 if status["depth"] else self._threads
        slots = count(first * parts)

        def expand_some(worker: Worker) -> None:
            while not self._deadline.expired() and (slot := next(slots)) < nodes * parts:
                advance(problem, worker, beam, 0, True, slot, parts)

        helping = [self._helpers.submit(expand_some, worker) for worker in workers[1:]]
        expand_some(workers[0])
        for helper in helping:
            if not helper.cancel():
                helper.result()
        status["nodes"] = status["expanded"] = min(nodes, next(slots) // parts)
        status["is_finished"] = status["nodes"] == first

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
