"""The voids that cargo could slide or tip into, each with the weight that would press into it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stowline.survey.gaps import MOST_PLAY_CM
from stowline.survey.securing.bearing import EVERYDAY_KG, find_bearing
from stowline.survey.securing.faces import WALL, Patches, find_patches
from stowline.survey.securing.forces import DIRECTIONS, Direction, accelerations
from stowline.survey.securing.pallets import is_pallet
from stowline.verify.grids import TOLERANCE_CM, Floats, Mask, X, Y, Z, spread_in_batches
from stowline.verify.loaded_container import TOLERANCE_KG, LoadedContainer

# Pallets this close are stowed tight.
_TIGHT_CM = 5
# Of small gaps that add up to too much, the wider are filled first.
_FILLED_FROM_CM = (12, 8, 4, 2, 0)
# About the depth of a wall of cargo.
_WALL_CM = 100

Triple = tuple[float, float, float]
# The least and the greatest corner.
Cuboid = tuple[Triple, Triple]
# A patch, a patch of the placement that it meets, and the share of its push that goes there.
Link = tuple[int, int, float]


class Void(NamedTuple):
    direction: Direction
    placement: int
    # The placement on its far side, or WALL.
    meets: int
    low: Triple
    high: Triple
    kg: float
    # Where the cargo on its far side would be crushed, the void runs through that to the wall.
    # This is then the part of it that is clear.
    clear_cm: float | None = None

    @property
    def is_crushing(self) -> bool:
        return self.clear_cm is not None

    @property
    def gap(self) -> float:
        return self.high[self.direction.axis] - self.low[self.direction.axis]

    @property
    def face(self) -> float:
        """Where the cargo ends that would move into it."""
        return (self.low if self.direction.sign > 0 else self.high)[self.direction.axis]

    @property
    def start_cm(self) -> float:
        """How far from the nose the cargo's open face starts."""
        return self.face if self.direction.axis == X else self.low[X]

    @property
    def cuboid(self) -> Cuboid:
        return self.low, self.high


def bounds(voids: Iterable[Void]) -> Cuboid:
    return around(void.cuboid for void in voids)


def around(cuboids: Iterable[Cuboid]) -> Cuboid:
    lows, highs = zip(*cuboids, strict=True)
    x, y, z = map(min, zip(*lows, strict=True))
    end_x, end_y, end_z = map(max, zip(*highs, strict=True))
    return (x, y, z), (end_x, end_y, end_z)


def loaded_bounds(loaded: LoadedContainer) -> Cuboid:
    x, y, z = loaded.boxes.low.min(axis=1).tolist()
    end_x, end_y, end_z = loaded.boxes.high.max(axis=1).tolist()
    return (x, y, z), (end_x, end_y, end_z)


def open_boxes(loaded: LoadedContainer, void: Void) -> Cuboid:
    """The boxes whose faces bound a void."""
    axis, sign = void.direction
    start, end = sorted(
        (void.face, void.face - sign * float(loaded.boxes.size[axis, void.placement]))
    )
    (x, y, z), (end_x, end_y, end_z) = void.cuboid
    if axis == X:
        return (start, y, z), (end, end_y, end_z)
    return (x, start, z), (end_x, end, end_z)


def force_kn(loaded: LoadedContainer, voids: Iterable[Void]) -> float:
    """The greatest push into some voids, of those in any one direction."""
    return max(
        accelerations(loaded.rules.journey, some[0].direction).sliding_kn(pressing_kg(loaded, some))
        for some in side_by_side(voids)
    )


def pressing_kg(loaded: LoadedContainer, voids: Iterable[Void]) -> float:
    """Voids in line pass the same push on, so their sum can pass the weight of the cargo."""
    return min(sum(void.kg for void in voids), loaded.cargo_kg)


