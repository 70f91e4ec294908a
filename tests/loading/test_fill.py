"""One container, through the Loading protocol."""

import random
from itertools import count, product

import numpy as np
import pytest

from benchmarks.tuning import varied
from stowline.geometry.placements import far_corners
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading import BeamLoading
from stowline.model import Rules
from stowline.protocols import Aim, Deadline, LoadRequest
from stowline.protocols.messages import NOT_MEASURED
from tests.builders import booking, line, offer
from tests.loading.jobs import aboard, job_for, load, pattern_of, volumes
from tests.selection.slabs import slab, tube

CUBE = (100, 100, 100)


def mixed_cartons(seed, lines=8, **rules):
    rng = random.Random(seed)
    cargo = [
        line(f"L{number}", [rng.randint(25, 90) for _ in "lwh"], 25, vertical_sides="lwh")
        for number in range(lines)
    ]
    return booking(cargo, rules=Rules(**rules))


def test_cubes_fill_the_container_exactly():
    booked = booking([line(quantity=99)])
    assert aboard(booked, load(booked)) == [16]


def test_a_job_gets_only_the_boxes_and_the_container_that_it_names():
    booked = booking([slab("A", 10, 9), slab("B", 30, 9)], [tube("short", 30), tube("long", 95)])
    assert aboard(booked, load(booked, offer=1, quantities=np.array([2, 9]))) == [0, 3]
    assert aboard(booked, load(booked, offer=0, quantities=np.array([2, 0]))) == [2, 0]


@pytest.mark.parametrize(("values", "best"), [((9, 1), [1, 1]), ((1, 9), [0, 3])])
def test_the_callers_values_decide_what_goes(values, best):
    booked = booking([slab("A", 60, 3), slab("B", 30, 3)], [tube("BOX", 100)])
    assert aboard(booked, load(booked, values=np.array(values, float))) == best


def test_a_job_with_nothing_that_fits_gets_an_empty_pattern():
    booked = booking([line(sides=(500, 100, 100))])
    assert aboard(booked, load(booked)) == [0]


def test_a_job_past_its_deadline_is_still_answered():
    booked = mixed_cartons(0)
    request = LoadRequest(booking=booked, jobs=(job_for(booked, effort=1e9),) * 2)
    results = BeamLoading().load(request, Deadline(cancelled=lambda: True)).results
    assert len([aboard(booked, result.pattern) for result in results]) == 2


@pytest.mark.parametrize("seed", range(15))
def test_a_few_slabs_are_chosen_as_well_as_by_trying_every_choice(seed):
    rng = random.Random(seed)
    lengths, weights, values = (np.array(rng.sample(range(15, 60), 3)) for _ in range(3))
    cargo = [slab(f"L{i}", int(lengths[i]), 2, weight_kg=int(weights[i])) for i in range(3)]
    booked = booking(cargo, [tube("BOX", 120, max_payload_kg=130)])
    choices = product(range(3), repeat=3)
    best = max(values @ c for c in choices if lengths @ c <= 120 and weights @ c <= 130)
    assert values @ aboard(booked, load(booked, values=values * 1.0, effort=200)) == best


@pytest.mark.parametrize("min_support", [0, 0.3, 0.8, 1])
@pytest.mark.parametrize("lines", [3, 40])
def test_more_effort_never_loads_less(min_support, lines):
    booked = mixed_cartons(lines, lines, min_support=min_support)
    loaded = [volumes(booked) @ aboard(booked, load(booked, effort=e)) for e in (0, 5, 25, 80)]
    assert loaded == sorted(loaded)
    assert loaded[-1] > 0.75 * booked.offers[0].volume_cm3


@pytest.mark.parametrize("min_support", [0, 0.8])
def test_threads_do_not_change_the_pattern(min_support):
    booked = mixed_cartons(1, min_support=min_support)
    alone, shared = (load(booked, threads, effort=150, seed=7) for threads in (1, 3))
    assert alone.table.tolist() == shared.table.tolist()


def test_threads_stop_where_one_does_wherever_the_effort_runs_out():
    booked = mixed_cartons(1)
    for effort in np.arange(2, 40, 0.7):
        request = LoadRequest(booking=booked, jobs=(job_for(booked, effort=effort),))
        alone, shared = (BeamLoading(n).load(request, Deadline()).results[0] for n in (1, 3))
        assert shared.effort == alone.effort
        assert shared.pattern.table.tolist() == alone.pattern.table.tolist()


def large_boxes_and_fillers(pieces, fillers):
    """Six of the large fit only as a pinwheel in three dimensions."""
    cargo = [
        line("large", (80, 40, 100), pieces, vertical_sides="lwh"),
        line("filler", (20, 60, 80), fillers, vertical_sides="lwh"),
    ]
    return booking(cargo, [offer(sides=(140, 140, 140))], rules=Rules(min_support=0))


def test_threads_stop_at_the_same_load_that_holds_everything():
    booked = large_boxes_and_fillers(6, 1)
    request = LoadRequest(booking=booked, jobs=(job_for(booked, effort=500),))
    alone, shared = (BeamLoading(n).load(request, Deadline()).results[0] for n in (1, 3))
    assert aboard(booked, shared.pattern) == [6, 1]
    assert shared.pattern.table.tolist() == alone.pattern.table.tolist()
    assert 2 < shared.effort == alone.effort < 500


