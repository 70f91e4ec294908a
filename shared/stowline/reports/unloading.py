"""What comes out of a container for each stop and consignee, in the order of unloading."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from stowline.model import CargoLine
from stowline.reports.manifest import Load
from stowline.reports.walls import Step, Wall


@dataclass(frozen=True)
class Delivery:
    stop: int
    consignee: str
    # The boxes of each line, the nearest to the door first.
    cargo: tuple[tuple[CargoLine, int], ...]
    walls: tuple[int, ...]
    # None where a line has no weight.
    weight_kg: float | None


def deliveries(load: Load) -> list[Delivery]:
    """By stop, with cargo that has none last, and within a stop from the door inward."""
    found: defaultdict[tuple[int, str], list[tuple[Wall, Step]]] = defaultdict(list)
    for wall, step in reversed(load.steps_in_walls()):
        found[step.line.stop, step.line.consignee].append((wall, step))
    listed = [_delivery(*key, parts) for key, parts in found.items()]
    return sorted(listed, key=lambda each: (not each.stop, each.stop))


def _delivery(stop: int, consignee: str, parts: list[tuple[Wall, Step]]) -> Delivery:
    boxes: Counter[CargoLine] = Counter()
    for _, step in parts:
        boxes[step.line] += step.placement.boxes
    walls = {number for wall, _ in parts for number in range(wall.number, wall.last + 1)}
    weights = [step.weight_kg for _, step in parts if step.weight_kg is not None]
    weight_kg = sum(weights) if len(weights) == len(parts) else None
    return Delivery(stop, consignee, tuple(boxes.items()), tuple(sorted(walls)), weight_kg)
