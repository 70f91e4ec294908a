"""The selection service's logic: from a rated booking to a verified plan."""

import time
from collections.abc import Callable
from dataclasses import replace

from stowline.geometry.instance import instance_of
from stowline.model import Booking, Plan, RatedBooking, Stats, Unloaded
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters import DEFAULTS, Parameters
from stowline.protocols import Deadline, Patterns, Progress, ProposeRequest
from stowline.selection.output.alternatives import alternatives, try_dearer_mixes
from stowline.selection.output.containers import ContainerBuilder
from stowline.selection.output.finishing import finished, finisher_for, reserve_effort, reserve_s
from stowline.selection.output.kept_rows import practice_notes
from stowline.selection.output.reasons import reasons_effort, reasons_left, weight_notes
from stowline.selection.problem.box_types import BoxTypes, box_types_of
from stowline.selection.problem.costs import as_money, bill_charges
from stowline.selection.problem.screening import screen
from stowline.selection.problem.solution import Solution
from stowline.selection.search.outcome import Outcome
from stowline.selection.selectors import run_selector, warm_up
from stowline.selection.state.budget import Budget
from stowline.selection.state.context import Context, new_context
from stowline.survey import survey_plan
from stowline.verify import ensure_valid


class Selector:
    def __init__(self, patterns: Patterns, parameters: Parameters = DEFAULTS) -> None:
        self._patterns, self._parameters = patterns, parameters

    def select(
        self,
        rated: RatedBooking,
        deadline: Deadline,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> Plan:
        self._get_ready(rated.booking, deadline)
        started, booking = time.monotonic(), rated.booking
        budget = Budget(booking.search.effort, deadline.within(booking.search.seconds))
        types, reasons = _travelling_types(booking)
        left = {line.id: line.quantity for line in booking.cargo}
        plan = Plan(stats=Stats(stopped_by="bound"))
        if types.members:
            plan = self._search(types, budget, on_progress)
            left = {name: boxes for name, boxes in left.items() if name in reasons}
        unloaded = [Unloaded(cargo_id=n, quantity=q, reason=reasons[n]) for n, q in left.items()]
        order = {line.id: number for number, line in enumerate(booking.cargo)}
        plan = replace(
            plan,
            booking_id=booking.id,
            revision=booking.revision,
            currency=booking.currency,
            cargo=booking.cargo,
            unloaded=tuple(sorted([*unloaded, *plan.unloaded], key=lambda u: order[u.cargo_id])),
            notes=(*booking.notes, *rated.notes, *weight_notes(booking), *plan.notes),
            crew_notes=(*booking.notes, *weight_notes(booking)),
            rates_version=rated.rates_version,
        )
        plan = survey_plan(booking, plan)
        ensure_valid(booking, plan)
        return replace(plan, stats=replace(plan.stats, elapsed_s=time.monotonic() - started))

    def _get_ready(self, booking: Booking, deadline: Deadline) -> None:
        """Have the booking's own methods compiled, here and in loading, before its clock starts."""
        warm_up(booking.search.selector)
        if booking.search.loader != DEFAULT_LOADER:
            self._patterns.propose(ProposeRequest(booking=booking), deadline)

    def _search(
        self, types: BoxTypes, budget: Budget, on_progress: Callable[[Progress], None] | None
    ) -> Plan:
        limit_s = budget.deadline.remaining_s()

        def on_better(solution: Solution) -> None:
            effort = reserve_effort(types.booking, solution, self._parameters.finishing)
            for_reasons = reasons_effort(context, solution)
            seconds = min(for_reasons / 500, limit_s / 10) + reserve_s(types, solution, limit_s)
            effort += min(for_reasons, (types.booking.search.effort or 0) / 3)
            budget.keep_back(seconds, effort)
            if on_progress:
                on_progress(
                    Progress(
                        total_cost=as_money(solution.cost),
                        lower_bound=as_money(context.bound.cost),
                        containers=solution.containers,
                        boxes_left=int(solution.left.sum()),
                    )
                )

        instance = instance_of(types.booking)
        context = new_context(instance, self._patterns, budget, on_better, self._parameters)
        outcome = run_selector(context)
        if outcome.stopped_by == "bound":
            try_dearer_mixes(context)
        return self._plan_of(context, types, outcome)

    def _plan_of(self, context: Context, types: BoxTypes, outcome: Outcome) -> Plan:
        solution, builder = outcome.solution, ContainerBuilder(types)
        others = alternatives(context, solution)
        finisher = finisher_for(context, self._patterns, types, solution)
        # The search's own patterns are tried, so that the layout cannot use up their time.
        reasons = reasons_left(context, finisher, solution)
        uses = finished(context, finisher, types, solution)
        containers = tuple(container for use in uses for container in builder.containers(use))
        return Plan(
            total_cost=as_money(solution.cost),
            lower_bound=as_money(context.bound.cost),
            containers=containers,
            unloaded=tuple(
                Unloaded(
                    cargo_id=line.id,
                    quantity=boxes,
                    reason=reasons[box_type],
                )
                for box_type in solution.left.nonzero()[0].tolist()
                for line in types.members[box_type]
                if (boxes := builder.left[line.id])
            ),
            charges=tuple(bill_charges(types.booking.offers[use.offer] for use in uses)),
            alternatives=others,
            notes=(*outcome.notes, *practice_notes(context, solution)),
            stats=Stats(
                effort=round(context.budget.spent, 3),
                stopped_by=outcome.stopped_by,
                operators=context.ledger.stats(),
            ),
        )


def _travelling_types(booking: Booking) -> tuple[BoxTypes, dict[str, str]]:
    """The box types that some container takes, and the reason for each line that none does."""
    types = box_types_of(booking, booking.cargo)
    stuck = screen(instance_of(types.booking))
    reasons = {
        line.id: reason for box_type, reason in stuck.items() for line in types.members[box_type]
    }
    if reasons:
        types = box_types_of(booking, (line for line in booking.cargo if line.id not in reasons))
    return types, reasons
