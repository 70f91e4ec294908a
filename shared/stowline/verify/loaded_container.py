"""One loaded container, as every check of a container sees it."""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from stowline.model import CargoLine, Container, Offer, Rules
from stowline.verify.grids import Floats, Grids, Ints, Mask, Pairs, Z, touching_pairs
from stowline.verify.violation import MOST_CASES_OF_A_RULE, Violation

TOLERANCE_KG = 1e-4
TOLERANCE_SHARE = 1e-6


class LoadedContainer:
    """Arrays have one entry for each placement. What no rule asks for is never worked out."""

    def __init__(
        self,
        index: int,
        container: Container,
        lines: Mapping[str, CargoLine],
        offer: Offer,
        rules: Rules,
    ) -> None:
        self.number = index + 1
        self.place = container_place(index)
        self.container = container
        self.offer = offer
        self.rules = rules
        self.lines = [lines[placement.cargo_id] for placement in container.placements]
        self.distinct_lines = list({line.id: line for line in self.lines}.values())
        self.boxes = Grids.of(container.placements)

    def column(self, field: Callable[[CargoLine], float | None], absent: float) -> Floats:
        """A field of each placement's line."""
        values = map(field, self.lines)
        return np.array([absent if value is None else value for value in values], np.float64)

    @cached_property
    def box_kg(self) -> Floats:
        return self.column(lambda line: line.weight_kg, 0)

    @cached_property
    def cargo_kg(self) -> float:
        return float(self.box_kg @ self.boxes.cells)

    @cached_property
    def centre_of_gravity(self) -> list[float] | None:
        if not self.cargo_kg:
            return None
        middles = (self.boxes.low + self.boxes.high) / 2
        return list(middles @ (self.box_kg * self.boxes.cells) / self.cargo_kg)

    @cached_property
    def footprints(self) -> Grids:
        return self.boxes.faces(Z)

    @cached_property
    def resting(self) -> Pairs:
        """Each (upper, lower) pair of placements that touch, from the floor upwards."""
        upper, lower = touching_pairs(self.boxes, Z)
        upwards = self.boxes.low[Z][upper].argsort(kind="stable")
        return upper[upwards], lower[upwards]

    def name(self, placement: int) -> str:
        return f"placement {placement + 1} ({self.lines[placement].id})"

    def violation(self, rule: str, placement: int, message: str) -> Violation:
        return Violation(rule, f"{self.place}, {self.name(placement)}", message)


def container_place(index: int) -> str:
    return f"container {index + 1}"


def flagged(broken: Mask) -> list[int]:
    """The first few places at which a rule is broken."""
    return list(broken.nonzero()[0][:MOST_CASES_OF_A_RULE].tolist())


def flagged_pairs(a: Ints, b: Ints, broken: Mask) -> list[tuple[int, int]]:
    return [(int(a[k]), int(b[k])) for k in flagged(broken)]
