"""The arrays that the beam search writes: a partial pattern, and working space."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import MASS
from stowline.geometry.practice.tables import Review
from stowline.jit.records import Record, Records, record_type

TOTALS = record_type(
    spaces=np.int32,
    placed=np.int32,
    placements=np.int32,
    piles=np.int32,
    phase=np.int32,
    boxes=np.int64,
    value=np.float64,
    volume=np.float64,
    weight=np.float64,
    fingerprint=np.int64,
    mass=MASS,
    # What the groups that are partly aboard still need.
    open_groups=np.int32,
    reserved_volume=np.float64,
    reserved_weight=np.float64,
)

PLACED = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    block=np.int32,
    line=np.int32,
    # A block against a far wall is mirrored, so that its solid corner is in the corner.
    mirrored=(np.uint8, 3),
    # Whether weight on it reaches a box with a load limit.
    bears=np.bool_,
    first_pile=np.int32,
    layers=np.int32,
    spare_pressure=np.float64,
    # The pattern's objective value if it ends with this block. 0 where it may not end here.
    objective=np.float64,
)

# One pile of boxes in a placed block: the load on its top box, and the area that it rests on.
PILE = record_type(load=np.float64, supported_area=np.float64)


class State(NamedTuple):
    """A partial pattern, with its free spaces and the boxes that are left."""

    totals: Records
    spaces: Records
    placed: Records
    left: Records
    # The candidates whose boxes may still be there.
    alive: Records
    group_left: Records
    piles: Records
    # While arranging for the crew: the placed blocks, with what each of their slices shuts off.
    review: Review


NOTES = record_type(
    work=np.int64,
    has_neighbours=np.bool_,
    neighbours=(np.int32, 6),
    # The placed block that last broke the sequence, which will likely break it again.
    last_blocker=np.int32,
)

# A rectangle of wall or cargo, `gap` beyond one face of a space.
NEIGHBOUR = record_type(gap=np.int32, low=(np.int32, 2), high=(np.int32, 2))
CHOICE = record_type(score=np.float64, placed=PLACED)


class Scratch(NamedTuple):
    """One thread's working space."""

    notes: Record
    # [face], where face is 2 * axis, plus 1 for the far side.
    neighbours: Records
    choices: Records
    # A pattern as simple blocks, and two integers for each.
    placements: Records
    marks: Records
    row_contacts: Records
    added_load: Records
    review: Review
