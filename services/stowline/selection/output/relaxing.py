"""Finding the rules that bind, by lifting them and trying again."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from stowline.model import Booking
from stowline.model.limits import MAX_WEIGHT_KG
from stowline.model.methods import BALANCE_RULES, binding_rules

Lifted = frozenset[str]

# What a lifted field becomes. Good practice steps in where a line says nothing of what it bears,
# so those fields stay, with a value that allows anything.
_OF_LINES: dict[str, Any] = {
    "max_load_kg": MAX_WEIGHT_KG,
    "max_pressure_kg_cm2": (MAX_WEIGHT_KG,),
    "stack_index": 1,
    "max_layers": None,
    "max_base_height_cm": None,
    "max_door_distance_cm": None,
    "clearance_cm": 0.0,
    "lot": 0,
    "stop": 0,
    "imdg_class": "",
}
_OF_RULES: dict[str, Any] = {
    **dict.fromkeys((*BALANCE_RULES, "road_payload_kg")),
    "lighter_on_heavier": False,
    "separate": (),
    "practice": "off",
}
OF_CHASSIS = ("max_kingpin_kg", "max_axle_kg")


def liftable_rules(booking: Booking) -> list[str]:
    """The fields that may keep cargo out of a container that takes it."""
    rules, found = booking.rules, set(binding_rules(booking))
    is_weighed = any(line.weight_kg for line in booking.cargo)
    in_use = {
        "imdg_class": len({line.imdg_class for line in booking.cargo} - {""}) > 0,
        "separate": rules.separate,
        "practice": is_weighed and rules.follows_practice,
        "road_payload_kg": is_weighed and rules.road_payload_kg is not None,
        "max_payload_kg": is_weighed and any(offer.max_payload_kg for offer in booking.offers),
        **{n: any(getattr(c, n) is not None for c in rules.chassis) for n in OF_CHASSIS},
    }
    found |= {name for name, is_used in in_use.items() if is_used}
    return [n for n in (*_OF_LINES, *_OF_RULES, "max_payload_kg", *OF_CHASSIS) if n in found]


def lines_with(name: str, booking: Booking) -> list[str]:
    """The ids of the lines that set this field. There are none for a rule of the whole booking."""
    return [line.id for line in booking.cargo if name in _OF_LINES and _sets(line, name)]


def _sets(line: object, name: str) -> bool:
    value = getattr(line, name)
    return value is not None if name.startswith("max_") and value != () else bool(value)


def relaxed(booking: Booking, lifted: Collection[str]) -> Booking:
    """Its lines, their orientations and its offers keep their numbers."""
    of_lines = {name: value for name, value in _OF_LINES.items() if name in lifted}
    cargo = tuple(
        replace(line, **changes) if changes else line
        for line in booking.cargo
        for changes in [{name: value for name, value in of_lines.items() if _sets(line, name)}]
    )
    of_chassis: dict[str, Any] = {name: None for name in OF_CHASSIS if name in lifted}
    rules = replace(
        booking.rules,
        chassis=tuple(replace(each, **of_chassis) for each in booking.rules.chassis),
        **{name: value for name, value in _OF_RULES.items() if name in lifted},
    )
    offers = booking.offers
    if "max_payload_kg" in lifted:
        offers = tuple(replace(offer, max_payload_kg=None) for offer in offers)
    return replace(booking, cargo=cargo, rules=rules, offers=offers)


def conflicts_among(names: list[str], loads: Callable[[Lifted], bool]) -> list[list[str]]:
    """Each is a least set of rules that keep the cargo out. With all of them lifted, it loads.

    `loads` says whether it does with some rules lifted, and must be false with none. This is the
    deletion filter for an irreducible infeasible set, run again until the rest are feasible.
    """
    if not names or not loads(frozenset(names)):
        return []
    conflicts: list[list[str]] = []
    found: Lifted = frozenset()
    while not (conflicts and loads(found)):
        lifted = found
        for name in names:
            if name not in lifted and not loads(lifted | {name}):
                lifted |= {name}
        conflicts.append([name for name in names if name not in lifted])
        found |= set(conflicts[-1])
    return conflicts