def side_by_side(voids: Iterable[Void]) -> list[list[Void]]:
    """Groups that are pushed at once: those of one direction, and lengthwise of one wall."""
    groups: dict[tuple[Direction, float], list[Void]] = defaultdict(list)
    for void in voids:
        is_inner = void.direction.axis == X and void.meets != WALL
        groups[void.direction, void.face // _WALL_CM if is_inner else -1].append(void)
    return list(groups.values())


def find_voids(loaded: LoadedContainer) -> list[Void]:
    patches, boxes = find_patches(loaded), loaded.boxes
    bearing = find_bearing(loaded, patches)
    if not patches.gap.any() and np.isinf(bearing.kg).all():
        return []
    way, placement = np.divmod(patches.face, len(loaded.lines))
    links = _links(patches, len(loaded.lines))
    kg, crushes = _pushes(loaded, patches, links, bearing.kg)
    is_open = crushes | (patches.gap > MOST_PLAY_CM + TOLERANCE_CM)
    is_open |= _too_much_play(loaded, patches, links, np.where(is_open, 0, patches.gap))
    # Filling is of no use above the cargo that backs it.
    tops = np.where(crushes, patches.high[1], np.minimum(patches.high[1], bearing.top))
    voids = []
    starts, ends, inside = boxes.low.tolist(), boxes.high.tolist(), loaded.offer.sides_cm
    columns = way, placement, patches.meets, patches.gap, *patches.low, patches.high[0], tops
    rows = zip(*(column[is_open].tolist() for column in (*columns, kg, crushes)), strict=True)
    for index, own, meets, gap, side, bottom, other_side, top, weight, is_crushing in rows:
        axis, sign = direction = DIRECTIONS[index]
        if sign > 0:
            start = ends[axis][own]
            end = inside[axis] if is_crushing else start + gap
        else:
            end = starts[axis][own]
            start = 0.0 if is_crushing else end - gap
        if axis == X:
            low, high = (start, side, bottom), (end, other_side, top)
        else:
            low, high = (side, start, bottom), (other_side, end, top)
        voids.append(Void(direction, own, meets, low, high, weight, gap if is_crushing else None))
    return voids


def _pushes(
    loaded: LoadedContainer, patches: Patches, links: list[Link], borne_kg: Floats
) -> tuple[Floats, Mask]:
    """The weight that pushes on each patch, and whether it would crush what the patch meets.

    A piece that would is secured by itself, and so passes no push on.
    """
    placement = patches.face % len(loaded.lines)
    own = patches.share * (loaded.box_kg * loaded.boxes.cells)[placement]
    spare = borne_kg + TOLERANCE_KG - own
    crushes = spare < 0
    # Only heavy pieces count as pressing through the cargo before them.
    is_heavy = loaded.box_kg[placement] > EVERYDAY_KG
    if is_heavy.any():
        behind, heavy, most = [0.0] * len(own), (own * is_heavy).tolist(), spare.tolist()
        for pushing, pushed, share in links:
            if behind[pushing] <= most[pushing]:
                behind[pushed] += share * (behind[pushing] + heavy[pushing])
        crushes = np.array(behind) > spare
    kg, is_secured = own.tolist(), crushes.tolist()
    for pushing, pushed, share in links:
        if not is_secured[pushing]:
            kg[pushed] += share * kg[pushing]
    return np.array(kg), crushes


def _links(patches: Patches, placements: int) -> list[Link]:
    """A push goes straight through a placement, to the patches in line with it."""
    by_face = patches.face.argsort(kind="stable")
    counts = np.bincount(patches.face)
    first = counts.cumsum() - counts
    onward = patches.face - patches.face % placements + patches.meets
    links: list[Link] = []
    for a, offset in spread_in_batches(np.where(patches.meets == WALL, 0, counts[onward])):
        b = by_face[first[onward[a]] + offset]
        low, high = patches.low[:, b], patches.high[:, b]
        shared = np.minimum(patches.high[:, a], high) - np.maximum(patches.low[:, a], low)
        in_line = (shared > TOLERANCE_CM).all(axis=0)
        weight = ((shared / (high - low)).prod(axis=0) * patches.share[b])[in_line]
        a, b = a[in_line], b[in_line]
        share = weight / np.bincount(a, weight)[a]
        links += zip(a.tolist(), b.tolist(), share.tolist(), strict=True)
    return links


def _too_much_play(
    loaded: LoadedContainer, patches: Patches, links: list[Link], small: Floats
) -> Mask:
    """The small gaps to fill, so that those left in any line add up to little enough."""
    filled = np.zeros(len(small), np.bool_)
    most = MOST_PLAY_CM + TOLERANCE_CM
    if small.sum() <= most or (play := _play(loaded, patches, links, small)).max() <= most:
        return filled
    if (excused := _between_tight_pallets(loaded, patches)).any():
        small = np.where(excused, 0, small)
        play = _play(loaded, patches, links, small)
    for least in _FILLED_FROM_CM:
        if (more := (play > most) & (small > least)).any():
            filled |= more
            small = np.where(more, 0, small)
            play = _play(loaded, patches, links, small)
    return filled


def _play(loaded: LoadedContainer, patches: Patches, links: list[Link], small: Floats) -> Floats:
    """For each patch, the greatest sum of small gaps on a line through it."""
    at_wall = np.zeros(4 * len(loaded.lines))
    is_at_wall = patches.meets == WALL
    at_wall[patches.face[is_at_wall]] = small[is_at_wall]
    behind = at_wall.reshape(2, 2, -1)[:, ::-1].ravel()[patches.face].tolist()
    gap, ahead = small.tolist(), small.tolist()
    for a, b, _ in links:
        if (through := behind[a] + gap[a]) > behind[b]:
            behind[b] = through
    for a, b, _ in reversed(links):
        if (through := gap[a] + ahead[b]) > ahead[a]:
            ahead[a] = through
    play: Floats = np.add(behind, ahead)
    return play


def _between_tight_pallets(loaded: LoadedContainer, patches: Patches) -> Mask:
    """Annex 7, 2.3.7 excuses these, where the pallets cannot tip."""
    boxes = loaded.boxes
    pallets = {line.id for line in loaded.distinct_lines if is_pallet(line)}
    on_floor = np.array([line.id in pallets for line in loaded.lines])
    on_floor &= boxes.high[Z] - boxes.size[Z] < TOLERANCE_CM
    ratio = [accelerations(loaded.rules.journey, way).steady_ratio for way in DIRECTIONS]
    is_steady = on_floor & (boxes.size[Z] <= boxes.size[[X, X, Y, Y]] * np.array(ratio)[:, None])
    meets_pallet = (patches.meets == WALL) | on_floor[patches.meets]
    excused: Mask = is_steady.ravel()[patches.face] & meets_pallet & (patches.gap <= _TIGHT_CM)
    return excused
