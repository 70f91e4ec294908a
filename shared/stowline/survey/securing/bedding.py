"""Beams under the pieces that are too heavy for their own length of floor."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from stowline.model.practice import FORKLIFT_KG, HEADROOM_CM, floor_limit_kg_m
from stowline.survey.securing.forces import KN_PER_KG
from stowline.survey.securing.voids import Cuboid
from stowline.survey.securing.wording import Advice, Place, cargo_of, instruction, stretch
from stowline.verify.grids import TOLERANCE_CM, Ints, Mask, X, Y, Z
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.practice.floor import Spans, floor_spans
from stowline.verify.practice.miss import kilograms, named_steps, steps_of

# The height that is drawn for the beams. The Code leaves their section to the operator.
_BEAM_CM = 10.0


class Bed(NamedTuple):
    pieces: Ints
    kg: float
    cuboid: Cuboid


def find_beds(loaded: LoadedContainer) -> list[Bed]:
    """Pieces whose beams would meet share them."""
    spans = floor_spans(loaded)
    bedded = spans.is_bedded.nonzero()[0]
    if not bedded.size:
        return []
    bedded = bedded[spans.start[bedded].argsort(kind="stable")]
    reached = np.maximum.accumulate(spans.end[bedded])
    breaks = (spans.start[bedded][1:] > reached[:-1] + TOLERANCE_CM).nonzero()[0] + 1
    return [_bed(loaded, spans, some) for some in np.split(bedded, breaks)]


def _bed(loaded: LoadedContainer, spans: Spans, some: Ints) -> Bed:
    boxes, offer = loaded.boxes, loaded.offer
    pieces, kg = np.unique(spans.placement[some]), float(spans.kg[some].sum())
    start, end = float(spans.start[some].min()), float(spans.end[some].max())
    # Pieces side by side need longer beams than each would alone.
    length = min(max(end - start, 100 * kg / floor_limit_kg_m(offer)), offer.length_cm)
    start = min(max((start + end - length) / 2, 0), offer.length_cm - length)
    low = start, float(boxes.low[Y][pieces].min()), 0.0
    high = start + length, float(boxes.high[Y][pieces].max()), min(_BEAM_CM, offer.height_cm)
    return Bed(pieces, kg, (low, high))


def bedding(loaded: LoadedContainer, bed: Bed, fences: Sequence[Place]) -> Advice:
    """The beams go in before any cargo or fence that stands on them."""
    boxes, (low, high) = loaded.boxes, bed.cuboid
    is_over = (boxes.low[:Z] < np.array(high[:Z])[:, None] - TOLERANCE_CM).all(axis=0)
    is_over &= (boxes.high[:Z] > np.array(low[:Z])[:, None] + TOLERANCE_CM).all(axis=0)
    is_on = is_over & (boxes.low[Z] < TOLERANCE_CM)
    fenced = [
        max(1, step)
        for step, _, (start, end) in fences
        if start[X] < high[X] and end[X] > low[X] and start[Z] < high[Z]
    ]
    is_decked = is_on.copy()
    is_decked[bed.pieces] = False
    decking = ""
    if is_decked.any():
        decking = (
            "Deck the floor level with the beams wherever other cargo stands over them, from step "
            f"{is_decked.argmax() + 1} on. That cargo stands {_BEAM_CM:g} cm higher than drawn."
        )
    what = f"the {kilograms(bed.kg)} of {named_steps(steps_of(bed.pieces))}"
    securing = instruction(
        "bed",
        min([int(is_over.argmax()) + 1, *fenced]),
        bed.cuboid,
        bed.kg * KN_PER_KG,
        f"Lay bedding for {what}: beams {ceil(high[X] - low[X] - TOLERANCE_CM):,} cm long, "
        f"lengthwise, {stretch(low, high)}.",
        "Put two under each piece, as far apart as it allows.",
        "Agree their section with the container's operator.",
        decking,
    )
    return Advice(securing, _too_heavy(loaded, bed) or _too_high(loaded, bed, is_on))


def _too_heavy(loaded: LoadedContainer, bed: Bed) -> str:
    limit = floor_limit_kg_m(loaded.offer)
    heaviest = int(bed.pieces[loaded.box_kg[bed.pieces].argmax()])
    kg = float(loaded.box_kg[heaviest])
    if kg <= limit * loaded.offer.length_cm / 100:
        return ""
    return (
        f"A piece of {kilograms(kg)} puts more than {kilograms(limit)} on each metre, even on "
        f"bedding as long as the floor (step {heaviest + 1}). Ask the container's operator, or "
        "use a flat rack."
    )


def _too_high(loaded: LoadedContainer, bed: Bed, is_on: Mask) -> str:
    """The beams raise all that stands on them, and all that rests on that."""
    boxes, offer = loaded.boxes, loaded.offer
    is_raised = is_on.copy()
    for upper, lower in zip(*(each.tolist() for each in loaded.resting), strict=True):
        is_raised[upper] |= is_raised[lower]
    is_lifted = loaded.box_kg > FORKLIFT_KG
    tops = boxes.high[Z] + _BEAM_CM + HEADROOM_CM * is_lifted
    under_roof = is_raised & (tops > offer.height_cm + TOLERANCE_CM)
    door = offer.door_height_cm or np.inf
    in_door = is_on & is_lifted & (boxes.size[Z] + _BEAM_CM > door + TOLERANCE_CM)
    limits = ["under the roof"] * bool(under_roof.any()) + ["in the door"] * bool(in_door.any())
    if not limits:
        return ""
    remedy = "Use lower beams of steel" if in_door.any() else "Stack it lower"
    return (
        f"{cargo_of((under_roof | in_door).nonzero()[0]).capitalize()} has too little room "
        f"{' and '.join(limits)}, once it is raised {_BEAM_CM:g} cm by the bedding for "
        f"{named_steps(steps_of(bed.pieces))}. {remedy}, or use a higher container."
    )
