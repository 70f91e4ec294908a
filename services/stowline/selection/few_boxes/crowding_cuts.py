"""Rows that let the integer program refute a crowded container without branching.

Boxes that fit still do when each side, as a share of the container's, goes through a dual feasible
function (Fekete and Schepers). The k-th rounds a share of just over 1/(k+1) up to 1/k.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from stowline.geometry.ticks import X, Y, Z
from stowline.protocols.messages import Floats, Ints
from stowline.selection.few_boxes.boxes import Boxes

# 0 leaves a side as it is.
_ROUNDINGS = np.array(list(product(range(6), repeat=3)))
_MOST_CUTS = 12


def crowding_cuts(boxes: Boxes, offer: int) -> Iterator[Floats]:
    """A share for each box, such that those in one container add up to no more than 1."""
    shares, inside = np.zeros((len(_ROUNDINGS), len(boxes))), boxes.instance.insides[offer]
    for box in range(len(boxes)):
        if len(sides := boxes.orientations[box][boxes.orientations_in(box, offer)]):
            rounded = [_rounded(sides[:, a], inside[a], _ROUNDINGS[:, [a]]) for a in (X, Y, Z)]
            shares[:, box] = np.prod(rounded, axis=0).min(axis=1)
    shares = np.unique(shares[shares.sum(axis=1) > 1 + 1e-9], axis=0)
    yield from shares[np.argsort(-shares.sum(axis=1), kind="stable")[:_MOST_CUTS]]


def _rounded(sides: Ints, inside: int, k: Ints) -> Floats:
    steps, rest = np.divmod((k + 1) * sides, inside)
    return np.where((k == 0) | (rest == 0), sides / inside, steps / np.maximum(k, 1))
