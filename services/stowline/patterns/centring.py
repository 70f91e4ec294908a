"""Sliding a whole pattern to its best place, and judging how well it then lies."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import MASS, weigh_up
from stowline.geometry.instance import Instance
from stowline.geometry.placements import cuboids_of
from stowline.geometry.ticks import X, Z
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE


class Centred(NamedTuple):
    pattern: Pattern
    # Whether it breaks a rule on the centre of gravity.
    is_broken: bool
    # By what share of the sides it misses good practice.
    off_centre: float
    # Of the centre of its volume, as a share of the inside height.
    height: float


def centred(instance: Instance, pattern: Pattern) -> Centred:
    """The pattern slides only as far as its space allows."""
    rows, space = pattern.placements.copy(), instance.spaces[pattern.offer]
    lines, boxes = rows[:, LINE], rows[:, COUNTS].prod(axis=1)
    cuboids = cuboids_of(rows)
    broken, off_centre, shift_x, shift_y = weigh_up(
        cuboids,
        boxes * instance.lines["weight"][lines],
        space.least_x(instance.lines[lines], rows[:, BOX][:, X]),
        space.limits,
        np.zeros(1, MASS)[0],
    )
    rows[:, CORNER] += (shift_x, shift_y, 0)
    volumes = boxes * instance.lines["volume"][lines]
    middles = (cuboids["low"][:, Z] + cuboids["high"][:, Z]) / 2
    height = volumes @ middles / volumes.sum() / space.inside[Z]
    is_broken = instance.is_balanced and broken > 0
    return Centred(Pattern(offer=pattern.offer, table=rows.ravel()), is_broken, off_centre, height)
