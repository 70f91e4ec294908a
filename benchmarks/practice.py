"""Plans the same bookings with good practice and without, and judges both by its rows.

Containers that are loaded alike count once, since a crew learns their load once.
"""

from argparse import Namespace
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, median

from benchmarks.runs import Result, run_stowline
from benchmarks.set_study import search_flags
from benchmarks.sets import bookings_of, numbered, read_json, under_rules
from benchmarks.starting import warm_up
from benchmarks.tables import Cells, table
from stowline.model import Booking, Container, Fault, InputError, Placement
from stowline.model.practice import LEAN_CM
from stowline.planner import Planner
from stowline.verify.grids import TOLERANCE_CM
from stowline.verify.practice import find_misses

ROWS = ("stacking", "headroom", "reach", "floor", "nose", "tipping", "heaps")


def measure(options: Namespace) -> None:
    bookings = _bookings(options)
    warm_up()
    results = {}
    for practice in ("on", "off"):
        folder = options.save and options.save / practice
        run = run_stowline(under_rules(bookings, practice=practice), search_flags(options), folder)
        results[practice] = run.valid()
    print(comparison(results["on"], results["off"]))


def comparison(on: Sequence[Result], off: Sequence[Result]) -> str:
    columns = {"practice on": judged(on), "practice off": judged(off)}
    rows = [
        {"": name} | {heading: cells[name] for heading, cells in columns.items()}
        for name in columns["practice on"]
    ]
    return f"{table(rows)}\n\n{_price(on, off)}"


def judged(results: Sequence[Result]) -> Cells:
    containers = [container for result in results for container in result.plan.containers]
    if not containers:
        raise InputError(Fault("practice", "no booking has a container", "Give cargo that fits"))
    planner, missed = Planner(threads=1), Counter[str]()
    for result in results:
        # With practice off, a booking has no misses by its own rules.
        (strict,) = under_rules([result.booking], practice="on")
        misses = find_misses(planner.rate(strict).booking, result.plan)
        missed.update(kind for kind, _ in {(miss.kind, miss.container) for miss in misses})
    heaps = [count for container in containers for count in heaps_of(container).values()]
    return {
        "containers": f"{len(containers):,}",
        **{f"that miss {row}": f"{missed[row] / len(containers):.1%}" for row in ROWS},
        "with any warning": f"{fmean(bool(each.warnings) for each in containers):.1%}",
        "heaps for each line": f"{fmean(heaps):.2f}",
        "boxes left": f"{sum(map(_boxes_left, results)):,}",
        "median time": f"{median(result.seconds for result in results) * 1e3:,.0f} ms",
    }


def heaps_of(container: Container) -> Mapping[str, int]:
    """How many heaps each line lies in."""
    heaps: defaultdict[str, list[list[Placement]]] = defaultdict(list)
    for placement in container.placements:
        joined, apart = [placement], []
        for heap in heaps[placement.cargo_id]:
            if any(_are_face_to_face(placement, other) for other in heap):
                joined += heap
            else:
                apart.append(heap)
        heaps[placement.cargo_id] = [*apart, joined]
    return {name: len(own) for name, own in heaps.items()}


def _are_face_to_face(one: Placement, other: Placement) -> bool:
    least, middle, _ = sorted(
        min(a_end, b_end) - max(a, b)
        for (a, a_end), (b, b_end) in zip(_spans(one), _spans(other), strict=True)
    )
    return least > -LEAN_CM and middle > TOLERANCE_CM


def _spans(p: Placement) -> list[tuple[float, float]]:
    axes = ((p.x_cm, p.nx, p.dx_cm), (p.y_cm, p.ny, p.dy_cm), (p.z_cm, p.nz, p.dz_cm))
    return [(start, start + boxes * side) for start, boxes, side in axes]


def _price(on: Sequence[Result], off: Sequence[Result]) -> str:
    # Leaving cargo behind is cheap, so such a plan would only flatter the figure.
    pairs = zip(on, off, strict=True)
    alike = [(a, b) for a, b in pairs if _boxes_left(a) == _boxes_left(b)]
    paid, base = (sum(pair[side].plan.total_cost for pair in alike) for side in (0, 1))
    excess = f": {paid / base - 1:+.2%}" if base else ""
    return (
        f"The {len(alike):,} of {len(on):,} bookings that load as many boxes both ways "
        f"cost {paid:,} with practice and {base:,} without{excess}."
    )


def _boxes_left(result: Result) -> int:
    return sum(entry.quantity for entry in result.plan.unloaded)


def _bookings(options: Namespace) -> list[Booking]:
    if options.file is None:
        return bookings_of("generated", None, options.problems)
    place = str(options.file)
    bookings = numbered(read_json(options.file), options.problems, place)
    if len({booking.id for booking in bookings}) < len(bookings):
        raise InputError(Fault(place, "two bookings share an id", "Give each its own"))
    if hovering := [booking.id for booking in bookings if not booking.rules.min_support]:
        cause = f"{hovering[0]} has a min_support of 0, which turns practice off"
        raise InputError(Fault(place, cause, "Give bookings whose boxes need support"))
    return bookings
