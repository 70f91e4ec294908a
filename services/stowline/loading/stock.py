"""Keeping the set of candidates in step with the boxes that are left."""

from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.bitsets import keep_only, stock_row
from stowline.loading.tables import Problem, Stow


@subroutine
def lower_stock(problem: Problem, stow: Stow, line: int, boxes: int) -> None:
    stow.left[line] = boxes
    stock, row = problem.stock[line], stock_row(boxes)
    if row < stock.rows:
        keep_only(stow.alive, problem.in_stock, stock.first_row + row)


@subroutine
def is_in_stock(problem: Problem, stow: Stow, block: Record) -> bool:
    """The exact test. The bitsets round large numbers of boxes up."""
    for i in range(block.first_need, block.end_need):
        if problem.needs[i].boxes > stow.left[problem.needs[i].line]:
            return False
    return True
