"""What a plan says about the cargo that it leaves, and about what it could not consider."""

from dataclasses import replace

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.practice.safe_stacking import too_heavy_for
from stowline.geometry.ticks import NO_LIMIT, Z
from stowline.model import Booking, CargoLine
from stowline.model.methods import BALANCE_RULES, binding_rules
from stowline.selection.problem.solution import Solution, mix_in
from stowline.selection.state.context import Context

_NAMED = 5


def reason_left(context: Context, solution: Solution, box_type: int) -> str:
    """Why boxes that some container could take by themselves were not loaded."""
    instance, costs = context.problem.instance, context.problem.costs
    line = instance.booking.cargo[box_type]
    available = costs.available_after(mix_in(solution.uses))
    names = _rules_on(instance.booking, line)
    names += ["practice"] if _practice_binds(instance, box_type) else []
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


def _practice_binds(instance: Instance, box_type: int) -> bool:
    """Whether good practice forbids a stack with this line in it that the roof would allow."""
    lines, line = instance.lines, instance.lines[box_type]
    owners, heights = instance.orientations["line"], instance.orientations["sides"][:, Z]
    lowest = np.full(len(lines), NO_LIMIT)
    np.minimum.at(lowest, owners, heights)
    roofs = instance.insides[instance.takes[:, box_type], Z]
    may_pair = lowest + lowest[box_type] <= roofs.max(initial=0)
    is_unsafe = too_heavy_for(line, lines) | too_heavy_for(lines, line)
    # The gap over a pile of the line alone, or over one of its boxes on one of another line.
    own = heights[owners == box_type]
    gaps = [roofs[:, None] % own + (roofs[:, None] < 2 * own) * NO_LIMIT]
    gaps.append(roofs[:, None] - (lowest + lowest[box_type]))
    needs = line["headroom"], np.maximum(line["headroom"], lines["headroom"])
    is_tight = any(((gap >= 0) & (gap < need)).any() for gap, need in zip(gaps, needs, strict=True))
    return bool((may_pair & is_unsafe).any()) or is_tight


def _for_whom(line: CargoLine) -> str:
    if line.group:
        return f" for all of its group {line.group!r}"
    return f" for all of its set {line.set!r}" if line.set else ""


def practice_notes(context: Context, solution: Solution) -> list[str]:
    """A plan far above its bound would otherwise look like a poor search."""
    instance = context.problem.instance
    heaviest = int(instance.lines["weight"].argmax())
    too_light = too_heavy_for(instance.lines[heaviest], instance.lines)
    if solution.cost <= context.bound.cost or not too_light.any():
        return []
    upper, lower = (instance.booking.cargo[n].id for n in (heaviest, too_light.argmax()))
    return [
        f"Good practice keeps heavy pieces off light ones, such as {upper} off {lower}, and the "
        "lower bound does not count that. Where a line can bear more, its max_load_kg may give "
        "a cheaper plan."
    ]


def weight_notes(booking: Booking) -> list[str]:
    names = [line.id for line in booking.cargo if line.weight_kg is None]
    if not names:
        return []
    if len(names) == len(booking.cargo):
        return ["No line has a weight, so payloads and balance were not considered."]
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    listed = ", ".join(names[:_NAMED]) + more
    return [f"Lines without a weight count as 0 kg for payloads, loads and balance: {listed}."]
