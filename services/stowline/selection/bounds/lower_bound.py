"""The least that a plan which loads everything can cost."""

import math

from stowline.parameters.selection import Mixes
from stowline.selection.bounds.mixes import MixSearch
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import Solution


class LowerBound:
    """Starts at the cheapest mix with room for the cargo by every measure. A proof may raise it."""

    def __init__(self, problem: Problem, mixes: MixSearch, tuning: Mixes) -> None:
        costs = problem.costs
        cheapest = mixes.cheapest(problem.demand, costs.available, nodes=tuning.thorough_nodes)
        self.cheapest_mix: Mix | None = cheapest.mix
        # False where the available containers cannot hold everything. The bound is then 0.
        self.has_room = cheapest.bound < math.inf
        # Every cost is a multiple of this.
        unit = math.gcd(*costs.prices, *(cost for bill in costs.per_bill for cost in bill.values()))
        self._cost = int(-(-cheapest.bound // unit) * unit) if unit and self.has_room else 0

    @property
    def cost(self) -> int:
        return self._cost

    def raise_to(self, cost: int) -> None:
        self._cost = max(self._cost, cost)

    def is_met_by(self, solution: Solution) -> bool:
        return self.has_room and solution.full_cost <= self._cost
