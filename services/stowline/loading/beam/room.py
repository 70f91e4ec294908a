"""How many more boxes of each line, taken alone, would go into a loaded container."""

from dataclasses import replace

import numpy as np

from stowline.geometry.instance import Instance
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.jit.references import by_reference
from stowline.loading.beam.greedy import best_prefix, find_choices
from stowline.loading.beam.memory import new_worker
from stowline.loading.beam.nodes import Worker
from stowline.loading.beam.placing import copy_state, place
from stowline.loading.effort import WORK_PER_EFFORT, work_for
from stowline.loading.setup.block_sets import simple_blocks
from stowline.loading.setup.preparation import Preparation
from stowline.loading.tables.problem import Problem
from stowline.parameters import Parameters
from stowline.protocols import Deadline, LoadJob, LoadResult, Pattern
from stowline.protocols.messages import NOT_MEASURED

_MOST_BOXES = 1_000_000
_JOB_WORK = 500_000
# Under a time limit, a job may have this much effort for each second that is left.
_EFFORT_PER_S = 300


def measure_room(
    instance: Instance, job: LoadJob, deadline: Deadline, parameters: Parameters
) -> LoadResult:
    """Measure the lines that have a quantity in the job. A count is reached, but may be low."""
    start = job.start or Pattern(offer=job.offer)
    lines = instance.lines
    aboard = start.quantities(len(lines))
    free = instance.volumes[job.offer] - aboard @ lines["volume"]
    asked = job.quantities > 0
    extra = np.where(asked, np.clip(free / lines["volume"] + 1e-9, 0, _MOST_BOXES), 0)
    room = np.where(asked, 0, NOT_MEASURED)
    job = replace(job, quantities=aboard + extra.astype(np.int64), values=lines["volume"])
    preparation = Preparation(instance, job, parameters)
    if not len(preparation.orientations):
        return LoadResult(pattern=replace(start, room=room))
    # Lots and stops must not steer a box away from the only place that is left for it.
    preparation.stock["earliest_x"] = 0
    additions = simple_blocks(preparation.block_inputs, parameters.blocks.few)
    problem = preparation.problem(additions)
    worker = new_worker(problem, preparation.space.fixed)
    effort = job.effort or parameters.finishing.room_effort
    effort = min(effort, _EFFORT_PER_S * deadline.remaining_s())
    _count_additions(problem, worker, room, work_for(effort) - _JOB_WORK - additions.work)
    work = _JOB_WORK + additions.work + worker.scratch.notes["work"]
    return LoadResult(pattern=replace(start, room=room), effort=float(work) / WORK_PER_EFFORT)


@kernel
def _count_additions(tables: Problem, memory: Worker, room: Records, most_work: int) -> None:
    """One line may have half of the work that is left, and keeps the count that it has reached."""
    problem, worker = by_reference(tables), by_reference(memory)
    start, trial, scratch = worker.start, worker.trial, worker.scratch
    for line in range(len(room)):
        stock = problem.stock[line]
        if stock.rows == 0:
            continue
        if scratch.notes.work > most_work:
            room[line] = NOT_MEASURED
            continue
        copy_state(start, trial)
        for word in range(len(trial.alive)):
            # The first row lacks just the blocks that are made of this line.
            trial.alive[word] &= ~problem.in_stock[stock.first_row, word]
        until = (scratch.notes.work + most_work) // 2
        while scratch.notes.work <= until and find_choices(problem, trial, scratch, 1)[0]:
            place(problem, trial, scratch, scratch.choices[0].placed)
        is_cut_short = scratch.notes.work > until
        length = best_prefix(problem, trial, scratch, start.totals[0].value)[0]
        for i in range(start.totals[0].placed, length):
            room[line] += problem.blocks[trial.placed[i].block].boxes
        if is_cut_short and room[line] == 0:
            room[line] = NOT_MEASURED
