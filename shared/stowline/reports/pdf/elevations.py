"""A loaded container from above and from its left side, with the nose on the left."""

from dataclasses import dataclass
from itertools import pairwise

from stowline.model import Container, Gap
from stowline.reports import phrases
from stowline.reports.manifest import Load, Step
from stowline.reports.pdf.paper import BLACK, LEFT, WHITE, WIDTH, Paper, Spot

_MARGIN = 9.0
_TALLEST = 48.0
_GREYS = (255, 222, 190, 240, 206, 174)
_CLOSEST_RULINGS = 0.8
_HATCH_SPACING = 1.8
_NUMBER_PT = 7.0


@dataclass(frozen=True)
class _Frame:
    """Converts centimetres along and up the view into a spot on the page."""

    left: float
    bottom: float
    scale: float

    def spot(self, along_cm: float, up_cm: float) -> Spot:
        return self.left + along_cm * self.scale, self.bottom - up_cm * self.scale


def draw_elevations(paper: Paper, load: Load) -> None:
    container = load.container
    scale = min(
        (WIDTH - 2 * _MARGIN) / container.length_cm,
        _TALLEST / max(container.width_cm, container.height_cm),
    )
    for from_above in (True, False):
        height = scale * (container.width_cm if from_above else container.height_cm)
        paper.heading("From above" if from_above else "From the left side", keep_with=height + 12)
        frame = _Frame(LEFT + _MARGIN, paper.y + height, scale)
        _draw_blocks(paper, frame, load, from_above)
        _draw_walls(paper, frame, container, height)
        if (centre := container.centre_of_gravity) is not None:
            up_cm = centre.y_cm if from_above else centre.z_cm
            _target(paper, frame.spot(centre.x_cm, up_cm))
        paper.y += height + 4
    paper.y += 1
    paper.paragraph(
        "Numbers are steps. Hatching: a gap to fill or brace. Cross in a ring: centre of gravity. "
        "Left and right are as seen from the door, so from above the left wall is the lower edge.",
        7.5,
    )


def _draw_blocks(paper: Paper, frame: _Frame, load: Load, from_above: bool) -> None:
    greys = {line.id: _GREYS[index % len(_GREYS)] for index, (line, _) in enumerate(load.cargo)}

    def nearness(part: Step | Gap) -> float:
        corner = part.placement if isinstance(part, Step) else part
        return corner.z_cm if from_above else -corner.y_cm

    # From the side, a gap across the width would only cross out the cargo behind it.
    gaps = [gap for gap in load.container.gaps if from_above or gap.along == "length"]
    parts: list[Step | Gap] = [*gaps, *load.steps]
    # Numbers come last, so that none is hatched over or half hidden.
    numbers: dict[str, tuple[Spot, Spot]] = {}
    for step in sorted(parts, key=nearness):
        if isinstance(step, Gap):
            _hatch(paper, frame, step, from_above)
            continue
        block = step.placement
        up_cm, box_cm, rows = (
            (block.y_cm, block.dy_cm, block.ny)
            if from_above
            else (block.z_cm, block.dz_cm, block.nz)
        )
        x0, y0 = frame.spot(block.x_cm, up_cm)
        x1, y1 = frame.spot(block.x_cm + block.dx_cm * block.nx, up_cm + box_cm * rows)
        paper.rectangle((x0, y0), (x1, y1), greys[step.line.id], pen=0.25)
        across, up = block.dx_cm * frame.scale, box_cm * frame.scale
        if min(across, up) >= _CLOSEST_RULINGS:
            rulings = [((x0 + i * across, y0), (x0 + i * across, y1)) for i in range(1, block.nx)]
            rulings += [((x0, y0 - i * up), (x1, y0 - i * up)) for i in range(1, rows)]
            paper.lines(rulings, pen=0.05, ink=120)
        numbers = {
            number: (start, end)
            for number, (start, end) in numbers.items()
            if end[0] <= x0 or x1 <= start[0] or end[1] <= y1 or y0 <= start[1]
        }
        number = str(step.number)
        half = paper.lettering.width(number, _NUMBER_PT, bold=True) / 2 + 0.3
        if x1 - x0 > 2 * half + 0.3 and y0 - y1 > 3:
            x, y = (x0 + x1) / 2, (y0 + y1) / 2
            numbers[number] = (x - half, y - 1.3), (x + half, y + 1.3)
    for number, (start, end) in numbers.items():
        paper.rectangle(start, end, WHITE, pen=0.05, ink=WHITE)
        x = (start[0] + end[0]) / 2
        paper.lettering.write(x, end[1] - 0.4, number, _NUMBER_PT, True, "centre")


def _hatch(paper: Paper, frame: _Frame, gap: Gap, from_above: bool) -> None:
    up_cm, size_cm = (gap.y_cm, gap.dy_cm) if from_above else (gap.z_cm, gap.dz_cm)
    x0, y0 = frame.spot(gap.x_cm, up_cm)
    width, height = gap.dx_cm * frame.scale, size_cm * frame.scale
    strokes = []
    # On one grid for the page, so that overlapping gaps do not darken each other.
    first = (y0 - x0) % _HATCH_SPACING
    for index in range(int((width + height - first) // _HATCH_SPACING) + 1):
        reach = first + index * _HATCH_SPACING
        start = x0 + min(reach, width), y0 - max(0.0, reach - width)
        strokes.append((start, (x0 + max(0.0, reach - height), y0 - min(reach, height))))
    paper.lines(strokes, pen=0.1)


def _draw_walls(paper: Paper, frame: _Frame, container: Container, height: float) -> None:
    door, _ = frame.spot(container.length_cm, 0)
    top, bottom = frame.bottom - height, frame.bottom
    walls = [(door, top), (frame.left, top), (frame.left, bottom), (door, bottom)]
    paper.lines(pairwise(walls), pen=0.6)
    paper.line((door, top), (door, bottom), pen=0.1)
    middle = bottom - height / 2 + 1
    paper.lettering.write(frame.left - 1, middle, "Nose", 8, True, "right")
    paper.lettering.write(door + 1, middle, "Door", 8, True)
    tick_cm = next(cm for cm in (1, 10, 50, 100, 500, 1000, 10_000) if cm * frame.scale >= 10)
    for along_cm in range(0, int(container.length_cm) + 1, tick_cm):
        x, _ = frame.spot(along_cm, 0)
        paper.line((x, bottom), (x, bottom + 1.2), pen=0.15)
        label = phrases.figure(along_cm) if along_cm else "0 cm"
        paper.lettering.write(x, bottom + 3.8, label, 6.5, align="centre")


def _target(paper: Paper, centre: Spot) -> None:
    x, y = centre
    paper.disc(centre, 1.8, WHITE)
    paper.lines([((x - 2.8, y), (x + 2.8, y)), ((x, y - 2.8), (x, y + 2.8))], pen=0.4, ink=BLACK)
