"""Restarts: whole new greedy solutions, which owe nothing to the incumbent."""

from stowline.selection.operators.completion import complete
from stowline.selection.state.context import Context


class Restarts:
    """Each in another style of loading, which matters most under lots and stops."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def iterate(self) -> None:
        context = self._context
        uses = complete(context, [], context.problem.demand, seed=context.draw_seed())
        context.incumbent.submit(uses)
