"""The free spaces of a partly loaded container: maximal cuboids, which may overlap.

Where boxes need support, a space stands wholly on the floor or on level tops, and has a margin
around it into which a block may hang over. A bridged space alone has gaps between its tops.
Functions take the spaces in use as a count, and return the new count. A space that the array
cannot hold is lost, which wastes room but is safe.
"""

import numpy as np

from stowline.geometry.cuboids import shared_length
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type

SPACE = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    margin_low=(np.int32, 2),
    margin_high=(np.int32, 2),
    is_bridged=np.int32,
    # The search's own note of when to fill it. A changed space is UNRANKED.
    rank=np.float64,
)
UNRANKED = -1.0
# Nothing fits it, but it may yet join a level neighbour. Its parts stay dormant.
DORMANT = np.inf

# How far boxes may reach past what holds them up. All zeros stand for full support.
SPAN = record_type(
    overhang=(np.int32, 2),
    # A gap is bridged if a square box of this `side` has at most `bare_area` over it. Bridges need
    # an overhang too, or their spaces are not cleared of what stands in the gap.
    widest_gap=np.int32,
    side=np.int32,
    bare_area=np.float64,
)


@subroutine
def _contains(outer: Record, inner: Record) -> bool:
    # One test of the signs is much faster than six branches that cannot be predicted.
    # A bridged space does not stand in for a whole one, whose corners are sure of their support.
    signs = inner.is_bridged - outer.is_bridged
    for axis in range(3):
        signs |= (inner.low[axis] - outer.low[axis]) | (outer.high[axis] - inner.high[axis])
    return bool(signs >= 0)


@subroutine
def _depth_into(space: Record, solid: Record) -> int:
    """Positive where the solid enters the space or its margin, and 0 where it only touches."""
    depth = min(solid.high[Z] - space.low[Z], space.high[Z] - solid.low[Z])
    for axis in range(2):
        depth = min(depth, solid.high[axis] - space.margin_low[axis])
        depth = min(depth, space.margin_high[axis] - solid.low[axis])
    return int(depth)


@subroutine
def _is_contained(spaces: Records, first: int, last: int, space: Record) -> bool:
    for i in range(first, last):  # noqa: SIM110 (numba compiles no generators here)
        if _contains(spaces[i], space):
            return True
    return False


@subroutine
def _remove_contained(spaces: Records, first: int, count: int, outer: Record) -> int:
    """Remove the spaces from `first` on that `outer` contains."""
    i = first
    while i < count:
        if _contains(outer, spaces[i]):
            count -= 1
            spaces[i] = spaces[count]
        else:
            i += 1
    return count


@subroutine
def _adopt_last(spaces: Records, first: int, count: int) -> int:
    """Add the space drafted in the array's last slot, keeping those from `first` on maximal."""
    draft = spaces[len(spaces) - 1]
    if count >= len(spaces) - 1 or _is_contained(spaces, first, count, draft):
        return count
    count = _remove_contained(spaces, first, count, draft)
    if draft.rank != DORMANT:
        draft.rank = UNRANKED
    spaces[count] = draft
    return count + 1


@subroutine
def _cut_beside(draft: Record, solid: Record, axis: int, beyond: bool) -> None:
    if beyond:
        draft.low[axis] = max(draft.low[axis], solid.high[axis])
        if axis != Z:
            draft.margin_low[axis] = solid.high[axis]
    else:
        draft.high[axis] = min(draft.high[axis], solid.low[axis])
        if axis != Z:
            draft.margin_high[axis] = solid.low[axis]


@subroutine
def _swap(spaces: Records, i: int, j: int) -> None:
    spaces[len(spaces) - 1] = spaces[i]
    spaces[i] = spaces[j]
    spaces[j] = spaces[len(spaces) - 1]


@subroutine
def _sort_around(spaces: Records, count: int, solid: Record) -> tuple[int, int]:
    """Order the spaces: apart from the solid, touching it, entered by it. Returns the two cuts."""
    touching = entered = count
    for i in range(count - 1, -1, -1):
        depth = _depth_into(spaces[i], solid)
        if depth >= 0:
            touching -= 1
            _swap(spaces, i, touching)
            if depth > 0:
                entered -= 1
                _swap(spaces, touching, entered)
    return touching, entered


