"""Where the weight lies along the floor: on each metre, and against the nose."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowline.model.practice import MOST_OFFSET, OVER_MEAN, floor_limit_kg_m
from stowline.verify.grids import TOLERANCE_CM, Floats, Ints, Mask, X, spread
from stowline.verify.loaded_container import TOLERANCE_KG, LoadedContainer
from stowline.verify.practice.miss import Miss, kilograms, named_steps, steps_of
from stowline.verify.weight import check_centre_of_gravity, check_chassis, check_tilt

_METRE_CM = 100.0


class Spans(NamedTuple):
    """Weights, each spread evenly over a stretch of the length."""

    placement: Ints
    start: Floats
    end: Floats
    kg: Floats
    is_bedded: Mask


def floor_spans(loaded: LoadedContainer) -> Spans:
    """A span for each placement, or for each of its rows where they need bedding."""
    boxes, length = loaded.boxes, loaded.offer.length_cm
    bedding = np.minimum(_METRE_CM * loaded.box_kg / floor_limit_kg_m(loaded.offer), length)
    is_bedded = bedding > boxes.size[X]
    kg = loaded.box_kg * boxes.cells
    if not is_bedded.any():
        return Spans(np.arange(len(kg)), boxes.low[X], boxes.high[X], kg, is_bedded)
    parts = np.where(is_bedded, boxes.count[X], 1)
    owner, row = spread(parts)
    pitch = ((boxes.high[X] - boxes.low[X]) / parts)[owner]
    span = np.where(is_bedded[owner], bedding[owner], pitch)
    start = (boxes.low[X][owner] + (row + 0.5) * pitch - span / 2).clip(0, length - span)
    return Spans(owner, start, start + span, (kg / parts)[owner], is_bedded[owner])


def heaviest_metre(start: Floats, end: Floats, amount: Floats) -> tuple[float, float]:
    """Where the metre starts that bears most of some evenly spread amounts, and how much."""
    edges = np.concatenate((start, end))
    order = edges.argsort()
    edges, per_cm = edges[order], amount / (end - start)
    slope = np.concatenate((per_cm, -per_cm))[order].cumsum()
    before = np.concatenate(([0], (slope[:-1] * (edges[1:] - edges[:-1])).cumsum()))
    metres = np.concatenate((start, end - _METRE_CM))
    borne = np.interp(metres + _METRE_CM, edges, before) - np.interp(metres, edges, before)
    most = borne.argmax()
    return float(metres[most]), float(borne[most])


def check_floor(loaded: LoadedContainer) -> Iterator[Miss]:
    mean = _METRE_CM * loaded.cargo_kg / loaded.offer.length_cm
    limit = max(floor_limit_kg_m(loaded.offer), OVER_MEAN * mean)
    if loaded.cargo_kg <= limit:
        return
    spans = floor_spans(loaded)
    start, kg = heaviest_metre(spans.start, spans.end, spans.kg)
    if kg > limit + TOLERANCE_KG:
        shared = np.minimum(spans.end, start + _METRE_CM) - np.maximum(spans.start, start)
        steps = steps_of(spans.placement[(shared > TOLERANCE_CM) & (spans.kg > 0)])
        message = (
            f"The metre of floor from {max(start, 0):,.0f} cm bears {kilograms(kg)} "
            f"({named_steps(steps)}), and should bear at most {kilograms(limit)}. Spread this "
            "cargo along the floor, or lay it on long beams."
        )
        yield Miss("floor", loaded.number, steps, message)


def check_nose(loaded: LoadedContainer) -> Iterator[Miss]:
    first = int(loaded.boxes.low[X].argmin())
    gap = loaded.boxes.low[X][first]
    if gap <= TOLERANCE_CM or any(
        line.max_door_distance_cm is not None or line.clearance_cm for line in loaded.distinct_lines
    ):
        return
    centre = loaded.centre_of_gravity
    if centre is None or (centre[X] - gap) / loaded.offer.length_cm >= 0.5 - MOST_OFFSET:
        message = f"Step {first + 1} starts {gap:.4g} cm off the nose, "
        if rules := _rules_against_moving(loaded, float(gap)):
            message += (
                f"because the booking's {' and '.join(rules)} holds the load there. "
                "Leave it there, and brace the gap."
            )
        else:
            message += "and the balance does not need that. Move the whole load up to the nose."
        yield Miss("nose", loaded.number, (first + 1,), message)


def _rules_against_moving(loaded: LoadedContainer, gap_cm: float) -> list[str]:
    """The rules that the load would break against the nose."""
    placements = tuple(replace(p, x_cm=p.x_cm - gap_cm) for p in loaded.container.placements)
    moved = LoadedContainer(
        loaded.number - 1,
        replace(loaded.container, placements=placements),
        {line.id: line for line in loaded.distinct_lines},
        loaded.offer,
        loaded.rules,
    )
    checks = check_centre_of_gravity, check_tilt, check_chassis
    return [violation.rule for check in checks for violation in check(moved)]
