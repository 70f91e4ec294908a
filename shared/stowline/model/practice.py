"""The figures of good practice, which docs/practice.md defines, and the legs of a journey."""

from collections.abc import Iterator

from stowline.model.booking import Offer, Rules
from stowline.model.findings import FieldPath, Finding
from stowline.model.text import quoted

# A box of up to this weight is put up by hand, and one of over the next needs a forklift.
HAND_KG = 30.0
FORKLIFT_KG = 100.0
# A box may rest on one that is lighter by up to this factor.
HEAVIER_FACTOR = 2.0
HEADROOM_CM = 5.0
REACH_CM = 100.0
# Cargo this near a side holds it up, and boxes this near each other are one heap.
LEAN_CM = 15.0
# A pile may tip if this much of its side is open and it is thinner than a share of that.
TALL_CM = 100.0
SLENDER_SHARE = 0.4
# How far the centre of gravity may be off the middle before a load may leave the nose.
MOST_OFFSET = 0.05
# The CTU Code's rule of thumb for the share of the weight in half the length.
MOST_IN_ONE_HALF = 0.6
# A metre of floor may always bear this many times the load's mean.
OVER_MEAN = 1.1
SMALL_LINE_M3 = 5.0

LEGS = ("road", "rail", "sea_a", "sea_b", "sea_c")
DEFAULT_JOURNEY = ("road", "sea_c")
# For a value of the wrong type, since putting false in quotes would only bring a second fault.
REMEDIES: dict[FieldPath, str] = {
    ("rules", "practice"): 'Give "on" or "off", or leave it out',
    ("rules", "journey"): 'List the legs in square brackets, as in ["road", "sea_c"]',
}

# Insurers' figures for a 20-foot and for longer containers. The CTU Code gives none.
_SHORT_CM, _SHORT_FLOOR_KG_M, _LONG_FLOOR_KG_M = 700, 4500.0, 3000.0


def floor_limit_kg_m(offer: Offer) -> float:
    """The most weight on a metre of the floor's length, with the default applied."""
    default = _SHORT_FLOOR_KG_M if offer.length_cm < _SHORT_CM else _LONG_FLOOR_KG_M
    return offer.max_floor_load_kg_m or default


def practice_findings(rules: Rules) -> Iterator[Finding]:
    if rules.practice not in ("on", "off"):
        cause = f"{quoted(rules.practice)} is neither on nor off"
        yield Finding(("rules", "practice"), cause, REMEDIES["rules", "practice"])
    for index, leg in enumerate(rules.journey):
        if leg not in LEGS:
            cause = f"{quoted(leg)} is not a leg of a journey"
            yield Finding(("rules", "journey", index), cause, f"Use one of {', '.join(LEGS)}")
