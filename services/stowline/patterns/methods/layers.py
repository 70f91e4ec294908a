"""Patterns of one line alone: pinwheel layers of up to three thicknesses, chosen by a knapsack,
along whichever axis holds most (G4BP, in Che, Huang, Lim and Zhu 2011, section 4.1).

Unlike layers do not hold each other up. So where cargo needs support, or has a limit on stacking,
one layer is repeated from the floor instead.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.pinwheel import Layers
from stowline.geometry.placements import from_the_floor_up
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.parameters import Parameters
from stowline.patterns.generate.one_type import boxes_of, one_type_patterns
from stowline.patterns.resumable import Resumable
from stowline.protocols import Deadline, Pattern, PatternTask, Proposal
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Ints

_EFFORT_PER_PATTERN, _EFFORT_PER_LAYER = 3.0, 3.0
# Thinner layers than this share of the container lose next to nothing when they are all alike.
_MOST_LAYERS = 60


def layered_patterns(
    instance: Instance, task: PatternTask, deadline: Deadline, parameters: Parameters
) -> Resumable[Proposal]:
    lines, orientations = instance.lines, instance.orientations
    is_free = np.ones(len(lines), np.bool_)
    is_free[orientations["line"][orientations["tallest"] < NO_LIMIT]] = False
    is_free &= not (instance.booking.rules.needs_support or instance.is_balanced)
    patterns, tried = [], 0
    for offer in task.offers:
        space, on_hand = instance.spaces[offer], instance.takes[offer] & (task.quantities > 1)
        for line in np.flatnonzero(is_free & space.moves.tile & on_hand):
            if deadline.expired():
                break
            sizes = {
                tuple(size) for size in orientations["sides"][orientations["line"] == line].tolist()
            }
            inside, tried = space.inside.tolist(), tried + 1
            rows = max((_stack(inside, sizes, axis) for axis in (Z, X, Y)), key=boxes_of)
            rows[:, LINE] = line
            if len(rows) and boxes_of(rows) * lines["weight"][line] <= space.payload:
                patterns.append(Pattern(offer=offer, table=from_the_floor_up(rows).ravel()))
    others = replace(task, quantities=task.quantities * ~is_free, effort=0.0)
    repeated = yield from one_type_patterns(instance, others, deadline, parameters)
    effort = repeated.effort + _EFFORT_PER_PATTERN * tried
    return Proposal(patterns=(*patterns, *repeated.patterns), effort=effort)


def _stack(inside: list[int], sizes: set[tuple[int, ...]], axis: int) -> Ints:
    """The most boxes in layers along one axis."""
    layers: dict[int, Ints] = {}
    for size in sorted(sizes):
        layer = _layer(inside, size, sizes, axis)
        if boxes_of(layer) > boxes_of(layers.get(size[axis], layer[:0])):
            layers[size[axis]] = layer
    if not layers:
        return np.zeros((0, COLUMNS), np.int64)
    # The thinnest layer takes up whatever the others leave.
    thinnest, *thicker = sorted(layers)
    boxes = [boxes_of(layers[thickness]) for thickness in (thinnest, *thicker)]
    ranges = [range(min(inside[axis] // thickness, _MOST_LAYERS) + 1) for thickness in thicker]
    choices = np.array([(0, *counts) for counts in product(*ranges)])
    choices[:, 0] = (inside[axis] - choices @ (thinnest, *thicker)) // thinnest
    choices = choices[choices[:, 0] >= 0]
    stacked, start = [], 0
    for thickness, count in zip(sorted(layers), choices[(choices @ boxes).argmax()], strict=True):
        rows = layers[thickness].copy()
        rows[:, CORNER.start + axis], rows[:, COUNTS.start + axis] = start, count
        stacked += [rows] if count else []
        start += thickness * count
    return np.concatenate(stacked)


def _layer(
    inside: list[int], size: tuple[int, ...], sizes: set[tuple[int, ...]], axis: int
) -> Ints:
    """One layer of boxes that stand so, or turned within the layer where that is allowed."""
    first, second = (other for other in (X, Y, Z) if other != axis)
    a, b, turned = size[first], size[second], list(size)
    turned[first], turned[second] = b, a
    floor, blocks = (inside[first], inside[second]), []
    if tuple(turned) in sizes:
        blocks = list(Layers(floor, (a, b), _EFFORT_PER_LAYER, Deadline()).blocks(*floor))
    blocks = blocks or [(0, 0, a, b, inside[first] // a, inside[second] // b)]
    rows = np.zeros((len(blocks), COLUMNS), np.int64)
    columns = [part.start + along for part in (CORNER, BOX, COUNTS) for along in (first, second)]
    rows[:, columns] = blocks
    rows[:, BOX.start + axis], rows[:, COUNTS.start + axis] = size[axis], size[axis] <= inside[axis]
    return rows[rows[:, COUNTS].all(axis=1)]
