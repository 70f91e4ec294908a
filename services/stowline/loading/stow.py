"""Putting a block into a partly loaded container."""

from stowline.geometry.balance import add_mass, imbalance
from stowline.geometry.spaces import UNRANKED, add_top, carve
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records
from stowline.loading.rules import record_rules
from stowline.loading.stock import lower_stock
from stowline.loading.tables import Problem, Scratch, Stow

# The share of its value that a load loses for a centre of gravity one whole side out of place.
_IMBALANCE_COST = 0.5
# A load with a group unfinished may yet be mended, so it is not scored as worthless.
_OPEN_GROUP_SHARE = 0.7


@kernel
def clear(problem: Problem, stow: Stow) -> None:
    """Empty the container. The tally starts as zeros."""
    tally, floor = stow.tally[0], stow.spaces[0]
    tally.spaces = 1
    floor.rank = UNRANKED
    for axis in range(3):
        floor.low[axis], floor.high[axis] = 0, problem.setting.inside[axis]
    for axis in range(2):
        floor.margin_low[axis], floor.margin_high[axis] = 0, floor.high[axis]
        tally.mass.slack_back[axis] = tally.mass.slack_on[axis] = NO_LIMIT
    for line in range(len(stow.left)):
        stow.left[line] = problem.stock[line].boxes
    for group in range(len(stow.group_left)):
        stow.group_left[group] = problem.groups[group].boxes
    for word in range(len(stow.alive)):
        stow.alive[word] = -1


@subroutine
def _copy_first(source: Records, target: Records, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@subroutine
def copy_stow(source: Stow, target: Stow) -> None:
    tally = source.tally[0]
    target.tally[0] = tally
    _copy_first(source.spaces, target.spaces, tally.spaces)
    _copy_first(source.placed, target.placed, tally.placed)
    _copy_first(source.piles, target.piles, tally.piles)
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
def draft(space: Record, corner: int, candidate: Record, placed: Record) -> None:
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
    """Follow the centre of gravity, where it matters. No block is a joined one then."""
    setting, block = problem.setting, problem.blocks[placed.block]
    if setting.balanced or setting.arranging:
        add_mass(mass, block.weight, placed, setting.limits, problem.stances[block.stance].least_x)


@subroutine
def place(problem: Problem, stow: Stow, scratch: Scratch, chosen: Record) -> None:
    setting, tally = problem.setting, stow.tally[0]
    stow.placed[tally.placed] = chosen
    placed = stow.placed[tally.placed]
    block = problem.blocks[placed.block]
    if setting.ruled:
        record_rules(problem, stow, scratch)
    for need in problem.needs[block.first_need : block.end_need]:
        tally.value += need.boxes * problem.stock[need.line].value
        lower_stock(problem, stow, need.line, stow.left[need.line] - need.boxes)
    tally.placed += 1
    tally.grids += block.grids
    tally.boxes += block.boxes
    tally.volume += block.volume
    tally.weight += block.weight
    tally.fingerprint += block.fingerprint
    weigh(problem, placed, tally.mass)
    placed.worth = appraise(setting, tally)[1]
    scratch.notes.work += 100 + 14 * tally.spaces + len(stow.alive) // 2
    floating = not setting.supported
    tally.spaces = carve(stow.spaces, tally.spaces, placed, setting.smallest_space, floating)
    if setting.supported and setting.inside[Z] - placed.high[Z] >= setting.smallest_space[Z]:
        top = scratch.grids[0]
        top.high[Z] = placed.high[Z]
        for axis in (X, Y):
            far = placed.mirrored[axis]
            top.low[axis] = placed.high[axis] - block.top[axis] if far else placed.low[axis]
            top.high[axis] = top.low[axis] + block.top[axis]
        solids = stow.placed[: tally.placed]
        tally.spaces = add_top(
            stow.spaces, tally.spaces, top, solids, setting.inside, setting.overhang
        )
        scratch.notes.work += 4 * tally.spaces + (tally.placed if setting.overhang[X] else 0)


@subroutine
def appraise(setting: Record, tally: Record) -> tuple[float, float]:
    """How promising the load is, and what it is worth as it stands: 0 if it breaks a rule."""
    promise, allowed = tally.value, tally.open_groups == 0
    if not allowed:
        promise *= _OPEN_GROUP_SHARE
    if setting.balanced or setting.arranging:
        broken, untidy = imbalance(tally.mass, setting.limits)
        if setting.balanced:
            allowed &= broken == 0
            promise *= max(0.1, 1 - _IMBALANCE_COST * broken)
        if setting.arranging:
            allowed &= tally.boxes == setting.boxes
            promise *= 1 - _IMBALANCE_COST * untidy
    return promise, promise if allowed else 0.0
