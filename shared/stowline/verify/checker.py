"""Runs every check. To add a rule, write its check and name it in one of the lists here."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from stowline.model import Booking, Plan
from stowline.verify import (
    costs,
    figures,
    fit,
    form,
    loads,
    order,
    pressure,
    quantities,
    segregation,
    spacing,
    stacking,
    support,
    weight,
)
from stowline.verify.loaded_container import LoadedContainer
from stowline.verify.violation import MOST_CASES_OF_A_RULE, InvalidPlanError, Violation

PlanCheck = Callable[[Booking, Plan], Iterable[Violation]]
ContainerCheck = Callable[[LoadedContainer], Iterable[Violation]]

PLAN_CHECKS: tuple[PlanCheck, ...] = (
    figures.check_heading,
    figures.check_cargo_lines,
    quantities.check_quantities,
    quantities.check_groups_in_one_container,
    quantities.check_availability,
    costs.check_bill_charges,
    costs.check_totals,
)
CONTAINER_CHECKS: tuple[ContainerCheck, ...] = (
    fit.check_inside,
    fit.check_orientations,
    fit.check_door,
    fit.check_base_height,
    fit.check_door_distance,
    weight.check_payload,
    weight.check_centre_of_gravity,
    weight.check_tilt,
    weight.check_chassis,
    segregation.check_tags,
    segregation.check_dangerous_goods,
    figures.check_offer_figures,
    figures.check_load_figures,
)
# These mean nothing among boxes that overlap, so they wait until none do.
ARRANGEMENT_CHECKS: tuple[ContainerCheck, ...] = (
    spacing.check_clearance,
    order.check_order,
    support.check_support,
    stacking.check_what_rests_on_what,
    loads.check_loads,
    loads.check_layers,
    pressure.check_pressure,
)


def find_violations(booking: Booking, plan: Plan) -> list[Violation]:
    """The rules that a plan from anywhere breaks: none, if it is valid.

    The booking must be checked and rated. A malformed plan gets only its faults of form.
    """
    if malformed := _first_cases(form.check_form(booking, plan)):
        return malformed
    found = _first_cases(case for check in PLAN_CHECKS for case in check(booking, plan))
    lines = {line.id: line for line in booking.cargo}
    offers = {offer.id: offer for offer in booking.offers}
    for index, container in enumerate(plan.containers):
        loaded = LoadedContainer(index, container, lines, offers[container.offer_id], booking.rules)
        found += _first_cases(_check_container(loaded))
    return found


def ensure_valid(booking: Booking, plan: Plan) -> None:
    """Raise InvalidPlanError unless the plan keeps every rule."""
    if violations := find_violations(booking, plan):
        raise InvalidPlanError(booking.id, tuple(violations))


def _check_container(loaded: LoadedContainer) -> Iterator[Violation]:
    overlaps = list(spacing.check_overlap(loaded))
    yield from overlaps
    for check in CONTAINER_CHECKS if overlaps else CONTAINER_CHECKS + ARRANGEMENT_CHECKS:
        yield from check(loaded)


def _first_cases(violations: Iterable[Violation]) -> list[Violation]:
    cases: Counter[str] = Counter()
    kept = []
    for violation in violations:
        cases[violation.rule] += 1
        if cases[violation.rule] <= MOST_CASES_OF_A_RULE:
            kept.append(violation)
    return kept
