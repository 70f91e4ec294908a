"""Whether the trial has the support that it needs, and shifting it to where it has."""

from stowline.geometry.support import rests_enough, supported_share
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.beam.scoring import gather_neighbours
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State

_UNDERNEATH = 2 * Z
# The shifts that are tried along and across, in quarters of the play that the block has.
_SHIFTS = ((0, 2), (2, 0), (2, 2), (0, 4), (4, 0), (0, 1), (0, 3))


@subroutine
def _is_supported(problem: Problem, state: State, scratch: Scratch, space: Record) -> bool:
    setting, count = problem.setting, state.totals[0].placed
    trial, sides = state.placed[count], setting.min_side_support
    block = problem.blocks[trial.block]
    along = supported_share(space, block, X, trial.low[X])
    across = supported_share(space, block, Y, trial.low[Y])
    is_within = bool(
        (along >= sides[X])
        & (across >= sides[Y])
        & (along * across >= setting.min_support)
        & (min(along, across) > 0)
    )
    if not (is_within and space.is_bridged):
        return is_within
    if not scratch.notes.has_neighbours:
        gather_neighbours(setting, space, state.placed[:count], scratch)
    tops = scratch.neighbours[_UNDERNEATH, : scratch.notes.neighbours[_UNDERNEATH]]
    # A box that rests on some share of its base also does on that share of each side.
    share = max(setting.min_support, sides[X], sides[Y])
    is_enough, tested = rests_enough(trial, block, tops, share)
    scratch.notes.work += 10 + 5 * tested * len(tops)
    return is_enough


@subroutine
def _shift(space: Record, trial: Record, box: int, axis: int, start: int, quarters: int) -> None:
    """The play is what the margins leave, up to half a box either way from `start`."""
    size = trial.high[axis] - trial.low[axis]
    least = max(space.margin_low[axis], start - box // 2)
    most = min(space.margin_high[axis] - size, start + box // 2)
    if quarters == 2 and size > space.high[axis] - space.low[axis]:
        centred = (space.low[axis] + space.high[axis] - size) // 2
        trial.low[axis] = min(max(centred, space.margin_low[axis]), space.margin_high[axis] - size)
    elif quarters:
        trial.low[axis] = least + (most - least) * quarters // 4
    else:
        trial.low[axis] = start
    trial.high[axis] = trial.low[axis] + size


@subroutine
def find_footing(
    problem: Problem, state: State, scratch: Scratch, space: Record, earliest_x: int
) -> bool:
    """Whether the trial is supported where it is or, in a search that bridges, a little off."""
    if _is_supported(problem, state, scratch, space):
        return True
    if not problem.setting.bridges:
        return False
    trial = state.placed[state.totals[0].placed]
    box, x, y = problem.blocks[trial.block].box, trial.low[X], trial.low[Y]
    for along, across in _SHIFTS:
        scratch.notes.work += 15
        _shift(space, trial, box[X], X, x, along)
        _shift(space, trial, box[Y], Y, y, across)
        if trial.low[X] >= earliest_x and _is_supported(problem, state, scratch, space):
            return True
    return False
