"""Which space to fill next, and the blocks that suit it best."""

import numpy as np

from stowline.geometry.free_spaces import DORMANT, UNRANKED
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.beam.crew import spare_the_floor, welcome
from stowline.loading.beam.footing import find_footing
from stowline.loading.beam.placing import is_far, nearest_corner, position
from stowline.loading.beam.scoring import contact, fit, gather_neighbours, most_contact
from stowline.loading.rules import passes_costly_rules, passes_quick_rules
from stowline.loading.tables.bitsets import WORD, bits_between, lowest_bit
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State
from stowline.loading.tables.stock import is_in_stock

NO_SPACE = -1
# The rank of a space that is left for a later phase.
WAITING = 1e300


@subroutine
def _rank(setting: Record, space: Record) -> float:
    """The distance to the nearest corner. Of two equally near, the larger comes first."""
    distance, share = 1.0, 1.0
    for axis in range(3):
        far = is_far(setting, space, axis)
        gap = setting.inside[axis] - space.high[axis] if far else space.low[axis]
        distance += setting.pull[axis] * gap
        share *= (space.high[axis] - space.low[axis]) / setting.inside[axis]
    return distance - share / 2


@subroutine
def _extent(space: Record) -> tuple[int, int, int]:
    return (
        space.margin_high[X] - space.margin_low[X],
        space.margin_high[Y] - space.margin_low[Y],
        space.high[Z] - space.low[Z],
    )


@subroutine
def _fit_rows(setting: Record, extent: tuple[float, float, float]) -> tuple[int, int, int]:
    scale = setting.fit_scale
    return int(extent[X] * scale[X]), int(extent[Y] * scale[Y]), int(extent[Z] * scale[Z])


