"""One number for how far a pattern is from what a crew wants, so that patterns can be compared."""

from dataclasses import astuple, fields
from functools import cache

import numpy as np

from stowline.geometry.cargo_space import CargoSpace
from stowline.geometry.practice.floor_load import METRE
from stowline.geometry.practice.tables import YARDSTICK
from stowline.geometry.ticks import X, Y, Z
from stowline.jit.compiled import subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model.practice import OVER_MEAN
from stowline.parameters.patterns import Demerits
from stowline.protocols.messages import Ints

RATES = record_type(**{each.name: np.float64 for each in fields(Demerits)})


@cache
def rates_of(tuning: Demerits) -> Record:
    return np.array([astuple(tuning)], RATES)[0]


def yardstick_for(space: CargoSpace, lines: Records, boxes: Ints) -> Record:
    """For these boxes of each line in this space."""
    yardstick, weight = np.zeros(1, YARDSTICK)[0], float(boxes @ lines["weight"])
    limit = max(space.rated_floor, OVER_MEAN * weight * METRE / space.inside[X])
    densest = lines["density"][boxes > 0].max(initial=0)
    yardstick["inside"], yardstick["rated_floor"] = space.inside, space.rated_floor
    yardstick["floor_limit"] = limit
    yardstick["floor_binds"] = limit < min(
        weight, densest * METRE * space.inside[Y] * space.inside[Z]
    )
    return yardstick


@subroutine
def _stepped(amount: float, for_any: float, for_each: float) -> float:
    return for_any + for_each * amount if amount > 0 else 0.0


@subroutine
def warned_demerits(misses: Record, off_centre: float, rates: Record) -> float:
    """For what the plan would warn of. The first miss of a kind counts most."""
    return (
        _stepped(np.sqrt(misses.reach), rates.reach, rates.more_reach)
        + _stepped(np.sqrt(misses.tipping), rates.tipping, rates.more_tipping)
        + _stepped(misses.floor, rates.floor, rates.more_floor)
        + _stepped(off_centre, rates.off_centre, rates.more_off_centre)
        + _stepped(misses.lopsided, rates.lopsided, rates.more_lopsided)
    )


@subroutine
def demerits(misses: Record, off_centre: float, rates: Record) -> float:
    return float(
        warned_demerits(misses, off_centre, rates)
        + rates.heap * misses.heaps
        + rates.open_face * misses.open_faces
        + rates.slender * misses.slender
        + rates.left_open * misses.left_open
        + rates.buried * np.sqrt(misses.buried)
        + rates.stretch * misses.stretch
        + rates.overhang * misses.overhang
        + _stepped(misses.breaks, rates.any_break, rates.break_length)
        + rates.height * misses.height
        + rates.nose_gap * misses.nose_gap
        + rates.block * misses.blocks
        + rates.step * misses.slices
    )
