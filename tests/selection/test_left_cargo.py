"""What cannot be loaded holds back nothing else, and a plan has no room for what it leaves."""

from dataclasses import replace

import pytest

from stowline.model import Rules
from stowline.planner import Planner
from tests.builders import line, offer
from tests.loadable import loadable_lines
from tests.random_bookings import random_booking
from tests.selection.plans import left, planned

PLANNER = Planner(threads=1)
SPOILERS = {
    "by the door": (
        [line("bad", (50, 30, 40), 40, weight_kg=8, max_door_distance_cm=20)],
        Rules(max_cog_offset_length=0.01),
    ),
    "too tall": ([line("bad", (60, 60, 190), 5, weight_kg=300)], Rules(max_cog_height=0.2)),
    "a group": ([line("bad", (150, 150, 150), 3, group="G")], Rules()),
    "a set": (
        [line("bad", (60, 60, 190), 5, weight_kg=300, set="S"), line("tied", set="S")],
        Rules(max_tilt_width_deg=60),
    ),
}


@pytest.mark.parametrize("spoiler", SPOILERS)
@pytest.mark.parametrize("available", [None, 1])
@pytest.mark.parametrize(
    ("first", "fields"),
    [({}, {}), ({"lot": 1}, {"lot": 2}), ({"stop": 2}, {"stop": 1}), ({"priority": 5}, {})],
)
def test_a_line_that_cannot_go_holds_back_no_other(spoiler, available, first, fields):
    cargo, rules = SPOILERS[spoiler]
    cargo = [*(replace(each, **first) for each in cargo), line("good", (90, 80, 60), 3, **fields)]
    found = planned(cargo, [offer(available=available)], effort=1, rules=rules)
    assert "bad" in left(found)
    assert "good" not in left(found)


@pytest.mark.parametrize("seed", range(300, 340))
def test_with_containers_to_spare_every_line_that_goes_alone_is_loaded(seed):
    booked = random_booking(seed, rule_share=0.6, effort=1)
    booked = replace(booked, offers=tuple(replace(o, available=None) for o in booked.offers))
    untied = {each.id for each in booked.cargo if not (each.group or each.set)}
    assert not untied & loadable_lines(booked) & set(left(PLANNER.plan(booked)))


@pytest.mark.parametrize("seed", range(300, 340))
def test_a_plan_reports_no_room_for_a_line_that_it_leaves(seed):
    booked = random_booking(seed, effort=60)
    found = PLANNER.plan(replace(booked, offers=(replace(booked.offers[0], available=1),)))
    roomy = {room.cargo_id for each in found.containers for room in each.room if room.quantity}
    assert not roomy & set(left(found))


def test_small_boxes_fill_the_room_that_an_earlier_lot_leaves():
    cargo = [
        line("crate", (190, 190, 190), 3, lot=1, priority=1),
        line("carton", (10, 10, 10), 200, lot=2),
    ]
    assert left(planned(cargo, [offer(available=1)], effort=30)) == {"crate": 1}
