"""One attempt to get all the cargo into a mix.

Small boxes find room almost anywhere, but they clog the search while large ones are still out. So
an attempt that does not succeed soon takes them all out, and admits them again in stages.
"""

from dataclasses import replace

import numpy as np

from stowline.geometry.instance import Instance
from stowline.jit.records import Records
from stowline.model import Booking, CargoLine, Offer
from stowline.model.methods import binding_rules
from stowline.parameters.selection import Ejection
from stowline.protocols import Pattern
from stowline.protocols.messages import Floats
from stowline.selection.ejection.steps import search
from stowline.selection.ejection.stowing import (
    cheapest_in_a_ring,
    placements_of,
    scratch_for,
    stowage_of,
)
from stowline.selection.ejection.tables import CLOSING_UP, DRAWING_ON, HOLDING

_WORK_PER_EFFORT = 1_000_000
# Of the Python that handles one container.
_WORK_PER_CONTAINER = 80_000
_TIDYING = (HOLDING, DRAWING_ON, CLOSING_UP, DRAWING_ON, CLOSING_UP, CLOSING_UP)
_KEPT_WITHOUT_SUPPORT = frozenset({"priority", "value", "max_door_distance_cm"})
_KEPT = _KEPT_WITHOUT_SUPPORT | {
    "max_load_kg",
    "max_base_height_cm",
    "stack_index",
    "lighter_on_heavier",
    "lot",
    "stop",
}


def keeps_the_rules(instance: Instance) -> bool:
    """Whether the search knows every rule that binds in this booking."""
    kept = _KEPT if instance.booking.rules.needs_support else _KEPT_WITHOUT_SUPPORT
    return all(
        space.is_empty and not space.is_balanced for space in instance.spaces
    ) and kept.issuperset(binding_rules(instance.booking))


class Attempt:
    def __init__(
        self, instance: Instance, patterns: list[Pattern], bulk: Floats, seed: int, tuning: Ejection
    ) -> None:
        boxes = instance.lines["quantity"].sum()
        if boxes <= tuning.few_per_container * len(patterns):
            gain, every = tuning.urgency_gain_with_few, len(patterns)
            tuning = replace(tuning, urgency_gain=gain, containers_tried=every, first_stage=0.0)
        self._tuning, self._stowage = tuning, stowage_of(instance, patterns, bulk, seed, tuning)
        self._stowage.status["work"] = _WORK_PER_CONTAINER * len(patterns)
        self._scratch = scratch_for(self._stowage)
        order, whole = np.argsort(bulk, kind="stable"), bulk * instance.lines["quantity"]
        # For each line, the share of the cargo that is smaller.
        self._smaller = np.empty(len(bulk))
        self._smaller[order] = (whole[order].cumsum() - whole[order]) / whole.sum()
        self._shed_at = self.spent + tuning.opening * boxes
        self.least_out = np.inf
        self._admit(0.0)

    @property
    def spent(self) -> float:
        return int(self._stowage.status["work"]) / _WORK_PER_EFFORT

    def go_on(self, effort: float) -> list[Pattern] | None:
        """For about this effort. Once it returns patterns, which hold everything, it is over."""
        status, stock, tuning = self._stowage.status, self._stowage.stock, self._tuning
        if self.spent > self._shed_at:
            self._shed(tuning.first_stage)
        search(self._stowage, self._scratch, int(status["work"] + effort * _WORK_PER_EFFORT))
        out = float(stock["out"] @ stock["bulk"])
        # It is never 0, so that an attempt that keeps failing at the last grows less promising.
        self.least_out = min(self.least_out, max(out, stock["bulk"].min()))
        if not out:
            return self._patterns()
        if not status["lines_out"]:
            share = self._waiting_share * tuning.stage_ratio
            self._admit(share if share > tuning.last_stage else 0.0)
        return None

    def _shed(self, share: float) -> None:
        """Take out the smallest boxes, up to this share of the cargo."""
        stowage, self._shed_at, self.least_out = self._stowage, np.inf, np.inf
        self._admit(share)
        stowage.boxes["is_ejected"] |= stowage.stock["is_waiting"][stowage.boxes["line"]]
        stowage.containers["version"] = stowage.known["version"] = 0

    def _admit(self, waiting_share: float) -> None:
        stowage, self._waiting_share = self._stowage, waiting_share
        stowage.stock["is_waiting"] = self._smaller < waiting_share
        stowage.stock["is_waiting"][self._smaller.argmax()] = False
        admitted = np.flatnonzero((stowage.stock["out"] > 0) & ~stowage.stock["is_waiting"])
        stowage.lines_out[: len(admitted)], stowage.status["lines_out"] = admitted, len(admitted)

    def _patterns(self) -> list[Pattern] | None:
        """None where a container has no loading order. A box is then ejected, and it can go on."""
        stowage, containers = self._stowage, self._stowage.containers
        stowage.status["work"] += _WORK_PER_CONTAINER * len(containers)
        loads = []
        for number, count in enumerate(containers["boxes"]):
            boxes = stowage.boxes[number, :count]
            if (rows := placements_of(stowage, boxes)) is None:
                boxes["is_ejected"][cheapest_in_a_ring(boxes)] = True
                containers["version"][number] = stowage.known["version"][:, number] = 0
            else:
                loads.append(rows)
        if len(loads) < len(containers):
            return None
        patterns = []
        for offer, rows, boxes in zip(containers["offer"], loads, self._tidied(), strict=True):
            if len(rows):
                tidy = placements_of(stowage, boxes[: len(rows)])
                table = (rows if tidy is None else tidy).ravel()
                patterns.append(Pattern(offer=int(offer), table=table))
        return patterns

    def _tidied(self) -> Records:
        """Each container's boxes, as they last were before a slide made one crush another."""
        stowage = self._stowage
        counts, boxes = stowage.containers["boxes"].copy(), stowage.boxes.copy()
        for stage in _TIDYING:
            stowage.status["tidying"], stowage.containers["version"] = stage, 0
            search(stowage, self._scratch, 0)
            is_whole = stowage.containers["boxes"] == counts
            for corner in ("low", "high"):
                boxes[corner][is_whole] = stowage.boxes[corner][is_whole]
        return boxes


def use_kernels() -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
    )
    Attempt(Instance(booking), [Pattern()], np.ones(1), 1, Ejection()).go_on(1.0)
