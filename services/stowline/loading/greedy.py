"""Completing a load with the best block for each space in turn, and judging the result."""

from stowline.geometry.blocks import MOST_GRIDS_JOINED, NOT_JOINED
from stowline.geometry.cuboids import find_loading_order
from stowline.geometry.manifest import WEIGHT_TOLERANCE_KG
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.choice import NO_SPACE, WAITING, choose_blocks, next_space, pass_over
from stowline.loading.stow import place
from stowline.loading.tables import Problem, Scratch, Stow


@subroutine
def find_choices(problem: Problem, stow: Stow, scratch: Scratch, wanted: int) -> tuple[int, int]:
    """Fill `scratch.choices` for the next space that takes a block. The greedy one comes first.

    Returns their number, and how many spaces and turns were passed over on the way.
    """
    setting, tally = problem.setting, stow.tally[0]
    passed, last_turn = 0, len(problem.turn_starts) - 2
    while (
        tally.boxes < setting.boxes
        and tally.weight + setting.lightest <= setting.payload + WEIGHT_TOLERANCE_KG
        and tally.grids + MOST_GRIDS_JOINED < len(stow.placed)
    ):
        space = next_space(problem, stow)
        choices, found = scratch.choices[:wanted], 0
        if space != NO_SPACE:
            found = choose_blocks(problem, stow, scratch, stow.spaces[space], choices, 0)
        elif tally.turn == last_turn:
            break
        else:
            scratch.notes.work += 20 * tally.spaces
        if found:
            if setting.every_space and wanted > 1:
                found = 1 + _add_rivals(problem, stow, scratch, space, choices[1:], found - 1)
            return found, passed
        pass_over(problem, stow, space)
        passed += 1
    return 0, passed


@subroutine
def _add_rivals(
    problem: Problem, stow: Stow, scratch: Scratch, space: int, rivals: Records, found: int
) -> int:
    """Add the choices in the other spaces."""
    for other in range(stow.tally[0].spaces):
        if other != space and stow.spaces[other].rank < WAITING:
            found = choose_blocks(problem, stow, scratch, stow.spaces[other], rivals, found)
    return found


@subroutine
def complete(problem: Problem, stow: Stow, scratch: Scratch) -> None:
    while find_choices(problem, stow, scratch, 1)[0]:
        place(problem, stow, scratch, scratch.choices[0].placed)


@subroutine
def _shrink_to(piece: Record, blocks: Records, part: int, axis: int, leads: bool) -> None:
    piece.block = part
    for side in range(3):
        at_high_end = bool(piece.mirrored[side]) != (side == axis and not leads)
        if at_high_end:
            piece.low[side] = piece.high[side] - blocks[part].sides[side]
        else:
            piece.high[side] = piece.low[side] + blocks[part].sides[side]


@subroutine
def split_into_grids(blocks: Records, placed: Records, grids: Records) -> int:
    """Take the joined blocks apart. Returns the number of grids."""
    count = len(placed)
    for i in range(count):
        grids[i] = placed[i]
    i = 0
    while i < count:
        block = blocks[grids[i].block]
        if block.axis == NOT_JOINED:
            i += 1
            continue
        grids[count] = grids[i]
        _shrink_to(grids[i], blocks, block.first, block.axis, True)
        _shrink_to(grids[count], blocks, block.second, block.axis, False)
        count += 1
    return count


@subroutine
def _can_be_loaded(problem: Problem, placed: Records, scratch: Scratch) -> bool:
    count = split_into_grids(problem.blocks, placed, scratch.grids)
    scratch.notes.work += 3 * count * count
    return find_loading_order(scratch.grids[:count], scratch.marks[0], scratch.marks[1])


@subroutine
def _best_ending(placed: Records) -> tuple[int, float]:
    length, worth = 0, 0.0
    for i in range(len(placed)):
        if placed[i].worth > 0 and placed[i].worth >= worth:
            length, worth = i + 1, placed[i].worth
    return length, worth


@subroutine
def settle(
    problem: Problem, stow: Stow, scratch: Scratch, to_beat: float
) -> tuple[int, float, bool]:
    """How many of the placed blocks to keep, their worth, and whether their order cut them short.

    The loading order is checked only where the worth is above `to_beat`, as it seldom fails.
    """
    length, worth = _best_ending(stow.placed[: stow.tally[0].placed])
    if (
        worth <= to_beat
        or not problem.setting.supported
        or _can_be_loaded(problem, stow.placed[:length], scratch)
    ):
        return length, worth, False
    loadable = 0
    while length - loadable > 1:
        middle = (loadable + length) // 2
        if _can_be_loaded(problem, stow.placed[:middle], scratch):
            loadable = middle
        else:
            length = middle
    length, worth = _best_ending(stow.placed[:loadable])
    return length, worth, True
