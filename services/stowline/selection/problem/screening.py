"""Cargo that no container can take, each line with a reason that a person can act on."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np

from stowline.geometry.conflicts import conflicting_labels, labels_of
from stowline.geometry.instance import Instance
from stowline.geometry.orientations import clearance_of, orientations_of
from stowline.geometry.ticks import TICKS_PER_CM, X, Y, Z, side_ticks
from stowline.model import Booking, CargoLine


def screen(instance: Instance) -> dict[int, str]:
    """The reason for each line of the instance that cannot travel."""
    booking = instance.booking
    on_offer = np.array([offer.available != 0 for offer in booking.offers], np.bool_)
    reasons = {}
    for number in np.flatnonzero(~instance.takes[on_offer].any(axis=0)).tolist():
        if reason := _own_reason(instance, number, on_offer):
            reasons[number] = reason
    for name, members in _lines_by(booking, "group").items():
        if reasons.keys().isdisjoint(members) and (
            reason := _group_reason(instance, name, members, on_offer)
        ):
            reasons |= dict.fromkeys(members, reason)
    held_back(booking, reasons)
    return reasons


def _lines_by(booking: Booking, field: str) -> dict[str, list[int]]:
    members = defaultdict(list)
    for number, line in enumerate(booking.cargo):
        if name := getattr(line, field):
            members[name].append(number)
    return members


def held_back(booking: Booking, reasons: dict[int, str]) -> None:
    """Add a reason for each line that a set or a group ties to one that has a reason."""
    unions = {field: _lines_by(booking, field) for field in ("set", "group")}
    pending = list(reasons)
    while pending:
        stuck = pending.pop()
        for field, members in unions.items():
            name = getattr(booking.cargo[stuck], field)
            for number in members.pop(name, ()):
                if number not in reasons:
                    reasons[number] = (
                        f"its {field} {name!r} must stay whole, and line "
                        f"{booking.cargo[stuck].id!r} cannot go. See that line's reason"
                    )
                    pending.append(number)


def _own_reason(instance: Instance, number: int, on_offer: np.ndarray) -> str:
    """What stops one box, each test being put only to the containers that passed the last."""
    line = instance.booking.cargo[number]
    if not on_offer.any():
        return "no container is available. Raise `available` on an offer"
    if instance.takes[:, number].any():
        name = instance.booking.offers[int(instance.takes[:, number].argmax())].id
        return f"no available container takes it, though {name} would. Raise its `available`"
    if not (offers := on_offer & instance.fits[:, number]).any():
        return _size_reason(instance, number, on_offer)
    if not (through := offers & instance.passes_door[:, number]).any():
        return _door_reason(instance, line, offers)
    if not (bearing := through & instance.bears[:, number]).any():
        return _weight_reason(instance, line, through)
    if not (bearing & instance.accepts[:, number]).any():
        return (
            f"it is dangerous goods of class {line.imdg_class}, which every container that it "
            "fits refuses, by refuses_dangerous_goods. Add an offer that takes dangerous goods"
        )
    if instance.lines["clearance"][number] > instance.lines["door_distance"][number]:
        return (
            f"its clearance_cm of {line.clearance_cm:g} keeps it farther from the door than its "
            f"max_door_distance_cm of {line.max_door_distance_cm:g}. Change one of them"
        )
    return ""


def _weight_reason(instance: Instance, line: CargoLine, offers: np.ndarray) -> str:
    number = int(np.where(offers, instance.payloads, -np.inf).argmax())
    most, weighs = instance.payloads[number], f"one box weighs {line.weight_kg or 0:g} kg"
    if most == instance.booking.offers[number].max_payload_kg:
        return (
            f"{weighs}, and the highest max_payload_kg of a container that it fits is {most:g} kg. "
            "Split it, or offer a higher payload"
        )
    if most < 0:
        limits = instance.spaces[number].balance
        ends = " and ".join(f"max_{e}_kg" for e in ("kingpin", "axle") if limits[f"{e}_moment"] < 0)
        cause = "the empty container already overloads the chassis"
        return f"{cause}. Raise its {ends}, or lower the tare"
    rule = "the chassis, by its max_kingpin_kg and max_axle_kg,"
    if most == instance.booking.rules.road_payload_kg:
        rule = "road_payload_kg"
    return f"{weighs}, and {rule} allows {most:g} kg of cargo. Split it, or raise that limit"


def _size_reason(instance: Instance, number: int, on_offer: np.ndarray) -> str:
    line = instance.booking.cargo[number]
    sizes = instance.orientations["sides"][instance.orientations["line"] == number] / TICKS_PER_CM
    insides = instance.insides[on_offer] / TICKS_PER_CM
    excess = (sizes[:, None] / insides).max(axis=2)
    orientation, offer = np.unravel_index(excess.argmin(), excess.shape)
    axis = int((sizes[orientation] / insides[offer]).argmax())
    side = {X: "length", Y: "width", Z: "height"}[axis]
    name = instance.booking.offers[np.flatnonzero(on_offer)[offer]].id
    with_clearance = " with its clearance_cm" if line.clearance_cm and axis != Z else ""
    return (
        f"it fits no container: at best it needs {sizes[orientation, axis]:g} cm of {side}"
        f"{with_clearance}, and the {side}_cm of {name} is {insides[offer, axis]:g} cm. "
        f"{_other_orientation(instance, line, 'Offer a larger container')}"
    )


def _door_reason(instance: Instance, line: CargoLine, offers: np.ndarray) -> str:
    doors = [
        (offer.door_width_cm or offer.width_cm, offer.door_height_cm or offer.height_cm, offer.id)
        for offer, fits in zip(instance.booking.offers, offers, strict=True)
        if fits
    ]
    width, height, name = max(doors, key=lambda door: door[0] * door[1])
    sides = " x ".join(f"{side:g}" for side in line.sides_cm)
    # The sides of the door that are too small, where the box stands so that these are fewest.
    sizes = np.array([each.size for each in orientations_of(line)])[:, [Y, Z]]
    too_small = min(sizes > [side_ticks(width), side_ticks(height)], key=sum)
    fields = " and ".join(np.array(["door_width_cm", "door_height_cm"])[too_small])
    remedy = _other_orientation(instance, line, "Offer an open top or a larger door")
    return (
        f"at {sides} cm it passes no door: that of {name} is {width:g} cm wide and {height:g} cm "
        f"high, so its {fields} must be more. {remedy}"
    )


def _other_orientation(instance: Instance, line: CargoLine, remedy: str) -> str:
    """The remedy, and another way to stand if that would help."""
    if_turned = _could_enter(instance, replace(line, fixed_heading=False))
    if_tipped = _could_enter(instance, replace(line, fixed_heading=False, vertical_sides="lwh"))
    if if_turned and line.fixed_heading:
        return f"{remedy}, or lift fixed_heading"
    return f"{remedy}, or allow more vertical_sides" if if_tipped and not if_turned else remedy


def _could_enter(instance: Instance, line: CargoLine) -> bool:
    sizes = np.array([orientation.size for orientation in orientations_of(line)])
    with_clearance = sizes + 2 * clearance_of(line) * np.array([1, 1, 0])
    return any(
        space.fits(with_clearance).any() and space.passes(sizes[:, Y], sizes[:, Z]).any()
        for space in instance.spaces
    )


def _group_reason(instance: Instance, name: str, members: list[int], on_offer: np.ndarray) -> str:
    booking = instance.booking
    lines = [booking.cargo[number] for number in members]
    conflicts = conflicting_labels(lines, booking.rules)
    carriers = defaultdict(list)
    for line in lines if conflicts else ():
        for label in labels_of(line):
            carriers[label].append(line)
    for a, b in sorted(conflicts):
        for one, other in product(carriers[a][:2], carriers[b][:2]):
            if one is not other:
                return (
                    f"its group {name!r} must share a container, but line {one.id!r} ({a[0]} "
                    f"{a[1]}) must be kept apart from line {other.id!r} ({b[0]} {b[1]}). "
                    "Split the group"
                )
    if instance.takes[on_offer, members[0]].any():
        return ""
    volume = sum(line.quantity * line.volume_cm3 for line in lines) / 1e6
    weight = sum(line.quantity * (line.weight_kg or 0) for line in lines)
    limit = _group_limit(instance, members, on_offer)
    return (
        f"its group {name!r} ({volume:.3g} m3, {weight:g} kg) must share a container, and none "
        f"takes it all{limit}. Split the group, or make it a set"
    )


def _group_limit(instance: Instance, members: list[int], on_offer: np.ndarray) -> str:
    """Words for the limit on weight, where a container would otherwise take the whole group."""
    lines, rules = instance.lines[members], instance.booking.rules
    takes_each = (instance.fits & instance.passes_door & instance.accepts)[:, members].all(axis=1)
    able = on_offer & takes_each & (instance.volumes >= lines["quantity"] @ lines["volume"])
    offer = int(np.where(able, instance.payloads, -np.inf).argmax())
    most = instance.payloads[offer]
    if not able.any() or most >= lines["quantity"] @ lines["weight"]:
        return ""
    if most == instance.booking.offers[offer].max_payload_kg:
        return f" within its max_payload_kg, of {most:g} kg at most"
    rule = "road_payload_kg" if most == rules.road_payload_kg else "the limits of the chassis"
    return f" within {rule}, of {most:g} kg"
