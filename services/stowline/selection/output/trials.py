"""Trying cargo that was left under fewer rules, to learn which of them bind."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lone_box import goes_alone
from stowline.model import Booking, Search
from stowline.parameters.patterns import Finishing
from stowline.protocols import Deadline, Method, PatternTask, Proposal, ProposeRequest
from stowline.protocols.messages import Bools, Ints
from stowline.selection.output.finisher import Finisher
from stowline.selection.output.relaxing import Lifted, conflicts_among, liftable_rules, relaxed
from stowline.selection.problem.solution import PatternUse, left_by, may_have_room, uses_of
from stowline.selection.state.pattern_source import sequential_task

_PAYLOADS = frozenset({"max_payload_kg", "road_payload_kg"})
# What it takes to relax a booking and to make its instance.
_EFFORT_PER_BOOKING, _EFFORT_PER_LINE = 0.3, 0.02


class UntriedError(Exception):
    """There is no time or effort left for a trial."""


class Trials:
    """Each method gives the conflicts that `conflicts_among` finds."""

    def __init__(self, finisher: Finisher, uses: list[PatternUse], tuning: Finishing) -> None:
        self._finisher, self._problem = finisher, finisher.problem
        self._effort, self._sure = tuning.trial_effort, tuning.sure_trials_effort
        self._instance = instance = finisher.problem.instance
        self._booking = replace(instance.booking, search=Search())
        self._left = left_by(uses, self._problem.demand)
        volumes = instance.lines["volume"]
        self._roomiest = sorted(uses, key=lambda u: u.aboard @ volumes - instance.volumes[u.offer])
        del self._roomiest[2:]
        self._goes_alone, self._gains = cache(self._try_alone), cache(self._try_more)
        self._needy = np.flatnonzero(self._problem.needs_counterweight & (self._left > 0)).tolist()
        self._rules = liftable_rules(self._booking)

    def against_one_box(self, line: int) -> list[list[str]]:
        """For a line that needs a counterweight. This is arithmetic, and is always done."""
        own = replace(self._booking, cargo=(self._booking.cargo[line],))
        ignored = {*_PAYLOADS, "practice", "imdg_class", "separate"}
        names = [name for name in liftable_rules(own) if name not in ignored]
        place = self._needy.index(line)
        return conflicts_among(names, lambda lifted: self._goes_alone(lifted)[place])

    def against_group(self, members: Ints) -> list[list[str]] | None:
        """None if the group goes into an empty container as it is."""
        own = replace(self._booking, cargo=tuple(self._booking.cargo[n] for n in members))
        loads = self._group_trial(own, members)
        if loads(frozenset()):
            return None
        # Screening has seen to these.
        ignored = {*_PAYLOADS, "imdg_class", "separate"}
        return conflicts_among([n for n in liftable_rules(own) if n not in ignored], loads)

    def against_more(self, line: int) -> list[list[str]]:
        """What keeps further boxes of the line out of the plan's roomiest containers."""
        # A pattern holds the clearance of its boxes, and means nothing without it.
        names = [name for name in self._rules if name != "clearance_cm"]
        fitting = [may_have_room(self._instance, use, by_weight=False) for use in self._roomiest]
        if not names or not any(each[line] for each in fitting):
            return []
        if not self._gains(frozenset(names))[line] or self._gains(frozenset())[line]:
            return []
        return conflicts_among(names, lambda lifted: self._gains(lifted)[line])

    def _try_alone(self, lifted: Lifted) -> Bools:
        booking, useful = self._booking, self._problem.costs.useful
        cargo = tuple(replace(booking.cargo[line], group="") for line in self._needy)
        offers = tuple(booking.offers[offer] for offer in useful)
        instance = Instance(relaxed(replace(booking, cargo=cargo, offers=offers), lifted))
        takes = self._instance.takes[np.ix_(useful, self._needy)]
        alone = np.array([goes_alone(instance, offer) for offer in range(len(offers))])
        return np.asarray((alone & takes).any(axis=0))

    def _group_trial(self, own: Booking, members: Ints) -> Callable[[Lifted], bool]:
        problem, boxes = self._problem, self._problem.demand[members]
        takers = [(o, 1) for o in problem.costs.useful if self._instance.takes[o, members[0]]]
        takers = problem.largest_first(tuple(takers))
        tasks = [
            sequential_task([taker], boxes, problem.values[members], self._effort, 0)
            for taker in dict.fromkeys((takers[0], takers[-1]))
        ]

        @cache
        def loads(lifted: Lifted) -> bool:
            return any(
                each.patterns for each in self._propose(own, lifted, tasks, may_be_sure=True)
            )

        return loads

    def _try_more(self, lifted: Lifted) -> Bools:
        """The lines of which more go in: beside the cargo as it lies, or with all of it afresh."""
        left, values = self._left * (self._problem.bundles == 0), self._problem.values
        measure = PatternTask(method=Method.FINISH, values=values, allowance=2 * self._effort)
        tasks = []
        for use in self._roomiest:
            boxes, first = use.aboard + left, values * np.where(use.aboard > 0, 100, 1)
            tasks.append(replace(measure, pattern=use.pattern))
            tasks.append(sequential_task([(use.offer, 1)], boxes, first, self._effort, 0))
        answers = self._propose(self._booking, lifted, tasks)
        gains = np.zeros(len(left), np.bool_)
        for use, measured, filled in zip(self._roomiest, answers[::2], answers[1::2], strict=True):
            gains[np.flatnonzero(measured.patterns[0].room > 0)] = True
            for fresh in uses_of(filled, len(left)):
                gains |= (fresh.aboard > use.aboard) & (fresh.aboard >= use.aboard).all()
        return gains

    def _propose(
        self, booking: Booking, lifted: Lifted, tasks: list[PatternTask], may_be_sure: bool = False
    ) -> tuple[Proposal, ...]:
        finisher, setting_up = self._finisher, _EFFORT_PER_LINE * len(booking.cargo)
        setting_up += _EFFORT_PER_BOOKING
        expected = setting_up + len(tasks) * (self._effort + 1)
        deadline = finisher.deadline
        if may_be_sure and expected <= self._sure:
            deadline = Deadline(cancelled=deadline.cancelled)
        elif finisher.effort_left < expected or deadline.remaining_s() < expected / 1000:
            raise UntriedError
        request = ProposeRequest(booking=relaxed(booking, lifted), tasks=tuple(tasks))
        proposals = finisher.patterns.propose(request, deadline).proposals
        effort = setting_up + sum(proposal.effort for proposal in proposals)
        finisher.budget.spend(effort)
        self._sure -= effort
        if deadline.expired():
            # A trial that was cut short proves nothing.
            raise UntriedError
        return proposals
