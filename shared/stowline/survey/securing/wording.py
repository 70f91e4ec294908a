"""The words that the instructions share. Left and right are as seen from the door."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

from stowline.model import Offer, Rules, Securing
from stowline.model.practice import DEFAULT_JOURNEY
from stowline.survey.securing.forces import FRICTION
from stowline.survey.securing.voids import Cuboid, Triple
from stowline.verify.grids import X, Y, Z
from stowline.verify.practice.miss import named_steps

TIMES = "\N{MULTIPLICATION SIGN}"

_LEG_NAMES = {
    "road": "road",
    "rail": "rail",
    "sea_a": "sea area A",
    "sea_b": "sea area B",
    "sea_c": "sea area C (unrestricted)",
}
# Past this many places, each is told by its distance alone.
_FEW_PLACES = 4


class Place(NamedTuple):
    """Where a job is done, from one step up to another."""

    step: int
    last: int
    cuboid: Cuboid


class Advice(NamedTuple):
    """An instruction, with a warning if it cannot do the whole job."""

    securing: Securing
    warning: str = ""
    fences: tuple[Place, ...] = ()
    # The length that its timber takes where the plan draws cargo.
    room_cm: float = 0


def assumptions(rules: Rules) -> str:
    legs = joined(_LEG_NAMES[leg] for leg in rules.journey or DEFAULT_JOURNEY)
    return (
        "The securing is a planning aid, by the formulas of the CTU Code. It assumes a friction "
        f"of {FRICTION:g} and a journey by {legs}. Whoever packs the container must check it "
        "against the real cargo."
    )


def instruction(
    action: str, step: int, cuboid: Cuboid, force_kn: float, *sentences: str
) -> Securing:
    (x, y, z), (end_x, end_y, end_z) = ([round(max(cm, 0.0), 6) for cm in end] for end in cuboid)
    return Securing(
        after_placement=step,
        action=action,
        x_cm=x,
        y_cm=y,
        z_cm=z,
        dx_cm=round(end_x - x, 6),
        dy_cm=round(end_y - y, 6),
        dz_cm=round(end_z - z, 6),
        force_kn=_rounded_up(force_kn, 1),
        text=" ".join(filter(None, sentences)),
    )


def kilonewtons(force: float) -> str:
    return f"{_rounded_up(force, 0 if force >= 10 else 1):,g} kN"


def holding(force: float) -> str:
    """The end of a sentence. Cargo without weights has no force to state."""
    return f", to hold {kilonewtons(force)}." if force else "."


def going_on(step: int, last: int) -> str:
    return f"Go on as the cargo goes in, up to step {last}." if last > step else ""


def whereabouts(places: Sequence[Place]) -> str:
    """When to go on with a job, and where its places are if they lie apart."""
    going = going_on(min(place.step for place in places), max(place.last for place in places))
    if len(places) == 1:
        return going
    if len(places) > _FEW_PLACES:
        starts = joined(f"{x:,.0f}" for x in sorted(low[X] for _, _, (low, _) in places))
        return f"The places start at {starts} cm from the nose. {going}".strip()
    told = (f"{span(low[X], high[X])} ({_steps(step, last)})" for step, last, (low, high) in places)
    return f"From the nose, they are at {joined(told)}."


def _steps(first: int, last: int) -> str:
    if last == first:
        return f"step {first}"
    return f"steps {first} {'and' if last == first + 1 else 'to'} {last}"


def cargo_of(placements: Iterable[int]) -> str:
    return f"the cargo of {named_steps(sorted({int(each) + 1 for each in placements}))}"


def _rounded_up(value: float, places: int) -> float:
    scale = 10.0**places
    return ceil(value * scale - 1e-9) / scale


def joined(parts: Iterable[object]) -> str:
    *first, last = dict.fromkeys(map(str, parts))
    return f"{', '.join(first)} and {last}" if first else last


def span(least: float, most: float) -> str:
    start, end = (f"{abs(cm):,.0f}" for cm in (least, most))
    return f"{end} cm" if start == end else f"{start} to {end} cm"


def stretch(low: Triple, high: Triple) -> str:
    return f"{span(low[X], high[X])} from the nose"


def heights(low: Triple, high: Triple) -> str:
    if low[Z] < 1:
        return f"up to {high[Z]:,.0f} cm high"
    return f"{span(low[Z], high[Z])} above the floor"


def side(offer: Offer, low: Triple, high: Triple) -> str:
    """Blank for a place that takes most of the width."""
    left, right = low[Y] / offer.width_cm, 1 - high[Y] / offer.width_cm
    if max(left, right) < 1 / 4:
        return ""
    if min(left, right) > 1 / 5:
        return " in the middle"
    return " on the left" if left < right else " on the right"
