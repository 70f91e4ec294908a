"""group: once a group is begun, room is kept for the rest, and the load may not end without it."""

from stowline.geometry.manifest import NO_GROUP, WEIGHT_TOLERANCE_KG
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.loading.tables import Problem, Stow


@subroutine
def keeps_groups(problem: Problem, stow: Stow) -> bool:
    setting, tally = problem.setting, stow.tally[0]
    block = problem.blocks[stow.placed[tally.placed].block]
    number = problem.lines[block.line].group
    volume, weight = block.volume, block.weight
    room = float(setting.inside[X]) * setting.inside[Y] * setting.inside[Z] * (1 + 1e-12)
    if number != NO_GROUP:
        if stow.group_left[number] < problem.groups[number].boxes:
            return True
        volume, weight = problem.groups[number].volume, problem.groups[number].weight
        if tally.open_groups:
            room *= setting.group_share
    return bool(
        tally.volume + tally.reserved_volume + volume <= room
        and tally.weight + tally.reserved_weight + weight <= setting.payload + WEIGHT_TOLERANCE_KG
    )


@subroutine
def record_groups(problem: Problem, stow: Stow) -> None:
    tally = stow.tally[0]
    block = problem.blocks[stow.placed[tally.placed].block]
    number = problem.lines[block.line].group
    if number == NO_GROUP:
        return
    if stow.group_left[number] == problem.groups[number].boxes:
        tally.open_groups += 1
        tally.reserved_volume += problem.groups[number].volume
        tally.reserved_weight += problem.groups[number].weight
    stow.group_left[number] -= block.boxes
    tally.reserved_volume -= block.volume
    tally.reserved_weight -= block.weight
    tally.open_groups -= stow.group_left[number] == 0
