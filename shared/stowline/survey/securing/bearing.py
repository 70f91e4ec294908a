"""How hard a piece may press on the lighter cargo that blocks it. The figures are our own."""

from typing import NamedTuple

import numpy as np

from stowline.model.practice import FORKLIFT_KG, LEAN_CM
from stowline.survey.securing.faces import WALL, Patches
from stowline.survey.securing.forces import DIRECTIONS, accelerations
from stowline.verify.grids import BATCH, TOLERANCE_CM, Floats, Ints, Mask, X, Y, Z
from stowline.verify.loaded_container import LoadedContainer

# Pieces of up to this weight are everyday pallets, which a wall of cartons holds.
EVERYDAY_KG = 1200.0
# Cartons bear about what a full-height stack of them puts on its lowest in a seaway. Cargo that is
# denser than the second figure bears more in proportion.
_CARTON_KN_M2, _CARTON_KG_M3 = 10.0, 200.0
# Any cargo bears this, however little of it is in the way.
_LEAST_KN = 1.5
# A neighbour of at least this share of a piece's weight is taken to be as strong as the piece.
_ALIKE_SHARE = 0.25
# An everyday pallet stands against a wall if this share of its face is covered.
_WALL_SHARE = 0.5
# Past this, an everyday pallet is fenced, and does not lean on what lies beyond.
_FILLED_CM = 120


class Bearing(NamedTuple):
    """For each patch. Both are infinite where it does not meet lighter cargo."""

    # The weight whose push the cargo before it bears.
    kg: Floats
    # How high that cargo reaches.
    top: Floats


def find_bearing(loaded: LoadedContainer, patches: Patches) -> Bearing:
    found = Bearing(*np.full((2, len(patches.gap)), np.inf))
    own = loaded.box_kg[patches.face % len(loaded.lines)]
    leans = (own > FORKLIFT_KG) & (patches.meets != WALL)
    leans &= _is_lighter(loaded.box_kg[patches.meets], own)
    leans &= (own > EVERYDAY_KG) | (patches.gap <= _FILLED_CM)
    leaning, rows = leans.nonzero()[0], max(1, BATCH // len(loaded.lines))
    for start in range(0, len(leaning), rows):
        some = leaning[start : start + rows]
        found.kg[some], found.top[some] = _bearing(loaded, patches, some)
    return found


def _is_lighter(neighbour_kg: Floats, piece_kg: Floats) -> Mask:
    return neighbour_kg <= np.maximum(FORKLIFT_KG, _ALIKE_SHARE * piece_kg)


def _bearing(loaded: LoadedContainer, patches: Patches, some: Ints) -> Bearing:
    """Rows are patches, and columns the placements that may cover them."""
    boxes = loaded.boxes
    way, piece = np.divmod(patches.face[some], len(loaded.lines))
    backs = np.array((-boxes.high[X], boxes.low[X], -boxes.high[Y], boxes.low[Y]))[way]
    beyond = backs - backs[np.arange(len(some)), patches.meets[some]][:, None]
    is_level = (beyond > -TOLERANCE_CM) & (beyond <= LEAN_CM + TOLERANCE_CM)
    low, high = patches.low[:, some, None], patches.high[:, some, None]
    sideways = np.array([Y, Y, X, X])[way]
    wide = np.minimum(high[0], boxes.high[sideways]) - np.maximum(low[0], boxes.low[sideways])
    tall = np.minimum(high[1], boxes.high[Z]) - np.maximum(low[1], boxes.low[Z])
    covers = is_level & (wide > TOLERANCE_CM) & (tall > TOLERANCE_CM)
    m2 = covers * wide * tall / 1e4
    density = 1e6 * loaded.box_kg / boxes.size.prod(axis=0)
    kn = m2 @ (_CARTON_KN_M2 * np.maximum(1, density / _CARTON_KG_M3))
    kn_per_kg = [accelerations(loaded.rules.journey, each).sliding_kn(1) for each in DIRECTIONS]
    kg, own = np.maximum(kn, _LEAST_KN) / np.array(kn_per_kg)[way], loaded.box_kg[piece]
    is_walled = m2.sum(axis=1) >= _WALL_SHARE * (high - low).prod(axis=0).ravel() / 1e4
    weight = patches.share[some] * own * boxes.cells[piece]
    kg = np.where(is_walled & (own <= EVERYDAY_KG), np.maximum(kg, weight), kg)
    kg[(covers & ~_is_lighter(loaded.box_kg, own[:, None])).any(axis=1)] = np.inf
    return Bearing(kg, (covers * boxes.high[Z]).max(axis=1))
