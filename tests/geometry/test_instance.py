import random
from itertools import combinations

import pytest

from stowline.geometry.balance import payload_kg
from stowline.geometry.conflicts import conflict_classes
from stowline.geometry.instance import Instance
from stowline.model import Chassis, Rules, Separation
from stowline.model.imdg import must_segregate
from tests.builders import booking, line, offer


@pytest.mark.parametrize(
    ("box", "container", "is_taken"),
    [
        (line(sides=(400, 200, 200)), offer(), True),
        (line(sides=(400.001, 200, 200)), offer(), False),
        (line(sides=(200, 400, 200)), offer(), True),
        (line(sides=(200, 400, 200), fixed_heading=True), offer(), False),
        (line(sides=(400, 200, 200), clearance_cm=0.1), offer(), False),
        (line(), offer(door_height_cm=99), False),
        (line(clearance_cm=5), offer(door_width_cm=100), True),
        (line(sides=(150, 90, 100)), offer(door_width_cm=90), True),
        (line(sides=(90, 150, 100), fixed_heading=True), offer(door_width_cm=90), False),
        (line(weight_kg=500), offer(max_payload_kg=500), True),
        (line(weight_kg=500.01), offer(max_payload_kg=500), False),
        (line(imdg_class="3"), offer(refuses_dangerous_goods=True), False),
        (line(quantity=16, group="G"), offer(), True),
        (line(quantity=17, group="G"), offer(), False),
    ],
)
def test_whether_a_container_takes_a_line(box, container, is_taken):
    assert Instance(booking([box], [container])).takes.tolist() == [[is_taken]]


def test_the_payload_is_the_least_of_the_container_the_road_and_the_chassis():
    container = offer(max_payload_kg=9000, tare_kg=2000)
    chassis = Chassis(axle_x_cm=300, max_kingpin_kg=4000, max_axle_kg=5000)
    assert payload_kg(container, Rules(road_payload_kg=9500)) == 9000
    assert payload_kg(container, Rules(road_payload_kg=8000)) == 8000
    assert payload_kg(container, Rules(road_payload_kg=8000, chassis=(chassis,))) == 7000


def test_conflict_classes_agree_with_comparing_every_two_lines():
    rng = random.Random(0)
    pairs = [("food", "solvent"), ("odour", "odour"), ("3", "food")]
    cargo = [
        line(
            tags=tuple(rng.sample(["food", "solvent", "odour", "3", "other"], rng.randint(0, 2))),
            imdg_class=rng.choice(["", "", "3", "5.1", "8", "1.4"]),
        )
        for _ in range(40)
    ]
    rules = Rules(separate=tuple(Separation(a=a, b=b) for a, b in pairs))
    classes, conflicts = conflict_classes(cargo, rules)
    for (i, one), (j, other) in combinations(enumerate(cargo), 2):
        by_tags = any((a, b) in pairs or (b, a) in pairs for a in one.tags for b in other.tags)
        dangerous = (one.imdg_class, other.imdg_class)
        by_class = all(dangerous) and must_segregate(*dangerous)
        assert conflicts[classes[i], classes[j]] == (by_tags or by_class)


def test_a_line_conflicts_with_whatever_its_group_does():
    cargo = [line(group="G"), line(group="G", imdg_class="3"), line(imdg_class="5.1")]
    classes, conflicts = conflict_classes(cargo, Rules())
    assert conflicts[classes[0], classes[2]]
