"""Arranging for the crew: which blocks a loader would reach for, and a verdict on the result."""

import numpy as np

from stowline.geometry.balance import best_shift, imbalance
from stowline.geometry.cuboids import is_above, shared_length
from stowline.geometry.practice.demerits import demerits
from stowline.geometry.practice.floor_load import METRE, bedding_length, heaviest_metre, write_span
from stowline.geometry.practice.piles import begin_slices, count_out_of_reach, note_support
from stowline.geometry.practice.review import are_one_heap, review_blocks
from stowline.geometry.practice.tables import LEAN, TALL
from stowline.geometry.ticks import TICKS_PER_CM, X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State
from stowline.model.practice import SLENDER_SHARE

_STEP = 5 * TICKS_PER_CM


@subroutine
def _overloads_floor(problem: Problem, state: State, scratch: Scratch) -> bool:
    count, spans, yardstick = (
        state.totals[0].placed,
        scratch.review.spans,
        problem.setting.yardstick,
    )
    trial, length, near = state.placed[count], float(yardstick.inside[X]), 0
    for i in range(count + 1):
        other = state.placed[i]
        if shared_length(trial, other, X) > -METRE:
            weight = problem.blocks[other.block].weight
            bedding = bedding_length(
                problem.lines[other.line].weight, yardstick.rated_floor, length
            )
            start, end = float(other.low[X]), float(other.high[X])
            write_span(spans[near], start, end, weight, bedding, length)
            near += 1
    scratch.notes.work += 3 * count + 4 * near * near
    most = heaviest_metre(spans[:near], float(trial.low[X]), float(trial.high[X]))
    return bool(most > yardstick.floor_limit * (1 + 1e-9))


@subroutine
def spare_the_floor(problem: Problem, state: State, scratch: Scratch, space: Record) -> None:
    """Move the trial towards the door until the floor bears it, if that is within a metre."""
    trial = state.placed[state.totals[0].placed]
    start, length = trial.low[X], trial.high[X] - trial.low[X]
    for low in range(start, min(start + METRE, space.high[X] - length) + 1, _STEP):
        trial.low[X], trial.high[X] = low, low + length
        if not _overloads_floor(problem, state, scratch):
            return
    trial.low[X], trial.high[X] = start, start + length


@subroutine
def _stow(problem: Problem, placed: Record, shift: tuple[int, int, int], stowed: Record) -> None:
    block, line = problem.blocks[placed.block], problem.lines[placed.line]
    for axis in range(3):
        stowed.low[axis] = placed.low[axis] + shift[axis]
        stowed.high[axis] = placed.high[axis] + shift[axis]
        stowed.box[axis] = block.box[axis]
    stowed.line, stowed.weight = placed.line, block.weight
    stowed.box_kg, stowed.depth_rank = line.weight, line.depth_rank


@subroutine
def is_out_of_reach(problem: Problem, state: State, scratch: Scratch) -> bool:
    """Whether any slice of the trial is. It also notes what they shut off for blocks to come."""
    count, review = state.totals[0].placed, state.review
    trial = review.stowed[count]
    _stow(problem, state.placed[count], (0, 0, 0), trial)
    begin_slices(review, count)
    for i in range(count if trial.low[Z] > 0 else 0):
        if is_above(trial, review.stowed[i]):
            note_support(review, trial, review.stowed[i])
    scratch.notes.work += 30 + 2 * count + 30 * trial.slices
    return count_out_of_reach(review, trial) > 0


@subroutine
def _is_stray(state: State) -> bool:
    count = state.totals[0].placed
    trial = state.placed[count]
    for i in range(count - 1, -1, -1):
        if state.placed[i].line == trial.line and are_one_heap(trial, state.placed[i]):
            return False
    return True


@subroutine
def _stays_open(problem: Problem, trial: Record, space: Record) -> bool:
    """Whether it is slender, and leaves a strip beside it that no row of boxes closes."""
    height = trial.high[Z] - trial.low[Z]
    if height < TALL or problem.blocks[trial.block].box[Y] >= SLENDER_SHARE * height:
        return False
    rest = max(0, space.high[Y] - space.low[Y] - (trial.high[Y] - trial.low[Y]))
    return bool(rest - problem.usable[Y, int(rest * problem.setting.usable_scale[Y])] > LEAN)


@subroutine
def _share_of_wall(setting: Record, trial: Record, space: Record) -> float:
    across = (trial.high[Y] - trial.low[Y]) / (space.high[Y] - space.low[Y])
    height = trial.high[Z] - trial.low[Z]
    up = height / max(height, min(space.high[Z], setting.ceiling) - space.low[Z])
    return float(min(1.0, across) * np.sqrt(up))


@subroutine
def welcome(problem: Problem, state: State, scratch: Scratch, space: Record) -> float:
    """The share of its score that the trial keeps."""
    setting, trial = problem.setting, state.placed[state.totals[0].placed]
    scratch.notes.work += 40 + state.totals[0].placed
    share = setting.new_line_share
    if state.left[trial.line] < problem.stock[trial.line].boxes:
        share = setting.stray_share if _is_stray(state) else 1.0
    if setting.wall_exponent:
        share *= _share_of_wall(setting, trial, space) ** setting.wall_exponent
    if _stays_open(problem, trial, space):
        share *= setting.open_side_share
    if trial.low[Z] > 0 and is_out_of_reach(problem, state, scratch):
        share *= setting.out_of_reach_share
    if setting.yardstick.floor_binds and _overloads_floor(problem, state, scratch):
        share *= setting.overload_share
    return float(share)


@subroutine
def merit(problem: Problem, state: State, scratch: Scratch) -> float:
    """The share of its value that a pattern keeps once it has slid to its place and is judged."""
    setting, totals, review = problem.setting, state.totals[0], scratch.review
    mass, limits = totals.mass, setting.limits
    shift = (best_shift(mass, limits, X), best_shift(mass, limits, Y), 0)
    for i in range(totals.placed):
        _stow(problem, state.placed[i], shift, review.stowed[i])
    review_blocks(review, totals.placed, setting.yardstick)
    scratch.notes.work += 400 + 70 * review.misses.slices + 7 * totals.placed**2
    marks = demerits(review.misses, imbalance(mass, limits)[1], setting.rates)
    if setting.arranging and totals.boxes < setting.boxes:
        marks += setting.unfinished
    return float(np.exp(-setting.demerit_share * marks))
