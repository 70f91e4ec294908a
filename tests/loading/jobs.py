"""Jobs for the loading service, and the verifier's word on the patterns that come back."""

import numpy as np

from stowline.geometry.orientations import clearance_of
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading import BeamLoading
from stowline.model import Unloaded
from stowline.protocols import Deadline, LoadJob, LoadRequest, Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE
from stowline.verify import find_violations
from tests.builders import container, placement, plan


def quantities(booked):
    return np.array([each.quantity for each in booked.cargo])


def volumes(booked):
    return np.array([each.volume_cm3 for each in booked.cargo], float)


def job_for(booked, **fields):
    """All of the cargo, valued by volume, unless told otherwise."""
    defaults = {"quantities": quantities(booked), "values": volumes(booked), "effort": 20}
    return LoadJob(**defaults | fields)


def load(booked, threads=1, **fields):
    request = LoadRequest(booking=booked, jobs=(job_for(booked, **fields),))
    (result,) = BeamLoading(threads=threads).load(request, Deadline()).results
    return result.pattern


def aboard(booked, pattern):
    """The boxes of each line in a pattern, which must break no rule."""
    counts = pattern.quantities(len(booked.cargo)).tolist()
    offer = booked.offers[pattern.offer]
    placements = [each for row in pattern.placements for each in _placements(booked, row)]
    alone = plan(
        [container(placements, offer.id)] if placements else [],
        offer.cost if placements else 0,
        booking_id=booked.id,
        unloaded=tuple(
            Unloaded(cargo_id=each.id, quantity=each.quantity - count, reason="not aboard")
            for each, count in zip(booked.cargo, counts, strict=True)
            if count != each.quantity
        ),
    )
    violations = find_violations(booked, alone)
    assert not violations, violations
    return counts


def pattern_of(*placements):
    """Each placement is a line's number, a corner and a box in centimetres, and the counts."""
    rows = np.array([(line, *corner, *box, *counts) for line, corner, box, counts in placements])
    rows[:, CORNER] *= TICKS_PER_CM
    rows[:, BOX] *= TICKS_PER_CM
    return Pattern(table=rows.ravel())


def _placements(booked, row):
    cargo = booked.cargo[row[LINE]]
    clearance = np.array([1, 1, 0]) * clearance_of(cargo)
    piles, counts = (1, 1, 1), row[COUNTS].tolist()
    if clearance.any():
        piles, counts = (*counts[:2], 1), (1, 1, counts[2])
    for pile in np.ndindex(piles):
        corner, box = row[CORNER] + pile * row[BOX] + clearance, row[BOX] - 2 * clearance
        yield placement(cargo.id, *(np.array([corner, box]) / TICKS_PER_CM).tolist(), counts)
