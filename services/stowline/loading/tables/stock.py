"""Keeping the set of candidates true to the boxes that are left."""

from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.tables.bitsets import keep_only, stock_row
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State


@subroutine
def lower_stock(problem: Problem, state: State, line: int, boxes: int) -> None:
    state.left[line] = boxes
    stock, row = problem.stock[line], stock_row(boxes)
    if row < stock.rows:
        keep_only(state.alive, problem.in_stock, stock.first_row + row)


@subroutine
def is_in_stock(problem: Problem, state: State, block: Record) -> bool:
    """The exact test. The bitsets round large numbers of boxes up."""
    for i in range(block.first_need, block.end_need):
        if problem.needs[i].boxes > state.left[problem.needs[i].line]:
            return False
    return True
