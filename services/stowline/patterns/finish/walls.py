"""Balancing a pattern by reordering and mirroring its walls.

A wall is a slice across the container that no placement leaves, so it moves with all that it
supports.
"""

import numpy as np

from stowline.geometry.cargo_space import CargoSpace
from stowline.geometry.instance import Instance
from stowline.geometry.placements import far_corners, from_the_floor_up, in_loading_order
from stowline.geometry.ticks import X, Y
from stowline.patterns.centring import Centred, centred
from stowline.protocols import Pattern
from stowline.protocols.messages import CORNER, COUNTS, LINE, Ints


def with_walls_reordered(instance: Instance, given: Centred, tries: int) -> Centred:
    """The best of many random arrangements of the walls, if it is better than the given one."""
    space = instance.spaces[given.pattern.offer]
    if not given.off_centre or not space.moves.mirror:
        return given
    rows, gaps = _from_the_nose(given.pattern.placements)
    low, high = rows[:, CORNER], far_corners(rows)
    begins_wall = gaps >= 0
    wall, firsts = begins_wall.cumsum() - 1, np.flatnonzero(begins_wall)
    if len(firsts) == 1:
        return given
    length, width, _ = space.inside
    starts = low[firsts, X]
    depths = np.maximum.reduceat(high[:, X], firsts) - starts
    weights = rows[:, COUNTS].prod(axis=1) * instance.lines["weight"][rows[:, LINE]]
    weights /= weights.sum()
    along = np.bincount(wall, weights * ((low + high)[:, X] / 2 - (starts + depths / 2)[wall]))
    across = np.bincount(wall, weights * ((low + high)[:, Y] - width) / 2)

    rng = np.random.default_rng(0)
    orders = rng.random((tries, len(firsts))).argsort(axis=1)
    flips = rng.choice((1, -1), (2, tries, len(firsts)))
    new_starts = np.empty_like(orders)
    np.put_along_axis(new_starts, orders, depths[orders].cumsum(axis=1) - depths[orders], axis=1)
    centres = (new_starts + depths / 2) @ np.bincount(wall, weights) + flips[X] @ along
    centres += np.clip(length / 2 - centres, 0, length - depths.sum())
    best = np.maximum(abs(centres / length - 0.5), abs(flips[Y] @ across / width)).argmin()

    flipped_x, flipped_y = flips[:, best, wall] < 0
    within = np.where(flipped_x, (starts + depths)[wall] - high[:, X], low[:, X] - starts[wall])
    low[:, X] = new_starts[best, wall] + within
    low[:, Y] = np.where(flipped_y, width - high[:, Y], low[:, Y])
    needs_order = instance.booking.rules.needs_support
    ordered = in_loading_order(rows) if needs_order else from_the_floor_up(rows)
    if ordered is None:
        return given
    rival = centred(instance, Pattern(offer=given.pattern.offer, table=ordered.ravel()))
    return rival if not rival.is_broken and rival.off_centre < given.off_centre else given


def end_for_end(instance: Instance, pattern: Pattern) -> Pattern | None:
    """The pattern mirrored along its length, if its rules allow that and it can then be loaded."""
    space, rows = instance.spaces[pattern.offer], pattern.placements.copy()
    rows[:, CORNER][:, X] = space.inside[X] - far_corners(rows)[:, X]
    return _reordered(space, pattern.offer, rows)


def closed_up(instance: Instance, pattern: Pattern) -> Pattern | None:
    """The pattern with each wall against the one before, if its rules allow that."""
    rows, gaps = _from_the_nose(pattern.placements)
    rows[:, CORNER][:, X] -= np.maximum(gaps, 0).cumsum()
    return _reordered(instance.spaces[pattern.offer], pattern.offer, rows)


def _reordered(space: CargoSpace, offer: int, rows: Ints) -> Pattern | None:
    ordered = in_loading_order(rows) if space.moves.mirror else None
    return None if ordered is None else Pattern(offer=offer, table=ordered.ravel())


def _from_the_nose(rows: Ints) -> tuple[Ints, Ints]:
    """The rows by their start, and the gap before each. It is negative within a wall."""
    rows = rows[np.argsort(rows[:, CORNER][:, X], kind="stable")]
    reached = np.maximum.accumulate(far_corners(rows)[:, X])
    return rows, rows[:, CORNER][:, X] - np.append(0, reached[:-1])
