"""The records that a review of a pattern reads and writes."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.practice.floor_load import SPAN
from stowline.geometry.practice.slices import most_slices
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model.practice import FORKLIFT_KG, LEAN_CM, REACH_CM, TALL_CM

LEAN, TALL, REACH = (int(length * TICKS_PER_CM) for length in (LEAN_CM, TALL_CM, REACH_CM))
NOWHERE = -1
_FORKLIFT_HEAVINESS = 8.0

# A block in its final place. The caller fills the fields up to its weight.
STOWED = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    box=(np.int32, 3),
    line=np.int32,
    depth_rank=np.int32,
    box_kg=np.float64,
    weight=np.float64,
    depth=np.int32,
    first_slice=np.int32,
    slices=np.int32,
    heap=np.int32,
    supported_area=np.float64,
)

SLICE = record_type(
    # A box whose face is no nearer the door than this is out of reach once the slice, and all
    # under it, are in. The same for a forklift, which can pass nothing.
    shuts_off=np.int32,
    shuts_off_lane=np.int32,
    # Where the cargo under it ends, towards the door.
    ledge_end=np.int32,
    # For each side: where its pile starts, how thick that is, and up to where something holds it.
    foot=(np.int32, 2),
    thickness=(np.int32, 2),
    held=(np.int32, 2),
)

MISSES = record_type(
    # In slices, and in sides of slices.
    reach=np.int64,
    tipping=np.int64,
    # Beyond one for each line.
    heaps=np.int64,
    # The share by which the heaviest metre passes the floor's limit.
    floor=np.float64,
    # The share of the weight that one half of the length has beyond the CTU Code's advice.
    lopsided=np.float64,
    # The upright faces that nothing holds, in cross-sections. High ones count more.
    open_faces=np.float64,
    # In square metres: the open sides of slender piles, also of those too low to count as tipping.
    slender=np.float64,
    # The same: the sides between two stops or lots, which stand open for part of the way.
    left_open=np.float64,
    # In square metres: the bases with nothing under them.
    overhang=np.float64,
    # In metres: how far beyond reach slices go in over long pieces, which the row `reach` allows.
    stretch=np.float64,
    # In metres: how far beyond reach blocks lie behind a later stop or an earlier lot.
    buried=np.float64,
    # In metres: the empty stretches between one part of the load and the next.
    breaks=np.float64,
    # Of the centre of gravity, as a share of the inside.
    height=np.float64,
    nose_gap=np.bool_,
    blocks=np.int64,
    slices=np.int64,
    # Along the length: a slice that is out of reach, and one that may tip.
    places=(np.int64, 2),
)

# The container as the review sees it.
YARDSTICK = record_type(
    inside=(np.int32, 3),
    # In kg on a metre: what the floor is rated for, and what this cargo may put on it.
    rated_floor=np.float64,
    floor_limit=np.float64,
    # Whether the cargo is dense enough to pass that limit at all.
    floor_binds=np.bool_,
)


class Review(NamedTuple):
    """The working space of a review, and its result."""

    stowed: Records
    slices: Records
    spans: Records
    misses: Record


def new_review(blocks: int, length: int) -> Review:
    slices = blocks * most_slices(length)
    return Review(
        np.empty(blocks, STOWED),
        np.empty(slices, SLICE),
        np.empty(slices, SPAN),
        np.zeros(1, MISSES)[0],
    )


@subroutine
def heaviness(block: Record) -> float:
    """An overhang or a stretch counts so many times, since it is worse for a forklift."""
    return _FORKLIFT_HEAVINESS if block.box_kg > FORKLIFT_KG else 1.0
