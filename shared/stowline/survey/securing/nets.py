"""Nets, and straps across a face, for cargo that presses too lightly to need timber."""

from collections.abc import Sequence

from stowline.model.practice import HAND_KG, TALL_CM
from stowline.survey.securing.jobs import Job
from stowline.survey.securing.timing import place_of, places_of
from stowline.survey.securing.voids import Void, around, force_kn, loaded_bounds, open_boxes
from stowline.survey.securing.wording import (
    Advice,
    going_on,
    heights,
    holding,
    instruction,
    side,
    stretch,
    whereabouts,
)
from stowline.verify.grids import X, Z
from stowline.verify.loaded_container import LoadedContainer

# A net on four lashing points holds a whole load that presses with up to this.
_WHOLE_KN = 4.0
# A load that is longer than this takes several nets, and is netted whole only if it is low.
_NET_CM = 300
# Two straps do for a net where the pieces are large and the place is no longer than this.
_STRAPPED_CM = 150


def net(loaded: LoadedContainer, job: Job) -> Advice:
    edges = [(void.placement + 1, open_boxes(loaded, void)) for void in job.voids]
    places = places_of(loaded.boxes, edges)
    longest = max(end[X] - start[X] for _, _, (start, end) in places)
    low, high = around(place.cuboid for place in places)
    force = max(force_kn(loaded, run) for run in job.runs)
    are_pieces = all(loaded.box_kg[void.placement] > HAND_KG for void in job.voids)
    if are_pieces and longest <= _STRAPPED_CM:
        verb, means = "Strap back", "two straps"
    else:
        verb, means = "Net", "nets" if longest > _NET_CM else "a net"
    where = stretch(low, high) if len(places) == 1 else f"in {len(places)} places"
    return Advice(
        instruction(
            "lash",
            min(place.step for place in places),
            (low, high),
            force,
            f"{verb} the loose {'upper ' * (low[Z] > 1)}cargo{side(loaded.offer, low, high)}: "
            f"{where}, {heights(low, high)}.",
            f"Draw {means} tight over {'its open sides' if len(places) == 1 else 'each'}, to the "
            f"lashing points{holding(force)}",
            whereabouts(places),
        )
    )


def whole_net(loaded: LoadedContainer, voids: Sequence[Void], force: float) -> Advice | None:
    """None for a load that is too heavy or too large for it."""
    low, high = loaded_bounds(loaded)
    is_long = high[X] - low[X] > _NET_CM
    if force > _WHOLE_KN or (is_long and high[Z] >= TALL_CM):
        return None
    place = place_of(loaded.boxes, [(v.placement + 1, open_boxes(loaded, v)) for v in voids])
    steps = len(loaded.lines)
    return Advice(
        instruction(
            "lash",
            place.step if is_long else steps,
            (low, high),
            force,
            f"Net the whole load: {stretch(low, high)}, {heights(low, high)}.",
            f"Draw {'nets' if is_long else 'a net'} tight over it, to the lashing points on all "
            f"sides{holding(force)}",
            going_on(place.step, steps) * is_long,
        )
    )
