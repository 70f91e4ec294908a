"""The arrays that the compiled search reads and writes."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import LIMITS, MASS
from stowline.jit.records import Record, Records, record_type

# Work is counted in nanoseconds of a 2024 server core, roughly. Effort is in milliseconds.
WORK_PER_EFFORT = 1_000_000

SETTING = record_type(
    # The part of the container that is used.
    inside=(np.int32, 3),
    # No box is stacked above it, though a tall one may stand on the floor.
    ceiling=np.int32,
    payload=np.float64,
    lightest=np.float64,
    boxes=np.int64,
    smallest_space=(np.int32, 3),
    # Support.
    supported=np.bool_,
    min_support=np.float64,
    min_side_support=(np.float64, 2),
    overhang=(np.int32, 2),
    # Which rules are in use. `ruled` is set if any of the next eight is.
    ruled=np.bool_,
    sequenced=np.bool_,
    stacking=np.bool_,
    crushable=np.bool_,
    pressured=np.bool_,
    layered=np.bool_,
    separated=np.bool_,
    grouped=np.bool_,
    cleared=np.bool_,
    lighter_on_heavier=np.bool_,
    gaps_excuse_nothing=np.bool_,
    # Balance: kept as a rule, and sought as good practice.
    balanced=np.bool_,
    arranging=np.bool_,
    limits=LIMITS,
    # Style: the walls that blocks are laid against, and which distance from them counts most.
    from_near=(np.uint8, 3),
    from_far=(np.uint8, 3),
    pull=(np.float64, 3),
    group_share=np.float64,
    # Whether a block is tried in every corner of a space, and a beam's node in every space.
    every_corner=np.bool_,
    every_space=np.bool_,
    # Whether each lot or stop is loaded in its turn, with no later box going in before it.
    in_turns=np.bool_,
    # To turn a length into an index of `fits`, and of `usable`.
    fit_scale=(np.float64, 3),
    usable_scale=(np.float64, 3),
    # A block may touch at both ends of a space that is up to this many times its own length.
    snugness=np.float64,
)

# What one job knows of a line, beyond the manifest.
STOCK = record_type(
    boxes=np.int64,
    value=np.float64,
    # The value that the greedy choice sees.
    appeal=np.float64,
    turn=np.int32,
    # The style keeps it out of the nose up to here.
    earliest_x=np.int32,
    # The share of the cargo on hand that may rest on it.
    cover=np.float64,
    # Its rows of `in_stock`.
    first_row=np.int32,
    rows=np.int32,
)

# A block as the scan sees it.
CANDIDATE = record_type(
    appeal=np.float64,
    weight=np.float64,
    sides=(np.int32, 3),
    block=np.int32,
    # Of a grid.
    line=np.int32,
    earliest_x=np.int32,
    highest_base=np.int32,
    # About how high cargo can be built on it.
    headroom=np.int32,
)

GROUP = record_type(boxes=np.int64, volume=np.float64, weight=np.float64)


class Problem(NamedTuple):
    """One job, ready to search. Read only."""

    setting: Record
    lines: Records
    stances: Records
    stock: Records
    groups: Records
    clashes: Records
    blocks: Records
    needs: Records
    # By turn, and most appealing first. Bit i of each bitset stands for candidates[i].
    # After the last turn comes each single box once more, for a quick test of fit.
    candidates: Records
    # Each turn's first candidate, and the end of the last turn. Most searches have one turn.
    turn_starts: Records
    # [axis, length]: the candidates that may fit that length.
    fits: Records
    # [row]: the candidates that may be made with so many boxes of one line.
    in_stock: Records
    # [axis, length]: the most of that length that a row of boxes can fill.
    usable: Records


TALLY = record_type(
    spaces=np.int32,
    placed=np.int32,
    grids=np.int32,
    piles=np.int32,
    turn=np.int32,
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
    # What the load is worth if it ends with this block. 0 where it may not end here.
    worth=np.float64,
)

# One pile of boxes in a placed grid: the load on its top box, and the area that it rests on.
PILE = record_type(load=np.float64, footing=np.float64)


class Stow(NamedTuple):
    """A partly loaded container."""

    tally: Records
    spaces: Records
    placed: Records
    left: Records
    # The candidates whose boxes may still be there.
    alive: Records
    group_left: Records
    piles: Records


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
    # A load as single grids, and two integers for each.
    grids: Records
    marks: Records
    row_contacts: Records
    added_load: Records
