"""Checks a saved plan, which may have been edited, as far as is possible without its booking."""

from dataclasses import replace

from stowline.model import Booking, CargoLine, Container, Offer, Plan, Rules
from stowline.model.checks import check_booking
from stowline.reports.drawable import ensure_drawable
from stowline.verify import Violation, find_violations


def find_saved_violations(plan: Plan) -> list[Violation]:
    """Sizes, overlaps, orientations, doors, payloads and sums. Support needs the booking."""
    ensure_drawable([plan])
    if not plan.containers:
        return []
    offers = {container.offer_id: _offer(container) for container in plan.containers}
    booking = Booking(
        cargo=tuple(map(_bare, plan.cargo)),
        offers=tuple(offers.values()),
        rules=Rules(min_support=0),
    )
    booking = check_booking(booking, f"plan {plan.booking_id!r}")
    violations = find_violations(replace(booking, revision=plan.revision), plan)
    priced = all(container.cost is not None for container in plan.containers)
    return [each for each in violations if priced or each.rule not in ("total_cost", "lower_bound")]


def _bare(line: CargoLine) -> CargoLine:
    """Without its stacking rules, which mean more under a support of 0 than they did."""
    return CargoLine(
        id=line.id,
        length_cm=line.length_cm,
        width_cm=line.width_cm,
        height_cm=line.height_cm,
        quantity=line.quantity,
        weight_kg=line.weight_kg,
        vertical_sides=line.vertical_sides,
        fixed_heading=line.fixed_heading,
    )


def _offer(container: Container) -> Offer:
    return Offer(
        id=container.offer_id,
        length_cm=container.length_cm,
        width_cm=container.width_cm,
        height_cm=container.height_cm,
        carrier=container.carrier,
        cost=container.cost,
        max_payload_kg=container.max_payload_kg,
        door_width_cm=container.door_width_cm,
        door_height_cm=container.door_height_cm,
    )
