"""Greedy completion: quickly finding containers for whatever a partial solution leaves."""

from itertools import product

import numpy as np

from stowline.geometry.lines import NO_GROUP
from stowline.geometry.lone_box import lone_placements
from stowline.protocols import Pattern
from stowline.protocols.messages import LINE, Floats, Ints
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
    """For cargo that no greedy pattern starts on: a part of it, which the rest cannot spoil."""
    problem, groups = context.problem, context.problem.instance.lines["group"]
    offers = [o for o, _ in problem.largest_first(problem.useful_containers(left, available))]
    for offer in offers:
        if (part := left * (problem.alone[offer] & (groups == NO_GROUP))).any():
            use = _ever_fewer(context, offer, part, values)
            copies = min(use.copies_within(left), available[problem.costs.allotments[offer]])
            return [use._replace(copies=copies)]
    for group, offer in product(np.unique(groups[left > 0]), offers):
        part = np.where(groups == group, left, 0) * problem.instance.takes[offer]
        if context.budget.deadline.cancelled():
            break
        if part.any() and (uses := context.patterns.fill_one(offer, part, values)):
            return uses
    return []


def _ever_fewer(context: Context, offer: int, boxes: Ints, values: Floats) -> PatternUse:
    """A pattern of some of the boxes, each of which keeps every rule alone."""
    instance = context.problem.instance
    boxes = np.minimum(boxes, instance.volumes[offer] // instance.lines["volume"] + 1).astype(int)
    while boxes.sum() > 1:
        if uses := context.patterns.fill_one(offer, boxes, values):
            return uses[0]
        if boxes.max() > 1:
            boxes = (boxes + 1) // 2
        else:
            boxes[np.argsort(-boxes * values, kind="stable")[boxes.sum() // 2 :]] = 0
    rows = lone_placements(instance, offer)
    pattern = Pattern(offer=offer, table=rows[rows[:, LINE] == boxes.argmax()][0])
    return PatternUse(pattern, boxes)
