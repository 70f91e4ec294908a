"""Where the lower bound sees more than volume and weight, and that it never sees too much."""

import numpy as np
import pytest

from stowline.geometry.instance import instance_of
from stowline.loading import BeamLoading
from stowline.model import Rules
from stowline.planner import Planner
from stowline.protocols import Deadline, LoadJob, LoadRequest
from stowline.selection.bounds.measures import measures
from tests.builders import line, offer
from tests.loadable import assert_not_empty
from tests.random_bookings import random_booking
from tests.selection.plans import planned


def bound(cargo, offers=None, **fields):
    return planned(cargo, offers, effort=1, **fields).lower_bound


def test_dense_cargo_cannot_use_one_containers_room_and_anothers_payload():
    # The small one is full at 8 cubes and the large one at 9. Between them they have room for 24
    # and payload for 25, so volume and weight alone would allow 160.
    offers = [
        offer("small", (200, 200, 200), 60, max_payload_kg=1600),
        offer("large", (400, 200, 200), 100, max_payload_kg=900),
    ]
    cargo = [line(f"L{n}", quantity=4, weight_kg=100 + n / 100) for n in range(5)]
    assert bound(cargo, offers) == 180


def test_boxes_too_large_to_share_need_a_container_each():
    cargo = [line(f"L{n}", (210 + n, 110, 110)) for n in range(30)]
    filler = line("filler", (10, 10, 10))
    assert bound([*cargo, filler]) == 3000


@pytest.mark.parametrize(("min_support", "least"), [(0, 300), (1, 300), (0.8, 100)])
def test_boxes_that_bear_nothing_need_their_own_floor_unless_they_may_hang(min_support, least):
    cargo = [line(f"L{n}", (100, 100, 5 + n), 4, weight_kg=1, max_load_kg=0) for n in range(6)]
    assert bound(cargo, rules=Rules(min_support=min_support)) == least


@pytest.mark.parametrize("seed", range(60))
def test_no_load_exceeds_a_capacity(seed):
    booked = Planner().rate(random_booking(seed)).booking
    instance, rng = instance_of(booked), np.random.default_rng(seed)
    lines, offers = instance.lines, list(range(len(booked.offers)))
    jobs = tuple(
        LoadJob(offer=number, quantities=lines["quantity"], values=values, effort=2)
        for number in offers
        for values in (lines["volume"], rng.random(len(lines)))
    )
    results = BeamLoading().load(LoadRequest(booking=booked, jobs=jobs), Deadline()).results
    assert_not_empty([row for result in results for row in result.pattern.table], booked)
    for measure in measures(instance, offers):
        capacities = np.minimum(measure.loose, measure.firm)
        for job, result in zip(jobs, results, strict=True):
            held = result.pattern.quantities(len(lines)) @ measure.sizes
            assert held <= capacities[job.offer] * (1 + 1e-9)
