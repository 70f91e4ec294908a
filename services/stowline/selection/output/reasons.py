"""What a plan says about the cargo that it leaves, and about what it could not consider."""

from dataclasses import replace

import numpy as np

from stowline.model import Booking, CargoLine
from stowline.model.methods import BALANCE_RULES, binding_rules
from stowline.selection.output.kept_rows import forbidden_stack
from stowline.selection.problem.solution import Solution, mix_in
from stowline.selection.state.context import Context

_NAMED = 5


def reason_left(context: Context, solution: Solution, box_type: int) -> str:
    """Why boxes that some container could take by themselves were not loaded."""
    instance, costs = context.problem.instance, context.problem.costs
    line = instance.booking.cargo[box_type]
    available = costs.available_after(mix_in(solution.uses))
    names = _rules_on(instance.booking, line)
    if forbidden_stack(instance) and _has_payload_for(context, solution, box_type):
        names.append("practice")
    rules = " and ".join(names)
    is_used_up = not any(
        available[costs.allotments[o]] > 0 and instance.takes[o, box_type] for o in costs.useful
    )
    if is_used_up:
        cause = (
            f"every available container that takes it is used, and none has room{_for_whom(line)}"
        )
        has_rivals = np.delete(solution.left < context.problem.demand, box_type).any()
        remedy = "Raise `available`, add an offer" + (
            ", or raise this line's priority" if has_rivals else ", or send less"
        )
        return f"{cause}{f' that keeps {rules}' if rules else ''}. {remedy}"
    if context.budget.deadline.cancelled():
        return "the search was stopped before it was loaded. Plan again, and let it finish"
    remedy = "Split it up" if line.group or line.set else "Loosen the rule"
    kept = f" that keeps {rules}" if rules else ""
    return f"no layout was found{_for_whom(line)}{kept}. {remedy}, or offer another container"


def _rules_on(booking: Booking, line: CargoLine) -> list[str]:
    """The rules that may keep a line out by itself, or with the rest of its group."""
    companions = (
        tuple(other for other in booking.cargo if other.group == line.group)
        if line.group
        else (line,)
    )
    names = binding_rules(replace(booking, cargo=companions))
    if line.group:
        return [name for name in names if name not in ("group", "value", "priority")]
    return [name for name in names if name in (*BALANCE_RULES, "chassis", "max_door_distance_cm")]


def _has_payload_for(context: Context, solution: Solution, box_type: int) -> bool:
    """Whether one more of these boxes would be within the payload of a container of the plan."""
    instance = context.problem.instance
    weights = instance.lines["weight"]
    return any(
        use.aboard @ weights + weights[box_type] <= instance.payloads[use.offer]
        for use in solution.uses
    )


def _for_whom(line: CargoLine) -> str:
    if line.group:
        return f" for all of its group {line.group!r}"
    return f" for all of its set {line.set!r}" if line.set else ""


def weight_notes(booking: Booking) -> list[str]:
    names = [line.id for line in booking.cargo if line.weight_kg is None]
    if not names:
        return []
    if len(names) == len(booking.cargo):
        return ["No line has a weight, so payloads and balance were not considered."]
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    listed = ", ".join(names[:_NAMED]) + more
    return [f"Lines without a weight count as 0 kg for payloads, loads and balance: {listed}."]
