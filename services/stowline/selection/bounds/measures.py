"""Measures by which no container can hold more than its capacity. The lower bound rests on them.

Each gives every line a size for one box, and every offer a capacity.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.records import Records
from stowline.protocols.messages import Floats
from stowline.selection.bounds.dual_feasible import rounded_volumes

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


def measures(instance: Instance, offers: list[int]) -> list[Measure]:
    """Volume comes first and weight second. Only `offers` get a capacity."""
    lines = instance.lines
    usable = np.zeros((len(instance.volumes), 3))
    usable[offers] = usable_sides(instance.orientations["sides"], instance.insides[offers])
    volumes = usable.prod(axis=1)
    total_weight = lines["quantity"] @ lines["weight"]
    payloads = np.minimum(instance.payloads, total_weight) + WEIGHT_TOLERANCE_KG
    return [
        Measure(lines["volume"], loose=volumes),
        Measure(lines["weight"], firm=payloads),
        *_dense_cargo(lines, volumes, payloads, offers),
        *_choosy_cargo(instance, offers, volumes),
        *_floor_area(instance, usable),
        *_boxes_of_one_line(instance, offers),
        *(Measure(s, firm=room) for s, room in rounded_volumes(instance, offers, usable)),
    ]


def headroom_measure(instance: Instance) -> Measure | None:
    """The volume of the pieces that need headroom, if that lowers a pile of them anywhere.

    It holds only under good practice, so it guides the search and stays out of the bound.
    """
    lines, is_heavy = instance.lines, instance.lines["headroom"] > 0
    if not is_heavy.any():
        return None
    sizes = instance.orientations["sides"][is_heavy[instance.orientations["line"]]]
    usable = usable_sides(sizes, instance.insides)
    lowered = np.maximum(0, instance.insides - (0, 0, lines["headroom"].max()))
    alone = (sizes[:, Z] * (sizes[:, Z] <= instance.insides[:, Z, None])).max(axis=1)
    heights = np.maximum(usable_sides(sizes, lowered)[:, Z], alone)
    if (heights == usable[:, Z]).all():
        return None
    return Measure(lines["volume"] * is_heavy, loose=usable[:, X] * usable[:, Y] * heights)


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


def usable_sides(sizes: Records, insides: Records) -> Floats:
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


def _choosy_cargo(instance: Instance, offers: list[int], volumes: Floats) -> Iterator[Measure]:
    """Cargo that only some offers take must find its room in those."""
    takes = instance.takes[offers]
    if takes.all():
        return
    classes = np.unique(takes[:, ~takes.all(axis=0)], axis=1).T
    for takers in classes[np.argsort(classes.sum(axis=1), kind="stable")][:_MOST_CLASSES]:
        capacities = np.zeros_like(volumes)
        capacities[offers] = volumes[offers] * takers
        yield Measure(instance.lines["volume"] * ~takes[~takers].any(axis=0), loose=capacities)


def _floor_area(instance: Instance, usable: Floats) -> Iterator[Measure]:
    """No two boxes that stand on the floor are over each other, nor two that bear nothing."""
    lines, orientations = instance.lines, instance.orientations
    # With part support, one box that bears nothing could hang over another.
    on_top = (lines["max_load"] == 0) & (instance.booking.rules.min_support in (0, 1))
    for alone in (
        lines["max_base_height"] == 0,
        on_top & (lines["clearance"] == 0) & (lines["weight"] > 0),
    ):
        if alone.any():
            areas = np.full(len(lines), np.inf)
            np.minimum.at(
                areas, orientations["line"], orientations["sides"][:, :2].prod(axis=1, dtype=float)
            )
            yield Measure(areas * alone, firm=usable[:, X] * usable[:, Y])


def _boxes_of_one_line(instance: Instance, offers: list[int]) -> Iterator[Measure]:
    """A container holds a whole number of a line's boxes, in the room that they can use."""
    lines = instance.lines
    shares = lines["quantity"] * np.maximum(
        lines["volume"] / instance.volumes.max(), lines["weight"] / (instance.payloads.max() + 1)
    )
    for line in np.argsort(-shares, kind="stable")[:_MOST_COUNTED_LINES]:
        if shares[line] < shares.sum() / 4:
            return
        sizes = instance.orientations["sides"][instance.orientations["line"] == line]
        most = usable_sides(sizes, instance.insides[offers]).prod(axis=1) / lines["volume"][line]
        if lines["weight"][line]:
            payloads = instance.payloads[offers] + WEIGHT_TOLERANCE_KG
            most = np.minimum(most, payloads / lines["weight"][line])
        capacities = np.zeros(len(instance.volumes))
        capacities[offers] = np.floor(most * (1 + 1e-12)) * instance.takes[offers, line]
        yield Measure((np.arange(len(lines)) == line).astype(float), firm=capacities)
