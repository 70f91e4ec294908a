"""The compiled part of the search for pieces that nearly tile some floors.

The pieces so far end in a skyline across the container, made of lanes. A child has one more piece,
in the narrowest valley or in one that opens once that is given up as waste. When the skyline has
reached the door, the next floor begins.
"""

from typing import NamedTuple

import numpy as np

from stowline.geometry.ticks import X, Y
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.protocols.messages import Ints

# A set of boxes has a bit for each.
MOST_BOXES = 62
_MOST_LANES, _MIXER = 10, 0x2545F4914F6CDD1D

FLOOR = record_type(length=np.int64, width=np.int64, payload=np.float64, options=(np.int64, 2))
# One line.
PIECE = record_type(
    boxes=np.int64,
    # Those that must be deeper than it, that may not share its floor, and that are of its group.
    deeper=np.int64,
    apart=np.int64,
    together=np.int64,
    # Of its least footprint.
    area=np.int64,
    weight=np.float64,
    difficulty=np.float64,
    shortest=np.int64,
    # Its distinct sides on the floor, in cells. The rest are 0.
    sides=(np.int64, 3),
)
OPTION = record_type(piece=np.int64, sides=(np.int64, 3), least_x=np.int64)
# How a node came from its parent.
STEP = record_type(parent=np.int32, option=np.int32, x=np.int32, y=np.int32)
NODE = record_type(
    step=STEP,
    floor=np.int32,
    lanes=np.int32,
    # The boxes that are still out, and those on this floor.
    left=np.int64,
    aboard=np.int64,
    waste=np.int64,
    # Floor that is likely to be wasted, because it is shut off from boxes that belong deeper.
    shut_off=np.float64,
    weight=np.float64,
    difficulty=np.float64,
    ends=(np.int32, _MOST_LANES + 2),
    levels=(np.int32, _MOST_LANES + 2),
)
SETTING = record_type(
    # The floor that the pieces leave free.
    spare=np.int64,
    # The length of a cell of `gaps`, and by how many cells a gap may be overstated.
    cell=np.int64,
    rounding=np.int64,
    # Skylines that agree to this length count as one.
    grain=np.int64,
    is_sequenced=np.bool_,
    base_waste=np.float64,
    waste_per_lane=np.float64,
    shut_off_weight=np.float64,
)


class Puzzle(NamedTuple):
    setting: Record
    floors: Records
    pieces: Records
    options: Records
    # A cache by the boxes left: for each length, how much of it no row of them fills.
    keys: Records
    gaps: Records
    sums: Records
    # Working space: the parent as valleys are given up, and for each piece the area that must be
    # deeper.
    spare_nodes: Records
    behind: Records


class Level(NamedTuple):
    """The children so far. A lower score is better, and equal keys mean like nodes."""

    nodes: Records
    scores: Records
    keys: Records


@subroutine
def _tabulate_gaps(puzzle: Puzzle, left: int, gaps: Records) -> int:
    """Subset sums of the sides that are left. Returns the work."""
    sums, before, work = puzzle.sums[0], puzzle.sums[1], len(gaps)
    for i in range(len(sums)):
        sums[i] = i == 0
    for piece in puzzle.pieces:
        boxes = piece.boxes & left
        while boxes:
            boxes &= boxes - 1
            for i in range(len(sums)):
                before[i] = sums[i]
            for side in piece.sides:
                longer = sums[side:]
                for i in range(len(longer) if side else 0):
                    longer[i] |= before[i]
            work += 30 + len(sums) // 16
    gap = 0
    for i in range(len(sums)):
        gap = 0 if sums[i] else gap + 1
        gaps[i] = max(0, gap - puzzle.setting.rounding)
    return work


@subroutine
def _unfilled(gaps: Records, cell: int, length: int) -> int:
    return int(gaps[int(length / cell)] * cell) if length < len(gaps) * cell else 0


@subroutine
def _start(node: Record, lane: int) -> int:
    return int(node.ends[lane - 1]) if lane else 0


@subroutine
def _walls(node: Record, lane: int, length: int) -> tuple[int, int]:
    """The levels on both sides of a lane. A side wall is as long as the floor."""
    near = node.levels[lane - 1] if lane else length
    return near, node.levels[lane + 1] if lane + 1 < node.lanes else length


@subroutine
def _narrowest_valley(node: Record, length: int) -> int:
    valley, narrowest = 0, node.ends[node.lanes - 1] + 1
    for lane in range(node.lanes):
        width = node.ends[lane] - _start(node, lane)
        if width < narrowest and min(_walls(node, lane, length)) > node.levels[lane]:
            valley, narrowest = lane, width
    return valley


