"""Sorts the voids by how a crew deals with them, and joins them into a few jobs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from stowline.model.practice import REACH_CM
from stowline.survey.gaps import MOST_PLAY_CM
from stowline.survey.securing.faces import WALL
from stowline.survey.securing.forces import TO_DOOR, TO_NOSE, Direction
from stowline.survey.securing.voids import Void, bounds
from stowline.verify.grids import TOLERANCE_CM, X, Y
from stowline.verify.loaded_container import LoadedContainer

# An air bag fills a gap up to this wide, and an empty pallet one up to the next.
WIDEST_BAG_CM, _PALLET_CM = 50, 120
# Jobs of one kind are joined, however far apart, until a container has no more than this.
_FEW = 6


class Kind(Enum):
    END_FENCE = auto()
    UPPER_FENCE = auto()
    FILL_AT_DOOR = auto()
    FILL_ALONG = auto()
    FILL_ACROSS = auto()
    BLOCK_ACROSS = auto()


@dataclass
class Job:
    kind: Kind
    # The way that its cargo would move, or None for voids that cargo may enter from either side.
    direction: Direction | None
    # Runs of voids that lie together, from the nose to the door.
    runs: list[list[Void]]

    @property
    def voids(self) -> list[Void]:
        return [void for run in self.runs for void in run]


def is_wide(void: Void) -> bool:
    return void.gap > WIDEST_BAG_CM + TOLERANCE_CM


def jobs_for(loaded: LoadedContainer, voids: Sequence[Void], others: int) -> list[Job]:
    """Every void is in one job. `others` counts the container's other instructions."""
    jobs = []
    sorts: dict[tuple[Kind, Direction | None], list[Void]] = defaultdict(list)
    for direction in (TO_NOSE, TO_DOOR):
        fence, rest = _end_fence(loaded, [v for v in voids if v.direction == direction], direction)
        if fence:
            jobs.append(Job(Kind.END_FENCE, direction, [fence]))
        for void in rest:
            if void.gap > _PALLET_CM:
                sorts[Kind.UPPER_FENCE, direction].append(void)
            elif void.meets == WALL and direction == TO_DOOR:
                sorts[Kind.FILL_AT_DOOR, direction].append(void)
            else:
                sorts[Kind.FILL_ALONG, None].append(void)
    for void in voids:
        if void.direction.axis == Y:
            kind = Kind.BLOCK_ACROSS if is_wide(void) else Kind.FILL_ACROSS
            sorts[kind, void.direction if void.meets == WALL else None].append(void)
    for (kind, way), some in sorts.items():
        runs = list(_faces(some))[:: -some[0].direction.sign] if kind == Kind.UPPER_FENCE else None
        jobs += [Job(kind, way, [run]) for run in runs or runs_along(some)]
    return _joined(jobs, _FEW - others)


def _end_fence(
    loaded: LoadedContainer, voids: list[Void], direction: Direction
) -> tuple[list[Void], list[Void]]:
    """The voids that one fence across an end of the load closes, and the rest."""
    boxes = loaded.boxes
    if direction == TO_DOOR:
        end, least = boxes.high[X].max(), MOST_PLAY_CM
        gap = loaded.offer.length_cm - end
    else:
        end, least = boxes.low[X].min(), WIDEST_BAG_CM
        gap = end
    fence: list[Void] = []
    rest: list[Void] = []
    for void in voids:
        is_near = void.meets == WALL and abs(void.face - end) <= _PALLET_CM
        (fence if is_near and gap > least + TOLERANCE_CM else rest).append(void)
    return fence, rest


def _faces(voids: list[Void]) -> Iterator[list[Void]]:
    """Open faces so nearly level that one fence, with packing behind it, holds them."""
    run: list[Void] = []
    for void in sorted(voids, key=lambda void: -void.direction.sign * void.face):
        if run and abs(void.face - run[0].face) > REACH_CM:
            yield run
            run = []
        run.append(void)
    yield run


def runs_along(voids: Sequence[Void]) -> list[list[Void]]:
    """Voids that follow one another along the container, with no more than a small break."""
    runs: list[list[Void]] = []
    end = -float("inf")
    for void in sorted(voids, key=lambda void: void.low[X]):
        if void.low[X] > end + REACH_CM:
            runs.append([])
        runs[-1].append(void)
        end = max(end, void.high[X])
    return runs


def _joined(jobs: list[Job], most: int) -> list[Job]:
    """Joins the nearest like jobs first, and only then those of the two sides."""
    while len(jobs) > most:
        like = [
            (_distance(a, b), index)
            for index, (a, b) in enumerate(pairwise(jobs))
            if (a.kind, a.direction) == (b.kind, b.direction)
        ]
        if not like:
            break
        _, index = min(like)
        jobs[index].runs += jobs.pop(index + 1).runs
    for kind in (Kind.BLOCK_ACROSS, Kind.FILL_ACROSS):
        sides = [job for job in jobs if job.kind == kind]
        if len(jobs) > most and len(sides) > 1:
            voids = [void for job in sides for void in job.voids]
            jobs = [*(job for job in jobs if job.kind != kind), Job(kind, None, runs_along(voids))]
    return jobs


def _distance(nearer_nose: Job, nearer_door: Job) -> float:
    return (
        nearer_door.runs[0][0].face - nearer_nose.runs[-1][-1].face
        if nearer_nose.kind == Kind.UPPER_FENCE
        else bounds(nearer_door.runs[0])[0][X] - bounds(nearer_nose.runs[-1])[1][X]
    )
