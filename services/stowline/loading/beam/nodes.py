"""The nodes of the compiled beam, and expanding one, after Araya and Riff (2014).

A node is the path of placed blocks that leads to it. Each child is judged by its greedy
completion, and the best `width` go on.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import best_shift
from stowline.geometry.ticks import X, Y
from stowline.jit import atomics
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.beam.choice import next_space, pass_over
from stowline.loading.beam.crew import merit
from stowline.loading.beam.greedy import best_prefix, complete, find_choices, split_into_placements
from stowline.loading.beam.placing import copy_state, evaluate, place, weigh
from stowline.loading.effort import ANY_WORK
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import PLACED, Scratch, State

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

CHILD = record_type(outcome=OUTCOME, work=np.int64, edge=EDGE)
RANKED = record_type(estimate=np.float64, child=np.int64)

# Until it is expanded, `children` is the most that it may have.
NODE = record_type(outcome=OUTCOME, children=np.int64, work=np.int64)

STATUS = record_type(
    width=np.int64,
    depth=np.int64,
    nodes=np.int64,
    # The next node of this level to take account of.
    cursor=np.int64,
    # How many nodes of this level threads had expanded when the time ran out.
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
    # Working space, for putting the children in order.
    ranking: Records
    # What threads share: each node's next child to judge, and the counters of `advance`.
    claims: Records
    tickets: Records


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
    complete(problem, state, scratch, len(state.placed), problem.setting.completion_work)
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
def expand(problem: Problem, worker: Worker, beam: Beam, number: int, is_first: bool) -> int:
    """Judge those children of one node that no other thread has claimed. Returns the work done."""
    status, node, scratch = beam.status, beam.nodes[number], worker.scratch
    scratch.notes.work = scratch.notes.last_blocker = 0
    _follow(problem, worker, beam.paths[status.depth % 2, number, : status.depth])
    fan = problem.setting.root_fan if status.depth == 0 else 1
    wanted = status.width * min(status.width, fan)
    found, passed = find_choices(problem, worker.parent, scratch, wanted)
    work = scratch.notes.work
    if is_first:
        node.children, node.work = found, work
    # A completion overwrites only the first choice, which is claimed before any other.
    while True:
        i = atomics.add(beam.claims, number, 1)
        if i >= found:
            return int(work)
        child = beam.children[number * status.width + i]
        child.edge.passed, child.edge.placed = passed, scratch.choices[i].placed
        scratch.notes.work = scratch.notes.last_blocker = 0
        if i == 0 and status.depth > 0:
            # The greedy choice completes just as its parent did.
            child.outcome = node.outcome
        else:
            copy_state(worker.parent, worker.trial)
            scratch.notes.work += 100 + len(worker.trial.left) // 4
            place(problem, worker.trial, scratch, child.edge.placed)
            _judge(problem, worker.trial, scratch, status.to_beat, child.outcome)
        child.work = scratch.notes.work
        work += child.work
        if child.outcome.is_perfect:
            atomics.add(beam.claims, number, found)


@kernel
def rebuild_best(problem: Problem, worker: Worker, beam: Beam) -> tuple[int, int, int]:
    """Write the best pattern into `scratch.placements`. Returns their number, and its slide."""
    tables, memory = by_reference(problem), by_reference(worker)
    state, scratch = memory.parent, memory.scratch
    _follow(tables, memory, beam.best_path[: beam.status.best_depth])
    complete(tables, state, scratch, beam.status.best.length, ANY_WORK)
    kept = state.placed[: beam.status.best.length]
    mass, limits = worker.trial.totals[0].mass, problem.setting.limits
    worker.trial.totals[0] = worker.start.totals[0]
    for i in range(worker.start.totals[0].placed, len(kept)):
        weigh(tables, kept[i], mass)
    count = split_into_placements(problem.blocks, kept, scratch.placements)
    return count, best_shift(mass, limits, X), best_shift(mass, limits, Y)
