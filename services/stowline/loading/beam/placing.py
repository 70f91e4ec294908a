"""Putting a block into a partial pattern."""

from stowline.geometry.balance import add_mass, imbalance
from stowline.geometry.free_spaces import add_top, carve
from stowline.geometry.practice.piles import slices_before
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.beam.crew import is_out_of_reach
from stowline.loading.rules import record_rules
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State
from stowline.loading.tables.stock import lower_stock


@subroutine
def _copy_first(source: Records, target: Records, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@subroutine
def copy_state(source: State, target: State) -> None:
    totals = source.totals[0]
    target.totals[0] = totals
    _copy_first(source.spaces, target.spaces, totals.spaces)
    _copy_first(source.placed, target.placed, totals.placed)
    _copy_first(source.piles, target.piles, totals.piles)
    if len(source.review.stowed):
        _copy_first(source.review.stowed, target.review.stowed, totals.placed)
        slices = slices_before(source.review, totals.placed)
        _copy_first(source.review.slices, target.review.slices, slices)
    _copy_first(source.left, target.left, len(source.left))
    _copy_first(source.alive, target.alive, len(source.alive))
    _copy_first(source.group_left, target.group_left, len(source.group_left))


@subroutine
def is_far(setting: Record, space: Record, axis: int) -> bool:
    """Whether the space is filled from its far side."""
    nearer_far = setting.inside[axis] - space.high[axis] < space.low[axis]
    return bool(setting.from_far[axis] & (nearer_far | (not setting.from_near[axis])))


@subroutine
def start_in(space: Record, size: int, axis: int, far: bool) -> int:
    """Where a block starts: in the space's corner, or as near it as its overhang allows."""
    if axis == Z:
        return int(space.high[Z] - size if far else space.low[Z])
    if far:
        return int(max(space.high[axis] - size, space.margin_low[axis]))
    return int(min(space.low[axis], space.margin_high[axis] - size))


@subroutine
def nearest_corner(setting: Record, space: Record) -> int:
    """A corner has one bit for each axis, set for the far side."""
    return is_far(setting, space, X) + 2 * is_far(setting, space, Y) + 4 * is_far(setting, space, Z)


@subroutine
def position(space: Record, corner: int, candidate: Record, placed: Record) -> None:
    """Write into `placed` where the candidate would go."""
    placed.block, placed.line = candidate.block, candidate.line
    for axis in range(3):
        placed.mirrored[axis] = far = corner >> axis & 1
        placed.low[axis] = start_in(space, candidate.sides[axis], axis, far == 1)
    placed.low[X] = max(placed.low[X], candidate.earliest_x)
    for axis in range(3):
        placed.high[axis] = placed.low[axis] + candidate.sides[axis]


@subroutine
def weigh(problem: Problem, placed: Record, mass: Record) -> None:
    """Follow the centre of gravity, where it matters. Every block is a simple one then."""
    setting, block = problem.setting, problem.blocks[placed.block]
    if setting.balanced or setting.arranging or setting.for_crew:
        add_mass(
            mass,
            block.weight,
            placed,
            setting.limits,
            problem.orientations[block.orientation].least_x,
        )


@subroutine
def place(problem: Problem, state: State, scratch: Scratch, chosen: Record) -> None:
    setting, totals = problem.setting, state.totals[0]
    state.placed[totals.placed] = chosen
    placed = state.placed[totals.placed]
    block = problem.blocks[placed.block]
    if setting.has_rules:
        record_rules(problem, state, scratch)
    if setting.for_crew:
        is_out_of_reach(problem, state, scratch)
    for need in problem.needs[block.first_need : block.end_need]:
        totals.value += need.boxes * problem.stock[need.line].value
        lower_stock(problem, state, need.line, state.left[need.line] - need.boxes)
    totals.placed += 1
    totals.placements += block.parts
    totals.boxes += block.boxes
    totals.volume += block.volume
    totals.weight += block.weight
    totals.fingerprint += block.fingerprint
    weigh(problem, placed, totals.mass)
    placed.objective = evaluate(setting, totals)[1]
    scratch.notes.work += 100 + 14 * totals.spaces + len(state.alive) // 2
    floating = not setting.supported
    totals.spaces = carve(state.spaces, totals.spaces, placed, setting.smallest_space, floating)
    if setting.supported and setting.inside[Z] - placed.high[Z] >= setting.smallest_space[Z]:
        top = scratch.placements[0]
        top.high[Z] = placed.high[Z]
        for axis in (X, Y):
            far = placed.mirrored[axis]
            top.low[axis] = placed.high[axis] - block.top[axis] if far else placed.low[axis]
            top.high[axis] = top.low[axis] + block.top[axis]
        solids = state.placed[: totals.placed]
        totals.spaces = add_top(
            state.spaces, totals.spaces, top, solids, setting.inside, setting.span
        )
        scratch.notes.work += 4 * totals.spaces + (totals.placed if setting.span.overhang[X] else 0)


@subroutine
def evaluate(setting: Record, totals: Record) -> tuple[float, float]:
    """The pattern's estimate, which ranks it in the beam, and its objective: 0 if it is invalid."""
    estimate, allowed = totals.value, totals.open_groups == 0
    if not allowed:
        estimate *= setting.open_group_share
    if setting.balanced or setting.arranging:
        broken, off_centre = imbalance(totals.mass, setting.limits)
        if setting.balanced:
            allowed &= broken == 0
            estimate *= max(setting.least_unbalanced_share, 1 - setting.imbalance_cost * broken)
        if setting.arranging:
            allowed &= totals.boxes == setting.boxes
            estimate *= 1 - setting.imbalance_cost * off_centre
    return estimate, estimate if allowed else 0.0
