"""Balancing a load by reordering and mirroring its walls.

A wall is a slice across the container that no placement leaves, so it moves with all that it
supports. Lots, stops and cargo near the door tie walls to their places.
"""

import numpy as np

from stowline.geometry.layout import far_corners, from_the_floor_up, in_loading_order
from stowline.geometry.manifest import Manifest
from stowline.geometry.ticks import X, Y
from stowline.patterns.centring import Centred, centred
from stowline.protocols import Pattern
from stowline.protocols.messages import CORNER, COUNTS, LINE

_TRIES = 200


def with_walls_reordered(manifest: Manifest, load: Centred) -> Centred:
    """The best of many random arrangements of the walls, if it is better than the load."""
    if not load.untidy or manifest.is_sequenced or manifest.is_zoned:
        return load
    rows = load.pattern.placements
    rows = rows[np.argsort(rows[:, CORNER][:, X], kind="stable")]
    low, high = rows[:, CORNER], far_corners(rows)
    begins_wall = np.append(True, low[1:, X] >= np.maximum.accumulate(high[:, X])[:-1])
    wall, firsts = begins_wall.cumsum() - 1, np.flatnonzero(begins_wall)
    if len(firsts) == 1:
        return load
    length, width, _ = manifest.insides[load.pattern.offer]
    starts = low[firsts, X]
    depths = np.maximum.reduceat(high[:, X], firsts) - starts
    weights = rows[:, COUNTS].prod(axis=1) * manifest.lines["weight"][rows[:, LINE]]
    weights /= weights.sum()
    along = np.bincount(wall, weights * ((low + high)[:, X] / 2 - (starts + depths / 2)[wall]))
    across = np.bincount(wall, weights * ((low + high)[:, Y] - width) / 2)

    dice = np.random.default_rng(0)
    orders = dice.random((_TRIES, len(firsts))).argsort(axis=1)
    flips = dice.choice((1, -1), (2, _TRIES, len(firsts)))
    new_starts = np.empty_like(orders)
    np.put_along_axis(new_starts, orders, depths[orders].cumsum(axis=1) - depths[orders], axis=1)
    centres = (new_starts + depths / 2) @ np.bincount(wall, weights) + flips[X] @ along
    centres += np.clip(length / 2 - centres, 0, length - depths.sum())
    best = np.maximum(abs(centres / length - 0.5), abs(flips[Y] @ across / width)).argmin()

    flipped_x, flipped_y = flips[:, best, wall] < 0
    within = np.where(flipped_x, (starts + depths)[wall] - high[:, X], low[:, X] - starts[wall])
    low[:, X] = new_starts[best, wall] + within
    low[:, Y] = np.where(flipped_y, width - high[:, Y], low[:, Y])
    needs_order = manifest.booking.rules.needs_support
    ordered = in_loading_order(rows) if needs_order else from_the_floor_up(rows)
    if ordered is None:
        return load
    rival = centred(manifest, Pattern(offer=load.pattern.offer, table=ordered.ravel()))
    return rival if not rival.is_broken and rival.untidy < load.untidy else load
