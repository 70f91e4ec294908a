"""Seeded random bookings, with any combination of the handling rules."""

import random
from dataclasses import replace
from decimal import Decimal

from stowline.model import Charge, Chassis, Rules, Search, Separation
from tests.builders import booking, line, offer

LINE_RULES = {
    "vertical_sides": lambda rng: rng.choice(["h", "lwh", "wh", "l"]),
    "fixed_heading": lambda rng: True,
    "max_load_kg": lambda rng: rng.choice([0, 20, 80, 400]),
    "max_pressure_kg_cm2": lambda rng: tuple(
        rng.uniform(0, 0.08) for _ in range(rng.choice([1, 3]))
    ),
    "max_layers": lambda rng: rng.randint(1, 3),
    "stack_index": lambda rng: rng.randint(1, 3),
    "max_base_height_cm": lambda rng: rng.choice([0, 50, 120]),
    "max_door_distance_cm": lambda rng: rng.choice([0, 60, 200]),
    "lot": lambda rng: rng.randint(1, 3),
    "stop": lambda rng: rng.randint(1, 3),
    "group": lambda rng: rng.choice("GH"),
    "set": lambda rng: rng.choice("ST"),
    "priority": lambda rng: rng.randint(-1, 2),
    "value": lambda rng: rng.choice([0, 1, 500]),
    "tags": lambda rng: tuple(rng.sample(["food", "solvent", "odour"], rng.randint(1, 2))),
    "imdg_class": lambda rng: rng.choice(["3", "5.1", "8", "1.4"]),
    "clearance_cm": lambda rng: rng.choice([0.5, 2]),
}

BOOKING_RULES = {
    "min_support": lambda rng: rng.choice([0, 0, 0.3, 0.6, 1, 1]),
    "lighter_on_heavier": lambda rng: True,
    "max_cog_offset_length": lambda rng: rng.choice([0.02, 0.05, 0.2]),
    "max_cog_offset_width": lambda rng: rng.choice([0, 0.05, 0.2]),
    "max_cog_height": lambda rng: rng.choice([0.25, 0.45]),
    "separate": lambda rng: (Separation(a="food", b=rng.choice(["solvent", "food"])),),
    "min_support_length": lambda rng: rng.choice([0.5, 0.9]),
    "min_support_width": lambda rng: rng.choice([0.5, 0.9]),
    "max_tilt_length_deg": lambda rng: 60,
    "max_tilt_width_deg": lambda rng: rng.choice([8, 45]),
    "road_payload_kg": lambda rng: rng.choice([500, 2000]),
    "chassis": lambda rng: (
        Chassis(kingpin_x_cm=40, axle_x_cm=280, max_kingpin_kg=900, max_axle_kg=1500),
    ),
}


def _chosen(rules, seed, share):
    """Each rule has random numbers of its own, so a new one changes no booking that lacks it."""
    streams = {name: random.Random(f"{seed} {name}") for name in rules}
    return {name: rng for name, rng in streams.items() if rng.random() < share}


def random_booking(seed, rule_share=0.25, effort=30):
    rng = random.Random(seed)
    line_rules = _chosen(LINE_RULES, seed, rule_share).items()
    unit = rng.choice([1, 1, 2.54, 0.1, 10, 1 / 3])
    cargo = [
        line(
            f"L{number}",
            [unit * max(1, round(rng.uniform(20, rng.choice([60, 130])) / unit)) for _ in "lwh"],
            rng.choice([1, 2, 5, 12, 60]),
            weight_kg=rng.choice([None, 0, 3.5, 12, 40, 40, 150]),
            **{name: LINE_RULES[name](own) for name, own in line_rules if own.random() < 0.6},
        )
        for number in range(rng.randint(1, 7))
    ]
    offers = [
        offer(
            f"O{number}",
            (rng.choice([300, 412.5, 590]), rng.choice([120, 235.2]), rng.choice([110, 239.5])),
            rng.choice([0, 90, 100, "150.25", 260]),
            max_payload_kg=rng.choice([None, 1000, 5000]),
            tare_kg=rng.choice([None, 300]),
            door_height_cm=rng.choice([None, 100]),
            available=rng.choice([None, None, None, 0, 1, 2]),
            refuses_dangerous_goods=rng.random() < 0.2,
            carrier=f"C{number % 2}",
            bill_charges=(Charge(name="Documents", amount=Decimal(30)),) * rng.randint(0, 1),
        )
        for number in range(rng.randint(1, 3))
    ]
    booking_rules = _chosen(BOOKING_RULES, seed, rule_share).items()
    rules = {name: BOOKING_RULES[name](own) for name, own in booking_rules}
    search = Search(effort=effort, seed=seed, leave_room=rng.random() < 0.2)
    return booking(cargo, offers, id=f"random-{seed}", rules=Rules(**rules), search=search)


def with_random_rules(booked, seed, rule_share=0.12):
    """For cargo that is made to reach a search which random boxes seldom do."""
    line_rules = _chosen(LINE_RULES, seed, rule_share).items()
    cargo = (
        replace(each, **{n: LINE_RULES[n](own) for n, own in line_rules if own.random() < 0.4})
        for each in booked.cargo
    )
    rules = {
        n: BOOKING_RULES[n](own) for n, own in _chosen(BOOKING_RULES, seed, rule_share).items()
    }
    return replace(booked, cargo=tuple(cargo), rules=replace(booked.rules, **rules))


def one_container_of(booked, **line_fields):
    """Less what selection alone keeps: sets, allotments, bills, and conflicts within a group."""
    unlabelled = {"tags": (), "imdg_class": ""}
    cargo = (replace(each, **unlabelled) if each.group else each for each in booked.cargo)
    return replace(
        booked,
        cargo=tuple(replace(each, set="", **line_fields) for each in cargo),
        offers=(replace(booked.offers[0], available=None, bill_charges=()),),
    )
