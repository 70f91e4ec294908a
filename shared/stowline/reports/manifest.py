"""A plan's containers, numbered and joined to their cargo lines as every document shows them."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

from stowline.model import CargoLine, Container, Gap, Plan, Securing
from stowline.reports.signs import Sign, signs_of
from stowline.reports.walls import Step, Wall, walls_of

# Every plan that leaves its gaps to the crew has a warning with these words.
_GAP_WARNING = "fill or brace the gaps"


@dataclass(frozen=True)
class Load:
    """One way of loading, for the containers numbered `first` to `last`."""

    first: int
    container: Container
    steps: tuple[Step, ...]
    # The boxes of each line in one container, in order of first loading.
    cargo: tuple[tuple[CargoLine, int], ...]

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        return walls_of(self.steps)

    @cached_property
    def signs(self) -> dict[int, list[Sign]]:
        """By the number of the securing."""
        numbered = enumerate(self.container.securing, start=1)
        return {number: signs_of(each, self.container.placements) for number, each in numbered}

    def steps_in_walls(self) -> list[tuple[Wall, Step]]:
        return [(wall, step) for wall in self.walls for step in wall.steps]

    @property
    def lines(self) -> list[CargoLine]:
        return [line for line, _ in self.cargo]

    @property
    def bare_gaps(self) -> tuple[Gap, ...]:
        """The gaps to show. Securing takes their place, and some need nothing."""
        is_warned_of = any(_GAP_WARNING in warning for warning in self.container.warnings)
        return self.container.gaps if is_warned_of and not self.container.securing else ()

    @property
    def last(self) -> int:
        return self.first + self.container.copies - 1

    @property
    def title(self) -> str:
        if self.first == self.last:
            return f"Container {self.first}"
        return f"Containers {self.first} to {self.last}"


def loads(plan: Plan) -> list[Load]:
    lines = {line.id: line for line in plan.cargo}
    found = []
    first = 1
    for container in plan.containers:
        due: defaultdict[int, list[tuple[int, Securing]]] = defaultdict(list)
        for number, securing in enumerate(container.securing, start=1):
            due[securing.after_placement].append((number, securing))
        steps = tuple(
            Step(number, placement, lines[placement.cargo_id], tuple(due.get(number, ())))
            for number, placement in enumerate(container.placements, start=1)
        )
        boxes: Counter[str] = Counter()
        for placement in container.placements:
            boxes[placement.cargo_id] += placement.boxes
        cargo = tuple((lines[cargo_id], count) for cargo_id, count in boxes.items())
        found.append(Load(first, container, steps, cargo))
        first += container.copies
    return found
