"""The cheaper mixes that are worth an attempt, and how each begins from the incumbent."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stowline.geometry.placements import far_corners
from stowline.geometry.ticks import Z
from stowline.protocols import Pattern
from stowline.protocols.messages import COUNTS, LINE, Floats
from stowline.selection.ejection.attempt import Attempt
from stowline.selection.problem.costs import Mix
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import Solution
from stowline.selection.state.context import Context


@dataclass
class Target:
    cost: int
    # One for each container, largest first, and their volumes.
    patterns: list[Pattern]
    volumes: Floats
    # The bulk that has no place: at first an estimate, and then the least that its attempt had.
    out: float
    attempt: Attempt | None = None

    @property
    def spent(self) -> float:
        return self.attempt.spent if self.attempt else 0.0

    def has_room_of(self, other: "Target") -> bool:
        count = len(other.volumes)
        return len(self.volumes) >= count and bool((self.volumes[:count] >= other.volumes).all())


def cheaper_mixes(context: Context) -> Iterator[Mix]:
    """For each size of saving, the mix with the most room and that with the most floor."""
    problem, costs, best = context.problem, context.problem.costs, context.incumbent.best
    nodes = context.parameters.mixes.thorough_nodes
    found = context.mixes.under(problem.demand, costs.available, best.cost, nodes)
    floors = problem.instance.insides[:, :Z].prod(axis=1, dtype=float).tolist()

    def floor_then_saving(mix: Mix) -> tuple[float, int]:
        # Floors within about 1% count as equal.
        return round(math.log(sum(floors[offer] * n for offer, n in mix)), 2), -costs.of(mix)

    for containers in context.parameters.ejection.savings:
        most = best.cost * (1 - containers / best.containers)
        if mixes := [mix for _, mix in found if costs.of(mix) <= most]:
            yield mixes[0]
            yield max(mixes, key=floor_then_saving)


class Starts:
    """A solution's containers, with what each would lose in another offer."""

    def __init__(self, problem: Problem, solution: Solution, bulk: Floats) -> None:
        self._problem, insides = problem, problem.instance.insides
        patterns = [use.pattern for use in solution.uses for _ in range(use.copies)]
        whole, lost = np.zeros(len(patterns)), np.zeros((len(patterns), len(insides)))
        for number, pattern in enumerate(patterns):
            rows = pattern.placements
            bulks = bulk[rows[:, LINE]] * rows[:, COUNTS].prod(axis=1)
            whole[number] = bulks.sum()
            lost[number] = bulks @ (far_corners(rows)[:, None] > insides).any(axis=2)
        order = np.argsort(whole, kind="stable")
        # The emptiest first, and a last one with nothing in it.
        self._patterns = [*(patterns[number] for number in order), Pattern()]
        self._whole, self._lost = whole[order], np.vstack([lost[order], np.zeros(len(insides))])

    def target(self, mix: Mix) -> Target:
        """The emptiest containers are given up, and those that lose least go into smaller ones."""
        known, problem = len(self._whole), self._problem
        waiting = np.arange(known - sum(count for _, count in mix), known)
        out = self._whole[: max(0, waiting[0])].sum()
        waiting[waiting < 0] = known
        begun: list[Pattern] = []
        for offer, count in reversed(problem.largest_first(mix)):
            waiting = waiting[np.argsort(self._lost[waiting, offer], kind="stable")]
            begun[:0] = (
                Pattern(offer=offer, table=self._patterns[n].table) for n in waiting[:count]
            )
            out, waiting = out + self._lost[waiting[:count], offer].sum(), waiting[count:]
        volumes = problem.instance.volumes[[pattern.offer for pattern in begun]]
        return Target(problem.costs.of(mix), begun, volumes, float(out))
