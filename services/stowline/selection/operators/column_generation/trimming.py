"""Taking out of a covering the boxes that it holds too many of."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.placements import far_corners
from stowline.geometry.splitting import split
from stowline.geometry.ticks import X, Y, Z
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints
from stowline.selection.operators.completion import complete
from stowline.selection.problem.solution import (
    PatternUse,
    left_by,
    mix_in,
)
from stowline.selection.state.context import Context


def without_excess(context: Context, uses: list[PatternUse], effort: float) -> list[PatternUse]:
    """Lift boxes off the top where that is enough, and fill the other containers again."""
    problem = context.problem
    kept, freed, left = [], [], problem.demand
    for use in lifted(problem.instance, uses, -left_by(uses, problem.demand)):
        copies = min(use.copies, use.copies_within(left))
        kept += [use._replace(copies=copies)] if copies else []
        freed.append(use._replace(copies=use.copies - copies))
        left = left - copies * use.aboard
    if left.any() and (mix := mix_in(freed)):
        kept += context.patterns.fill(problem.largest_first(mix), left, problem.values, effort, 0)
    return complete(context, kept, problem.demand)


def lifted(instance: Instance, uses: list[PatternUse], excess: Ints) -> list[PatternUse]:
    """The patterns less as much of the excess as their spaces allow to be lifted out."""
    pending, done = list(uses), []
    while pending:
        use = pending.pop()
        pattern = _lift(use.pattern, excess * instance.spaces[use.offer].moves.lift)
        if pattern is use.pattern:
            done.append(use)
            continue
        if use.copies > 1:
            pending.append(use._replace(copies=use.copies - 1))
        aboard = pattern.quantities(len(excess))
        excess = excess - (use.aboard - aboard)
        done += [PatternUse(pattern, aboard)] if aboard.any() else []
    return done


def _lift(pattern: Pattern, excess: Ints) -> Pattern:
    """The pattern less some of the excess, taken only from placements with nothing over them."""
    rows, excess = pattern.placements, excess.copy()
    if not (excess[rows[:, LINE]] > 0).any():
        return pattern
    low, high = rows[:, CORNER], far_corners(rows)
    shares = (low[:, None] < high) & (high[:, None] > low)
    covers = shares[..., X] & shares[..., Y] & (low[:, None, Z] >= high[:, Z])
    present, parts = np.ones(len(rows), np.bool_), list[list[int]]()
    for number in reversed(range(len(rows))):
        line, boxes = rows[number, LINE], int(rows[number, COUNTS].prod())
        taken = 0 if covers[present, number].any() else int(np.clip(excess[line], 0, boxes))
        excess[line] -= taken
        present[number] = taken < boxes
        whole = (
            rows[number, CORNER].tolist(),
            rows[number, BOX].tolist(),
            rows[number, COUNTS].tolist(),
        )
        parts[:0] = [
            [line, *at, *whole[1], *counts] for at, counts in split(*whole, 0, boxes - taken)
        ]
    table = np.array(parts, np.int64).reshape(-1, COLUMNS)
    unchanged = table[:, COUNTS].prod(axis=1).sum() == rows[:, COUNTS].prod(axis=1).sum()
    return pattern if unchanged else Pattern(offer=pattern.offer, table=table.ravel())
