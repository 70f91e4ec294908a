"""The integer program of Wong, Chow and Sculli (2006), with ever more nodes until it has a proof.

It suits a booking of a few large boxes, where a proof is wanted.
"""

import math
from collections.abc import Iterator
from itertools import cycle, islice

from stowline.selection.few_boxes.boxes import Boxes
from stowline.selection.few_boxes.descents import Descents
from stowline.selection.few_boxes.proof import Prover
from stowline.selection.few_boxes.tree_search import NO_GRID, finds_solution
from stowline.selection.operators.operator import Operator
from stowline.selection.operators.regrouping import Regrouping
from stowline.selection.operators.ruin_recreate import RuinAndRecreate
from stowline.selection.state.context import Context

MOST_BOXES = 40
# Mixes that stay open are tried again with more nodes, so that a hard one holds up no other.
_NODE_LIMITS = tuple(500 * 8**round_ for round_ in range(6))
# Each round takes up this many more open mixes.
_OPEN_PER_ROUND = 4
# The operators go first, and for longer where the program is less likely to finish.
_EFFORT_PER_PAIR, _LEAST_EFFORT = 1.0, 30.0


def search(context: Context, greedy_cost: float) -> None:
    boxes, budget = Boxes(context.problem.instance), context.budget
    operators = cycle(list[Operator]([RuinAndRecreate(context), Regrouping(context)]))
    prover = Prover(context, boxes)
    _run(context, operators, _EFFORT_PER_PAIR * len(boxes) ** 2)
    for round_, nodes in enumerate(_NODE_LIMITS, 1):
        prover.raise_bound(nodes)
        if context.is_at_bound:
            return
        for mix in islice(prover.unrefuted(nodes), round_ * _OPEN_PER_ROUND):
            before = budget.spent
            if boxes.support:
                # The strict program knows only some of the ways to support a box.
                descents = Descents(boxes, mix, context.draw_seed(), context.parameters.tree_search)
                if not finds_solution(context, descents, NO_GRID, nodes // 2):
                    prover.solve(mix, nodes, is_strict=True)
            _run(context, operators, max(_LEAST_EFFORT, budget.spent - before) / 2)


def _run(context: Context, operators: Iterator[Operator], effort: float) -> None:
    """A cheaper plan leaves less to refute, and is what remains if time runs out."""
    budget, until = context.budget, context.budget.spent + effort
    while budget.spent < until and context.bound.cost < context.incumbent.best.full_cost < math.inf:
        budget.begin_iteration()
        next(operators).iterate()
