"""How well a block suits a space: Araya, Guerrero and Núñez's (2017) fit and contact."""

from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records
from stowline.loading.tables.state import Scratch


@subroutine
def fit(setting: Record, usable: Records, space: Record, candidate: Record) -> float:
    """The share of the space that stays usable beside and above the block.

    A search by waste also counts what is lost against the block's own size.
    """
    kept, whole, beside, above = 1.0, 1.0, 1.0, 1.0
    for axis in range(3):
        end = min(space.high[axis], setting.ceiling) if axis == Z else space.high[axis]
        size = candidate.sides[axis]
        rest = max(0, end - space.low[axis] - size)
        used = usable[axis, int(rest * setting.usable_scale[axis])]
        if axis == Z:
            used = min(used, candidate.stackable_height)
        kept *= size + used
        whole *= size + rest
        if setting.by_waste and axis == Z:
            above += max(0, rest - used) / size
        elif setting.by_waste:
            beside += max(0, rest - used) / size
    share = (kept / whole) ** setting.fit_exponent
    return float(share / (beside * above) ** 2 if setting.by_waste else share)


@subroutine
def most_contact(candidate: Record, snug: tuple[float, float, float]) -> float:
    """A block touches both faces along an axis only if it is at least `snug` long there."""
    length, width, height = float(candidate.sides[X]), candidate.sides[Y], float(candidate.sides[Z])
    ends, flanks, tops = width * height, length * height, length * width
    both = ends * (length >= snug[X]) + flanks * (width >= snug[Y]) + tops * (height >= snug[Z])
    return float(0.5 + 0.5 * both / (ends + flanks + tops))


@subroutine
def _face(space: Record, axis: int, far: bool) -> int:
    if axis == Z:
        return int(space.high[Z] if far else space.low[Z])
    return int(space.margin_high[axis] if far else space.margin_low[axis])


@subroutine
def gather_neighbours(setting: Record, space: Record, placed: Records, scratch: Scratch) -> None:
    """List, for each face of the space, the walls and blocks that a block in it could touch."""
    counts = scratch.notes.neighbours
    low = (_face(space, X, False), _face(space, Y, False), _face(space, Z, False))
    high = (_face(space, X, True), _face(space, Y, True), _face(space, Z, True))
    for axis in range(3):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        near = int(setting.near * (high[axis] - low[axis]))
        counts[2 * axis] = counts[2 * axis + 1] = 0
        for far in range(2):
            gap = setting.inside[axis] - high[axis] if far else low[axis]
            if gap <= near:
                wall = scratch.neighbours[2 * axis + far, 0]
                wall.gap = gap
                wall.low[0], wall.high[0] = low[u], high[u]
                wall.low[1], wall.high[1] = low[v], high[v]
                counts[2 * axis + far] = 1
        for i in range(len(placed)):
            other = placed[i]
            beyond = other.low[axis] - high[axis]
            gap = max(beyond, low[axis] - other.high[axis])
            along = min(high[u] - other.low[u], other.high[u] - low[u])
            across = min(high[v] - other.low[v], other.high[v] - low[v])
            if min(near + 1 - gap, along, across) > 0:
                face = 2 * axis + (beyond >= 0)
                neighbour = scratch.neighbours[face, counts[face]]
                neighbour.gap = gap
                neighbour.low[0], neighbour.high[0] = other.low[u], other.high[u]
                neighbour.low[1], neighbour.high[1] = other.low[v], other.high[v]
                counts[face] += 1
    scratch.notes.has_neighbours = True
    scratch.notes.work += 30 + 6 * len(placed)


@subroutine
def contact(setting: Record, space: Record, cuboid: Record, scratch: Scratch) -> float:
    """The share of the cuboid's surface that touches, or nearly touches, a wall or a block."""
    touching, surface = 0.0, 0.0
    for axis in range(3):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        area = float(cuboid.high[u] - cuboid.low[u]) * (cuboid.high[v] - cuboid.low[v])
        surface += 2 * area
        near = setting.near * (cuboid.high[axis] - cuboid.low[axis])
        for far in range(2):
            if far:
                reach = near - (_face(space, axis, True) - cuboid.high[axis])
            else:
                reach = near - (cuboid.low[axis] - _face(space, axis, False))
            if reach < 0:
                continue
            covered = 0.0
            for i in range(scratch.notes.neighbours[2 * axis + far]):
                other = scratch.neighbours[2 * axis + far, i]
                along = min(cuboid.high[u], other.high[0]) - max(cuboid.low[u], other.low[0])
                across = min(cuboid.high[v], other.high[1]) - max(cuboid.low[v], other.low[1])
                covered += float(max(along, 0)) * max(across, 0) * (other.gap <= reach)
            touching += min(covered, area)
    return touching / surface
