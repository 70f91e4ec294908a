"""The voids that cargo could slide or tip into, each with the weight that would press into it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stowline.survey.gaps import MOST_PLAY_CM
from stowline.survey.securing.faces import WALL, Patches, find_patches
from stowline.survey.securing.forces import DIRECTIONS, Direction, accelerations
from stowline.survey.securing.pallets import is_pallet
from stowline.verify.grids import TOLERANCE_CM, Floats, Mask, X, Y, Z, spread_in_batches
from stowline.verify.loaded_container import LoadedContainer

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
    if not patches.gap.any():
        return []
    way, placement = np.divmod(patches.face, len(loaded.lines))
    links = _links(patches, len(loaded.lines))
    kg = (patches.share * (loaded.box_kg * boxes.cells)[placement]).tolist()
    for pushing, pushed, share in links:
        kg[pushed] += share * kg[pushing]
    is_open = patches.gap > MOST_PLAY_CM + TOLERANCE_CM
    is_open |= _too_much_play(loaded, patches, links, np.where(is_open, 0, patches.gap))
    voids = []
    starts, ends = boxes.low.tolist(), boxes.high.tolist()
    columns = way, placement, patches.meets, patches.gap, *patches.low, *patches.high, np.array(kg)
    rows = zip(*(column[is_open].tolist() for column in columns), strict=True)
    for index, own, meets, gap, side, bottom, other_side, top, weight in rows:
        axis, sign = direction = DIRECTIONS[index]
        start = ends[axis][own] if sign > 0 else starts[axis][own] - gap
        if axis == X:
            low, high = (start, side, bottom), (start + gap, other_side, top)
        else:
            low, high = (side, start, bottom), (other_side, start + gap, top)
        voids.append(Void(direction, own, meets, low, high, weight))
    return voids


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
