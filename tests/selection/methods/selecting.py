"""Bookings for the papers' selectors, and planning them by effort."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from stowline.model import Rules, Search
from stowline.planner import Planner
from stowline.sheets import read_rate_sheet
from tests.builders import booking, line, offer
from tests.random_bookings import random_booking

EXAMPLES = Path(__file__).parents[3] / "examples"
PLANNER = Planner([read_rate_sheet(EXAMPLES / "hong-kong-rotterdam.csv")], threads=1)
FLOATING = Rules(min_support=0)

# Wong, Chow and Sculli (2006), tables 6 and 7: inches, kilograms and the lot.
_EXAMPLE_2 = [
    ((25, 6, 8), 540, 3),
    ((20, 5, 10), 3500, 1),
    ((16, 3, 7), 600, 2),
    ((15, 6, 12), 3100, 1),
    ((22, 3, 8), 330, 2),
    ((20, 4, 10), 2300, 2),
]
WONG_2 = booking(
    [
        line(str(n), [2.54 * s for s in sides], weight_kg=kg, lot=lot, vertical_sides="lwh")
        for n, (sides, kg, lot) in enumerate(_EXAMPLE_2, 1)
    ],
    [offer("box", (88.9, 50.8, 25.4), 5000, max_payload_kg=12000, available=1)],
    rules=Rules(min_support=0, lighter_on_heavier=True),
)


def selected(booked, selector, effort=200, loader="beam"):
    """The planner verifies every plan that it gives."""
    search = Search(effort=effort, selector=selector, loader=loader, seed=booked.search.seed)
    return PLANNER.plan(replace(booked, search=search))


def remarks(plan):
    return " ".join(note for note in plan.notes if note.startswith("The selector"))


def random_crates(seed):
    """A random booking cut down to a few large boxes, and to the rules that `exact` keeps."""
    booked = random_booking(seed, rule_share=0.35)
    cargo = [
        replace(
            each,
            quantity=min(each.quantity, 2),
            length_cm=each.length_cm * 2,
            width_cm=each.width_cm * 1.5,
            height_cm=each.height_cm * 1.5,
            max_load_kg=None,
            max_pressure_kg_cm2=(),
            max_layers=None,
            clearance_cm=0,
        )
        for each in booked.cargo
    ]
    offers = [replace(each, cost=each.cost + Decimal(10)) for each in booked.offers]
    kept = ("min_support", "min_support_length", "lighter_on_heavier", "separate")
    rules = Rules(**{name: getattr(booked.rules, name) for name in kept})
    return replace(booked, cargo=tuple(cargo), offers=tuple(offers), rules=rules)
