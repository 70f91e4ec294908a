"""Sharing cargo out among the chosen containers, and dealing a box type out to its lines."""

import numpy as np
import pytest

from stowline.geometry.instance import Instance
from stowline.model import Rules, Separation
from stowline.parameters import DEFAULTS
from stowline.protocols import Deadline, Pattern
from stowline.selection.output.finisher import Finisher
from stowline.selection.output.sharing import exchanges_among
from stowline.selection.output.small_lines import whole_lines_first
from stowline.selection.problem.box_types import box_types_of
from stowline.selection.problem.problem import Problem
from stowline.selection.problem.solution import PatternUse
from stowline.selection.state.budget import Budget
from tests.builders import booking, line, offer

LARGE, SMALL = (50, 50, 50), (50, 50, 40)


def shared_out(cargo, holds, offers=None, seconds=None, effort=None, **fields):
    """The boxes of each line in each container. The lines must be given largest box first."""
    booked = booking(cargo, offers or [offer(sides=(500, 200, 200))], **fields)
    types = box_types_of(booked, booked.cargo)
    problem = Problem(Instance(types.booking), DEFAULTS.tasks)
    uses = [
        PatternUse(Pattern(offer=place % len(booked.offers)), np.array(boxes))
        for place, boxes in enumerate(holds)
    ]
    result = [list(boxes) for boxes in holds]
    finisher = Finisher(problem, None, Budget(effort, Deadline()), Deadline(seconds), 1.0)
    for exchange in exchanges_among(types, uses, DEFAULTS.sharing, finisher):
        for place, boxes in zip(exchange.places, exchange.cargoes, strict=True):
            result[place] = boxes.tolist()
    assert np.sum(result, axis=0).tolist() == np.sum(holds, axis=0).tolist()
    return result


def test_a_small_line_is_made_whole_and_a_large_one_makes_way():
    one, other = shared_out([line("A", LARGE, 240), line("B", SMALL, 40)], [[120, 20], [120, 20]])
    assert sorted([one[1], other[1]]) == [0, 40]
    assert sorted([one[0], other[0]]) == [104, 136]


@pytest.mark.parametrize("limit", [{"seconds": 0}, {"effort": 0}])
def test_nothing_is_exchanged_once_time_or_effort_is_up(limit):
    holds = [[120, 20], [120, 20]]
    assert shared_out([line("A", LARGE, 240), line("B", SMALL, 40)], holds, **limit) == holds


def test_no_container_is_given_more_than_its_payload():
    cargo = [line("A", LARGE, 150, weight_kg=1), line("B", SMALL, 20, weight_kg=100)]
    offers = [offer(sides=(500, 200, 200), max_payload_kg=1150)]
    for light, heavy in shared_out(cargo, [[140, 10], [10, 10]], offers):
        assert light + 100 * heavy <= 1150


@pytest.mark.parametrize(
    ("large", "small", "rules"),
    [
        ({"tags": ("food",)}, {"tags": ("oil",)}, Rules(separate=(Separation(a="food", b="oil"),))),
        ({"group": "G"}, {"group": "H"}, Rules()),
    ],
)
def test_lines_that_may_not_meet_or_part_are_not_mixed(large, small, rules):
    cargo = [line("A", LARGE, 155, **large), line("B", SMALL, 10, **small)]
    assert sorted(shared_out(cargo, [[155, 0], [0, 10]], rules=rules)) == [[0, 10], [155, 0]]


def test_a_line_goes_only_into_a_container_that_takes_it():
    offers = [
        offer("any", (500, 200, 200)),
        offer("safe", (500, 200, 200), refuses_dangerous_goods=True),
    ]
    cargo = [line("A", LARGE, 155, imdg_class="3"), line("B", SMALL, 10)]
    assert shared_out(cargo, [[155, 0], [0, 10]], offers)[1][0] == 0


def test_small_lines_are_chosen_to_fill_a_container_exactly():
    lines = [line(str(boxes), SMALL, boxes) for boxes in (30, 25, 20, 12)]
    left = {each.id: each.quantity for each in lines}
    assert [each.id for each in whole_lines_first(lines, left, 37)][:2] == ["25", "12"]


def test_a_line_that_is_already_split_is_split_again_before_a_whole_one():
    lines = [line("whole", SMALL, 30), line("begun", SMALL, 40), line("fits", SMALL, 5)]
    order = whole_lines_first(lines, {"whole": 30, "begun": 20, "fits": 5}, 15)
    assert [each.id for each in order] == ["fits", "begun", "whole"]
