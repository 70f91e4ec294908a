"""Trying ever cheaper mixes with the tree search (Wong, Chow and Sculli 2006, steps 1 to 11)."""

import math
from functools import lru_cache, partial

from stowline.selection.few_boxes.boxes import Boxes
from stowline.selection.few_boxes.descents import EFFORT_PER_DESCENT, Descents
from stowline.selection.problem.costs import Mix
from stowline.selection.state.context import Context

# An increment of one tick, which suits any unit.
NO_GRID = 1


def search_cheaper_mixes(
    context: Context, increments: tuple[int, ...], below: float = math.inf
) -> None:
    """Boxes go on the points of a grid. Each round that finds nothing takes the next increment."""
    boxes, tuning = Boxes(context.problem.instance), context.parameters.tree_search
    mixes_under = lru_cache(maxsize=1)(partial(_hopeful_mixes, context))
    begun = dict[Mix, Descents]()

    def betters(increment: int, count: int) -> bool:
        mixes = mixes_under(min(context.incumbent.best.full_cost, below))
        others = mixes[tuning.roomiest_mixes : tuning.drawn_from]
        drawn = context.rng.sample(others, min(tuning.drawn_mixes, len(others)))
        for mix in mixes[: tuning.roomiest_mixes] + drawn:
            if mix not in begun:
                begun[mix] = Descents(boxes, mix, context.draw_seed(), tuning)
            if finds_solution(context, begun[mix], increment, count):
                return True
        return False

    round_ = 0
    while round_ < tuning.rounds and not context.is_at_bound:
        increment = increments[min(round_, len(increments) - 1)]
        round_ += not betters(
            increment, int(tuning.first_descents * tuning.descents_growth**round_)
        )


def _hopeful_mixes(context: Context, below: float) -> list[Mix]:
    """Carriers offer nearly the same containers, so of equally roomy mixes the cheapest leads."""
    problem, nodes = context.problem, context.parameters.mixes.thorough_nodes
    found = context.mixes.under(problem.demand, problem.costs.available, below, nodes)
    context.budget.spend(context.mixes.take_effort())
    found.sort(key=lambda each: (round(each[0], 2), problem.costs.of(each[1])))
    return [mix for _, mix in found]


def finds_solution(context: Context, descents: Descents, increment: int, count: int) -> bool:
    """Whether one of so many descents places every box. Its solution is submitted."""
    for _ in range(count):
        context.budget.claim(EFFORT_PER_DESCENT)
        uses, effort = descents.descend(increment)
        context.budget.spend(effort)
        if uses and context.incumbent.submit(uses):
            return True
    return False
