"""How many more boxes of each line, taken alone, would go into a loaded container."""

from dataclasses import replace

import numpy as np

from stowline.geometry.blocks import BLOCK, NEED, Supply, write_grid
from stowline.geometry.manifest import Manifest
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.jit.references import by_reference
from stowline.loading.beam import Worker
from stowline.loading.catalogue import Catalogue, grid_catalogue
from stowline.loading.greedy import complete, settle
from stowline.loading.preparation import Preparation
from stowline.loading.stow import copy_stow, place
from stowline.loading.tables import WORK_PER_EFFORT, Problem
from stowline.loading.workers import most_grids, new_worker
from stowline.protocols import LoadJob, LoadResult, Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE, NOT_MEASURED

_BLOCKS = 1200
_MOST_BOXES = 1_000_000
_JOB_WORK, _MOST_WORK = 500_000, 20 * WORK_PER_EFFORT
# The columns of a placement, as compiled code can use them.
_X, _DX, _NX = CORNER.start, BOX.start, COUNTS.start


def measure_room(manifest: Manifest, job: LoadJob) -> LoadResult:
    """Measure the lines that have a quantity in the job. A count is reached, but may be low."""
    start = job.start or Pattern(offer=job.offer)
    lines = manifest.lines
    aboard = start.quantities(len(lines))
    free = manifest.volumes[job.offer] - aboard @ lines["volume"]
    asked = job.quantities > 0
    extra = np.where(asked, np.clip(free / lines["volume"] + 1e-9, 0, _MOST_BOXES), 0)
    extra = extra.astype(np.int64)
    room = np.where(asked, 0, NOT_MEASURED)
    job = replace(job, quantities=aboard + extra, values=lines["volume"], start=start)
    preparation = Preparation(manifest, job)
    if not len(preparation.stances):
        return LoadResult(pattern=replace(start, room=room))
    # Lots and stops must not steer a box away from the only place that is left for it.
    preparation.stock["earliest_x"] = 0
    additions = grid_catalogue(preparation.supply._replace(quantities=extra), _BLOCKS)
    count, rows = len(additions.blocks), start.placements
    blocks, needs = np.empty(count + len(rows), BLOCK), np.empty(count + len(rows), NEED)
    blocks[:count], needs[:count] = additions.blocks, additions.needs
    if not _append_placements(preparation.supply, rows, blocks, needs):
        raise ValueError("the pattern has a box that its container does not take")
    problem = preparation.problem(Catalogue(blocks, needs, 0), count)
    worker = new_worker(problem, most_grids(problem) + len(rows))
    _count_additions(problem, worker, rows, room)
    work = _JOB_WORK + additions.work + worker.scratch.notes["work"]
    return LoadResult(pattern=replace(start, room=room), effort=float(work) / WORK_PER_EFFORT)


@kernel
def _append_placements(supply: Supply, rows: Records, blocks: Records, needs: Records) -> bool:
    for i in range(len(rows)):
        row, found = rows[i], -1
        for number in range(len(supply.stances)):
            stance = supply.stances[number]
            same = stance.line == row[LINE]
            for axis in range(3):
                same &= stance.sides[axis] == row[_DX + axis]
            if same:
                found = number
        if found < 0:
            return False
        counts = (row[_NX], row[_NX + 1], row[_NX + 2])
        write_grid(by_reference(supply), found, counts, blocks, needs, len(blocks) - len(rows) + i)
    return True


@kernel
def _count_additions(tables: Problem, memory: Worker, rows: Records, room: Records) -> None:
    problem, worker = by_reference(tables), by_reference(memory)
    loaded, trial, scratch = worker.empty, worker.trial, worker.scratch
    for i in range(len(rows)):
        placed = loaded.placed[i]
        placed.block, placed.line = len(problem.blocks) - len(rows) + i, rows[i, LINE]
        for axis in range(3):
            placed.low[axis], placed.mirrored[axis] = rows[i, _X + axis], False
            placed.high[axis] = placed.low[axis] + problem.blocks[placed.block].sides[axis]
        place(problem, loaded, scratch, placed)
    for line in range(len(room)):
        stock = problem.stock[line]
        if stock.rows == 0:
            continue
        if scratch.notes.work > _MOST_WORK:
            room[line] = NOT_MEASURED
            continue
        copy_stow(loaded, trial)
        for word in range(len(trial.alive)):
            # The first row lacks just the blocks that are made of this line.
            trial.alive[word] &= ~problem.in_stock[stock.first_row, word]
        complete(problem, trial, scratch)
        length = settle(problem, trial, scratch, loaded.tally[0].value)[0]
        for i in range(len(rows), length):
            room[line] += problem.blocks[trial.placed[i].block].boxes
