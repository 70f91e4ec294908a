"""Measures by which no container can hold more than its capacity. The lower bound rests on them.

Each gives every line a size for one box, and every offer a capacity.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG, Manifest
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Records
from stowline.protocols.messages import Floats
from stowline.selection.rounding import rounded_volumes

# Past these, rows of boxes reach nearly every length, or take too long to list.
_MOST_SIDES, _MOST_CELLS = 150, 200_000
_MOST_CLASSES, _MOST_COUNTED_LINES = 8, 12
_DENSITY_QUANTILES = np.array([0.02, 0.25, 0.5, 0.75])


class Measure(NamedTuple):
    sizes: Floats
    # A capacity is the lesser of two: one that loading falls short of, as it does of the volume,
    # and one that it can nearly reach, as it can the payload.
    loose: Floats | float = math.inf
    firm: Floats | float = math.inf


def measures(manifest: Manifest, offers: list[int]) -> list[Measure]:
    """Volume comes first and weight second. Only `offers` get a capacity."""
    lines = manifest.lines
    usable = np.zeros((len(manifest.volumes), 3))
    usable[offers] = _usable_sides(manifest.stances["sides"], manifest.insides[offers])
    volumes = usable.prod(axis=1)
    total_weight = lines["quantity"] @ lines["weight"]
    payloads = np.minimum(manifest.payloads, total_weight) + WEIGHT_TOLERANCE_KG
    return [
        Measure(lines["volume"], loose=volumes),
        Measure(lines["weight"], firm=payloads),
        *_dense_cargo(lines, volumes, payloads, offers),
        *_choosy_cargo(manifest, offers, volumes),
        *_floor_area(manifest, usable),
        *_boxes_of_one_line(manifest, offers),
        *(Measure(s, firm=room) for s, room in rounded_volumes(manifest, offers, usable)),
    ]


def _dense_cargo(
    lines: Records, volumes: Floats, payloads: Floats, offers: list[int]
) -> Iterator[Measure]:
    """Room to spare in one container is no use to weight that is too much for another.

    Count each box's weight only up to some density: a container holds no more of that than its
    payload, nor than its volume at that density.
    """
    densities = lines["weight"] / lines["volume"]
    limits = payloads[offers] / np.maximum(volumes[offers], 1.0)
    if len(offers) < 2 or densities.max() <= limits.min():
        return
    order = np.argsort(densities)
    shares = (lines["quantity"] * lines["volume"])[order].cumsum()
    typical = densities[order][np.searchsorted(shares, shares[-1] * _DENSITY_QUANTILES)]
    for density in np.unique(typical[(typical > limits.min()) & (typical < limits.max())]):
        sizes = np.minimum(lines["weight"], density * lines["volume"])
        yield Measure(sizes, loose=density * volumes, firm=payloads)


def _usable_sides(sizes: Records, insides: Records) -> Floats:
    """Boxes pushed to one corner end at a sum of their sides, so the rest of a side is lost."""
    usable = insides.astype(float)
    for axis in (X, Y, Z):
        sides = set(sizes[:, axis].tolist())
        if not sides or not len(insides):
            continue
        cell = math.gcd(*sides)
        cells = int(insides[:, axis].max()) // cell
        if len(sides) > _MOST_SIDES or cells > _MOST_CELLS:
            continue
        reached, mask = 1, (2 << cells) - 1
        for side in sides:
            stride = side // cell
            while stride <= cells:
                reached |= (reached << stride) & mask
                stride *= 2
        for row, length in enumerate(insides[:, axis].tolist()):
            usable[row, axis] = ((reached & (2 << length // cell) - 1).bit_length() - 1) * cell
    return usable


def _choosy_cargo(manifest: Manifest, offers: list[int], volumes: Floats) -> Iterator[Measure]:
    """Cargo that only some offers take must find its room in those."""
    takes = manifest.takes[offers]
    if takes.all():
        return
    classes = np.unique(takes[:, ~takes.all(axis=0)], axis=1).T
    for takers in classes[np.argsort(classes.sum(axis=1), kind="stable")][:_MOST_CLASSES]:
        capacities = np.zeros_like(volumes)
        capacities[offers] = volumes[offers] * takers
        yield Measure(manifest.lines["volume"] * ~takes[~takers].any(axis=0), loose=capacities)


def _floor_area(manifest: Manifest, usable: Floats) -> Iterator[Measure]:
    """No two boxes that stand on the floor are over each other, nor two that bear nothing."""
    lines, stances = manifest.lines, manifest.stances
    # With part support, one box that bears nothing could hang over another.
    on_top = (lines["max_load"] == 0) & (manifest.booking.rules.min_support in (0, 1))
    for alone in (
        lines["highest_base"] == 0,
        on_top & (lines["margin"] == 0) & (lines["weight"] > 0),
    ):
        if alone.any():
            areas = np.full(len(lines), np.inf)
            np.minimum.at(areas, stances["line"], stances["sides"][:, :2].prod(axis=1, dtype=float))
            yield Measure(areas * alone, firm=usable[:, X] * usable[:, Y])


def _boxes_of_one_line(manifest: Manifest, offers: list[int]) -> Iterator[Measure]:
    """A container holds a whole number of a line's boxes, in the room that they can use."""
    lines = manifest.lines
    loads = lines["quantity"] * np.maximum(
        lines["volume"] / manifest.volumes.max(), lines["weight"] / (manifest.payloads.max() + 1)
    )
    for line in np.argsort(-loads, kind="stable")[:_MOST_COUNTED_LINES]:
        if loads[line] < loads.sum() / 4:
            return
        sizes = manifest.stances["sides"][manifest.stances["line"] == line]
        most = _usable_sides(sizes, manifest.insides[offers]).prod(axis=1) / lines["volume"][line]
        if lines["weight"][line]:
            payloads = manifest.payloads[offers] + WEIGHT_TOLERANCE_KG
            most = np.minimum(most, payloads / lines["weight"][line])
        capacities = np.zeros(len(manifest.volumes))
        capacities[offers] = np.floor(most * (1 + 1e-12)) * manifest.takes[offers, line]
        yield Measure((np.arange(len(lines)) == line).astype(float), firm=capacities)
