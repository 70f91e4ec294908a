"""A plan from elsewhere may lack what a document needs. This says what is missing."""

from collections.abc import Iterator, Sequence

from stowline.model import Booking, Fault, InputError, Plan
from stowline.model.mistaken import in_place_of_plan

_REMEDY = "Use a whole plan, as `stowline plan --json` writes it"


def ensure_drawable(plans: Sequence[Plan]) -> None:
    if not plans:
        raise InputError(Fault("plans", "there is no plan to show", _REMEDY))
    if any(isinstance(plan, Booking) for plan in plans):
        raise InputError(in_place_of_plan("booking", "plans"))
    faults = [fault for plan in plans for fault in _faults(plan)]
    if faults:
        raise InputError(*faults)


def _faults(plan: Plan) -> Iterator[Fault]:
    known = {line.id for line in plan.cargo}
    for index, container in enumerate(plan.containers):
        place = f"plan {plan.booking_id!r}, containers[{index}]"
        if not min(container.length_cm, container.width_cm, container.height_cm) > 0:
            yield Fault(place, "length_cm, width_cm or height_cm is missing", _REMEDY)
        if container.copies < 1:
            yield Fault(place, "copies is less than 1", _REMEDY)
        if any(
            not min(each.dx_cm, each.dy_cm, each.dz_cm, each.nx, each.ny, each.nz) > 0
            for each in container.placements
        ):
            yield Fault(place, "a placement has no size or no boxes", _REMEDY)
        steps = len(container.placements)
        if any(not 1 <= each.after_placement <= steps for each in container.securing):
            yield Fault(place, f"an after_placement of its securing is not 1 to {steps}", _REMEDY)
        unknown = sorted({each.cargo_id for each in container.placements} - known)
        if unknown:
            yield Fault(place, f"the plan's cargo has no line {unknown[0]!r}", _REMEDY)
