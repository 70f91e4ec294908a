"""Sliding a whole load to its best place, and judging how well it then lies."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import MASS, balance_limits, weigh_up
from stowline.geometry.layout import cuboids_of
from stowline.geometry.manifest import Manifest
from stowline.geometry.ticks import X, Z
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE


class Centred(NamedTuple):
    pattern: Pattern
    # Whether it breaks a rule on the centre of gravity.
    is_broken: bool
    # By what share of the sides it misses good practice.
    untidy: float
    # Of the centre of its volume, as a share of the inside height.
    height: float


def centred(manifest: Manifest, pattern: Pattern) -> Centred:
    rows, booking = pattern.placements.copy(), manifest.booking
    lines, boxes = rows[:, LINE], rows[:, COUNTS].prod(axis=1)
    cuboids = cuboids_of(rows)
    broken, untidy, shift_x, shift_y = weigh_up(
        cuboids,
        boxes * manifest.lines["weight"][lines],
        manifest.least_x(pattern.offer, lines, rows[:, BOX][:, X]),
        balance_limits(booking.rules, booking.offers[pattern.offer]),
        np.zeros(1, MASS)[0],
    )
    rows[:, CORNER] += (shift_x, shift_y, 0)
    volumes = boxes * manifest.lines["volume"][lines]
    middles = (cuboids["low"][:, Z] + cuboids["high"][:, Z]) / 2
    height = volumes @ middles / volumes.sum() / manifest.insides[pattern.offer, Z]
    is_broken = manifest.is_balanced and broken > 0
    return Centred(Pattern(offer=pattern.offer, table=rows.ravel()), is_broken, untidy, height)