@subroutine
def _add_lane(node: Record, end: int, level: int) -> None:
    if end > _start(node, node.lanes):
        node.lanes += node.lanes == 0 or node.levels[node.lanes - 1] != level
        node.ends[node.lanes - 1], node.levels[node.lanes - 1] = end, level


@subroutine
def _raise(node: Record, valley: int, stretch: tuple[int, int], level: int, child: Record) -> None:
    """Give the child the node's skyline, with this stretch of the valley at a new level."""
    child.lanes = 0
    for lane in range(node.lanes):
        if lane == valley:
            _add_lane(child, stretch[0], node.levels[lane])
            _add_lane(child, stretch[1], level)
        _add_lane(child, node.ends[lane], node.levels[lane])


@subroutine
def _sure_waste(puzzle: Puzzle, node: Record, gaps: Records) -> int:
    """What no row fills, across the valleys or else along the lanes."""
    length, cell, across, along = puzzle.floors[node.floor].length, puzzle.setting.cell, 0, 0
    for lane in range(node.lanes):
        level, width = node.levels[lane], node.ends[lane] - _start(node, lane)
        along += width * _unfilled(gaps, cell, length - level)
        depth = min(_walls(node, lane, length)) - level
        if depth > 0:
            across += depth * _unfilled(gaps, cell, width)
    return max(across, along)


@subroutine
def _leaves_a_piece_out(puzzle: Puzzle, node: Record) -> bool:
    if node.floor < len(puzzle.floors) - 1:
        return False
    room = 0
    for lane in range(node.lanes):
        room = max(room, puzzle.floors[node.floor].length - node.levels[lane])
    is_out = False
    for piece in puzzle.pieces:
        is_out |= (piece.shortest > room) & (piece.boxes & node.left != 0)
    return is_out


@subroutine
def _key_of(node: Record, grain: int) -> int:
    """The same for a skyline and its mirror image."""
    forth = back = np.uint64(node.left + node.floor) * np.uint64(_MIXER)
    for lane in range(node.lanes):
        other = node.lanes - 1 - lane
        forth = (forth + _lane_key(node, lane, grain)) * np.uint64(_MIXER)
        back = (back + _lane_key(node, other, grain)) * np.uint64(_MIXER)
    return int(min(forth, back) >> np.uint64(1))


@subroutine
def _lane_key(node: Record, lane: int, grain: int) -> np.uint64:
    width = node.ends[lane] - _start(node, lane)
    return np.uint64(int(width / grain) << 31 | int(node.levels[lane] / grain))


@subroutine
def _blocks_a_lane(
    puzzle: Puzzle, trail: Records, step: Record, floor: Record, option: Record, y: int
) -> bool:
    """Whether it would stand in the way of a piece on this floor that must be less deep."""
    own = puzzle.pieces[option.piece].boxes
    for depth in range(len(trail) - 1, -1, -1):
        if step.option < floor.options[0]:
            break
        other = puzzle.options[step.option]
        shares_lane = y < step.y + other.sides[Y] and step.y < y + option.sides[Y]
        if shares_lane and puzzle.pieces[other.piece].deeper & own:
            return True
        step = trail[depth, step.parent]
    return False


@subroutine
def _note_areas_behind(puzzle: Puzzle, left: int) -> None:
    for number in range(len(puzzle.pieces)):
        puzzle.behind[number] = 0
        for piece in puzzle.pieces:
            if piece.boxes & left & puzzle.pieces[number].deeper:
                puzzle.behind[number] += piece.area


