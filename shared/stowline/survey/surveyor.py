"""Fills in what a plan reports for each container."""

from collections.abc import Mapping
from dataclasses import replace

from stowline.model import Booking, CargoLine, Container, Offer, Plan, Rules
from stowline.survey.balance import balance_warnings, centre_of_gravity
from stowline.survey.gaps import bracing_warnings, find_gaps
from stowline.survey.securing import assumptions, plan_securing
from stowline.survey.stability import measure_stability
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.practice import container_misses, split_lines

_MOST_LINES_NAMED = 3
_DEFAULT_RULES = Rules()


def survey(
    container: Container,
    lines: Mapping[str, CargoLine],
    offer: Offer,
    rules: Rules = _DEFAULT_RULES,
) -> Container:
    """The container with every figure worked out from its placements, which must not overlap.

    Its offer_id, copies, placements and room are kept.
    """
    loaded = LoadedContainer(0, container, lines, offer, rules)
    boxes, aboard = loaded.boxes, loaded.lines
    unweighed = list(dict.fromkeys(line.id for line in aboard if line.weight_kg is None))
    placement_kg = loaded.box_kg * boxes.cells
    weight_kg = gross_kg = None
    warnings = []
    if any(line.weight_kg is not None for line in aboard):
        weight_kg = round(float(placement_kg.sum()), 6)
        if offer.tare_kg is not None:
            gross_kg = round(weight_kg + offer.tare_kg, 6)
        if unweighed:
            warnings.append(_unweighed_warning(unweighed))
    if centre := centre_of_gravity(boxes, placement_kg):
        warnings += balance_warnings(centre, boxes, placement_kg, offer)
    gaps = find_gaps(boxes, offer) if aboard else ()
    warnings += [miss.message for miss in container_misses(loaded)]
    # Boxes that may hover cannot be secured.
    can_secure = aboard and rules.min_support > 0
    securing, unsecured = plan_securing(loaded) if can_secure else ((), [*bracing_warnings(gaps)])
    return replace(
        container,
        carrier=offer.carrier,
        equipment=offer.equipment,
        length_cm=offer.length_cm,
        width_cm=offer.width_cm,
        height_cm=offer.height_cm,
        door_width_cm=offer.door_width_cm,
        door_height_cm=offer.door_height_cm,
        max_payload_kg=offer.max_payload_kg,
        cost=offer.price,
        charges=offer.charges,
        fill=round(float(boxes.size.prod(axis=0) @ boxes.cells) / offer.volume_cm3, 10),
        weight_kg=weight_kg,
        estimated_gross_kg=gross_kg,
        centre_of_gravity=centre,
        gaps=gaps,
        stability=measure_stability(boxes, offer) if aboard else None,
        warnings=(*warnings, *unsecured),
        securing=securing,
    )


def survey_plan(booking: Booking, plan: Plan) -> Plan:
    """The plan of surveyed containers, with what no one of them shows by itself."""
    containers = list(plan.containers)
    for miss in split_lines(booking, plan):
        container = containers[miss.container - 1]
        warnings = (*container.warnings, miss.message)
        containers[miss.container - 1] = replace(container, warnings=warnings)
    notes = [assumptions(booking.rules)] if any(each.securing for each in containers) else []
    plan = replace(plan, crew_notes=(*plan.crew_notes, *notes))
    return replace(plan, containers=tuple(containers), notes=(*plan.notes, *notes))


def _unweighed_warning(ids: list[str]) -> str:
    named = ", ".join(ids[:_MOST_LINES_NAMED])
    if len(ids) > _MOST_LINES_NAMED:
        named += f" and {len(ids) - _MOST_LINES_NAMED} more"
    return f"No weight is given for {named}: the weight and balance count the other cargo only."
