"""The arrays that the beam search only reads: one job, ready to search."""

from typing import NamedTuple

import numpy as np

from stowline.geometry.balance import LIMITS
from stowline.geometry.free_spaces import SPAN
from stowline.geometry.practice.demerits import RATES
from stowline.geometry.practice.tables import YARDSTICK
from stowline.jit.records import Record, Records, record_type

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
    span=SPAN,
    # Whether blocks bridge gaps, and shift to find support.
    bridges=np.bool_,
    # The style keeps the floor clear for this far along each side wall.
    floor_inset=(np.int32, 2),
    # Which rules are in use. `has_rules` is set if any of `Preparation._rules_in_use` is.
    has_rules=np.bool_,
    sequenced=np.bool_,
    stacking=np.bool_,
    crushable=np.bool_,
    pressured=np.bool_,
    layered=np.bool_,
    separated=np.bool_,
    grouped=np.bool_,
    has_clearance=np.bool_,
    lighter_on_heavier=np.bool_,
    gaps_excuse_nothing=np.bool_,
    # Balance: kept as a rule, and sought as good practice.
    balanced=np.bool_,
    arranging=np.bool_,
    limits=LIMITS,
    # Whether it arranges for the crew, and what that reads: see the parameters `Crew`.
    for_crew=np.bool_,
    yardstick=YARDSTICK,
    rates=RATES,
    spares_floor=np.bool_,
    wall_exponent=np.float64,
    new_line_share=np.float64,
    stray_share=np.float64,
    open_side_share=np.float64,
    out_of_reach_share=np.float64,
    overload_share=np.float64,
    demerit_share=np.float64,
    unfinished=np.float64,
    # Style: the walls that blocks are laid against, and which distance from them counts most.
    from_near=(np.uint8, 3),
    from_far=(np.uint8, 3),
    pull=(np.float64, 3),
    group_share=np.float64,
    # Whether a block is tried in every corner of a space, and a beam's node in every space.
    every_corner=np.bool_,
    every_space=np.bool_,
    # Whether lines go in phase by phase, with no box going in before those of an earlier one.
    phased=np.bool_,
    # To convert a length into an index of `fits`, and of `usable`.
    fit_scale=(np.float64, 3),
    usable_scale=(np.float64, 3),
    # A block may touch at both ends of a space that is up to this many times its own length.
    snugness=np.float64,
    # Whether blocks are scored by the room that they waste, and not by their contact.
    by_waste=np.bool_,
    # The parameters of these names. Those of `Waste` are 0 in other searches.
    height_exponent=np.float64,
    top_exponent=np.float64,
    short_rest_loss=(np.float64, 3),
    short_rest=np.float64,
    boxes_exponent=np.float64,
    solid_exponent=np.int64,
    fit_exponent=np.int64,
    near=np.float64,
    least_contact=np.float64,
    imbalance_cost=np.float64,
    least_unbalanced_share=np.float64,
    open_group_share=np.float64,
    unordered_share=np.float64,
    root_fan=np.int64,
    # A greedy completion is given up after so much work.
    completion_work=np.int64,
)

# What one job knows of a line, beyond the instance.
STOCK = record_type(
    boxes=np.int64,
    value=np.float64,
    # The value that the greedy choice sees.
    greedy_value=np.float64,
    phase=np.int32,
    # The style keeps it out of the nose up to here.
    earliest_x=np.int32,
    # The share of the cargo on hand that may rest on it.
    stackable_share=np.float64,
    # Its rows of `in_stock`.
    first_row=np.int32,
    rows=np.int32,
)

# A block as the scan sees it.
CANDIDATE = record_type(
    greedy_value=np.float64,
    weight=np.float64,
    sides=(np.int32, 3),
    block=np.int32,
    # Of a simple block.
    line=np.int32,
    earliest_x=np.int32,
    max_base_height=np.int32,
    # About how high cargo can be built on it.
    stackable_height=np.int32,
)

GROUP = record_type(boxes=np.int64, volume=np.float64, weight=np.float64)


class Problem(NamedTuple):
    setting: Record
    lines: Records
    orientations: Records
    stock: Records
    groups: Records
    conflicts: Records
    blocks: Records
    needs: Records
    # By phase, and then by greedy value. Bit i of each bitset stands for candidates[i].
    # After the last phase comes each single box once more, for a quick test of fit.
    candidates: Records
    # Each phase's first candidate, and the end of the last phase. Most searches have one phase.
    phase_starts: Records
    # [axis, length]: the candidates that may fit that length.
    fits: Records
    # [row]: the candidates that may be made with so many boxes of one line.
    in_stock: Records
    # [axis, length]: the most of that length that a row of boxes can fill, or is likely to.
    usable: Records
