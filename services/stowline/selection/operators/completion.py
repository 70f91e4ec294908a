"""Greedy completion: quickly finding containers for whatever a partial solution leaves."""

from itertools import product

import numpy as np

from stowline.protocols.messages import Floats, Ints
from stowline.selection.problem.solution import (
    PatternUse,
    left_by,
    mix_in,
)
from stowline.selection.state.context import Context


def complete(
    context: Context,
    uses: list[PatternUse],
    boxes: Ints,
    values: Floats | None = None,
    seed: int = 0,
) -> list[PatternUse]:
    """These patterns and more, until they hold the boxes or no container takes any of the rest."""
    problem, fill = context.problem, context.parameters.tasks.greedy_fill
    values = problem.values if values is None else values
    uses, left = list(uses), left_by(uses, boxes)
    while left.any():
        available = problem.costs.available_after(mix_in(uses))
        mix = context.mixes.cheapest(left, available, fill).mix
        if not (mix := mix or problem.useful_containers(left, available)):
            break
        more = context.patterns.fill(problem.largest_first(mix), left, values, 0.0, seed)
        if not (more := more or _any_one_pattern(context, left, available, values)):
            break
        uses += more
        left = left_by(more, left)
    return uses


def _any_one_pattern(
    context: Context, left: Ints, available: list[int], values: Floats
) -> list[PatternUse]:
    """For cargo that no greedy pattern starts on: each group alone, with ever more effort."""
    problem, budget, patterns = context.problem, context.budget, context.patterns
    groups, efforts = problem.instance.lines["group"], context.parameters.tasks.stubborn_efforts
    offers = problem.largest_first(problem.useful_containers(left, available))
    for (seed, effort), group in product(enumerate(efforts), np.unique(groups[left > 0])):
        part = np.where(groups == group, left, 0)
        for offer, _ in offers:
            takes_any = problem.instance.takes[offer, part > 0].any()
            if not takes_any or patterns.was_fruitless(offer, part, seed):
                continue
            if budget.is_waived and (
                budget.deadline.cancelled() or (effort and not budget.allows(effort))
            ):
                return []
            if uses := patterns.fill_one(offer, part, values, effort, seed):
                return uses
    return []
