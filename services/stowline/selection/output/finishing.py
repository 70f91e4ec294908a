"""Having the chosen patterns finished, and the time that is kept back for it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM, X
from stowline.model import Booking
from stowline.model.methods import DEFAULT_LOADER
from stowline.protocols import Deadline, Method, Patterns, PatternTask, Proposal, ProposeRequest
from stowline.protocols.messages import BOX, COUNTS, LINE, Ints
from stowline.selection.output.sharing import Exchange, exchanges_among
from stowline.selection.problem.box_types import BoxTypes
from stowline.selection.problem.solution import PatternUse, Solution, utilisation
from stowline.selection.state.context import Context

# What arranging may take: so much for a container, but no more than a share of the time limit.
_ARRANGE_S, _ARRANGE_SHARE = 0.05, 0.2
# The same for laying out under good practice.
_LAY_OUT_S, _LAY_OUT_SHARE = 0.4, 0.4
# The shares of that for finding exchanges, and for laying their cargo out.
_SHARING_SHARE, _AFRESH_SHARE = 0.15, 0.6
# What writing, surveying and verifying a plan take.
_CONTAINER_S, _PLACEMENT_S, _LINE_S = 5e-3, 7e-5, 1e-4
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
    instance = context.problem.instance
    uses = _emptiest_last(instance, solution.uses)
    deadline = context.budget.deadline
    deadline = deadline.within(deadline.remaining_s() - _output_s(types, solution))
    finisher = _Finisher(context, patterns, deadline, len(uses))
    if not _lays_out(types.booking):
        return [done.use for done in finisher.as_chosen(uses)]
    return _emptiest_last(instance, _laid_out(context, finisher, types, uses))


class _Finished(NamedTuple):
    use: PatternUse
    demerits: float
    draws_warning: bool


class _Finisher:
    def __init__(
        self, context: Context, patterns: Patterns, deadline: Deadline, containers: int
    ) -> None:
        self._patterns, self._deadline, self._containers = patterns, deadline, containers
        self._booking = context.problem.instance.booking
        effort = context.parameters.finishing.effort
        if _lays_out(self._booking):
            tuning, limit = context.parameters.layout, self._booking.search.effort
            if limit is None:
                # Short of time, many small tries do more than one that the clock cuts off.
                share = tuning.effort_per_s * deadline.remaining_s() / max(1, containers)
            else:
                share = tuning.share_of_booking * limit / max(tuning.few_containers, containers)
            effort = max(tuning.least_effort, min(tuning.effort, share))
        self._task = PatternTask(method=Method.FINISH, values=context.problem.values, effort=effort)

    @property
    def effort(self) -> float:
        """For one container."""
        return self._task.effort

    def time_for(self, share: float) -> Deadline:
        """For a part of the work that may have this share of the time that is left."""
        return self._deadline.within(share * self._deadline.remaining_s())

    def as_chosen(self, uses: list[PatternUse]) -> list[_Finished]:
        proposals = self._propose([replace(self._task, pattern=use.pattern) for use in uses], 1.0)
        return [
            _Finished(use._replace(pattern=each.patterns[0]), each.demerits, each.draws_warning)
            for use, each in zip(uses, proposals, strict=True)
        ]

    def afresh(self, offers: list[int], cargoes: list[Ints]) -> list[_Finished | None]:
        """None for cargo that did not all go in. Time is left to fall back on the chosen."""
        tasks = [
            replace(self._task, offers=(offer,), quantities=boxes)
            for offer, boxes in zip(offers, cargoes, strict=True)
        ]
        time_share = _AFRESH_SHARE * min(1.0, len(tasks) / max(1, self._containers))
        return [
            _Finished(PatternUse(each.patterns[0], boxes), each.demerits, each.draws_warning)
            if each.patterns and len(each.patterns[0].table)
            else None
            for boxes, each in zip(cargoes, self._propose(tasks, time_share), strict=True)
        ]

    def _propose(self, tasks: list[PatternTask], time_share: float) -> tuple[Proposal, ...]:
        if not tasks:
            return ()
        request = ProposeRequest(booking=self._booking, tasks=tuple(tasks))
        return self._patterns.propose(request, self.time_for(time_share)).proposals


def _laid_out(
    context: Context, finisher: _Finisher, types: BoxTypes, uses: list[PatternUse]
) -> list[PatternUse]:
    """Each exchange of cargo between containers stands if a crew would like it better."""
    problem, tuning = context.problem, context.parameters.sharing
    exchanges: list[Exchange] = []
    if not problem.instance.is_sequenced or finisher.effort >= tuning.least_effort_in_sequence:
        uses, exchanges = exchanges_among(
            problem, types, uses, tuning, finisher.time_for(_SHARING_SHARE)
        )
    places = [place for exchange in exchanges for place in exchange.places]
    cargoes = [boxes for exchange in exchanges for boxes in exchange.cargoes]
    fresh = finisher.afresh([uses[place].offer for place in places], cargoes)
    done = {place: each for place, each in zip(places, fresh, strict=True) if each}
    exchanges = [each for each in exchanges if all(place in done for place in each.places)]
    doubted = [each for each in exchanges if any(done[p].draws_warning for p in each.places)]
    settled = {place for each in exchanges if each not in doubted for place in each.places}
    others = [place for place in range(len(uses)) if place not in settled]
    chosen = dict(zip(others, finisher.as_chosen([uses[place] for place in others]), strict=True))
    for each in doubted:
        if sum(done[p].demerits - chosen[p].demerits for p in each.places) < each.gain:
            settled.update(each.places)
    return [(done if place in settled else chosen)[place].use for place in range(len(uses))]


def _lays_out(booking: Booking) -> bool:
    return booking.rules.follows_practice and booking.search.loader == DEFAULT_LOADER


def _emptiest_last(instance: Instance, uses: Iterable[PatternUse]) -> list[PatternUse]:
    """Containers that hold the same cargo are loaded alike."""
    alike: dict[tuple[int, bytes], PatternUse] = {}
    for use in uses:
        key = (use.offer, use.aboard.tobytes())
        alike[key] = use._replace(copies=use.copies + (alike[key].copies if key in alike else 0))
    return sorted(alike.values(), key=lambda use: -utilisation(instance, use))
