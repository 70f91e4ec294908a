"""group: once a group is begun, room is kept for the rest, and no pattern ends without it."""

from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables.problem import Problem
from stowline.loading.tables.state import State


@subroutine
def keeps_groups(problem: Problem, state: State) -> bool:
    setting, totals = problem.setting, state.totals[0]
    block = problem.blocks[state.placed[totals.placed].block]
    number = problem.lines[block.line].group
    volume, weight = block.volume, block.weight
    capacity = float(setting.inside[X]) * setting.inside[Y] * setting.inside[Z] * (1 + 1e-12)
    if number != NO_GROUP:
        if state.group_left[number] < problem.groups[number].boxes:
            return True
        volume, weight = problem.groups[number].volume, problem.groups[number].weight
        if totals.open_groups:
            capacity *= setting.group_share
    return bool(
        totals.volume + totals.reserved_volume + volume <= capacity
        and totals.weight + totals.reserved_weight + weight <= setting.payload + WEIGHT_TOLERANCE_KG
    )


@subroutine
def record_groups(problem: Problem, state: State) -> None:
    totals = state.totals[0]
    block = problem.blocks[state.placed[totals.placed].block]
    number = problem.lines[block.line].group
    if number == NO_GROUP:
        return
    if state.group_left[number] == problem.groups[number].boxes:
        totals.open_groups += 1
        totals.reserved_volume += problem.groups[number].volume
        totals.reserved_weight += problem.groups[number].weight
    state.group_left[number] -= block.boxes
    totals.reserved_volume -= block.volume
    totals.reserved_weight -= block.weight
    totals.open_groups -= state.group_left[number] == 0
