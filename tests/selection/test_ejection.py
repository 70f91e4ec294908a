"""Many unlike pieces, which go closer when single boxes move between containers."""

import random
from dataclasses import replace

import numpy as np
import pytest

from stowline.geometry.instance import instance_of
from stowline.geometry.ticks import X, Y, Z
from stowline.model import Rules
from stowline.model.methods import EVERY_RULE
from stowline.parameters import DEFAULTS
from stowline.protocols import Pattern
from stowline.protocols.messages import CORNER
from stowline.selection.ejection.attempt import Attempt, keeps_the_rules
from tests.builders import booking, line, offer
from tests.loading.jobs import aboard, pattern_of
from tests.random_bookings import one_container_of, with_random_rules
from tests.selection.plans import mix, planned


def unlike_pieces(seed, count, **fields):
    rng = random.Random(seed)
    return [
        line(
            f"L{number}",
            [rng.choice([rng.randint(30, 110), 40, 60, 80]) for _ in "lwh"],
            rng.choice([1, 1, 2]),
            weight_kg=rng.choice([3, 12, 40, 150]),
            **fields,
        )
        for number in range(count)
    ]


def cut_up(seed, sides, pieces):
    """Boxes that fill these sides exactly."""
    rng, boxes = random.Random(seed), [list(sides)]
    while len(boxes) < pieces:
        box = max(boxes, key=np.prod)
        axis, part = box.index(max(box)), box.copy()
        part[axis] = round(box[axis] * rng.uniform(0.3, 0.7))
        box[axis] -= part[axis]
        boxes.append(part)
    return boxes


def stowed(booked, patterns, effort=100):
    instance = instance_of(booked)
    attempt = Attempt(instance, patterns, instance.lines["volume"].copy(), 1, DEFAULTS.ejection)
    while attempt.spent < effort:
        if found := attempt.go_on(2):
            return found
    return None


def suited_bookings(count):
    for seed in range(10 * count):
        crate = offer(sides=(300, 200, 200), max_payload_kg=random.Random(seed).choice([None, 900]))
        booked = booking(unlike_pieces(seed, 30), [crate])
        booked = one_container_of(with_random_rules(booked, seed, 0.2), group="", clearance_cm=0)
        instance = instance_of(booked)
        if keeps_the_rules(instance) and instance.takes.all():
            yield booked
            if not (count := count - 1):
                return


def test_every_pattern_keeps_every_rule_and_together_they_hold_the_cargo():
    solved = 0
    for booked in suited_bookings(80):
        # The first success is with the fewest containers, where rules are likeliest to break.
        tries = (stowed(booked, [Pattern()] * count, 10) for count in range(1, 12))
        if patterns := next(filter(None, tries), None):
            boxes = np.sum([aboard(booked, pattern) for pattern in patterns], axis=0)
            assert boxes.tolist() == [each.quantity for each in booked.cargo]
            solved += 1
    assert solved >= 70


@pytest.mark.parametrize(
    "fields",
    [
        {"max_pressure_kg_cm2": (0.1,)},
        {"max_layers": 2},
        {"clearance_cm": 1},
        {"group": "G"},
    ],
)
def test_it_stays_out_under_a_rule_that_it_does_not_know(fields):
    assert set(fields) <= EVERY_RULE
    assert keeps_the_rules(instance_of(booking([line()])))
    assert not keeps_the_rules(instance_of(booking([line(**fields)])))


def test_a_finished_container_is_closed_up_and_overhangs_are_drawn_in():
    cargo = [line("base", (100, 100, 50), max_base_height_cm=0), line("top", (100, 100, 40))]
    booked = booking(cargo, [offer(sides=(160, 120, 100))])
    loose = pattern_of(
        (0, (30, 10, 0), (100, 100, 50), (1, 1, 1)), (1, (45, 10, 50), (100, 100, 40), (1, 1, 1))
    )
    (pattern,) = stowed(booked, [loose])
    corners = pattern.placements[:, CORNER]
    assert not corners[:, [X, Y]].any()
    assert corners[1, Z] > 0


def test_boxes_that_do_not_suit_a_smaller_container_find_other_places():
    booked = booking([line("A", (100, 100, 100), 4)], [offer(sides=(200, 200, 100))])
    in_a_row = pattern_of((0, (0, 0, 0), (100, 100, 100), (4, 1, 1)))
    (pattern,) = stowed(booked, [in_a_row])
    assert aboard(booked, pattern) == [4]


def test_an_attempt_on_too_little_room_never_claims_success():
    booked = booking([line("A", (101, 101, 101), 2)], [offer(sides=(200, 200, 200))])
    assert stowed(booked, [Pattern()], effort=10) is None


def test_where_there_is_room_nearly_every_line_travels_in_one_container():
    whole = 0
    for seed in range(5):
        cargo = [replace(each, quantity=3, weight_kg=10) for each in unlike_pieces(seed, 12)]
        booked = booking(cargo, [offer(sides=(590, 235, 239))])
        boxes = np.array([aboard(booked, each) for each in stowed(booked, [Pattern()] * 4)])
        whole += (boxes.max(axis=0) == 3).sum()
    # By chance, about 4 of the 60 would.
    assert whole >= 54


def test_a_line_is_parted_where_the_mix_needs_it():
    cargo = [line(name, (100, 100, 100), 2) for name in "ABC"]
    booked = booking(cargo, [offer(sides=(300, 100, 100))])
    assert [sum(aboard(booked, each)) for each in stowed(booked, [Pattern()] * 2)] == [3, 3]


def test_the_search_saves_a_container_on_unlike_pieces():
    boxes = [box for seed in range(6) for box in cut_up(seed, (90, 90, 90), 7)]
    cargo = [line(f"L{n}", sides, fixed_heading=True) for n, sides in enumerate(boxes)]
    answer = planned(cargo, [offer(sides=(92, 92, 92))], effort=600, rules=Rules(min_support=0))
    assert mix(answer) == {"BOX": 6}
    (stats,) = (each for each in answer.stats.operators if each.name == "ejection")
    assert stats.cost_change < 0


def test_a_booking_of_many_like_cartons_pays_nothing_for_it():
    cargo = [line(f"L{n}", (41 + n, 33, 29 - n), 266) for n in range(3)]
    answer = planned(cargo, [offer(sides=(590, 235, 239))], effort=100)
    assert "ruin_recreate" in {each.name for each in answer.stats.operators}
    assert "ejection" not in {each.name for each in answer.stats.operators}
