"""Kinds of fault that users of other packers report. Each case has a best cost known on paper."""

import pytest

from stowline.model import Rules
from tests.builders import line, offer
from tests.selection.plans import planned


def any_way_up(id, sides, quantity=1, **fields):
    return line(id, sides, quantity, vertical_sides="lwh", **fields)


def crate(sides, cost=1, id="crate", **fields):
    return offer(id, sides, cost, **fields)


CASES = {
    "hundreds of flat packs that fit are all loaded": (
        [
            any_way_up("bed", (171, 58.5, 14), 190, weight_kg=38),
            any_way_up("desk", (139, 61, 11.5), 410, weight_kg=27.5),
        ],
        [crate((1203, 235, 269), max_payload_kg=18_600)],
        1,
    ),
    "thousands of small identical boxes are not too many": (
        [any_way_up("card", (17, 9, 0.4), 14_000, weight_kg=0.03)],
        [crate((110, 90, 100), max_payload_kg=450)],
        1,
    ),
    "several small containers beat one large": (
        [any_way_up("A", (22, 22, 22), 4)],
        [crate((30, 30, 30), 7, "small"), crate((90, 90, 90), 45, "large")],
        28,
    ),
    "cost is minimised where counts are limited": (
        [any_way_up("A", (9, 7, 7), 3)],
        [
            crate((27, 7, 7), 25, "triple", available=1),
            *(crate((9, 7, 7), 6, f"single {number}", available=1) for number in range(3)),
        ],
        18,
    ),
    "weight splits a load that fits by volume": (
        [any_way_up("A", (12, 12, 12), 7, weight_kg=15)],
        [crate((25, 25, 25), max_payload_kg=50, available=9)],
        3,
    ),
    # The two are too large to lie beside, behind or over each other in any orientation.
    "boxes do not overlap to make a false fit": (
        [any_way_up("A", (24.4, 20.6, 19.5)), any_way_up("B", (23.8, 18.2, 12.3))],
        [crate((31.5, 25.3, 21))],
        2,
    ),
    "the odd box does not float": (
        [line("A", (41.5, 27, 19.5), 18), line("B", (56, 24.5, 14))],
        [crate((125, 115, 55))],
        1,
    ),
    # Upright they go 4 x 4 x 3, and lying down 3 x 4 x 3 at most.
    "the orientation with the best grid is found": (
        [any_way_up("A", (54, 56, 71), 144)],
        [crate((218, 226, 215))],
        3,
    ),
    "the order of a box's sides does not matter": (
        [any_way_up("A", (5, 5, 2)), any_way_up("B", (2, 5, 5)), any_way_up("C", (4, 1, 5))],
        [crate((5, 5, 5))],
        1,
    ),
    # Lengthwise only 12 go in. Crosswise 16 do.
    "tall cargo is turned on the floor and not tipped": (
        [line("A", (210, 80, 190), 16)],
        [crate((1340, 235, 255))],
        1,
    ),
    # Nine lie flat, and two stand in the gaps beside the pile.
    "gaps at the sides are used": (
        [any_way_up("A", (48, 48, 6), 11)],
        [crate((54, 54, 54))],
        1,
    ),
    "freedom to turn does not spoil an exact fit": (
        [any_way_up("A", (16, 4.5, 2.5), 105)],
        [crate((48, 22.5, 17.5))],
        1,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_least_cost_is_found(name):
    cargo, offers, cost = CASES[name]
    plan = planned(cargo, offers, effort=300, rules=Rules(min_support=1))
    assert (plan.total_cost, plan.unloaded) == (cost, ())
