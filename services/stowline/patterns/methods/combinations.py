"""Patterns of 2, 3, 4 and more lines at a time, each line in proportion to its volume, so that a
good one can be repeated (C-GRASP, in Che, Huang, Lim and Zhu 2011, section 4.3)."""

import math
from dataclasses import dataclass, field

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP
from stowline.parameters import Parameters
from stowline.patterns.resumable import Resumable
from stowline.protocols import Deadline, LoadJob, Pattern, PatternTask, Proposal
from stowline.protocols.messages import Ints

# The paper's R.
_PATTERNS_PER_SIZE = 5
# The paper tries every number of lines, and has up to nine. Past this, numbers are drawn.
_MOST_SIZES = 10
_DRAWS = 20
_EFFORT_PER_JOB = 0.1


@dataclass
class _Series:
    """The patterns of one offer and number of lines. Each takes its boxes out of `left`."""

    offer: int
    size: int
    left: Ints
    seen: set[frozenset[int]] = field(default_factory=set)


def combination_patterns(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    rng, series = np.random.default_rng(task.seed), list[_Series]()
    for offer in task.offers:
        boxes = task.quantities * instance.takes[offer]
        sizes = rng.permutation(np.arange(2, np.count_nonzero(boxes) + 1))[:_MOST_SIZES]
        series += [_Series(offer, size, boxes.copy()) for size in sizes.tolist()]
    patterns: list[Pattern] = []
    for _ in range(_PATTERNS_PER_SIZE):
        drawn = [(each, lines) for each in series if (lines := _draw(instance, each, rng))]
        if not drawn or deadline.expired():
            break
        filled = yield [
            LoadJob(
                offer=each.offer,
                quantities=_one_containerful(instance, each, lines),
                values=task.values,
                effort=task.effort,
                seed=int(rng.integers(1, 2**31)),
            )
            for each, lines in drawn
        ]
        for (each, _), pattern in zip(drawn, filled, strict=True):
            each.left -= pattern.quantities(len(each.left))
        patterns += [pattern for pattern in filled if len(pattern.table)]
    return Proposal(patterns=tuple(patterns), effort=_EFFORT_PER_JOB * len(patterns))


def _draw(instance: Instance, series: _Series, rng: np.random.Generator) -> list[int]:
    """A new combination, with a chance in proportion to its volume. All the lines may repeat.

    Drawing one line by volume and the others evenly gives that chance, without listing them all.
    """
    lines = np.flatnonzero(series.left)
    if len(lines) < series.size:
        return []
    volumes = (series.left * instance.lines["volume"])[lines]
    for _ in range(_DRAWS):
        first = rng.choice(lines, p=volumes / volumes.sum())
        others = rng.permutation(lines[lines != first])[: series.size - 1]
        combination = frozenset([int(first), *others.tolist()])
        if combination not in series.seen or len(lines) == series.size:
            series.seen.add(combination)
            return sorted(combination)
        if len(series.seen) == math.comb(len(lines), series.size):
            break
    return []


def _one_containerful(instance: Instance, series: _Series, lines: list[int]) -> Ints:
    left, groups = series.left, instance.lines["group"]
    share = instance.volumes[series.offer] / (left[lines] @ instance.lines["volume"][lines])
    boxes = np.zeros_like(left)
    boxes[lines] = np.clip(share * left[lines], 1, left[lines])
    return np.where(np.isin(groups, groups[lines]) & (groups != NO_GROUP), left, boxes)
