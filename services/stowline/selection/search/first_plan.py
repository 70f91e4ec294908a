"""The first plan, which is greedy and is made whatever the budget."""

from stowline.selection.operators.completion import complete
from stowline.selection.operators.most_loaded import MostLoaded
from stowline.selection.problem.costs import Mix
from stowline.selection.state.context import Context


def make_first_plan(context: Context, mix: Mix | None) -> None:
    """Fill the mix, which may be empty, and add containers for the rest.

    None says that no mix has room for all the cargo. Then it loads the most that can go.
    """
    problem, incumbent = context.problem, context.incumbent
    with context.ledger.iteration_of("first_plan"), context.budget.waived():
        if mix is not None:
            order, boxes = problem.largest_first(mix), problem.demand
            uses = context.patterns.fill(order, boxes, problem.values, 0.0, 0) if mix else []
            incumbent.submit(complete(context, uses, boxes))
        if incumbent.best.left.any():
            MostLoaded(context).load_greedily()
