"""Dual feasible functions: rounded volumes that show what large boxes waste.

If every row of boxes that fits a side still fits once all are rounded by some rule, then the
rounded boxes' volume fits the rounded container's. Each axis may have a rule of its own.
The method is that of Fekete and Schepers (2004).
"""

from collections.abc import Iterator

import numpy as np

from stowline.geometry.instance import Instance
from stowline.jit.records import Records
from stowline.protocols.messages import Floats

_UNITS_PER_AXIS, _MOST_KEPT = 3, 3
_MOST_ORIENTATIONS = 600
# A side that fits this many times loses too little to matter.
_SMALL = 25


def rounded_volumes(
    instance: Instance, offers: list[int], usable: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """The roundings that fill the containers most, as a size a line and a capacity an offer."""
    orientations, lines = instance.orientations, instance.lines
    if not offers or len(orientations) > _MOST_ORIENTATIONS:
        return
    bulk = (lines["quantity"] * lines["volume"])[orientations["line"]]
    sizes, rooms = np.ones((1, len(orientations))), np.ones((1, len(usable)))
    for axis in range(3):
        sides, lengths = _roundings(orientations["sides"][:, axis], bulk, usable[:, axis])
        sizes = (sizes[:, None] * sides).reshape(-1, len(orientations))
        rooms = (rooms[:, None] * lengths).reshape(-1, len(usable))
    firsts = np.searchsorted(orientations["line"], np.arange(len(lines)))
    fitting = np.asarray((orientations["sides"][:, None] <= usable[offers]).all(axis=2))
    sizes[:, ~fitting.any(axis=1)] = np.inf
    sizes = np.nan_to_num(np.minimum.reduceat(sizes, firsts, axis=1), posinf=0)
    # The first rounds nothing.
    needed = (sizes @ lines["quantity"])[:, None] / np.maximum(rooms[:, offers], 1e-9)
    gains = needed / np.maximum(needed[0], 1e-300)
    best = {*gains.argmax(axis=0).tolist(), int(gains.min(axis=1).argmax())}
    for number in sorted(best, key=lambda number: -gains[number].min())[:_MOST_KEPT]:
        if gains[number].max() > 1.001:
            yield sizes[number], rooms[number]


def _roundings(sides: Records, bulk: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """Rows of rounded sides and of rounded lengths, for the commonest sides as units."""
    units, numbers = np.unique(sides, return_inverse=True)
    units = units[np.argsort(-np.bincount(numbers, bulk * sides), kind="stable")]
    rows = [(sides.astype(float), lengths)]
    longest = lengths.max()
    # No two sides over a half fit in a row, and no three over a third.
    rows += [(sides // unit, lengths // unit) for unit in (longest // 2 + 1, longest // 3 + 1)]
    for unit in units[units * _SMALL > longest][:_UNITS_PER_AXIS].tolist():
        rows.append((sides // unit, lengths // unit))
        if 2 * unit <= longest:
            # A side that leaves no room for a unit takes the whole length; smaller ones are free.
            kept = np.where(sides > longest - unit, longest, sides * (sides >= unit))
            rows.append((kept, np.where(lengths > longest - unit, longest, lengths)))
    return np.array([row[0] for row in rows], float), np.array([row[1] for row in rows])
