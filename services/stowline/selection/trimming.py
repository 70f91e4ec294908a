"""Taking out of a covering the boxes that it holds too many of."""

import numpy as np

from stowline.geometry.layout import far_corners
from stowline.geometry.manifest import NO_GROUP
from stowline.geometry.ticks import X, Y, Z
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints
from stowline.selection.completion import complete
from stowline.selection.shipment import Load, mix_in
from stowline.selection.splitting import split
from stowline.selection.workshop import Workshop


def without_excess(shop: Workshop, loads: list[Load], effort: float) -> list[Load]:
    """Lift boxes off the top where that is enough, and load the other containers again."""
    excess = -shop.left_by(loads, shop.demand)
    # Lifting a box moves the centre of gravity, and a group leaves whole or not at all.
    liftable = (shop.manifest.lines["group"] == NO_GROUP) & (not shop.manifest.is_balanced)
    pending, lifted = list(loads), []
    while pending:
        load = pending.pop()
        pattern = _lift(load.pattern, excess * liftable)
        if pattern is load.pattern:
            lifted.append(load)
            continue
        if load.copies > 1:
            pending.append(load._replace(copies=load.copies - 1))
        aboard = pattern.quantities(len(excess))
        excess -= load.aboard - aboard
        lifted += [Load(pattern, aboard)] if aboard.any() else []
    kept, freed, left = [], [], shop.demand
    for load in lifted:
        carried = load.aboard > 0
        copies = min(load.copies, int((left[carried] // load.aboard[carried]).min()))
        kept += [load._replace(copies=copies)] if copies else []
        freed.append(load._replace(copies=load.copies - copies))
        left = left - copies * load.aboard
    values = shop.packing_values(1.1)
    if left.any() and (mix := mix_in(freed)):
        kept += shop.fill_in_turn(shop.largest_first(mix), left, values, 4 * effort, 0)
    return complete(shop, kept, shop.left_by(kept, shop.demand), values)


def _lift(pattern: Pattern, excess: Ints) -> Pattern:
    """The pattern less some of the excess, taken only from grids with nothing over them."""
    rows, excess = pattern.placements, excess.copy()
    if not (excess[rows[:, LINE]] > 0).any():
        return pattern
    low, high = rows[:, CORNER], far_corners(rows)
    shares = (low[:, None] < high) & (high[:, None] > low)
    covers = shares[..., X] & shares[..., Y] & (low[:, None, Z] >= high[:, Z])
    present, pieces = np.ones(len(rows), np.bool_), list[list[int]]()
    for number in reversed(range(len(rows))):
        line, boxes = rows[number, LINE], int(rows[number, COUNTS].prod())
        taken = 0 if covers[present, number].any() else int(np.clip(excess[line], 0, boxes))
        excess[line] -= taken
        present[number] = taken < boxes
        grid = (
            rows[number, CORNER].tolist(),
            rows[number, BOX].tolist(),
            rows[number, COUNTS].tolist(),
        )
        pieces[:0] = [
            [line, *at, *grid[1], *counts] for at, counts in split(*grid, 0, boxes - taken)
        ]
    table = np.array(pieces, np.int64).reshape(-1, COLUMNS)
    unchanged = table[:, COUNTS].prod(axis=1).sum() == rows[:, COUNTS].prod(axis=1).sum()
    return pattern if unchanged else Pattern(offer=pattern.offer, table=table.ravel())
