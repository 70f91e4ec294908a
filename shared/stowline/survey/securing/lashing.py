"""Top-over lashings for tall thin piles and lone pieces, and nets for light boxes."""

from collections.abc import Sequence
from math import ceil, inf

from stowline.model.practice import HAND_KG, LEAN_CM, TALL_CM
from stowline.survey.securing.faces import WALL
from stowline.survey.securing.forces import (
    KN_PER_KG,
    LASHING_POINT_KN,
    PRE_TENSION_KN,
    PRESSING_KN,
    accelerations,
)
from stowline.survey.securing.jobs import Job, is_wide, runs_along
from stowline.survey.securing.timing import first_to_close
from stowline.survey.securing.voids import (
    Cuboid,
    Void,
    around,
    bounds,
    force_kn,
    pressing_kg,
    side_by_side,
)
from stowline.survey.securing.wording import (
    Advice,
    going_on,
    heights,
    holding,
    instruction,
    side,
    stretch,
)
from stowline.verify.grids import TOLERANCE_CM, X, Y, Z
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.practice.tipping import open_piles

# Our assumption. Containers differ.
_POINTS_APART_CM = 100
_ON_A_POINT = int(LASHING_POINT_KN // PRE_TENSION_KN)
# More pieces than this are a row, which is quicker to brace.
_LONE_PIECES = 3
# Past this many piles and pieces, the rest are braced, which takes few instructions.
_MOST_LASHED = 3


def lashings(loaded: LoadedContainer, voids: list[Void]) -> tuple[list[Advice], list[Void]]:
    """The lashings, and the voids that still need something else."""
    advice: list[Advice] = []
    held: set[Void] = set()
    open_sides = [void for void in voids if void.direction.axis == Y and is_wide(void)]
    tall = _beside_tall_piles(loaded, open_sides)
    for run in runs_along(open_sides):
        if is_lone := _stands_alone(loaded, run):
            parts = [run + _own_ends(loaded, run, voids)]
        else:
            parts = runs_along([void for void in run if void in tall])
        for part in parts:
            if len(advice) < _MOST_LASHED and (found := _lashing(loaded, part, is_lone)):
                advice.append(found)
                held.update(part)
    return advice, [void for void in voids if void not in held]


def _stands_alone(loaded: LoadedContainer, run: Sequence[Void]) -> bool:
    """A few pieces on the floor, with nothing else between them and the side walls."""
    if any(void.meets != WALL or void.low[Z] > TOLERANCE_CM for void in run):
        return False
    members = _members(run)
    kg = loaded.box_kg[members]
    are_cartons = ((kg > 0) & (kg <= HAND_KG)).any()
    return bool(loaded.boxes.cells[members].sum() <= _LONE_PIECES and not are_cartons)


def _own_ends(loaded: LoadedContainer, run: Sequence[Void], voids: Sequence[Void]) -> list[Void]:
    """The voids at both ends of lone pieces, if no other cargo is there to push them."""
    members = _members(run)
    if len(members) < len(loaded.lines):
        return []
    return [
        void for void in voids if void.direction.axis == X and void.meets == WALL and is_wide(void)
    ]


def _beside_tall_piles(loaded: LoadedContainer, voids: Sequence[Void]) -> set[Void]:
    boxes, beside = loaded.boxes, set()
    for direction in {void.direction for void in voids if void.high[Z] >= TALL_CM}:
        tops = open_piles(loaded, direction.sign).top
        faces = (boxes.high if direction.sign > 0 else boxes.low)[Y][tops]
        starts, ends = boxes.low[X][tops] + TOLERANCE_CM, boxes.high[X][tops] - TOLERANCE_CM
        for void in voids if tops.size else ():
            is_along = (starts < void.high[X]) & (ends > void.low[X])
            if void.direction == direction and (abs(faces[is_along] - void.face) <= LEAN_CM).any():
                beside.add(void)
    return beside


def _members(voids: Sequence[Void]) -> list[int]:
    return sorted({void.placement for void in voids})


def _lashing(loaded: LoadedContainer, voids: Sequence[Void], is_lone: bool) -> Advice | None:
    """None where straps would miss the cargo or crush it, or the lashing points bear too few."""
    boxes, members = loaded.boxes, _members(voids)
    open_sides = [void for void in voids if void.direction.axis == Y]
    (start, _, bottom), (end, _, top) = bounds(open_sides)
    under = (boxes.low[X] < end - TOLERANCE_CM) & (boxes.high[X] > start + TOLERANCE_CM)
    if boxes.high[Z][under].max() > top + TOLERANCE_CM:
        return None
    sides = boxes.size[:, members].min(axis=1).tolist()
    needed = max(
        accelerations(loaded.rules.journey, some[0].direction).lashings(
            pressing_kg(loaded, some), sides[some[0].direction.axis], top - bottom
        )
        for some in side_by_side(voids)
    )
    rows = round((end - start) / max(sides[X], _POINTS_APART_CM))
    number = max(2, rows, needed)
    if number > _ON_A_POINT * max(2, ceil((end - start) / _POINTS_APART_CM)):
        return None
    pressing = number * PRESSING_KN / KN_PER_KG / boxes.count[:Z, members].prod(axis=0).max()
    if pressing > loaded.column(lambda line: line.max_load_kg, inf)[members].min():
        return None
    low = start, float(boxes.low[Y][members].min()), bottom
    high = end, float(boxes.high[Y][members].max()), top
    force = force_kn(loaded, voids)
    step = first_to_close(boxes, [(void.placement + 1, void.cuboid) for void in open_sides])
    what = "cargo that stands alone" if is_lone else "tall pile"
    return Advice(
        instruction(
            "lash",
            step,
            (low, high),
            force,
            f"Lash down the {what}{side(loaded.offer, low, high)}, {stretch(low, high)}.",
            f"Pass {number} straps over the top, on edge boards, each tightened to "
            f"{PRE_TENSION_KN:g} kN{holding(force)}",
            f"Hook at most {_ON_A_POINT} to a lashing point on the floor, before cargo hides it.",
            going_on(step, members[-1] + 1),
        )
    )


def net(loaded: LoadedContainer, job: Job) -> Advice:
    voids = job.voids
    edges = [(void.placement + 1, _open_boxes(loaded, void)) for void in voids]
    low, high = around(edge for _, edge in edges)
    step = first_to_close(loaded.boxes, edges)
    force = force_kn(loaded, voids)
    return Advice(
        instruction(
            "lash",
            step,
            (low, high),
            force,
            f"Net the loose {'upper ' * (low[Z] > 1)}cargo{side(loaded.offer, low, high)}: "
            f"{stretch(low, high)}, {heights(low, high)}.",
            f"Draw the net tight over its open sides, to the lashing points{holding(force)}",
            going_on(step, _members(voids)[-1] + 1),
        )
    )


def _open_boxes(loaded: LoadedContainer, void: Void) -> Cuboid:
    """The boxes whose faces bound a void."""
    axis, sign = void.direction
    start, end = sorted(
        (void.face, void.face - sign * float(loaded.boxes.size[axis, void.placement]))
    )
    (x, y, z), (end_x, end_y, end_z) = void.cuboid
    if axis == X:
        return (start, y, z), (end, end_y, end_z)
    return (x, start, z), (end_x, end, end_z)
