"""The parts of one booking's search, as an operator is handed them."""

import random
from collections.abc import Callable
from dataclasses import dataclass

from stowline.geometry.instance import Instance
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters import Parameters
from stowline.protocols import Patterns
from stowline.selection.bounds.lower_bound import LowerBound
from stowline.selection.bounds.measures import headroom_measure
from stowline.selection.bounds.mixes import MixSearch
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import Solution
from stowline.selection.state.budget import Budget
from stowline.selection.state.incumbent import Incumbent
from stowline.selection.state.ledger import Ledger
from stowline.selection.state.pattern_source import PatternSource


@dataclass(frozen=True)
class Context:
    """It holds no state of its own, and none of its parts can be replaced."""

    parameters: Parameters
    problem: Problem
    mixes: MixSearch
    bound: LowerBound
    incumbent: Incumbent
    budget: Budget
    patterns: PatternSource
    ledger: Ledger
    rng: random.Random

    @property
    def is_at_bound(self) -> bool:
        return self.bound.is_met_by(self.incumbent.best)

    def draw_seed(self) -> int:
        """Never 0, which is the loader's tuned style."""
        return self.rng.randrange(1, 2**31)


def new_context(
    instance: Instance,
    service: Patterns,
    budget: Budget,
    on_better: Callable[[Solution], None],
    parameters: Parameters,
) -> Context:
    problem = Problem(instance, parameters.tasks)
    mixes = MixSearch(instance, problem.costs, parameters.mixes)
    bound = LowerBound(problem, mixes, parameters.mixes)
    if instance.booking.search.loader == DEFAULT_LOADER and (lower := headroom_measure(instance)):
        mixes = mixes.narrowed(lower)
    incumbent = Incumbent(problem, on_better)
    return Context(
        parameters=parameters,
        problem=problem,
        mixes=mixes,
        bound=bound,
        incumbent=incumbent,
        budget=budget,
        patterns=PatternSource(service, problem, mixes, budget, incumbent, parameters.tasks),
        ledger=Ledger(budget, incumbent),
        rng=random.Random(instance.booking.search.seed),
    )