@subroutine
def carve(spaces: Records, count: int, solid: Record, smallest: Records, floating: bool) -> int:
    """Replace each space that `solid` enters by its parts beside, under and over it.

    Parts over it are made only where boxes may float. Parts under `smallest` are dropped.
    """
    draft = spaces[len(spaces) - 1]
    # Every part touches the solid, so only a space that does too can contain one.
    touching, entered = _sort_around(spaces, count, solid)
    end = count
    for axis in range(3):
        for beyond in range(2 if floating or axis != Z else 1):
            # Without margins, parts on different sides of the solid never contain each other.
            first_rival = end if floating else count
            for cut in range(entered, count):
                space = spaces[cut]
                if beyond:
                    length = space.high[axis] - max(space.low[axis], solid.high[axis])
                else:
                    length = min(space.high[axis], solid.low[axis]) - space.low[axis]
                if length >= smallest[axis]:
                    spaces[len(spaces) - 1] = space
                    _cut_beside(draft, solid, axis, beyond == 1)
                    if not _is_contained(spaces, touching, entered, draft):
                        end = _adopt_last(spaces, first_rival, end)
    for part in range(count, end):
        spaces[entered + part - count] = spaces[part]
    return entered + end - count


@subroutine
def _draft_union(draft: Record, a: Record, b: Record, along: int, span: Record) -> bool:
    """Draft the rectangle that runs through two level ones, if they touch or a box spans them."""
    across, gap = 1 - along, -shared_length(a, b, along)
    if gap > span.widest_gap:
        return False
    if gap > 0 and float(gap) * min(shared_length(a, b, across), span.side) > span.bare_area:
        return False
    draft.is_bridged = a.is_bridged | b.is_bridged | (gap > 0)
    draft.low[along] = min(a.low[along], b.low[along])
    draft.high[along] = max(a.high[along], b.high[along])
    draft.low[across] = max(a.low[across], b.low[across])
    draft.high[across] = min(a.high[across], b.high[across])
    return bool(draft.low[across] < draft.high[across])


@subroutine
def add_top(
    spaces: Records, count: int, top: Record, solids: Records, inside: Records, span: Record
) -> int:
    """Add the spaces on the upper face of `top`, joined with the level ones near enough to it."""
    draft, overhang = spaces[len(spaces) - 1], span.overhang
    for axis in range(2):
        draft.low[axis], draft.high[axis] = top.low[axis], top.high[axis]
    draft.low[Z], draft.high[Z] = top.high[Z], inside[Z]
    draft.rank, draft.is_bridged = UNRANKED, 0
    old = count
    count = _adopt_last(spaces, old, count)
    grown = old
    while grown < count:
        for other in range(count):
            if other == grown or spaces[other].low[Z] != top.high[Z]:
                continue
            for along in (X, Y):
                if (
                    count < len(spaces) - 1
                    and _draft_union(draft, spaces[grown], spaces[other], along, span)
                    and not _is_contained(spaces, 0, count, draft)
                ):
                    spaces[count] = draft
                    count += 1
        grown += 1
    fresh = spaces[old:]
    made = 0
    for i in range(count - old):
        spaces[len(spaces) - 1] = fresh[i]
        for axis in range(2):
            draft.margin_low[axis] = max(0, draft.low[axis] - overhang[axis])
            draft.margin_high[axis] = min(inside[axis], draft.high[axis] + overhang[axis])
        made = _adopt_last(fresh, 0, made)
    if overhang[X] or overhang[Y]:
        made = _clear_of(fresh, made, solids, top.high[Z])
    return _drop_superseded(spaces, old, old + made)


_ANY_SIZE = np.ones(3, np.int32)


@subroutine
def _clear_of(spaces: Records, count: int, solids: Records, level: int) -> int:
    for s in range(len(solids)):
        if solids[s].high[Z] > level:
            for i in range(count):
                if _depth_into(spaces[i], solids[s]) > 0:
                    count = carve(spaces, count, solids[s], _ANY_SIZE, False)
                    break
    return count


@subroutine
def _drop_superseded(spaces: Records, old: int, count: int) -> int:
    kept = 0
    for i in range(count):
        if i >= old or not _is_contained(spaces, old, count, spaces[i]):
            spaces[kept] = spaces[i]
            kept += 1
    return kept
