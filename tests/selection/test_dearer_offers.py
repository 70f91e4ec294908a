"""One more offer gives the search more mixes to be drawn to, which must not cost the plan."""

import pytest

from stowline.model import Rules
from tests.builders import line, offer
from tests.selection.plans import planned

OFFERS = [
    offer("20GP", (590, 235, 239), 1000, max_payload_kg=28000),
    offer("40GP", (1203, 235, 239), 1800, max_payload_kg=28000),
]
HIGH_CUBE = offer("40HC", (1203, 235, 269), 1850, max_payload_kg=28000)


def two_tiers_at_most(length, quantity):
    """By volume and weight, far cheaper mixes would have room."""
    return [
        line("plates", (length, 57, 20), quantity, weight_kg=160, max_load_kg=250),
        line("strips", (77, 20, 11), 20, weight_kg=4),
    ]


@pytest.mark.parametrize(("length", "quantity"), [(60, 250), (70, 212), (80, 180)])
def test_roomy_but_hopeless_mixes_do_not_keep_the_plan_in_a_dearer_offer(length, quantity):
    cargo, rules = (
        two_tiers_at_most(length, quantity),
        Rules(max_cog_height=0.5, max_cog_offset_length=0.1),
    )
    without = planned(cargo, OFFERS, effort=120, rules=rules)
    with_it = planned(cargo, [*OFFERS, HIGH_CUBE], effort=120, rules=rules)
    assert with_it.total_cost <= without.total_cost <= 3600


def test_an_offer_that_a_cheaper_one_can_always_replace_changes_nothing():
    cargo, twin = (
        two_tiers_at_most(60, 250),
        offer("twin", (1200, 235, 239), 1900, max_payload_kg=26000),
    )
    assert planned(cargo, [*OFFERS, twin]).containers == planned(cargo, OFFERS).containers
