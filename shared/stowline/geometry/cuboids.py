"""How two cuboids lie to each other. A cuboid is any record with `low` and `high` corners."""

from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records


@subroutine
def overlap(a: Record, b: Record, axis: int) -> bool:
    return bool((a.low[axis] < b.high[axis]) & (b.low[axis] < a.high[axis]))


@subroutine
def shared_length(a: Record, b: Record, axis: int) -> int:
    """Below 0, the gap between them."""
    return int(min(a.high[axis], b.high[axis]) - max(a.low[axis], b.low[axis]))


@subroutine
def is_above(upper: Record, lower: Record) -> bool:
    """Over it, with or without a gap."""
    return bool(
        (upper.low[Z] >= lower.high[Z]) & overlap(upper, lower, X) & overlap(upper, lower, Y)
    )


@subroutine
def rests_on(upper: Record, lower: Record) -> bool:
    return bool(upper.low[Z] == lower.high[Z]) and is_above(upper, lower)


@subroutine
def in_the_way(a: Record, b: Record) -> bool:
    """Whether `a` is above `b`, or between it and the door."""
    before = (a.low[X] >= b.high[X]) & overlap(a, b, Y) & overlap(a, b, Z)
    return bool(before | is_above(a, b))


@kernel
def find_loading_order(cuboids: Records, waiting: Records, order: Records) -> bool:
    """Fill `order` so that none is in the way of a later one, keeping the given order otherwise.

    False where they are in each other's way in a ring. `waiting` is working space.
    """
    count = len(cuboids)
    for i in range(count):
        waiting[i] = 0
        for j in range(count):
            waiting[i] += in_the_way(cuboids[i], cuboids[j])
    for position in range(count):
        ready = 0
        while ready < count and waiting[ready] != 0:
            ready += 1
        if ready == count:
            return False
        order[position] = ready
        waiting[ready] = -1
        for i in range(count):
            waiting[i] -= in_the_way(cuboids[i], cuboids[ready])
    return True
