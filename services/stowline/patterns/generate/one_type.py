"""Patterns of one line alone: its best layer, pinwheels and all, stacked as high as it may go."""

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.pinwheel import best_layer
from stowline.geometry.placements import in_loading_order
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Record
from stowline.parameters import Parameters
from stowline.patterns.centring import centred
from stowline.patterns.resumable import Resumable
from stowline.protocols import Deadline, Pattern, PatternTask, Proposal
from stowline.protocols.messages import COLUMNS, COUNTS, Ints

_EFFORT_PER_LAYER = 1.0


def one_type_patterns(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    yield from ()
    lines, least_fill = instance.lines, parameters.generation.least_fill_alone
    patterns, layers = [], 0
    for offer in task.offers:
        plenty = task.quantities * lines["volume"] >= least_fill * instance.volumes[offer]
        for line in np.flatnonzero(
            instance.spaces[offer].moves.tile & plenty & instance.takes[offer]
        ):
            if deadline.expired():
                break
            orientations = instance.orientations[instance.orientations["line"] == line]
            sizes = {tuple(size) for size in orientations["sides"].tolist()}
            # A line of fixed heading has only simple blocks, which the loader finds by itself.
            stacks = [
                _stacked_layer(instance, offer, orientation)
                for orientation in orientations
                if orientation["sides"][X] >= orientation["sides"][Y]
                and tuple(orientation["sides"][[Y, X, Z]]) in sizes
            ]
            layers += len(stacks)
            most = task.quantities[line]
            if lines["weight"][line] * most > instance.payloads[offer]:
                most = instance.payloads[offer] // lines["weight"][line]
            rows = max((_at_most(rows, int(most)) for rows in stacks), key=boxes_of, default=None)
            if rows is not None and len(rows) and (ordered := in_loading_order(rows)) is not None:
                judged = centred(instance, Pattern(offer=offer, table=ordered.ravel()))
                if not judged.is_broken:
                    patterns.append(judged.pattern)
    return Proposal(patterns=tuple(patterns), effort=_EFFORT_PER_LAYER * layers)


def _stacked_layer(instance: Instance, offer: int, orientation: Record) -> Ints:
    length, width, height = instance.spaces[offer].inside.tolist()
    a, b, up = orientation["sides"].tolist()
    headroom = int(instance.lines["headroom"][orientation["line"]])
    nz = min(max(int(up <= height), (height - headroom) // up), int(orientation["tallest"]))
    layer = best_layer(length, width, a, b) if nz else []
    rows = [
        (orientation["line"], x, y, 0, dx, dy, up, nx, ny, nz) for x, y, dx, dy, nx, ny in layer
    ]
    return np.array(rows, np.int64).reshape(-1, COLUMNS)


def boxes_of(rows: Ints) -> int:
    return int(rows[:, COUNTS].prod(axis=1).sum())


def _at_most(rows: Ints, boxes: int) -> Ints:
    """Lower the tallest block again and again, then thin them, until at most `boxes` are left."""
    rows = rows.copy()
    counts = rows[:, COUNTS]
    for axis in (Z, X, Y):
        least = int(axis != Y)
        while (excess := boxes_of(rows) - boxes) > 0 and counts[:, axis].max() > least:
            tallest = counts[:, axis].argmax()
            slab = counts[tallest].prod() // counts[tallest, axis]
            spread = max(1, excess // slab // len(rows))
            counts[tallest, axis] = max(least, counts[tallest, axis] - spread)
    return rows[counts.all(axis=1)]