@subroutine
def _fill_valley(
    puzzle: Puzzle,
    trail: Records,
    parent: tuple[Record, int, int],
    gaps: Records,
    level: Level,
    count: int,
    worst: float,
) -> tuple[int, int]:
    """Add the children that beat `worst`. Returns how many there now are, and the work."""
    (node, number, valley), setting = parent, puzzle.setting
    floor, is_last = puzzle.floors[node.floor], node.floor == len(puzzle.floors) - 1
    start, end, bottom = _start(node, valley), node.ends[valley], node.levels[valley]
    near, far = _walls(node, valley, floor.length)
    work = 4 * (floor.options[1] - floor.options[0])
    for choice in range(floor.options[0], floor.options[1]):
        option = puzzle.options[choice]
        piece, width, x = puzzle.pieces[option.piece], option.sides[Y], max(bottom, option.least_x)
        top, boxes = x + option.sides[X], piece.boxes & node.left
        if width > end - start or not boxes or top > floor.length or piece.apart & node.aboard:
            continue
        waste = node.waste + (top - bottom) * width - piece.area
        unfilled = _unfilled(gaps, setting.cell, end - start - width)
        least = waste + unfilled * (min(top, near, far) - bottom)
        shut_off = node.shut_off + is_last * puzzle.behind[option.piece] * (width / floor.width)
        doubt = setting.base_waste + setting.shut_off_weight * shut_off
        difficulty = node.difficulty + piece.difficulty
        work += 12
        if (
            least > setting.spare
            or least + doubt >= worst * difficulty**2
            or node.weight + piece.weight > floor.payload
        ):
            continue
        # It goes against the higher side. The last piece of a row may also leave its gap there.
        is_last_of_row = 0 < end - start - width <= unfilled + setting.rounding * setting.cell
        for other_side in range(1 + (is_last_of_row and top > min(near, far))):
            y = end - width if (far > near) != other_side else start
            if setting.is_sequenced and _blocks_a_lane(puzzle, trail, node.step, floor, option, y):
                continue
            child, box = level.nodes[count], boxes & -boxes
            child.floor, child.left, child.aboard = node.floor, node.left - box, node.aboard + box
            _raise(node, valley, (y, y + width), top, child)
            sure = waste + _sure_waste(puzzle, child, gaps)
            score = (sure + doubt + setting.waste_per_lane * child.lanes) / difficulty**2
            work += 20 + 15 * child.lanes + 4 * len(trail) * setting.is_sequenced
            if sure > setting.spare or score >= worst or child.lanes > _MOST_LANES:
                continue
            work += 60 + len(puzzle.pieces)
            if _leaves_a_piece_out(puzzle, child):
                continue
            child.waste, child.shut_off = waste, shut_off
            child.weight, child.difficulty = node.weight + piece.weight, difficulty
            child.step.parent, child.step.option, child.step.x, child.step.y = number, choice, x, y
            level.scores[count], level.keys[count] = score, _key_of(child, setting.grain)
            count += 1
    return count, work


@subroutine
def _give_up(puzzle: Puzzle, node: Record, valley: int, after: Record) -> bool:
    """The valley is waste up to its lower side. False where nothing can follow from that."""
    length = puzzle.floors[node.floor].length
    stretch, level = (
        (_start(node, valley), int(node.ends[valley])),
        min(_walls(node, valley, length)),
    )
    after.waste += (level - node.levels[valley]) * (stretch[1] - stretch[0])
    _raise(node, valley, stretch, level, after)
    if after.lanes == 1 and level == length:
        if node.floor == len(puzzle.floors) - 1:
            return False
        for piece in puzzle.pieces:
            if piece.boxes & node.aboard and piece.together & node.left:
                return False
        after.floor, after.aboard, after.weight = node.floor + 1, 0, 0.0
        after.ends[0], after.levels[0] = puzzle.floors[after.floor].width, 0
    return bool(after.waste <= puzzle.setting.spare)


@kernel
def expand(
    puzzle: Puzzle,
    trail: Records,
    parents: Records,
    level: Level,
    progress: tuple[int, int],
    worst: float,
    most_work: int,
) -> tuple[int, int, int]:
    """Go on from this parent and this many children, until the work or the room runs out.

    `trail` has the steps of the parents' forebears. Returns the new progress, and the work.
    """
    (number, count), work, nodes = progress, 0, puzzle.spare_nodes
    while number < len(parents) and work < most_work and count < len(level.scores) // 2:
        nodes[0] = parents[number]
        left = nodes[0].left
        slot = np.int64(np.uint64(left) * np.uint64(_MIXER) >> np.uint64(40)) % len(puzzle.keys)
        if puzzle.keys[slot] != left:
            puzzle.keys[slot] = left
            work += _tabulate_gaps(puzzle, left, puzzle.gaps[slot])
        if puzzle.setting.is_sequenced:
            _note_areas_behind(puzzle, left)
            work += len(puzzle.pieces) ** 2
        while count + 2 * len(puzzle.options) <= len(level.scores):
            valley = _narrowest_valley(nodes[0], puzzle.floors[nodes[0].floor].length)
            parent = nodes[0], number, valley
            count, spent = _fill_valley(
                puzzle, trail, parent, puzzle.gaps[slot], level, count, worst
            )
            work += 80 + spent
            nodes[1] = nodes[0]
            if not _give_up(puzzle, nodes[1], valley, nodes[0]):
                break
        number += 1
    return number, count, work


@kernel
def gather(nodes: Records, chosen: Ints, steps: Records) -> None:
    """Move the chosen nodes, given in rising order, to the front, and note their steps."""
    for place in range(len(chosen)):
        nodes[place] = nodes[chosen[place]]
        steps[place] = nodes[place].step
