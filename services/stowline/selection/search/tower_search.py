"""Spacing a lower tier out under a wider one, by planning a booking of towers.

The beam puts a block only into a corner, so it never leaves the gaps that a wider upper tier needs.
A tower has those gaps inside its footprint. So the cargo is paired into towers, and a search of its
own loads those and the other boxes. Its patterns join the pool of the true booking.
"""

import numpy as np

from stowline.geometry.instance import Instance, instance_of
from stowline.geometry.ticks import TICKS_PER_CM, X, Y, Z
from stowline.protocols import Deadline
from stowline.protocols.messages import Ints
from stowline.selection.layouts.floors import FloorSearch
from stowline.selection.layouts.pairing import Pairing
from stowline.selection.layouts.towered import Towered
from stowline.selection.layouts.towers import Tower, TowerList, needs_spacing
from stowline.selection.operators.completion import complete
from stowline.selection.problem.solution import PatternUse, Solution
from stowline.selection.search.rounds import give_turns
from stowline.selection.search.scheduler import Scheduler
from stowline.selection.state.budget import Budget, OutOfBudgetError
from stowline.selection.state.context import Context, new_context

_EFFORT_PER_BOOKING, _EFFORT_PER_LINE = 2.0, 0.15

_Choice = tuple[tuple[Tower, int], ...]


class TowerSearch:
    name = "towers"

    def __init__(self, context: Context) -> None:
        self._context, self._tuning = context, context.parameters.towers
        self._lines = self._large_lines()
        # One for each height of container. It becomes a pairing once its towers are listed.
        self._insides = self._likely_insides() if len(self._lines) else []
        self._pairings: list[Pairing] = []
        self._trials: dict[_Choice, _Trial | None] = {}
        self._draws, self._rng = (
            0,
            np.random.default_rng(context.problem.instance.booking.search.seed),
        )

    @property
    def share(self) -> float:
        """The more of the cargo overhangs, the more likely is it that the towers decide."""
        tuning = self._tuning
        shares = [tuning.share * trial.overhanging**2 for trial in self._open_trials()]
        return max([tuning.share_to_look * bool(self._insides or self._may_draw), *shares])

    @property
    def _may_draw(self) -> bool:
        return bool(self._pairings) and self._draws < self._tuning.most_draws

    def search(self) -> None:
        """New pairings are drawn, and between them the one that has had least effort goes on."""
        while self.share and not self._context.is_at_bound:
            if self._insides:
                self._add_pairing()
            elif self._may_draw:
                self._draw(self._pairings[self._draws % len(self._pairings)], is_first=False)
                self._draws += 1
            if trials := self._open_trials():
                min(trials, key=lambda trial: trial.spent).go_on()

    def _open_trials(self) -> list["_Trial"]:
        return [trial for trial in self._trials.values() if trial and trial.may_pay]

    def _large_lines(self) -> Ints:
        """There are none where the beam needs no help."""
        instance, tuning = self._context.problem.instance, self._tuning
        every, lines = instance.orientations, instance.lines
        areas = every["sides"][:, X] * every["sides"][:, Y].astype(float)
        numbers = np.unique(every["line"][areas >= tuning.least_m2 * (100 * TICKS_PER_CM) ** 2])
        volumes = lines["quantity"] * lines["volume"]
        may_help = (
            2 <= len(numbers) <= tuning.most_lines
            and volumes[numbers].sum() >= tuning.least_volume_share * volumes.sum()
            and 0 < instance.booking.rules.min_support < 1
            and instance.spaces[0].moves.assemble
            and needs_spacing(instance, numbers)
        )
        return numbers if may_help else numbers[:0]

    def _likely_insides(self) -> list[Ints]:
        context, instance = self._context, self._context.problem.instance
        offers = sorted(context.problem.costs.useful, key=lambda offer: instance.volumes[offer])
        by_height = {inside[Z]: inside for inside in instance.insides[offers]}
        cheapest = [instance.insides[offer, Z] for offer, _ in context.bound.cheapest_mix or ()]
        heights = sorted(by_height, key=lambda height: (height not in cheapest, -height))
        return [by_height[height] for height in heights[: self._tuning.most_heights]]

    def _add_pairing(self) -> None:
        instance, budget = self._context.problem.instance, self._context.budget
        listing = TowerList(instance, self._lines, self._insides[0], self._tuning)
        budget.claim(2 * listing.effort + _EFFORT_PER_BOOKING)
        budget.spend(listing.effort)
        inside, towers = self._insides.pop(0), listing.towers()
        if any(tower.overhangs for tower in towers):
            self._pairings.append(Pairing(instance, towers, inside[Y]))
            self._draw(self._pairings[-1], is_first=True)

    def _draw(self, pairing: Pairing, is_first: bool) -> None:
        context, tuning, instance = self._context, self._tuning, self._context.problem.instance
        if not is_first:
            context.budget.claim(pairing.effort + _EFFORT_PER_BOOKING)
        context.budget.spend(pairing.effort)
        rng, towers = self._rng, pairing.towers
        factors = np.exp(rng.normal(0, 0 if is_first else tuning.noise * rng.random(), len(towers)))
        if instance.is_sequenced and (is_first or rng.random() < tuning.chance_of_one_stop):
            ranks = instance.sequence_ranks
            factors += [ranks[t.tiers[0].line] != ranks[t.tiers[-1].line] for t in towers]
        counts = pairing.counts(tuning.first_by_lanes if is_first else rng.random(), factors)
        # The beam can make the towers that do not overhang, and may have better uses for them.
        keeps_all = not is_first and rng.random() < tuning.chance_of_all
        choice = tuple(
            (towers[number], int(counts[number]))
            for number in np.flatnonzero(counts)
            if keeps_all or towers[number].overhangs
        )
        if choice not in self._trials:
            is_worth_it = _overhanging(instance, choice) >= tuning.least_volume_share
            self._trials[choice] = _Trial(context, choice) if is_worth_it else None


