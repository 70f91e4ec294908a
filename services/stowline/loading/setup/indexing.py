"""The tables that let the scan skip most blocks."""

import numpy as np

from stowline.geometry.ticks import NO_LIMIT, TICKS_PER_CM, X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records
from stowline.jit.references import by_reference
from stowline.loading.tables.bitsets import WORD, stock_row
from stowline.loading.tables.problem import Problem

FIT_ROWS = 128
USABLE_STEPS = 1024


@kernel
def value_blocks(problem: Problem, greedy_values: Records) -> int:
    """Write each block's greedy value. Returns the rows that `in_stock` needs."""
    setting, stock, rows = problem.setting, problem.stock, 0
    for line in range(len(stock)):
        stock[line].rows = 0
    for number in range(len(greedy_values)):
        block, greedy_value = problem.blocks[number], 0.0
        for need in problem.needs[block.first_need : block.end_need]:
            greedy_value += need.boxes * stock[need.line].greedy_value
            stock[need.line].rows = max(stock[need.line].rows, stock_row(need.boxes))
        solid = block.volume / block.sides[X] / block.sides[Y] / block.sides[Z]
        greedy_values[number] = (
            greedy_value * solid**setting.solid_exponent * block.boxes**setting.boxes_exponent
        )
        if setting.by_waste:
            tall = block.sides[Z] / setting.inside[Z]
            top = block.top[X] / block.sides[X] * block.top[Y] / block.sides[Y]
            greedy_values[number] *= tall**setting.height_exponent * top**setting.top_exponent
    for line in range(len(stock)):
        stock[line].first_row = rows
        rows += stock[line].rows
    return rows


@subroutine
def _stackable_height(problem: Problem, block: Record, density: float) -> float:
    """How high cargo of the mean density could be piled on a simple block."""
    line, orientation = problem.lines[block.line], problem.orientations[block.orientation]
    stackable_share = problem.stock[block.line].stackable_share
    height = NO_LIMIT if stackable_share >= 1 else stackable_share * problem.setting.inside[Z]
    if density > 0:
        own = block.counts[Z] - 1
        by_load = (line.max_load - own * line.weight) / block.box[X] / block.box[Y]
        by_pressure = (orientation.max_pressure - own * orientation.pressure) / TICKS_PER_CM**2
        height = min(height, min(by_load, by_pressure) / density)
    return float(max(0.0, height))


@subroutine
def _describe(problem: Problem, candidate: Record, density: float) -> None:
    setting, block = problem.setting, problem.blocks[candidate.block]
    candidate.weight, candidate.line = block.weight, block.line
    for axis in range(3):
        candidate.sides[axis] = block.sides[axis]
    candidate.earliest_x, candidate.stackable_height = 0, NO_LIMIT
    candidate.max_base_height = setting.ceiling - block.sides[Z]
    if block.parts == 1:
        highest = int(setting.limits.inside[Z]) - problem.lines[block.line].headroom
        candidate.max_base_height = min(candidate.max_base_height, highest - block.sides[Z])
        if block.counts[Z] == 1:
            candidate.max_base_height = max(candidate.max_base_height, 0)
        by_rule = problem.lines[block.line].max_base_height - (block.sides[Z] - block.box[Z])
        candidate.max_base_height = min(candidate.max_base_height, by_rule)
        preferred = min(problem.stock[block.line].earliest_x, setting.inside[X] - block.sides[X])
        candidate.earliest_x = max(problem.orientations[block.orientation].least_x, preferred)
        candidate.stackable_height = int(_stackable_height(problem, block, density))


@subroutine
def _accumulate(rows: Records) -> None:
    for row in range(1, len(rows)):
        for word in range(rows.shape[1]):
            rows[row, word] |= rows[row - 1, word]


@kernel
def index_blocks(problem: Problem, density: float, greedy_values: Records, order: Records) -> None:
    """Fill the candidates in the given order, and the bitsets, which start as zeros."""
    setting, in_stock, tables = problem.setting, problem.in_stock, by_reference(problem)
    for position in range(len(order)):
        candidate, block = problem.candidates[position], problem.blocks[order[position]]
        candidate.block, candidate.greedy_value = order[position], greedy_values[order[position]]
        _describe(tables, candidate, density)
        word, bit = position // WORD, np.int64(1) << (position % WORD)
        for axis in range(3):
            problem.fits[axis, int(block.sides[axis] * setting.fit_scale[axis]), word] |= bit
        for need in problem.needs[block.first_need : block.end_need]:
            # For now, mark the block in the highest row that lacks the boxes for it.
            row = problem.stock[need.line].first_row + stock_row(need.boxes) - 1
            in_stock[row, word] |= bit
    for axis in range(3):
        _accumulate(problem.fits[axis])
    for line in range(len(problem.stock)):
        first, rows = problem.stock[line].first_row, problem.stock[line].rows
        for row in range(first + rows - 1, first - 1, -1):
            for word in range(in_stock.shape[1]):
                with_more = in_stock[row + 1, word] if row + 1 < first + rows else -1
                in_stock[row, word] = with_more & ~in_stock[row, word]


@kernel
def tabulate_usable(setting: Record, sizes: Records, usable: Records) -> None:
    """For each length, the longest row of boxes that fits it. `usable` starts as zeros.

    Few rows are short, and their boxes may be gone, so a search by waste discounts those.
    """
    for axis in range(3):
        scale, row = setting.usable_scale[axis], usable[axis]
        row[0], mean_side = 1, 0.0
        for orientation in range(len(sizes)):
            side = max(1, int(sizes[orientation, axis] * scale + 0.5))
            mean_side += sizes[orientation, axis] / len(sizes)
            if side < len(row) and not row[side]:
                for length in range(side, len(row)):
                    row[length] |= row[length - side]
        longest = 0
        for length in range(len(row)):
            if row[length]:
                longest = int(min(length / scale, NO_LIMIT))
                if setting.by_waste:
                    shortness = np.exp(-longest / (setting.short_rest * mean_side))
                    longest = int(longest * max(0.0, 1 - setting.short_rest_loss[axis] * shortness))
            row[length] = longest
