"""Beams under the pieces that are too heavy for their own length of floor."""

from collections.abc import Iterator
from math import ceil

import numpy as np

from stowline.model.practice import floor_limit_kg_m
from stowline.survey.securing.forces import KN_PER_KG
from stowline.survey.securing.wording import Advice, instruction, stretch
from stowline.verify.grids import TOLERANCE_CM, Ints, Y, Z
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.practice.floor import Spans, floor_spans
from stowline.verify.practice.miss import kilograms, named_steps, steps_of

# The height that is drawn for the beams. The Code leaves their section to the operator.
_BEAM_CM = 10.0


def beddings(loaded: LoadedContainer) -> Iterator[Advice]:
    """Pieces whose beams would meet share them."""
    spans = floor_spans(loaded)
    bedded = spans.is_bedded.nonzero()[0]
    if not bedded.size:
        return
    bedded = bedded[spans.start[bedded].argsort(kind="stable")]
    reached = np.maximum.accumulate(spans.end[bedded])
    breaks = (spans.start[bedded][1:] > reached[:-1] + TOLERANCE_CM).nonzero()[0] + 1
    for some in np.split(bedded, breaks):
        yield _bedding(loaded, spans, some)


def _bedding(loaded: LoadedContainer, spans: Spans, some: Ints) -> Advice:
    boxes, offer = loaded.boxes, loaded.offer
    pieces = np.unique(spans.placement[some])
    limit, kg = floor_limit_kg_m(offer), float(spans.kg[some].sum())
    start, end = float(spans.start[some].min()), float(spans.end[some].max())
    # Pieces side by side need longer beams than each would alone.
    length = min(max(end - start, 100 * kg / limit), offer.length_cm)
    start = min(max((start + end - length) / 2, 0), offer.length_cm - length)
    low = start, float(boxes.low[Y][pieces].min()), 0.0
    high = start + length, float(boxes.high[Y][pieces].max()), min(_BEAM_CM, offer.height_cm)
    # The beams go in before anything that stands on them.
    is_on = (boxes.low[:Z] < np.array(high[:Z])[:, None] - TOLERANCE_CM).all(axis=0)
    is_on &= (boxes.high[:Z] > np.array(low[:Z])[:, None] + TOLERANCE_CM).all(axis=0)
    step = int(is_on.argmax()) + 1
    securing = instruction(
        "bed",
        step,
        (low, high),
        kg * KN_PER_KG,
        f"Lay bedding for the {kilograms(kg)} of {named_steps(steps_of(pieces))}: beams "
        f"{ceil(length - TOLERANCE_CM):,} cm long, lengthwise, {stretch(low, high)}.",
        "Put two under each piece, as far apart as it allows.",
        "Agree their section with the container's operator.",
    )
    heaviest = float(loaded.box_kg[pieces].max())
    if heaviest > limit * offer.length_cm / 100:
        warning = (
            f"A piece of {kilograms(heaviest)} puts more than {kilograms(limit)} on each metre, "
            f"even on bedding as long as the floor (step {step}). Ask the container's operator, or "
            "use a flat rack."
        )
    elif boxes.high[Z][is_on].max() + _BEAM_CM > offer.height_cm + TOLERANCE_CM:
        warning = (
            f"The cargo leaves less than {_BEAM_CM:g} cm of height for the bedding of step {step}. "
            "Stack it lower, or use a higher container."
        )
    else:
        warning = ""
    return Advice(securing, warning)
