"""Containers of one line alone: its best layer, pinwheels and all, stacked as high as it may go."""

import numpy as np

from stowline.geometry.layout import in_loading_order
from stowline.geometry.manifest import NO_GROUP, Manifest
from stowline.geometry.pinwheel import best_layer
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.records import Record
from stowline.patterns.centring import centred
from stowline.patterns.steps import Steps
from stowline.protocols import Deadline, Pattern, PatternTask, Proposal
from stowline.protocols.messages import COLUMNS, COUNTS, Ints

_EFFORT_PER_LAYER = 1.0
# A line that cannot fill this share of a container will never travel alone.
_LEAST_FILL = 0.6


def one_type_patterns(manifest: Manifest, task: PatternTask, deadline: Deadline) -> Steps[Proposal]:
    yield from ()
    lines = manifest.lines
    free = (lines["group"] == NO_GROUP) & (lines["door_distance"] == NO_LIMIT)
    patterns, layers = [], 0
    for offer in task.offers:
        plenty = task.quantities * lines["volume"] >= _LEAST_FILL * manifest.volumes[offer]
        for line in np.flatnonzero(free & plenty & manifest.takes[offer]):
            if deadline.expired():
                break
            stances = manifest.stances[manifest.stances["line"] == line]
            sizes = {tuple(size) for size in stances["sides"].tolist()}
            # A line of fixed heading has plain grids, which the loader finds by itself.
            loads = [
                _stacked_layer(manifest, offer, stance)
                for stance in stances
                if stance["sides"][X] >= stance["sides"][Y]
                and tuple(stance["sides"][[Y, X, Z]]) in sizes
            ]
            layers += len(loads)
            most = task.quantities[line]
            if lines["weight"][line] * most > manifest.payloads[offer]:
                most = manifest.payloads[offer] // lines["weight"][line]
            rows = max((_at_most(rows, int(most)) for rows in loads), key=boxes_of, default=None)
            if rows is not None and len(rows) and (ordered := in_loading_order(rows)) is not None:
                judged = centred(manifest, Pattern(offer=offer, table=ordered.ravel()))
                if not judged.is_broken:
                    patterns.append(judged.pattern)
    return Proposal(patterns=tuple(patterns), effort=_EFFORT_PER_LAYER * layers)


def _stacked_layer(manifest: Manifest, offer: int, stance: Record) -> Ints:
    length, width, height = manifest.insides[offer].tolist()
    a, b, up = stance["sides"].tolist()
    nz = min(height // up, int(stance["tallest"]))
    layer = best_layer(length, width, a, b) if nz else []
    rows = [(stance["line"], x, y, 0, dx, dy, up, nx, ny, nz) for x, y, dx, dy, nx, ny in layer]
    return np.array(rows, np.int64).reshape(-1, COLUMNS)


def boxes_of(rows: Ints) -> int:
    return int(rows[:, COUNTS].prod(axis=1).sum())


def _at_most(rows: Ints, boxes: int) -> Ints:
    """Lower the grids in turn, and thin the last one, until no more than `boxes` are left."""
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