def test_a_search_cut_short_among_its_threads_gives_a_valid_load():
    booked = mixed_cartons(1)
    request = LoadRequest(booking=booked, jobs=(job_for(booked, effort=10_000),))
    for patience in range(20, 200, 13):
        looks = count()
        deadline = Deadline(cancelled=lambda looks=looks, most=patience: next(looks) > most)
        (result,) = BeamLoading(threads=3).load(request, deadline).results
        assert sum(aboard(booked, result.pattern)) > 0
        assert result.effort < 10_000


def test_some_seeds_keep_fillers_out_of_the_way_of_large_boxes():
    booked = large_boxes_and_fillers(50, 20)
    values = np.array([1, 0.02])
    loads = [aboard(booked, load(booked, values=values, effort=5, seed=s)) for s in range(16)]
    assert any(pieces == 6 and fillers > 0 for pieces, fillers in loads)


def test_a_greedy_fill_of_large_unlike_pieces_does_not_favour_tall_blocks():
    rng = random.Random(3)
    cargo = [
        line(f"L{n}", [rng.randint(60, 200) for _ in range(3)], 1, vertical_sides="lwh")
        for n in range(80)
    ]
    booked = booking(cargo, [offer(sides=(1203, 235, 270))], rules=Rules(practice="off"))
    request = LoadRequest(booking=booked, jobs=(job_for(booked, effort=0),))

    def table(changes):
        loading = BeamLoading(parameters=varied(changes))
        return loading.load(request, Deadline()).results[0].pattern.table.tolist()

    assert table({}) == table({"waste.height_exponent": 0})
    assert table({}) != table({"waste.large_box": 1})


def test_crush_limits_that_never_bind_do_not_break_a_greedy_fill_into_more_blocks():
    def blocks(**limit):
        rng = random.Random(0)
        cargo = [
            line(f"L{n}", [rng.randint(20, 70) for _ in range(3)], 200, weight_kg=5, **limit)
            for n in range(12)
        ]
        booked = booking(cargo, [offer(sides=(1203, 235, 270))], rules=Rules(practice="off"))
        return len(load(booked, effort=0).placements)

    assert blocks(max_load_kg=10_000) == blocks()


def test_a_batch_is_answered_in_order_as_its_jobs_would_be_alone():
    booked = mixed_cartons(2)
    request = LoadRequest(booking=booked, jobs=tuple(job_for(booked, seed=s) for s in range(8)))
    results = BeamLoading(threads=2).load(request, Deadline()).results
    tables = [result.pattern.table.tolist() for result in results]
    assert tables == [load(booked, seed=seed).table.tolist() for seed in range(8)]
    assert len(set(map(tuple, tables))) > 1


def test_arranging_keeps_every_box_under_the_ceiling():
    booked = booking([line(sides=(50, 50, 50), quantity=60, weight_kg=5)])
    pattern = load(booked, aim=Aim.ARRANGE, ceiling=100 * TICKS_PER_CM)
    assert aboard(booked, pattern) == [60]
    assert far_corners(pattern.placements)[:, 2].max() == 100 * TICKS_PER_CM


@pytest.mark.parametrize(("effort", "boxes", "most"), [(3, 0, 320), (20, 4900, 1000)])
def test_a_costly_layout_is_given_up_unless_the_effort_covers_it(effort, boxes, most):
    rng, cargo = random.Random(0), []
    for number in range(70):
        sides = [rng.randint(22, 38), rng.randint(17, 28), rng.randint(10, 22)]
        cargo.append(line(f"L{number}", sides, 70, weight_kg=round(8 * rng.uniform(0.2, 1), 1)))
    booked = booking(cargo, [offer(sides=(1203, 235, 270), max_payload_kg=28600)])
    job = job_for(booked, aim=Aim.ARRANGE, effort=effort)
    (result,) = BeamLoading().load(LoadRequest(booking=booked, jobs=(job,)), Deadline()).results
    assert result.pattern.quantities(len(cargo)).sum() == boxes
    assert result.effort < most


def test_arranging_gives_all_the_boxes_or_none():
    booked = booking([line(sides=(150, 150, 150), quantity=3)])
    assert aboard(booked, load(booked, aim=Aim.ARRANGE)) == [0]


@pytest.mark.parametrize(
    ("fields", "payload", "room"),
    [
        ({}, None, [12, 96, 0]),
        ({"max_load_kg": 0}, None, [4, 64, 0]),
        ({}, 75, [3, 35, 0]),
    ],
)
def test_room_counts_the_further_boxes_of_each_line_alone(fields, payload, room):
    cargo = [
        line("cube", CUBE, 4, weight_kg=10, **fields),
        line("small", (50, 50, 50), weight_kg=1),
        line("long", (350, 150, 150)),
    ]
    booked = booking(cargo, [offer(max_payload_kg=payload)], rules=Rules(min_support=1))
    start = pattern_of((0, (0, 0, 0), CUBE, (2, 2, 1)))
    measured = load(booked, aim=Aim.MEASURE_ROOM, start=start)
    assert measured.room.tolist() == room
    assert measured.table.tolist() == start.table.tolist()


def test_room_is_not_measured_for_a_line_that_is_not_asked_about():
    booked = booking([line("A"), line("B")])
    start = pattern_of((0, (0, 0, 0), CUBE, (1, 1, 1)))
    measured = load(booked, aim=Aim.MEASURE_ROOM, start=start, quantities=np.array([1, 0]))
    assert measured.room.tolist() == [15, NOT_MEASURED]
