"""Boxes that rest on several level tops, with gaps between them."""

from dataclasses import replace

import pytest

from stowline.loading import BeamLoading
from stowline.model import Rules
from stowline.parameters import Parameters
from stowline.parameters.loading import Bridging
from stowline.protocols import Deadline, LoadRequest
from tests.builders import booking, line, offer
from tests.loading.jobs import aboard, job_for, load
from tests.random_bookings import one_container_of, random_booking

ALWAYS = Parameters(bridging=Bridging(chance=1, least_level_share=0))


def lid_on_two_posts(min_support, **fields):
    """With a post at each end, the lid rests on 90% of its base, and on half that of either."""
    cargo = [
        line("post", (90, 100, 100), 2, fixed_heading=True, max_base_height_cm=0, **fields),
        line("lid", (200, 100, 20), weight_kg=100),
    ]
    return booking(cargo, [offer(sides=(200, 100, 120))], rules=Rules(min_support=min_support))


def most_boxes(booked):
    return max(sum(aboard(booked, load(booked, seed=seed))) for seed in range(1, 30))


@pytest.mark.parametrize(("min_support", "boxes"), [(0.9, 3), (0.91, 2)])
def test_a_lid_bridges_a_gap_only_as_wide_as_its_support_allows(min_support, boxes):
    assert most_boxes(lid_on_two_posts(min_support)) == boxes


@pytest.mark.parametrize(("max_load_kg", "boxes"), [(50, 3), (49, 2)])
def test_the_posts_under_a_bridge_share_its_weight(max_load_kg, boxes):
    assert most_boxes(lid_on_two_posts(0.9, max_load_kg=max_load_kg)) == boxes


@pytest.mark.parametrize("seed", range(2000, 2040))
def test_a_search_that_bridges_keeps_any_combination_of_rules(seed):
    booked = one_container_of(random_booking(seed, rule_share=0.3))
    booked = replace(booked, rules=replace(booked.rules, min_support=(0.5, 0.8)[seed % 2]))
    request = LoadRequest(booking=booked, jobs=(job_for(booked, seed=seed, effort=10),))
    (result,) = BeamLoading(parameters=ALWAYS).load(request, Deadline()).results
    boxes = aboard(booked, result.pattern)
    assert all(n <= each.quantity for n, each in zip(boxes, booked.cargo, strict=True))
