"""The parts of laying out for the crew: the review, the slices and the moves."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.everyday import everyday_booking
from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.parameters import DEFAULTS
from stowline.patterns.finish.judging import judged
from stowline.patterns.finish.reopening import reopened
from stowline.patterns.finish.slicing import slices_of, wall_by_wall
from stowline.patterns.finish.walls import closed_up, end_for_end
from stowline.planner import Planner
from stowline.protocols import Pattern
from stowline.protocols.messages import BOX, CORNER, COUNTS, LINE
from stowline.verify import find_misses
from tests.builders import booking, container, line, offer, placement, plan
from tests.loading.jobs import aboard, load, pattern_of

CUBE = (100, 100, 100)


def verdict(booked, pattern):
    return judged(Instance(booked), pattern, DEFAULTS.demerits)


def verifiers_misses(booked, pattern):
    placements = [
        placement(
            booked.cargo[row[LINE]].id,
            *(np.array([row[CORNER], row[BOX]]) / TICKS_PER_CM).tolist(),
            row[COUNTS].tolist(),
        )
        for row in pattern.placements
    ]
    alone = plan([container(placements, booked.offers[pattern.offer].id)])
    return {miss.kind: miss for miss in find_misses(booked, alone)}


def dense_pattern(seed):
    booked = Planner().rate(everyday_booking(seed)).booking
    return booked, load(booked, effort=2, seed=seed)


def test_the_review_of_whole_blocks_agrees_with_the_verifier_on_their_slices():
    seen = set()
    for seed in range(1001, 1081):
        booked, pattern = dense_pattern(seed)
        reviewed = verdict(booked, pattern)
        listed = wall_by_wall(Instance(booked), reviewed.pattern)
        assert aboard(booked, listed) == aboard(booked, pattern)
        sliced = Pattern(table=slices_of(listed.placements)[0].ravel())
        misses = verifiers_misses(booked, sliced)
        assert "nose" not in misses
        for kind in ("reach", "tipping", "floor"):
            assert (reviewed.misses[kind] > 0) == (kind in misses), (seed, kind)
            seen.add((kind, kind in misses))
    assert seen >= {("reach", True), ("reach", False), ("tipping", True), ("tipping", False)}


def steps_cm(pattern):
    return [
        (row[LINE], row[CORNER][0] // TICKS_PER_CM, row[COUNTS][0]) for row in pattern.placements
    ]


def listed_cm(pattern, weight=20):
    cargo = [line("A", weight_kg=weight), line("B", weight_kg=20)]
    return steps_cm(wall_by_wall(Instance(booking(cargo)), pattern))


LANES = pattern_of((0, (0, 0, 0), CUBE, (2, 1, 1)), (1, (0, 100, 0), (50, 100, 100), (4, 1, 1)))


def test_two_long_lanes_advance_together_in_few_steps():
    assert listed_cm(LANES) == [(1, 0, 3), (0, 0, 2), (1, 150, 1)]


def test_no_lane_gets_ahead_of_a_forklift():
    assert listed_cm(LANES, weight=500) == [(1, 0, 2), (0, 0, 2), (1, 100, 2)]


def test_a_block_with_nothing_beside_it_stays_one_step():
    alone = pattern_of((0, (0, 0, 0), CUBE, (4, 2, 2)))
    assert listed_cm(alone) == [(0, 0, 4)]


def test_a_long_crate_goes_in_before_the_first_carton_on_it():
    rows = (0, (0, 0, 0), (300, 100, 100), (1, 1, 1)), (1, (0, 0, 100), CUBE, (3, 1, 1))
    assert listed_cm(pattern_of(*rows)) == [(0, 0, 1), (1, 0, 3)]


SPLIT = booking([line(quantity=4, weight_kg=500)], [offer(sides=(1000, 200, 200))])
AT_BOTH_ENDS = pattern_of((0, (0, 0, 0), CUBE, (1, 2, 1)), (0, (900, 0, 0), CUBE, (1, 2, 1)))


def test_a_load_in_two_parts_is_marked_down_and_can_be_closed_up():
    apart = verdict(SPLIT, AT_BOTH_ENDS)
    together = verdict(SPLIT, closed_up(Instance(SPLIT), AT_BOTH_ENDS))
    assert (apart.misses["breaks"], apart.misses["heaps"]) == (8, 1)
    assert (together.misses["breaks"], together.misses["heaps"]) == (0, 0)
    assert together.demerits < apart.demerits
    assert steps_cm(together.pattern) == [(0, 400, 1), (0, 500, 1)]


@pytest.mark.parametrize("move", [closed_up, end_for_end])
def test_walls_stay_where_a_door_zone_wants_them(move):
    zoned = replace(SPLIT, cargo=(*SPLIT.cargo, line("B", max_door_distance_cm=0)))
    assert move(Instance(zoned), AT_BOTH_ENDS) is None


def test_an_overhang_and_a_long_stretch_count_more_for_a_forklift():
    def misses(weight):
        cargo = [line("A", (300, 100, 100), weight_kg=900), line("B", weight_kg=weight)]
        rows = (0, (0, 0, 0), (300, 100, 100), (1, 1, 1)), (1, (0, 20, 100), CUBE, (1, 1, 1))
        found = verdict(booking(cargo, [offer(sides=(300, 120, 250))]), pattern_of(*rows)).misses
        return found["overhang"], found["stretch"]

    assert misses(20) == pytest.approx((0.2, 1.0))
    assert misses(200) == pytest.approx((1.6, 8.0))


@pytest.mark.parametrize("seed", range(1001, 1021))
def test_what_stays_when_a_part_is_reopened_is_a_valid_load(seed):
    booked, pattern = dense_pattern(seed)
    kept = reopened(verdict(booked, pattern), random.Random(seed), DEFAULTS.layout)
    assert sum(aboard(booked, kept)) <= sum(aboard(booked, pattern))


@pytest.mark.parametrize(("deep", "near"), [({"stop": 2}, {"stop": 1}), ({"lot": 1}, {"lot": 2})])
def test_cargo_that_its_stop_or_lot_could_not_reach_or_leaves_open_is_marked_down(deep, near):
    cargo = [line("deep", quantity=4, **deep), line("near", quantity=4, **near)]
    booked = booking(cargo, [offer(sides=(400, 200, 200))])
    lanes = pattern_of((0, (0, 0, 0), CUBE, (4, 1, 1)), (1, (0, 100, 0), CUBE, (4, 1, 1)))
    walls = pattern_of((0, (0, 0, 0), CUBE, (2, 2, 1)), (1, (200, 0, 0), CUBE, (2, 2, 1)))
    for pattern, expected in ((lanes, (2, 3)), (walls, (0, 0))):
        misses = verdict(booked, pattern).misses
        assert (misses["buried"], misses["left_open"]) == expected
