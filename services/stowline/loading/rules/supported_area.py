"""The area on which each pile of the trial rests, for the rules that need it box by box."""

from stowline.geometry.contacts import Row, row_contacts
from stowline.geometry.cuboids import rests_on
from stowline.geometry.ticks import X, Y
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def _row(lines: Records, placed: Record, block: Record, axis: int) -> Row:
    return placed.low[axis], block.box[axis], block.counts[axis], lines[block.line].clearance


@subroutine
def list_contacts(
    problem: Problem, upper: Record, lower: Record, scratch: Scratch
) -> tuple[int, int]:
    """Fill `scratch.row_contacts` for x and y. Each pairing of the two is one contact."""
    a, b = problem.blocks[upper.block], problem.blocks[lower.block]
    lines, contacts = problem.lines, scratch.row_contacts
    along = row_contacts(_row(lines, upper, a, X), _row(lines, lower, b, X), contacts[X])
    across = row_contacts(_row(lines, upper, a, Y), _row(lines, lower, b, Y), contacts[Y])
    scratch.notes.work += 40 + 3 * along * across
    return along, across


@subroutine
def measure_supported_area(problem: Problem, state: State, scratch: Scratch) -> int:
    """Draft the trial's piles after those in use. Returns their number, or 0 if out of room."""
    totals = state.totals[0]
    trial = state.placed[totals.placed]
    counts = problem.blocks[trial.block].counts
    trial.first_pile = totals.piles
    piles = state.piles[totals.piles : totals.piles + counts[X] * counts[Y]]
    if len(piles) < counts[X] * counts[Y]:
        return 0
    for i in range(len(piles)):
        piles[i].load = piles[i].supported_area = 0.0
    for under in range(totals.placed):
        if rests_on(trial, state.placed[under]):
            along, across = list_contacts(problem, trial, state.placed[under], scratch)
            for i in range(along):
                for j in range(across):
                    x, y = scratch.row_contacts[X, i], scratch.row_contacts[Y, j]
                    piles[x.upper * counts[Y] + y.upper].supported_area += x.length * y.length
    return len(piles)