@subroutine
def _may_take(problem: Problem, state: State, space: Record, first: int, end: int) -> bool:
    fits, bits = problem.fits, 0
    x, y, z = _fit_rows(problem.setting, _extent(space))
    for word in range(first // WORD, (end + WORD - 1) // WORD):
        fitting = state.alive[word] & fits[X, x, word] & fits[Y, y, word] & fits[Z, z, word]
        bits |= fitting & bits_between(word, first, end)
    return bits != 0


@subroutine
def next_space(problem: Problem, state: State) -> int:
    """The space to fill next. New spaces that are plainly too small are given up on the way."""
    setting, starts, phase = problem.setting, problem.phase_starts, state.totals[0].phase
    best, least, i = NO_SPACE, WAITING, 0
    while i < state.totals[0].spaces:
        space = state.spaces[i]
        if space.rank == UNRANKED:
            if not _may_take(problem, state, space, starts[-1], len(problem.candidates)):
                _give_up(setting, state, i)
                continue
            space.rank = _rank(setting, space)
            if setting.phased and not _may_take(
                problem, state, space, starts[phase], starts[phase + 1]
            ):
                space.rank = WAITING
        if space.rank < least:
            best, least = i, space.rank
        i += 1
    return best


@subroutine
def pass_over(problem: Problem, state: State, space: int) -> None:
    """Move on from a space that no block of this phase fits, or from a phase with no space."""
    if space == NO_SPACE:
        state.totals[0].phase += 1
        for i in range(state.totals[0].spaces):
            if state.spaces[i].rank == WAITING:
                state.spaces[i].rank = UNRANKED
    elif problem.setting.phased:
        state.spaces[space].rank = WAITING
    else:
        _give_up(problem.setting, state, space)


@subroutine
def _give_up(setting: Record, state: State, number: int) -> None:
    if setting.supported and state.spaces[number].low[Z] > 0:
        state.spaces[number].rank = DORMANT
    else:
        state.totals[0].spaces -= 1
        state.spaces[number] = state.spaces[state.totals[0].spaces]


@subroutine
def _insert(choices: Records, found: int, score: float, placed: Record) -> int:
    """Keep the best choices in order. Returns their number."""
    slot = min(found, len(choices) - 1)
    while slot > 0 and choices[slot - 1].score < score:
        choices[slot] = choices[slot - 1]
        slot -= 1
    choices[slot].score, choices[slot].placed = score, placed
    return min(found + 1, len(choices))


@subroutine
def _touch(
    problem: Problem, state: State, scratch: Scratch, space: Record, candidate: Record
) -> float:
    """The trial's contact, where that counts, or 0 if it lacks support or is in another's way."""
    setting, count = problem.setting, state.totals[0].placed
    trial = state.placed[count]
    scratch.notes.work += 50
    if setting.supported and not find_footing(problem, state, scratch, space, candidate.earliest_x):
        return 0.0
    if setting.has_rules and not passes_quick_rules(problem, state, scratch):
        return 0.0
    if setting.by_waste:
        return 1.0
    if not scratch.notes.has_neighbours:
        gather_neighbours(setting, space, state.placed[:count], scratch)
    return max(contact(setting, space, trial, scratch), setting.least_contact)


@subroutine
def choose_blocks(
    problem: Problem, state: State, scratch: Scratch, space: Record, choices: Records, found: int
) -> int:
    """Add this phase's best blocks for the space to the `found` choices. Returns the new number.

    A score is greedy value x fit x contact^4. The last two are at most 1, so the scan ends at the
    first candidate whose greedy value is under the score to beat. The power is no parameter,
    because this is the innermost loop. A search by waste leaves contact out.
    """
    setting, totals, fits = problem.setting, state.totals[0], problem.fits
    length, width, height = extent = _extent(space)
    snug = (length / setting.snugness, width / setting.snugness, height / (1 + setting.near))
    x, y, z = _fit_rows(setting, extent)
    snug_x, snug_y, snug_z = _fit_rows(setting, snug)
    skips_loose = min(snug_x, snug_y, snug_z) > 0 and not setting.by_waste
    spare_weight = setting.payload + WEIGHT_TOLERANCE_KG - totals.weight
    trial, nearest = state.placed[totals.placed], nearest_corner(setting, space)
    to_beat = choices[found - 1].score if found == len(choices) else 0.0
    scratch.notes.has_neighbours, work = False, 40 + totals.spaces
    first, end = problem.phase_starts[totals.phase], problem.phase_starts[totals.phase + 1]
    for word in range(first // WORD, (end + WORD - 1) // WORD):
        bits = state.alive[word] & fits[X, x, word] & fits[Y, y, word] & fits[Z, z, word]
        work += 2
        if bits == 0:
            continue
        bits &= bits_between(word, first, end)
        greedy_value = problem.candidates[max(first, word * WORD)].greedy_value
        if greedy_value <= to_beat:
            break
        if greedy_value * 0.5**4 <= to_beat and skips_loose:
            # A block that is loose along every axis touches with half its surface at most.
            bits &= ~(
                fits[X, snug_x - 1, word] & fits[Y, snug_y - 1, word] & fits[Z, snug_z - 1, word]
            )
        while bits:
            bit = lowest_bit(bits)
            bits ^= np.int64(1) << bit
            candidate = problem.candidates[word * WORD + bit]
            work += 12
            most = 1.0 if setting.by_waste else most_contact(candidate, snug) ** 4
            if (
                (candidate.greedy_value * most <= to_beat)
                | (candidate.sides[X] > length)
                | (candidate.sides[Y] > width)
                | (candidate.sides[Z] > height)
                | (candidate.weight > spare_weight)
                | (candidate.max_base_height < space.low[Z])
                | (candidate.earliest_x + candidate.sides[X] > space.margin_high[X])
            ):
                continue
            fitted = candidate.greedy_value * fit(setting, problem.usable, space, candidate)
            for flips in range(4 if setting.every_corner else 1):
                if fitted * most <= to_beat:
                    break
                if _repeats_a_corner(space, candidate, flips):
                    continue
                position(space, nearest ^ flips, candidate, trial)
                if setting.spares_floor and space.low[Z] == 0:
                    spare_the_floor(problem, state, scratch, space)
                score = fitted * _touch(problem, state, scratch, space, candidate) ** 4
                if setting.for_crew and score > to_beat:
                    score *= welcome(problem, state, scratch, space)
                if (
                    score > to_beat
                    and is_in_stock(problem, state, problem.blocks[candidate.block])
                    and (not setting.has_rules or passes_costly_rules(problem, state, scratch))
                ):
                    found = _insert(choices, found, score, trial)
                    to_beat = choices[found - 1].score if found == len(choices) else 0.0
    scratch.notes.work += work
    return found


@subroutine
def _repeats_a_corner(space: Record, candidate: Record, flips: int) -> bool:
    """A block that spans the space is the same from either end."""
    return bool(
        (flips & 1 and candidate.sides[X] == space.high[X] - space.low[X])
        or (flips & 2 and candidate.sides[Y] == space.high[Y] - space.low[Y])
    )
