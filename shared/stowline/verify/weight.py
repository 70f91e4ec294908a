"""The weight of a whole load and where it acts: payload, balance, tilt and axles."""

import math
from collections.abc import Iterator

from stowline.verify.grids import X
from stowline.verify.loaded_container import TOLERANCE_KG, TOLERANCE_SHARE, LoadedContainer
from stowline.verify.violation import Violation

_TOLERANCE_DEG = 1e-6


def check_payload(loaded: LoadedContainer) -> Iterator[Violation]:
    for rule, limit, what in (
        ("max_payload_kg", loaded.offer.max_payload_kg, f"offer {loaded.offer.id}"),
        ("road_payload_kg", loaded.rules.road_payload_kg, "the road"),
    ):
        if limit is not None and loaded.cargo_kg > limit + TOLERANCE_KG:
            message = f"the cargo weighs {loaded.cargo_kg:.10g} kg, and {what} takes {limit:.10g}"
            yield Violation(rule, loaded.place, message)


def check_centre_of_gravity(loaded: LoadedContainer) -> Iterator[Violation]:
    if loaded.centre_of_gravity is None:
        return
    x, y, z = loaded.centre_of_gravity
    length, width, height = loaded.offer.sides_cm
    for rule, share, what in (
        ("max_cog_offset_length", abs(x / length - 0.5), "of the length from the middle"),
        ("max_cog_offset_width", abs(y / width - 0.5), "of the width from the middle"),
        ("max_cog_height", z / height, "of the height above the floor"),
    ):
        limit = getattr(loaded.rules, rule)
        if limit is not None and share > limit + TOLERANCE_SHARE:
            message = f"the centre of gravity is {share:.2%} {what}, and may be {limit:.2%}"
            yield Violation(rule, loaded.place, message)


def check_tilt(loaded: LoadedContainer) -> Iterator[Violation]:
    if loaded.centre_of_gravity is None:
        return
    x, y, z = loaded.centre_of_gravity
    for rule, to_wall, way in (
        ("max_tilt_length_deg", min(x, loaded.offer.length_cm - x), "end to end"),
        ("max_tilt_width_deg", min(y, loaded.offer.width_cm - y), "side to side"),
    ):
        needed, tips_at = getattr(loaded.rules, rule), math.degrees(math.atan2(to_wall, z))
        if needed is not None and tips_at < needed - _TOLERANCE_DEG:
            yield Violation(
                rule,
                loaded.place,
                f"the load tips at {tips_at:.2f} degrees {way}, and must stand {needed:g}: "
                "lower it or centre it",
            )


def check_chassis(loaded: LoadedContainer) -> Iterator[Violation]:
    chassis = loaded.rules.chassis_for(loaded.offer)
    if chassis is None:
        return
    masses = [(loaded.offer.tare_kg or 0.0, loaded.offer.length_cm / 2)]
    if loaded.centre_of_gravity is not None:
        masses.append((loaded.cargo_kg, loaded.centre_of_gravity[X]))
    span = chassis.axle_x_cm - chassis.kingpin_x_cm
    axle_kg = sum(kg * (x - chassis.kingpin_x_cm) / span for kg, x in masses)
    kingpin_kg = sum(kg for kg, _ in masses) - axle_kg
    for rule, load, limit, what in (
        ("max_kingpin_kg", kingpin_kg, chassis.max_kingpin_kg, "kingpin"),
        ("max_axle_kg", axle_kg, chassis.max_axle_kg, "axle"),
    ):
        if limit is not None and load > limit + TOLERANCE_KG:
            message = f"the {what} of the chassis bears {load:.10g} kg, and may bear {limit:.10g}"
            yield Violation(rule, loaded.place, message)
