"""The state that every search starts from: the cargo space, with its fixed cargo in place."""

from stowline.geometry.free_spaces import UNRANKED
from stowline.geometry.ticks import Y
from stowline.jit.compiled import kernel
from stowline.jit.records import Records
from stowline.jit.references import by_reference
from stowline.loading.beam.nodes import Worker
from stowline.loading.beam.placing import place
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State
from stowline.protocols.messages import CORNER, LINE

# Compiled code cannot use the slice itself.
_CORNER = CORNER.start


@kernel
def clear(problem: Problem, state: State) -> None:
    """Make the whole inside one free space. The totals start as zeros."""
    totals, floor = state.totals[0], state.spaces[0]
    totals.spaces, most_slide = 1, problem.setting.limits.most_slide
    floor.rank, floor.is_bridged = UNRANKED, 0
    for axis in range(3):
        floor.low[axis], floor.high[axis] = 0, problem.setting.inside[axis]
    floor.low[Y] += problem.setting.floor_inset[0]
    floor.high[Y] -= problem.setting.floor_inset[1]
    for axis in range(2):
        floor.margin_low[axis], floor.margin_high[axis] = floor.low[axis], floor.high[axis]
        totals.mass.slack_back[axis] = totals.mass.slack_on[axis] = most_slide
    for line in range(len(state.left)):
        state.left[line] = problem.stock[line].boxes
    for group in range(len(state.group_left)):
        state.group_left[group] = problem.groups[group].boxes
    for word in range(len(state.alive)):
        state.alive[word] = -1


@kernel
def place_fixed(tables: Problem, memory: Worker, rows: Records) -> None:
    """Put the fixed placements into the start. Theirs are the problem's last blocks."""
    problem, worker = by_reference(tables), by_reference(memory)
    start = worker.start
    for i in range(len(rows)):
        placed = start.placed[i]
        placed.block, placed.line = len(problem.blocks) - len(rows) + i, rows[i, LINE]
        for axis in range(3):
            placed.low[axis], placed.mirrored[axis] = rows[i, _CORNER + axis], False
            placed.high[axis] = placed.low[axis] + problem.blocks[placed.block].sides[axis]
        place(problem, start, worker.scratch, placed)
        if i < len(rows) - 1:
            # No pattern may end before all of them are in.
            placed.objective = 0.0
