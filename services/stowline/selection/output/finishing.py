"""Having the chosen patterns finished, and the time that is kept back for it."""

import numpy as np

from stowline.protocols import Method, Patterns, PatternTask, ProposeRequest
from stowline.protocols.messages import COUNTS, LINE
from stowline.selection.problem.box_types import BoxTypes
from stowline.selection.problem.solution import PatternUse, Solution, utilisation
from stowline.selection.state.context import Context

# What arranging may take: so much for a container, but no more than a share of the time limit.
_ARRANGE_S, _ARRANGE_SHARE = 0.05, 0.2
# What writing, surveying and verifying a plan take.
_CONTAINER_S, _PLACEMENT_S, _LINE_S = 3e-3, 6e-5, 1e-4


def reserve_s(types: BoxTypes, solution: Solution, limit_s: float) -> float:
    weighed = any(line.weight_kg for line in types.booking.cargo)
    arranging = _ARRANGE_S * (len(solution.uses) if weighed else 0.1)
    return min(arranging, _ARRANGE_SHARE * limit_s) + _output_s(types, solution)


def _output_s(types: BoxTypes, solution: Solution) -> float:
    # Boxes with a clearance are listed pile by pile.
    is_spaced = np.array([line.clearance_cm > 0 for line in types.booking.cargo])
    tables = (use.pattern.placements for use in solution.uses)
    placements = sum(
        int(np.where(is_spaced[rows[:, LINE]], rows[:, COUNTS][:, :2].prod(axis=1), 1).sum())
        for rows in tables
    )
    lines = sum(map(len, types.members))
    return _CONTAINER_S * len(solution.uses) + _PLACEMENT_S * placements + _LINE_S * lines


def finished(
    context: Context, patterns: Patterns, types: BoxTypes, solution: Solution
) -> list[PatternUse]:
    """The same cargo in the same containers, arranged for the crew, with the emptiest last."""
    alike: dict[tuple[int, bytes], PatternUse] = {}
    for use in solution.uses:
        key = (use.offer, use.aboard.tobytes())
        alike[key] = use._replace(copies=use.copies + (alike[key].copies if key in alike else 0))
    uses = sorted(alike.values(), key=lambda use: -utilisation(context.problem.instance, use))
    values, effort = context.problem.values, context.parameters.finishing.effort
    tasks = tuple(
        PatternTask(method=Method.FINISH, pattern=use.pattern, values=values, effort=effort)
        for use in uses
    )
    deadline = context.budget.deadline
    deadline = deadline.within(deadline.remaining_s() - _output_s(types, solution))
    response = patterns.propose(ProposeRequest(booking=types.booking, tasks=tasks), deadline)
    return [
        use._replace(pattern=proposal.patterns[0])
        for use, proposal in zip(uses, response.proposals, strict=True)
    ]
