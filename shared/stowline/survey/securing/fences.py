"""Timber fences across the container: at either end of the load, and where its height changes."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from stowline.survey.securing.forces import TO_DOOR, accelerations, fence_kn
from stowline.survey.securing.jobs import Job, Kind
from stowline.survey.securing.timing import last_in_reach
from stowline.survey.securing.voids import Triple, Void, bounds
from stowline.survey.securing.wording import (
    TIMES,
    Advice,
    heights,
    instruction,
    joined,
    kilonewtons,
    side,
)
from stowline.verify.grids import X, Y, Z
from stowline.verify.loaded_container import LoadedContainer

# Stock timber, as thickness and height.
_BATTENS_CM = ((5, 10), (7.5, 10), (10, 10), (15, 15))
# A thicker batten is taken where this many would not do.
_HANDY_COUNT = 6
_MOST_APART_CM = 60
# Past this, wedging a fence into the side walls' corrugations is not relied on.
_WEDGED_KN = 10
# Cargo that ends this far short of a fence needs packing up to it.
_LEVEL_CM = 5


class Battens(NamedTuple):
    number: int
    thickness_cm: float
    height_cm: float

    def __str__(self) -> str:
        name = "batten" if self.number == 1 else "battens"
        return f"{self.number} {name} of {self.thickness_cm:g} {TIMES} {self.height_cm:g} cm"

    def hold_kn(self, free_length_cm: float) -> float:
        return fence_kn(*self, free_length_cm)


def battens_for(force_kn: float, face_cm: float, free_length_cm: float) -> Battens:
    """The lightest that hold the force on a face this high, or else the strongest that fit it."""
    least = ceil(face_cm / _MOST_APART_CM)
    for thickness, height in _BATTENS_CM:
        needed = max(least, ceil(force_kn / fence_kn(1, thickness, height, free_length_cm)))
        fitting = max(1, int(face_cm // height))
        if needed <= min(fitting, max(least, _HANDY_COUNT)):
            break
    return Battens(min(needed, fitting), thickness, height)


def fence(loaded: LoadedContainer, job: Job) -> Advice:
    """Like fences at several places are one instruction, sized for the hardest pressed."""
    direction, offer = job.runs[0][0].direction, loaded.offer
    kg = max(sum(void.kg for void in run) for run in job.runs)
    force = accelerations(loaded.rules.journey, direction).sliding_kn(kg)
    faces = [bounds(run) for run in job.runs]
    battens = battens_for(force, max(high[Z] - low[Z] for low, high in faces), offer.width_cm)
    places = [_place(run, battens.thickness_cm) for run in job.runs]
    steps = [_step(loaded, run, place) for run, place in zip(job.runs, places, strict=True)]
    low, high = bounds(
        [void._replace(low=a, high=b) for void, (a, b) in zip(job.voids, places, strict=False)]
    )
    if job.kind == Kind.END_FENCE:
        low, high = (low[X], 0, low[Z]), (high[X], offer.width_cm, high[Z])
    at = joined(f"{_line(run):,.0f}" for run in job.runs)
    end = "door" if direction == TO_DOOR else "nose"
    if job.kind == Kind.END_FENCE:
        what = f"the {end} end of the load"
    else:
        upper = "upper " if low[Z] > 1 else ""
        what = f"the {upper}cargo{side(offer, low, high)} that is open towards the {end}"
    first = "Before the cargo goes in, fence" if min(steps) == 0 else "Fence"
    is_shored = force > _WEDGED_KN or job.kind == Kind.END_FENCE
    fixing = "shored to the corner posts" if is_shored else "wedged between the side walls"
    each = " each" if len(places) > 1 else ""
    short = max(abs(void.face - _line(run)) for run in job.runs for void in run)
    is_small = any(loaded.boxes.size[Z][void.placement] < _MOST_APART_CM for void in job.voids)
    securing = instruction(
        "brace",
        max(1, min(steps)),
        (low, high),
        force,
        f"{first} {what}, at {at} cm from the nose, {heights(low, high)}.",
        f"Use {battens}{each}{' over a board' if is_small else ''}, {fixing}"
        + (f", to hold {kilonewtons(force)}." if force else "."),
        f"Pack out cargo that ends short of it, by up to {short:.0f} cm." * (short > _LEVEL_CM),
        f"Build them after steps {joined(max(1, step) for step in steps)}." * (len(set(steps)) > 1),
    )
    if force <= (held := battens.hold_kn(offer.width_cm)):
        return Advice(securing)
    warning = (
        f"The fence at step {securing.after_placement} must hold {kilonewtons(force)}, and the "
        f"timber that fits holds {held:,.0f} kN. Have its securing designed, with steel beams or "
        "shores along the floor."
    )
    return Advice(securing, warning)


def _line(run: Sequence[Void]) -> float:
    """Where a fence stands: against the cargo that reaches farthest."""
    sign = run[0].direction.sign
    return sign * max(sign * void.face for void in run)


def _place(run: Sequence[Void], thickness_cm: float) -> tuple[Triple, Triple]:
    low, high = bounds(run)
    line = _line(run)
    start, end = sorted((line, line + run[0].direction.sign * thickness_cm))
    return (max(start, low[X]), low[Y], low[Z]), (min(end, high[X]), high[Y], high[Z])


def _step(loaded: LoadedContainer, run: Sequence[Void], place: tuple[Triple, Triple]) -> int:
    """A fence on the nose side is built before the cargo that hides it, which may be at step 0."""
    if run[0].direction == TO_DOOR:
        return last_in_reach(loaded.boxes, *place, max(void.placement for void in run) + 1)
    return min(void.placement for void in run)
