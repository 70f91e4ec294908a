"""The signs for securing, which are the same in every view."""

from stowline.reports.pdf.paper import BLACK, WHITE, Paper, Spot

KEY = "Hatching: fill. Crossed bars: brace. Dashes: lash. Black bar: bedding."

_HATCH_SPACING = 1.3
# A thinner part would not show.
_THINNEST = 0.9
_DASH = 1.2


def draw_mark(paper: Paper, action: str, start: Spot, end: Spot) -> None:
    """`start` is the top left corner, and `end` the bottom right one."""
    (left, right), (top, bottom) = (_widened(*sides) for sides in zip(start, end, strict=True))
    if action == "bed":
        paper.rectangle((left, top), (right, bottom), BLACK, pen=0.1, ink=WHITE)
    elif action == "brace":
        paper.rectangle((left, top), (right, bottom), None, pen=0.45)
        paper.lines([((left, top), (right, bottom)), ((left, bottom), (right, top))], pen=0.45)
    elif action == "lash":
        paper.rectangle((left, top), (right, bottom), None, pen=0.7, ink=WHITE)
        with paper.dashed(_DASH):
            paper.rectangle((left, top), (right, bottom), None, pen=0.5)
    else:
        paper.rectangle((left, top), (right, bottom), None, pen=0.1)
        _hatch(paper, (left, top), (right, bottom))


def _hatch(paper: Paper, start: Spot, end: Spot) -> None:
    (left, top), (right, bottom) = start, end
    width, height = right - left, bottom - top
    strokes = []
    # On one grid for the page, so that overlapping parts do not darken each other.
    first = (bottom - left) % _HATCH_SPACING
    for index in range(int((width + height - first) // _HATCH_SPACING) + 1):
        reach = first + index * _HATCH_SPACING
        low = left + min(reach, width), bottom - max(0.0, reach - width)
        strokes.append((low, (left + max(0.0, reach - height), bottom - min(reach, height))))
    paper.lines(strokes, pen=0.12)


def _widened(low: float, high: float) -> tuple[float, float]:
    more = max(0.0, _THINNEST - (high - low)) / 2
    return low - more, high + more
