"""Column generation: price new patterns by the duals, dive, and then solve in whole numbers.

It suits many containers of few box types, where the same patterns come again and again.
"""

import numpy as np

from stowline.protocols import Method, PatternTask
from stowline.protocols.messages import Floats, Ints
from stowline.selection.operators.column_generation.covering import Covering, Relaxation
from stowline.selection.operators.column_generation.trimming import without_excess
from stowline.selection.operators.completion import complete
from stowline.selection.operators.one_type import start_from_one_type
from stowline.selection.problem.solution import (
    PatternUse,
    left_by,
    mix_in,
)
from stowline.selection.state.context import Context

# A relaxation that falls by less has stalled.
_IMPROVEMENT = 1e-5
# About what the integer program takes.
_INTEGER_EFFORT = 20.0


class ColumnGeneration:
    def __init__(self, context: Context) -> None:
        self._context, self._problem = context, context.problem
        self._tuning = context.parameters.column_generation
        self._covering = Covering(context.problem.costs, context.problem.demand)
        self._effort = context.parameters.tasks.least_effort
        start_from_one_type(context)

    def iterate(self) -> None:
        problem, tuning, patterns = self._problem, self._tuning, self._context.patterns
        # The incumbent may use only small containers, while the large are priced too.
        largest = problem.instance.volumes[problem.costs.useful].max()
        mean_box = np.average(problem.instance.lines["volume"], weights=problem.demand)
        self._effort = patterns.effort_per_pattern(tuning.share_of_effort, largest / mean_box)
        if root := self._generate(problem.demand, problem.costs.available, tuning.root_rounds):
            self._dive(root)
            self._solve_integer()

    def _relax(self) -> Relaxation | None:
        covering = self._covering
        for use in self._context.patterns.pool.since(len(covering.columns)):
            covering.add(use)
        relaxation = covering.relax()
        self._context.budget.spend(covering.take_effort())
        return relaxation

    def _generate(self, boxes: Ints, available: list[int], rounds: int) -> Relaxation | None:
        self._relax()
        self._covering.require(boxes, available)
        relaxation, stalls = self._relax(), 0
        for _ in range(rounds):
            if relaxation is None or stalls == self._tuning.most_stalls:
                break
            self._price(boxes, available, relaxation.prices)
            before, relaxation = relaxation.cost, self._relax()
            stalls = stalls + 1 if relaxation and relaxation.cost > before - _IMPROVEMENT else 0
        return relaxation

    def _price(self, boxes: Ints, available: list[int], prices: Floats) -> None:
        context, costs, tuning = self._context, self._problem.costs, self._tuning
        offers = [offer for offer in costs.useful if available[costs.allotments[offer]] > 0]
        if len(offers) > tuning.offers_priced:
            offers = context.rng.sample(offers, tuning.offers_priced)
        volumes = self._problem.instance.lines["volume"]
        mean_price = prices @ boxes / (volumes @ boxes) or 1.0
        task = PatternTask(
            method=Method.PRICED,
            offers=tuple(offers),
            quantities=boxes,
            values=prices + tuning.volume_bonus * volumes * mean_price,
            effort=self._effort,
            seed=context.draw_seed(),
        )
        context.patterns.propose([task], self._effort * len(offers))

    def _dive(self, relaxation: Relaxation | None) -> None:
        """Fix the patterns that the relaxation is surest of, and price again for the rest."""
        problem, left = self._problem, self._problem.demand
        fixed: list[PatternUse] = []
        for _ in range(self._tuning.most_dives):
            if relaxation is None or not (more := self._surest(relaxation, left)):
                break
            fixed += more
            left = left_by(more, left)
            if not left.any():
                break
            available = problem.costs.available_after(mix_in(fixed))
            relaxation = self._generate(left, available, self._tuning.dive_rounds)
        self._context.incumbent.submit(complete(self._context, fixed, problem.demand))

    def _surest(self, relaxation: Relaxation, left: Ints) -> list[PatternUse]:
        amounts, uses = relaxation.amounts, list[PatternUse]()
        for number in np.argsort(-amounts, kind="stable").tolist():
            use = self._covering.columns[number]
            if amounts[number] < (1 - 1e-6 if uses else 1e-6):
                break
            if copies := min(max(1, int(amounts[number] + 1e-6)), use.copies_within(left)):
                uses.append(use._replace(copies=copies))
                left = left - copies * use.aboard
        return uses

    def _solve_integer(self) -> None:
        context, problem, tuning = self._context, self._problem, self._tuning
        if (root := self._generate(problem.demand, problem.costs.available, 0)) is None:
            return
        to_beat = context.incumbent.best.cost
        hopeful = np.argsort(root.reduced_costs, kind="stable")[: tuning.integer_columns]
        hopeful = hopeful[root.reduced_costs[hopeful] < to_beat / self._covering.unit - root.cost]
        if not len(hopeful):
            return
        program = Covering(problem.costs, problem.demand)
        for number in hopeful.tolist():
            program.add(self._covering.columns[number])
        deadline = context.budget.claim(_INTEGER_EFFORT)
        most_effort = context.budget.remaining_in_all
        uses = program.solve_integer(to_beat, tuning.integer_nodes, deadline, most_effort)
        context.budget.spend(program.take_effort())
        if program.ran_out_of_effort:
            # A larger effort would have gone on, and might not have kept this answer.
            context.budget.run_out()
        if uses and problem.costs.of(mix_in(uses)) < to_beat:
            effort = tuning.reload_factor * self._effort
            context.incumbent.submit(without_excess(context, uses, effort))
