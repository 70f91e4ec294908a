"""Cargo that is exactly at a limit is loaded, and cargo a little past it is not."""

import math
import random

import pytest

from stowline.model import Chassis, Rules
from stowline.planner import verify
from tests.builders import booking, line, offer
from tests.selection.plans import left, planned


def at_the_limit(rule, rng, past, units=(1, 0.1, 2.54)):
    """A line, and the one container and the rules that just take it. `past` tightens the limit."""
    unit = rng.choice(units)
    length, width, height = (unit * round(rng.uniform(60, 110) / unit) for _ in "lwh")
    sides = [unit * round(rng.uniform(*span) / unit) for span in ((400, 600), (230, 240))]
    sides.append(unit * round(240 / unit))
    kg, less = rng.uniform(1, 25), 1 - past
    cargo = {"sides": (length, width, height), "weight_kg": kg, "fixed_heading": True}
    container, rules, shaft = {"sides": sides}, {}, (length, width, 3 * height)
    match rule:
        case "length_cm" | "width_cm" | "height_cm":
            axis = ("length_cm", "width_cm", "height_cm").index(rule)
            sides[axis] = cargo["sides"][axis] * less
        case "door_width_cm":
            container[rule] = width * less
        case "door_height_cm":
            container[rule] = height * less
        case "clearance_cm":
            cargo[rule] = (sides[1] - width) / 2 / less
            container["sides"] = (900, *sides[1:])
        case "max_payload_kg" | "road_payload_kg":
            cargo["quantity"] = 7
            (container if rule == "max_payload_kg" else rules)[rule] = 7 * kg * less
        case "max_load_kg" | "max_pressure_kg_cm2" | "max_base_height_cm":
            limit = {
                "max_load_kg": 2 * kg * less,
                "max_pressure_kg_cm2": (2 * kg / (length * width) * less,),
                "max_base_height_cm": 2 * height * less,
            }[rule]
            cargo |= {rule: limit, "quantity": 3}
            container["sides"] = (*shaft[:2], shaft[2] + 10)
        case "max_door_distance_cm":
            cargo |= {rule: 2 * length * less, "quantity": 3}
            container["sides"] = (sides[0], width, height)
        case "max_cog_height":
            rules[rule] = height / 2 / sides[2] * less
        case "max_cog_offset_length":
            cargo["max_door_distance_cm"] = 0
            rules[rule] = (0.5 - length / 2 / sides[0]) * less
        case "max_tilt_length_deg" | "max_tilt_width_deg":
            side = sides[rule == "max_tilt_width_deg"]
            rules[rule] = math.degrees(math.atan2(side, height)) / less
        case "max_axle_kg":
            most = kg * length / 2 / sides[0] * less
            rules["chassis"] = (Chassis(kingpin_x_cm=0, axle_x_cm=sides[0], max_axle_kg=most),)
        case "max_kingpin_kg":
            most = kg * length / 2 / sides[0] * less
            rules["chassis"] = (Chassis(kingpin_x_cm=0, axle_x_cm=sides[0], max_kingpin_kg=most),)
    return [line(**cargo)], [offer(available=1, **container)], Rules(**rules)


LIMITS = [
    *("length_cm", "width_cm", "height_cm", "door_width_cm", "door_height_cm", "clearance_cm"),
    *("max_payload_kg", "road_payload_kg", "max_axle_kg", "max_kingpin_kg"),
    *("max_load_kg", "max_pressure_kg_cm2", "max_base_height_cm", "max_door_distance_cm"),
    *("max_cog_height", "max_cog_offset_length", "max_tilt_length_deg", "max_tilt_width_deg"),
]


@pytest.mark.parametrize("rule", LIMITS)
def test_cargo_exactly_at_a_limit_is_loaded(rule):
    for seed in range(4):
        cargo, offers, rules = at_the_limit(rule, random.Random(seed), past=0)
        assert not left(planned(cargo, offers, effort=20, rules=rules)), seed


@pytest.mark.parametrize("rule", LIMITS)
def test_cargo_just_past_a_limit_is_left_and_the_reason_names_that_limit_alone(rule):
    cargo, offers, rules = at_the_limit(rule, random.Random(0), past=0.002)
    (unloaded,) = planned(cargo, offers, rules=rules).unloaded
    words = set(unloaded.reason.replace(",", " ").replace(".", " ").split())
    # These two bind only together with another field.
    partners = {"max_cog_offset_length": "max_door_distance_cm", "clearance_cm": "width_cm"}
    assert words.intersection(LIMITS) == {rule, partners.get(rule, rule)}, unloaded.reason


@pytest.mark.parametrize("rule", LIMITS)
@pytest.mark.parametrize("past", [0, 1e-6])
def test_sides_between_two_ticks_give_a_valid_plan_at_a_limit(rule, past):
    cargo, offers, rules = at_the_limit(rule, random.Random(5), past, units=[1 / 3])
    found = planned(cargo, offers, effort=10, rules=rules)
    assert verify(booking(cargo, offers, rules=rules), found) == []
