"""The printed account of runs over one set."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal

from benchmarks.figures import Figures
from benchmarks.runs import Result, Run
from benchmarks.tables import Cells, megabytes, table
from stowline.model import OperatorStats

OURS = "stowline"
# An answer is due within the time limit, plus this share of it, plus these seconds.
GRACE_SHARE, GRACE_S = 0.1, 0.05
MOST_FAILURES_SHOWN = 10


def quality(
    runs: Mapping[str, Run], figures: Sequence[Figures], row_of: Callable[[str], str]
) -> str:
    """A row for each solver and group of bookings, and one for all. `row_of` groups them by id."""
    groups: defaultdict[tuple[str, str], list[Result]] = defaultdict(list)
    for solver, run in runs.items():
        for result in run.results:
            groups[row_of(result.booking.id), solver].append(result)
    labels = list(dict.fromkeys(label for label, _ in groups))
    labels = [*labels, "all"] if len(labels) > 1 else ["all"]
    groups.update({("all", solver): list(run.results) for solver, run in runs.items()})
    rows = []
    for label in labels:
        for solver in runs:
            if results := groups[label, solver]:
                row = {"bookings": label} | ({"solver": solver} if list(runs) != [OURS] else {})
                row["valid plans"] = str(len(results))
                for figure in figures:
                    row |= figure(results)
                rows.append(row)
    return table(rows) if rows else "No valid plan."


def speed(runs: Mapping[str, Run], limits_s: Mapping[str, float | None]) -> str:
    return table([{"solver": name, **_speed(run, limits_s[name])} for name, run in runs.items()])


def remarks(runs: Mapping[str, Run]) -> Iterator[str]:
    for name, run in runs.items():
        if name != OURS and OURS in runs:
            yield f"Beside {name}, {OURS} is {_standing(runs[OURS], run)}."
        if run.failures:
            heading = f"{name} has no valid plan for {len(run.failures)}:"
            yield "\n  ".join([heading, *run.failures[:MOST_FAILURES_SHOWN]])


def _speed(run: Run, limit_s: float | None) -> Cells:
    if not run.results:
        return {}
    slowest = max(run.results, key=lambda result: result.seconds)
    seconds = [result.seconds for result in run.results]
    cells = {
        "bookings a second": f"{len(seconds) / sum(seconds):.2f}",
        "slowest": f"{slowest.seconds:.3f} s ({slowest.booking.id})",
        "peak memory": megabytes(run.peak_bytes),
    }
    if limit_s is not None:
        due_s = limit_s * (1 + GRACE_SHARE) + GRACE_S
        cells["limit"] = f"{limit_s:g} s"
        cells["worst overrun"] = f"{max(slowest.seconds - limit_s, 0) * 1e3:,.0f} ms"
        cells[f"past limit + {GRACE_SHARE:.0%} + {GRACE_S * 1e3:.0f} ms"] = str(
            sum(taken > due_s for taken in seconds)
        )
    return cells


def _standing(ours: Run, theirs: Run) -> str:
    merits = {result.booking.id: _merit(result) for result in theirs.results}
    pairs = [(_merit(r), merits[r.booking.id]) for r in ours.results if r.booking.id in merits]
    signs = Counter((mine > other) - (mine < other) for mine, other in pairs)
    return f"ahead on {signs[1]}, level on {signs[0]} and behind on {signs[-1]}"


def _merit(result: Result) -> tuple[float, Decimal]:
    return result.volume_cm3, -result.plan.total_cost


def operators(results: Sequence[Result]) -> str:
    """What each operator spent and gained, over all the plans."""
    by_name: defaultdict[str, list[OperatorStats]] = defaultdict(list)
    for result in results:
        for each in result.plan.stats.operators:
            by_name[each.name].append(each)
    return table(
        [
            {
                "operator": name,
                "bookings": str(len(stats)),
                "effort": f"{sum(each.effort for each in stats):,.0f}",
                "improvements": f"{sum(each.improvements for each in stats):,}",
                "boxes": f"{sum(each.boxes_change for each in stats):+,}",
                "cost": f"{sum(each.cost_change for each in stats):+,}",
            }
            for name, stats in by_name.items()
        ]
    )
