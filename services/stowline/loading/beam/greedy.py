"""Completing a partial pattern with the best block for each free space, and judging it."""

from stowline.geometry.blocks import MOST_PARTS, NOT_JOINED
from stowline.geometry.cuboids import find_loading_order
from stowline.geometry.lines import WEIGHT_TOLERANCE_KG
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.beam.choice import NO_SPACE, WAITING, choose_blocks, next_space, pass_over
from stowline.loading.beam.placing import place
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import Scratch, State


@subroutine
def find_choices(problem: Problem, state: State, scratch: Scratch, wanted: int) -> tuple[int, int]:
    """Fill `scratch.choices` for the next space that takes a block. The greedy one comes first.

    Returns their number, and how many spaces and phases were passed over on the way.
    """
    setting, totals = problem.setting, state.totals[0]
    passed, last_phase = 0, len(problem.phase_starts) - 2
    while (
        totals.boxes < setting.boxes
        and totals.weight + setting.lightest <= setting.payload + WEIGHT_TOLERANCE_KG
        and totals.placements + MOST_PARTS < len(state.placed)
    ):
        space = next_space(problem, state)
        choices, found = scratch.choices[:wanted], 0
        if space != NO_SPACE:
            found = choose_blocks(problem, state, scratch, state.spaces[space], choices, 0)
        elif totals.phase == last_phase:
            break
        else:
            scratch.notes.work += 20 * totals.spaces
        if found:
            if setting.every_space and wanted > 1:
                found = 1 + _add_rivals(problem, state, scratch, space, choices[1:], found - 1)
            return found, passed
        pass_over(problem, state, space)
        passed += 1
    return 0, passed


@subroutine
def _add_rivals(
    problem: Problem, state: State, scratch: Scratch, space: int, rivals: Records, found: int
) -> int:
    """Add the choices in the other spaces."""
    for other in range(state.totals[0].spaces):
        if other != space and state.spaces[other].rank < WAITING:
            found = choose_blocks(problem, state, scratch, state.spaces[other], rivals, found)
    return found


@subroutine
def complete(
    problem: Problem, state: State, scratch: Scratch, most_placed: int, most_work: int
) -> None:
    while (
        state.totals[0].placed < most_placed
        and scratch.notes.work < most_work
        and find_choices(problem, state, scratch, 1)[0]
    ):
        place(problem, state, scratch, scratch.choices[0].placed)


@subroutine
def _shrink_to(placed: Record, blocks: Records, part: int, axis: int, leads: bool) -> None:
    placed.block = part
    for side in range(3):
        at_high_end = bool(placed.mirrored[side]) != (side == axis and not leads)
        if at_high_end:
            placed.low[side] = placed.high[side] - blocks[part].sides[side]
        else:
            placed.high[side] = placed.low[side] + blocks[part].sides[side]


@subroutine
def split_into_placements(blocks: Records, placed: Records, parts: Records) -> int:
    """Take the general blocks apart. Returns the number of simple ones."""
    count = len(placed)
    for i in range(count):
        parts[i] = placed[i]
    i = 0
    while i < count:
        block = blocks[parts[i].block]
        if block.axis == NOT_JOINED:
            i += 1
            continue
        parts[count] = parts[i]
        _shrink_to(parts[i], blocks, block.first, block.axis, True)
        _shrink_to(parts[count], blocks, block.second, block.axis, False)
        count += 1
    return count


@subroutine
def _can_be_loaded(problem: Problem, placed: Records, scratch: Scratch) -> bool:
    count = split_into_placements(problem.blocks, placed, scratch.placements)
    scratch.notes.work += 3 * count * count
    return find_loading_order(scratch.placements[:count], scratch.marks[0], scratch.marks[1])


@subroutine
def _best_ending(placed: Records) -> tuple[int, float]:
    length, objective = 0, 0.0
    for i in range(len(placed)):
        if placed[i].objective > 0 and placed[i].objective >= objective:
            length, objective = i + 1, placed[i].objective
    return length, objective


@subroutine
def best_prefix(
    problem: Problem, state: State, scratch: Scratch, to_beat: float
) -> tuple[int, float, bool]:
    """How many placed blocks to keep, their objective, and whether their order cut them short.

    The loading order is checked only where the objective is above `to_beat`, as it seldom fails.
    """
    length, objective = _best_ending(state.placed[: state.totals[0].placed])
    if (
        objective <= to_beat
        or not problem.setting.supported
        or _can_be_loaded(problem, state.placed[:length], scratch)
    ):
        return length, objective, False
    loadable = 0
    while length - loadable > 1:
        middle = (loadable + length) // 2
        if _can_be_loaded(problem, state.placed[:middle], scratch):
            loadable = middle
        else:
            length = middle
    length, objective = _best_ending(state.placed[:loadable])
    return length, objective, True
