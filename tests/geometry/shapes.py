"""Records that a step can read in plain Python, and cuboids as sets of unit cells."""

from itertools import product

import numpy as np

from stowline.geometry.placements import CUBOID


def records(count, record_type):
    return np.zeros(count, np.dtype((np.record, record_type)))


def cuboids(*corners):
    """From pairs of a low and a high corner."""
    made = records(len(corners), CUBOID)
    for cuboid, (low, high) in zip(made, corners, strict=True):
        cuboid.low, cuboid.high = low, high
    return made


def cells(low, high):
    return set(product(*map(range, low, high)))


def random_solids(rng, inside, count):
    """The corners of up to `count` cuboids that share no cell."""
    solids, taken = [], set()
    for _ in range(count):
        spans = [sorted(rng.sample(range(side + 1), 2)) for side in inside]
        low, high = zip(*spans, strict=True)
        if taken.isdisjoint(cells(low, high)):
            solids.append((low, high))
            taken |= cells(low, high)
    return solids
