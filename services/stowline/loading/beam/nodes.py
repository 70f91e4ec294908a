"""The compiled beam: expanding its nodes level by level, after Araya and Riff (2014).

A node is the path of placed blocks that leads to it. Each child is judged by its greedy
completion, and the best `width` go on. Threads may expand nodes ahead of `advance`, which still
takes them and counts their work in order, so the result does not depend on the threads.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import best_shift
from stowline.geometry.ticks import X, Y
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.beam.choice import next_space, pass_over
from stowline.loading.beam.crew import merit
from stowline.loading.beam.greedy import best_prefix, complete, find_choices, split_into_placements
from stowline.loading.beam.placing import copy_state, evaluate, place, weigh
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import PLACED, Scratch, State

NO_SLOT = -1

# One block of a path, and how many free spaces and phases were passed over before it.
EDGE = record_type(passed=np.int64, placed=PLACED)

# What a greedy completion came to.
OUTCOME = record_type(
    estimate=np.float64,
    objective=np.float64,
    fingerprint=np.int64,
    # The number of blocks of its completion that make up `objective`.
    length=np.int64,
    is_perfect=np.bool_,
)

CHILD = record_type(
    outcome=OUTCOME, work=np.int64, is_taken=np.bool_, is_repeat=np.bool_, edge=EDGE
)

NODE = record_type(outcome=OUTCOME, children=np.int64, work=np.int64)

STATUS = record_type(
    width=np.int64,
    depth=np.int64,
    nodes=np.int64,
    # The next node of this level for `advance` to take.
    cursor=np.int64,
    # How many nodes of this level threads have expanded ahead of it.
    expanded=np.int64,
    work=np.int64,
    # The best objective when this level began.
    to_beat=np.float64,
    best=OUTCOME,
    best_depth=np.int64,
    # Whether children that complete to the same cargo may fill the beam's spare places.
    keeps_repeats=np.bool_,
    # Whether a wider beam would have seen more.
    was_narrow=np.bool_,
    is_finished=np.bool_,
)


class Beam(NamedTuple):
    status: Record
    nodes: Records
    # [node * width + i]. The root has all of it to itself.
    children: Records
    # [depth % 2, node, edge]
    paths: Records
    best_path: Records


class Worker(NamedTuple):
    """What one thread needs."""

    start: State
    parent: State
    trial: State
    scratch: Scratch


@subroutine
def _follow(problem: Problem, worker: Worker, path: Records) -> None:
    state = worker.parent
    copy_state(worker.start, state)
    for depth in range(len(path)):
        for _ in range(path[depth].passed):
            pass_over(problem, state, next_space(problem, state))
        # The search did this too, and it gives up spaces of its own.
        next_space(problem, state)
        place(problem, state, worker.scratch, path[depth].placed)


@subroutine
def _judge(
    problem: Problem, state: State, scratch: Scratch, to_beat: float, outcome: Record
) -> None:
    complete(problem, state, scratch)
    totals = state.totals[0]
    outcome.length, outcome.objective, cut_short = best_prefix(problem, state, scratch, to_beat)
    estimate = evaluate(problem.setting, totals)[0]
    if cut_short:
        estimate *= problem.setting.unordered_share
    if problem.setting.for_crew:
        share = merit(problem, state, scratch)
        estimate, outcome.objective = estimate * share, outcome.objective * share
    outcome.estimate = max(outcome.objective, estimate)
    outcome.fingerprint = totals.fingerprint
    outcome.is_perfect = totals.boxes == problem.setting.boxes and outcome.objective == totals.value


@subroutine
def _expand(
    problem: Problem, worker: Worker, beam: Beam, number: int, part: int, parts: int
) -> None:
    """Judge the children of one node of this level: from `part` on, one in every `parts`."""
    status, node, scratch = beam.status, beam.nodes[number], worker.scratch
    scratch.notes.work = scratch.notes.last_blocker = 0
    _follow(problem, worker, beam.paths[status.depth % 2, number, : status.depth])
    fan = problem.setting.root_fan if status.depth == 0 else 1
    wanted = status.width * min(status.width, fan)
    found, passed = find_choices(problem, worker.parent, scratch, wanted)
    if part == 0:
        node.children, node.work = found, scratch.notes.work
    children = beam.children[number * status.width :]
    for i in range(part, found, parts):
        children[i].edge.passed, children[i].edge.placed = passed, scratch.choices[i].placed
    for i in range(part, found, parts):
        child = children[i]
        scratch.notes.work = scratch.notes.last_blocker = 0
        if i == 0 and status.depth > 0:
            # The greedy choice completes just as its parent did.
            child.outcome = node.outcome
        else:
            copy_state(worker.parent, worker.trial)
            scratch.notes.work += 100 + len(worker.trial.left) // 4
            place(problem, worker.trial, scratch, child.edge.placed)
            _judge(problem, worker.trial, scratch, status.to_beat, child.outcome)
        child.work, child.is_taken, child.is_repeat = scratch.notes.work, False, False
        if child.outcome.is_perfect:
            break


@subroutine
def _extend_path(beam: Beam, number: int, child: Record, path: Records) -> None:
    depth = beam.status.depth
    for i in range(depth):
        path[i] = beam.paths[depth % 2, number, i]
    path[depth] = child.edge


@subroutine
def _take_account(beam: Beam, number: int) -> None:
    status, node = beam.status, beam.nodes[number]
    status.was_narrow |= node.children >= status.width
    for i in range(node.children):
        child = beam.children[number * status.width + i]
        node.work += child.work
        if child.outcome.objective > status.best.objective or child.outcome.is_perfect:
            status.best, status.best_depth = child.outcome, status.depth + 1
            _extend_path(beam, number, child, beam.best_path)
        if child.outcome.is_perfect:
            # Those after it may not have been judged.
            status.is_finished, node.children = True, i + 1
            break
    status.work += node.work


@subroutine
def _best_estimated(beam: Beam, parents: int, last: Record, is_first: bool) -> int:
    """The best child not yet taken. One that repeats the last one taken goes behind all others."""
    status, best, highest = beam.status, -1, -np.inf
    for number in range(parents):
        for i in range(beam.nodes[number].children):
            child = beam.children[number * status.width + i]
            estimate = child.outcome.estimate
            if not is_first and child.outcome.fingerprint == last.fingerprint:
                child.is_repeat |= abs(estimate - last.estimate) <= 1e-12 * last.estimate
            if child.is_taken or (child.is_repeat and not status.keeps_repeats):
                continue
            if child.is_repeat:
                estimate = -1 / (1 + estimate)
            if estimate > highest:
                best, highest = number * status.width + i, estimate
    return best


@subroutine
def _descend(beam: Beam) -> None:
    status = beam.status
    parents, kept, last = status.nodes, 0, beam.children[0]
    while True:
        best = _best_estimated(beam, parents, last.outcome, kept == 0)
        if best < 0 or kept == status.width:
            break
        last = beam.children[best]
        last.is_taken = True
        parent = best // status.width if status.depth else 0
        _extend_path(beam, parent, last, beam.paths[(status.depth + 1) % 2, kept])
        beam.nodes[kept].outcome = last.outcome
        kept += 1
    status.work += 2 * kept * parents * status.width
    status.was_narrow |= best >= 0
    status.depth, status.nodes = status.depth + 1, kept
    status.cursor = status.expanded = 0
    status.to_beat = status.best.objective
    # At width 1 the root's one completion is the whole search.
    status.is_finished |= kept == 0 or status.width == 1


@kernel
def advance(
    problem: Problem,
    worker: Worker,
    beam: Beam,
    until_work: int,
    one_level: bool,
    slot: int,
    parts: int,
) -> None:
    """Search on until the work is done or the beam is finished, or for one level at most.

    With `parts` slots to a node, a `slot` is just that share of the level: any thread may do it.
    One kernel does both because each that contains the search adds seconds to the compile.
    """
    status, tables = beam.status, by_reference(beam)
    while not status.is_finished:
        number, part = divmod(status.cursor * parts if slot == NO_SLOT else slot, parts)
        if number >= status.expanded:
            _expand(by_reference(problem), by_reference(worker), tables, number, part, parts)
        if slot != NO_SLOT:
            return
        _take_account(tables, number)
        status.cursor += 1
        if status.cursor == status.nodes:
            _descend(tables)
        if status.work >= until_work or (one_level and status.cursor == 0):
            return


@kernel
def rebuild_best(problem: Problem, worker: Worker, beam: Beam) -> tuple[int, int, int]:
    """Write the best pattern into `scratch.placements`. Returns their number, and its slide."""
    tables, memory = by_reference(problem), by_reference(worker)
    state, scratch = memory.parent, memory.scratch
    _follow(tables, memory, beam.best_path[: beam.status.best_depth])
    complete(tables, state, scratch)
    kept = state.placed[: beam.status.best.length]
    mass, limits = worker.trial.totals[0].mass, problem.setting.limits
    worker.trial.totals[0] = worker.start.totals[0]
    for i in range(worker.start.totals[0].placed, len(kept)):
        weigh(tables, kept[i], mass)
    count = split_into_placements(problem.blocks, kept, scratch.placements)
    return count, best_shift(mass, limits, X), best_shift(mass, limits, Y)
