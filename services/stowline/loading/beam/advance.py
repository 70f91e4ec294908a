"""Running a beam, on one thread or on several.

Threads claim a level's nodes by ticket. One that finds none left joins a node that is under way,
and shares its children. The last to finish takes the nodes in order, just as a lone thread does,
so the result does not depend on the threads.
"""

from stowline.jit import atomics
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.references import by_reference
from stowline.loading.beam.levels import take_next_node
from stowline.loading.beam.nodes import Beam, Worker, expand
from stowline.loading.effort import WORK_PER_SLICE
from stowline.loading.tables.problem import Problem

# The items of `Beam.tickets`: those of this level that no thread has claimed, those that none has
# finished, whether the beam has ended, and the work that it may still do. A level has a ticket for
# each node and one for each thread.
UNCLAIMED, UNFINISHED, ENDED, WORK_LEFT = range(4)
_NO_NODE = -1


@subroutine
def open_level(beam: Beam, until_work: int, threads: int) -> None:
    tickets = beam.status["nodes"] + threads
    # A lone thread always expands one node.
    atomics.swap(beam.tickets, WORK_LEFT, max(1, until_work - beam.status["work"]))
    atomics.swap(beam.tickets, UNFINISHED, tickets)
    atomics.swap(beam.tickets, UNCLAIMED, tickets)


@subroutine
def _busiest_node(beam: Beam) -> int:
    """Joining a node means replaying the way to it, which its last child is not worth."""
    busiest, most = _NO_NODE, 1
    for number in range(beam.status.nodes):
        waiting = beam.nodes[number].children - atomics.read(beam.claims, number)
        if waiting > most:
            busiest, most = number, waiting
    return busiest


@subroutine
def _close_level(beam: Beam, until_work: int, threads: int) -> None:
    status = beam.status
    for _ in range(status.nodes):
        take_next_node(beam)
        if status.is_finished or status.work >= until_work:
            atomics.swap(beam.tickets, ENDED, 1)
            return
    open_level(beam, until_work, threads)


@subroutine
def _claim(beam: Beam, patience: int) -> int:
    """How many tickets were left with this one, or 0 if none came up in so many looks."""
    for _ in range(patience):
        if atomics.read(beam.tickets, UNCLAIMED) > 0:
            left = atomics.add(beam.tickets, UNCLAIMED, -1)
            if left > 0:
                return left
        elif atomics.read(beam.tickets, ENDED):
            break
    return 0


@kernel
def advance(
    tables: Problem, memory: Worker, shared: Beam, until_work: int, threads: int, patience: int
) -> bool:
    """Search on for one slice, or until the beam has done `until_work` or is finished.

    False if this thread ran out of `patience` with the others. One kernel serves any number of
    threads because each that contains the search adds seconds to the compile.
    """
    problem, worker, beam = by_reference(tables), by_reference(memory), by_reference(shared)
    status, work = beam.status, 0
    while work < WORK_PER_SLICE:
        if threads == 1:
            ticket = status.cursor
            number = ticket if ticket >= status.expanded else _NO_NODE
        else:
            # Read before the claim, so that only nodes ahead of this one have been charged.
            is_spent = atomics.read(beam.tickets, WORK_LEFT) <= 0
            left = _claim(beam, patience)
            if left == 0:
                return False
            ticket = status.nodes + threads - left
            if ticket >= status.nodes:
                number = _busiest_node(beam)
            else:
                number = _NO_NODE if is_spent else ticket
        if number != _NO_NODE:
            done = expand(problem, worker, beam, number, number == ticket)
            work += done
            if threads > 1 and number == ticket:
                atomics.add(beam.tickets, WORK_LEFT, -done)
        if threads == 1:
            take_next_node(beam)
            if status.is_finished or status.work >= until_work:
                break
        elif atomics.add(beam.tickets, UNFINISHED, -1) == 1:
            _close_level(beam, until_work, threads)
    return True
