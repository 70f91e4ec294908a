"""A plan's stats say what each operator spent and gained."""

from dataclasses import replace

import pytest

from benchmarks.few_boxes import few_boxes
from benchmarks.tuning import plan_with, varied
from stowline.model import Search
from stowline.model.files import parse_plan, to_json
from stowline.model.wire import from_proto, to_proto
from stowline.planner import Planner
from tests.random_bookings import random_booking
from tests.selection.slabs import random_slabs

PLANNER = Planner(threads=1)


@pytest.mark.parametrize(
    "booked",
    [
        *(random_booking(seed, effort=80) for seed in range(20)),
        *(
            replace(random_slabs(seed, short=seed % 2), search=Search(effort=150, selector=name))
            for seed in range(4)
            for name in ("patterns", "genetic", "set-cover", "exact", "grid")
        ),
    ],
)
def test_the_operators_add_up_to_the_plan(booked):
    plan = PLANNER.plan(booked)
    operators = plan.stats.operators
    assert sum(each.effort for each in operators) == pytest.approx(plan.stats.effort, abs=0.01)
    assert sum(each.cost_change for each in operators) == plan.total_cost
    assert sum(each.boxes_change for each in operators) == sum(
        each.copies * each.boxes for each in plan.containers
    )


@pytest.fixture(scope="module")
def tight_fit():
    """The tree search has its turn at once, so no other operator can find the saving first."""
    hasty = varied({"few_boxes.opening_effort": 0.0})
    return plan_with(hasty, [few_boxes(0)], Search(effort=1000))[0].plan


def test_a_saving_is_put_down_to_the_operator_that_found_it(tight_fit):
    first, *others = tight_fit.stats.operators
    assert (first.name, first.iterations) == ("first_plan", 1)
    assert {each.name for each in others if each.cost_change < 0} >= {"tree_search"}
    assert all((each.improvements > 0) == (each.cost_change < 0) for each in others)


def test_the_stats_survive_json_and_protobuf(tight_fit):
    assert parse_plan(to_json(tight_fit)).stats == tight_fit.stats
    assert from_proto(to_proto(tight_fit)).stats == tight_fit.stats