def _overhanging(instance: Instance, choice: _Choice) -> float:
    """The share of the cargo that is in towers which overhang."""
    volumes = instance.lines["volume"]
    volume = sum(
        count * tier.boxes * volumes[tier.line]
        for tower, count in choice
        for tier in tower.tiers * tower.overhangs
    )
    return float(volume / (instance.lines["quantity"] @ volumes))


class _DrawnBudget(Budget):
    """It counts a trial's own effort, by which its operators size their tasks."""

    def __init__(self, whole: Budget) -> None:
        super().__init__(None, whole.deadline)
        self._whole = whole
        self.refusal: OutOfBudgetError | None = None

    def spend(self, effort: float) -> None:
        super().spend(effort)
        self._whole.spend(effort)

    def claim(self, effort: float) -> Deadline:
        super().claim(effort)
        try:
            return self._whole.claim(effort)
        except OutOfBudgetError as reason:
            self.refusal = reason
            raise


class _Trial:
    """The search for one choice of towers."""

    def __init__(self, outer: Context, choice: _Choice) -> None:
        self._outer, self._towered = outer, Towered(outer.problem.instance, choice)
        self._budget, instance = _DrawnBudget(outer.budget), instance_of(self._towered.booking)
        outer.budget.spend(_EFFORT_PER_BOOKING + _EFFORT_PER_LINE * len(instance.lines))
        self.overhanging = _overhanging(outer.problem.instance, choice)
        service, self._is_over = outer.patterns.service, False
        self._inner = new_context(instance, service, self._budget, self._hand_up, outer.parameters)
        # The budget may end while a solution is being handed up.
        self._handed_up = self._inner.incumbent.best
        self._scheduler, self._floors = Scheduler(self._inner), FloorSearch(self._inner)

    @property
    def may_pay(self) -> bool:
        bound, to_beat = self._inner.bound, self._outer.incumbent.best.full_cost
        return bound.has_room and bound.cost < to_beat and not self._is_over

    @property
    def spent(self) -> float:
        return self._budget.spent

    def go_on(self) -> None:
        """For about as much effort again as it has had."""
        inner, budget = self._inner, self._budget
        effort, budget.refusal = max(inner.parameters.towers.first_effort, budget.spent) / 2, None
        budget.begin_iteration()
        if not inner.incumbent.best.uses:
            inner.incumbent.submit(complete(inner, [], inner.problem.demand))
        if inner.incumbent.best is not self._handed_up:
            self._hand_up(inner.incumbent.best)
        give_turns(inner, [self._floors], effort)
        with budget.portion(2 * effort):
            stopped_by = self._scheduler.run().stopped_by
        if budget.refusal:
            raise budget.refusal
        self._is_over = stopped_by == "bound" or (
            stopped_by == "exhausted" and not self._floors.share
        )

    def _hand_up(self, solution: Solution) -> None:
        """Its patterns go to the pool, since some may serve where the whole does not."""
        outer, uses = self._outer, list[PatternUse]()
        nothing = np.zeros_like(outer.problem.demand)
        for use in solution.uses:
            pattern = self._towered.expanded(use.pattern)
            if pattern and (true := outer.patterns.top_up(pattern, nothing, 0.0)):
                uses.append(true._replace(copies=use.copies))
        outer.incumbent.submit(uses)
        self._handed_up = solution
