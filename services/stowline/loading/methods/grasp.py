"""Randomised wall building: Che, Huang, Lim and Zhu (2011), section 4.2, after Moura and Oliveira.

A wall is one line's boxes in one orientation, one box deep. It scores its volume less that of the
spaces which it leaves useless. Each round builds a pattern of walls drawn from the best few, then
undoes it to each step so far and finishes it greedily. Rounds come to favour the breadth of
draw that has paid best. It suits a few to twenty lines, and a crew that loads wall by wall.

Our choices: spaces are filled over, beside, then before a wall; the first round is greedy; and
where values are not volumes, a wall's score is weighted by its value for its volume.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.placements import CUBOID
from stowline.geometry.ticks import Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.jit.references import by_reference
from stowline.loading.effort import work_for
from stowline.loading.methods.running import pattern_of, placed_in, run
from stowline.loading.methods.state import TIE, State, corner_of, is_done, place, sides_of
from stowline.loading.methods.walls import Walls, cut_around, list_walls, note_smallest, walls_for
from stowline.protocols import Deadline, LoadJob, Pattern

# The shares of the walls that a round may draw from: the paper's delta.
_BREADTHS = np.linspace(0.1, 1.0, 10)
_ROUNDS_PER_ADJUSTMENT, _SHARPNESS = 500, 10
# Park and Miller's generator, whose products fit 64 bits.
_MODULUS, _MULTIPLIER = 2**31 - 1, 48271

ODDS = record_type(chance=np.float64, rounds=np.int64, total=np.float64)
STATUS = record_type(
    rng=np.int64,
    rounds=np.int64,
    breadth=np.int64,
    # How many of the round's steps the next pattern keeps. 0 starts a new round.
    kept=np.int64,
    round_value=np.float64,
    best_value=np.float64,
    best_placed=np.int64,
    work_allowed=np.int64,
)


class Rounds(NamedTuple):
    status: Record
    odds: Records
    # The boxes of each line that the empty container is offered.
    offered: Records
    stack: Records
    walls: Walls
    # The round's own pattern, and the best of all.
    built: Records
    best: Records


def fill(state: State, job: LoadJob, deadline: Deadline) -> Pattern:
    status, odds = np.zeros(1, STATUS)[0], np.zeros(len(_BREADTHS), ODDS)
    status["rng"] = np.random.default_rng(job.seed % 2**32).integers(1, _MODULUS)
    status["work_allowed"], odds["chance"] = work_for(job.effort), 1.0
    rounds = Rounds(
        status,
        odds,
        state.left.copy(),
        np.zeros(2 * len(state.placed) + 2, CUBOID),
        walls_for(state),
        state.placed.copy(),
        state.placed.copy(),
    )
    run(lambda until: _search(state, rounds, until), state, deadline)
    best = rounds.best[: status["best_placed"]]
    return pattern_of(state, job, best if len(best) else placed_in(state))


@kernel
def _search(tables: State, memory: Rounds, until: int) -> bool:
    state, rounds = by_reference(tables), by_reference(memory)
    status, totals = rounds.status, state.totals
    while totals.work < until:
        if totals.spaces == 0:
            _begin_pattern(state, rounds)
        _fill_next_space(state, rounds)
        if totals.spaces == 0 or is_done(state):
            _end_pattern(state, rounds)
            if totals.boxes == state.setting.boxes or totals.work >= status.work_allowed:
                return True
    return False


@subroutine
def _end_pattern(state: State, rounds: Rounds) -> None:
    """Keep it if it is the best, and settle how much of the round's pattern the next one undoes."""
    status, totals = rounds.status, state.totals
    totals.spaces = 0
    status.round_value = max(status.round_value, totals.value)
    if totals.value > status.best_value * (1 + TIE) or totals.boxes == state.setting.boxes:
        status.best_value, status.best_placed = totals.value, totals.placed
        _copy(state.placed, rounds.best, totals.placed)
    if _is_drawing(status):
        _copy(state.placed, rounds.built, totals.placed)
        status.kept = totals.placed
    status.kept = max(0, status.kept - 1)
    if status.kept == 0:
        _end_round(rounds)


@subroutine
def _copy(source: Records, target: Records, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@subroutine
def _roll(status: Record) -> float:
    status.rng = status.rng * _MULTIPLIER % _MODULUS
    return float(status.rng / _MODULUS)


@subroutine
def _draw_breadth(rounds: Rounds) -> int:
    while True:
        number = int(_roll(rounds.status) * len(rounds.odds))
        if _roll(rounds.status) < rounds.odds[number].chance:
            return number


@subroutine
def _end_round(rounds: Rounds) -> None:
    status = rounds.status
    if status.rounds:
        rounds.odds[status.breadth].rounds += 1
        rounds.odds[status.breadth].total += status.round_value
    status.rounds, status.round_value = status.rounds + 1, 0.0
    if status.rounds % _ROUNDS_PER_ADJUSTMENT == 0:
        best_mean = 0.0
        for odds in rounds.odds:
            best_mean = max(best_mean, odds.total / max(1, odds.rounds))
        for odds in rounds.odds:
            if odds.rounds:
                odds.chance = (odds.total / odds.rounds / best_mean) ** _SHARPNESS


@subroutine
def _begin_pattern(state: State, rounds: Rounds) -> None:
    status, totals = rounds.status, state.totals
    totals.placed, totals.boxes, totals.weight, totals.value, totals.spaces = 0, 0, 0.0, 0.0, 1
    _copy(rounds.offered, state.left, len(state.left))
    totals.work += 100 + len(state.left)
    for axis in range(3):
        rounds.stack[0].low[axis], rounds.stack[0].high[axis] = 0, state.setting.inside[axis]
    if _is_drawing(status):
        status.breadth = _draw_breadth(rounds)


@subroutine
def _is_drawing(status: Record) -> bool:
    return bool(status.kept == 0 and status.rounds > 0)


@subroutine
def _fill_next_space(state: State, rounds: Rounds) -> None:
    """With the round's kept wall, or else with a new one, if any box fits."""
    state.totals.spaces -= 1
    space, walls = rounds.stack[state.totals.spaces], rounds.walls
    extent, corner = sides_of(space), corner_of(space)
    if state.totals.placed < rounds.status.kept:
        kept = rounds.built[state.totals.placed]
        if corner_of(kept) != corner or min(extent) == 0:
            return
        note_smallest(state, walls)
        orientation, across, up = kept.orientation, kept.counts[Y], kept.counts[Z]
    else:
        count = list_walls(state, walls, extent)
        if count == 0:
            return
        wall = walls.listed[_choose_wall(state, rounds.status, walls.listed[:count])]
        orientation, across, up = wall.orientation, wall.across, wall.up
    cut_around(state, walls, rounds.stack, place(state, orientation, corner, (1, across, up)))


@subroutine
def _choose_wall(state: State, status: Record, walls: Records) -> int:
    best = 0
    if not _is_drawing(status):
        for i in range(len(walls)):
            if walls[i].score >= walls[best].score:
                best = i
        return best
    # Drawing until one is among the best costs less than sorting them.
    while True:
        drawn, better = int(_roll(status) * len(walls)), 0
        state.totals.work += 10 + len(walls)
        for i in range(len(walls)):
            better += walls[i].score > walls[drawn].score
        if better < _BREADTHS[status.breadth] * len(walls):
            return drawn
