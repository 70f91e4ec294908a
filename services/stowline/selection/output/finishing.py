"""Having the chosen patterns finished, and the time that is kept back for it."""

from collections.abc import Iterable

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM, X
from stowline.model import Booking
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters.patterns import Layout
from stowline.protocols import Deadline, Patterns
from stowline.protocols.messages import BOX, COUNTS, LINE
from stowline.selection.output.finisher import Finisher
from stowline.selection.output.laying_out import laid_out
from stowline.selection.problem.box_types import BoxTypes
from stowline.selection.problem.solution import PatternUse, Solution, utilisation
from stowline.selection.state.context import Context

# What arranging may take: so much for a container, but no more than a share of the time limit.
_ARRANGE_S, _ARRANGE_SHARE = 0.05, 0.2
# The same for laying out under good practice.
_LAY_OUT_S, _LAY_OUT_SHARE = 0.4, 0.4
# What writing, surveying and verifying a plan take.
_CONTAINER_S, _PLACEMENT_S, _LINE_S = 6e-3, 1e-4, 1e-4
# Under good practice, a block is listed in steps of about this depth.
_STEP_DEPTH = 70 * TICKS_PER_CM


def reserve_s(types: BoxTypes, solution: Solution, limit_s: float) -> float:
    if _lays_out(types.booking):
        laying_out = min(_LAY_OUT_S * len(solution.uses), _LAY_OUT_SHARE * limit_s)
        return laying_out + _output_s(types, solution)
    weighed = any(line.weight_kg for line in types.booking.cargo)
    arranging = _ARRANGE_S * (len(solution.uses) if weighed else 0.1)
    return min(arranging, _ARRANGE_SHARE * limit_s) + _output_s(types, solution)


def _output_s(types: BoxTypes, solution: Solution) -> float:
    is_spaced = np.array([line.clearance_cm > 0 for line in types.booking.cargo])
    placements = 0
    for use in solution.uses:
        rows = use.pattern.placements
        counts, steps = rows[:, COUNTS], np.ones(len(rows), np.int64)
        if types.booking.rules.follows_practice:
            steps = np.minimum(counts[:, X], 1 + counts[:, X] * rows[:, BOX][:, X] // _STEP_DEPTH)
        # Boxes with a clearance are listed pile by pile.
        placements += int(
            np.where(is_spaced[rows[:, LINE]], counts[:, :2].prod(axis=1), steps).sum()
        )
    lines = sum(map(len, types.members))
    return _CONTAINER_S * len(solution.uses) + _PLACEMENT_S * placements + _LINE_S * lines


def finished(
    context: Context, patterns: Patterns, types: BoxTypes, solution: Solution
) -> list[PatternUse]:
    """The same cargo and mix of containers, arranged for the crew, with the emptiest last."""
    problem = context.problem
    uses = _emptiest_last(problem.instance, solution.uses)
    deadline = context.budget.deadline
    deadline = deadline.within(deadline.remaining_s() - _output_s(types, solution))
    if not _lays_out(types.booking):
        finisher = Finisher(problem, patterns, deadline, context.parameters.finishing.effort)
        return [done.use for done in finisher.as_they_are(uses)]
    effort = _layout_effort(context.parameters.layout, types.booking, deadline, len(uses))
    finisher = Finisher(problem, patterns, deadline, effort)
    uses = laid_out(problem, types, uses, finisher, context.parameters.sharing)
    return _emptiest_last(problem.instance, uses)


def _layout_effort(tuning: Layout, booking: Booking, deadline: Deadline, containers: int) -> float:
    """For one container."""
    if booking.search.effort is None:
        # Short of time, many small tries do more than one that the clock cuts off.
        share = tuning.effort_per_s * deadline.remaining_s() / max(1, containers)
    else:
        share = tuning.share_of_booking * booking.search.effort
        share /= max(tuning.few_containers, containers)
    return max(tuning.least_effort, min(tuning.effort, share))


def _lays_out(booking: Booking) -> bool:
    return booking.rules.follows_practice and booking.search.loader == DEFAULT_LOADER


def _emptiest_last(instance: Instance, uses: Iterable[PatternUse]) -> list[PatternUse]:
    """Containers that hold the same cargo are loaded alike."""
    alike: dict[tuple[int, bytes], PatternUse] = {}
    for use in uses:
        key = (use.offer, use.aboard.tobytes())
        alike[key] = use._replace(copies=use.copies + (alike[key].copies if key in alike else 0))
    return sorted(alike.values(), key=lambda use: -utilisation(instance, use))
