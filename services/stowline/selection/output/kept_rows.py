"""Whether the kept rows of good practice may be why a plan is dearer."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.practice.safe_stacking import too_heavy_for
from stowline.geometry.ticks import NO_LIMIT, Z
from stowline.selection.bounds.measures import usable_sides
from stowline.selection.problem.solution import Solution
from stowline.selection.state.context import Context

# The heaviest lines stand for the rest.
_LINES_TRIED = 50


def practice_notes(context: Context, solution: Solution) -> list[str]:
    """A plan far above its bound would otherwise look like a poor search."""
    if solution.left.any() or solution.cost <= context.bound.cost:
        return []
    if not (stack := _forbidden_stack(context.problem.instance)):
        return []
    return [f"The lower bound does not count good practice, which {stack}."]


def _forbidden_stack(instance: Instance) -> str:
    """Words for a stack that would fit under a roof and that good practice forbids, if any."""
    lines, cargo, roofs = instance.lines, instance.booking.cargo, instance.insides[:, Z]
    if not instance.booking.rules.follows_practice:
        return ""
    owners, sizes = instance.orientations["line"], instance.orientations["sides"]
    lowest = np.full(len(lines), NO_LIMIT)
    np.minimum.at(lowest, owners, sizes[:, Z])
    heaviest = np.argsort(-lines["weight"], kind="stable")[:_LINES_TRIED]
    for upper in heaviest:
        too_light = too_heavy_for(lines[upper], lines) & (lowest + lowest[upper] <= roofs.max())
        if too_light.any():
            return (
                f"keeps heavy pieces off light ones, such as {cargo[upper].id} off "
                f"{cargo[too_light.argmax()].id}. Where a line can bear more, its max_load_kg "
                "may give a cheaper plan"
            )
    for upper in heaviest[lines["headroom"][heaviest] > 0]:
        below = np.maximum(0, roofs[:, None] - sizes[owners == upper, Z]).reshape(-1, 1)
        piles = usable_sides(sizes, below * (0, 0, 1))[:, Z]
        if ((piles > 0) & (below[:, 0] - piles < lines["headroom"][upper])).any():
            return f"keeps {cargo[upper].id} far enough under the roof for a forklift to lift it in"
    return ""
