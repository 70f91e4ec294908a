"""Plans one named set with Stowline and with its peers."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from benchmarks import figures, report
from benchmarks.peer_runs import limit_of, refuse_unless_comparable, run_peer
from benchmarks.runs import FailedRunError, Run, run_stowline
from benchmarks.sets import SETS, best_volumes, bookings_of
from benchmarks.starting import warm_up
from benchmarks.yardsticks import without_rules
from stowline.model import Booking, Fault, InputError, Search

SEARCH_FLAGS = ("time_limit", "effort", "seed", "loader", "selector")
MOST_ROWS = 20


def measure(options: Namespace) -> None:
    bookings = bookings_of(
        options.name, options.data, options.problems, options.support, options.practice
    )
    if options.peers:
        refuse_unless_comparable(bookings)
    elif options.peers_only:
        raise InputError(Fault("--peers-only", "no peer is named", "Add --peers"))
    columns = [*SETS[options.name].figures, *_best_known(options, bookings)]
    own_limit_s = Search(time_limit_s=options.time_limit, effort=options.effort).seconds
    limits_s = {peer: limit_of(peer, options.peer_time_limit) for peer in options.peers}
    limits_s[report.OURS] = own_limit_s

    runs: dict[str, Run] = {}
    for peer in options.peers:
        runs[peer] = run_peer(
            peer, bookings, options.peer_python, options.peer_time_limit, options.save
        )
    if not options.peers_only:
        warm_up()
        runs = {report.OURS: run_stowline(bookings, search_flags(options), options.save), **runs}
        if SETS[options.name].is_also_planned_without_rules:
            columns.append(_without_rules(options, bookings))

    def row_of(booking_id: str) -> str:
        is_listed = options.each or (len(bookings) <= MOST_ROWS and len(runs) == 1)
        return booking_id if is_listed else booking_id.partition("-")[0]

    parts = report.quality(runs, columns, row_of), report.speed(runs, limits_s)
    print(*parts, *report.remarks(runs), sep="\n\n")
    if options.operators and report.OURS in runs:
        print("", report.operators(runs[report.OURS].results), sep="\n")
    if report.OURS in runs and runs[report.OURS].failures:
        raise FailedRunError("The figures leave out the bookings that have no valid plan.")


def search_flags(options: Namespace) -> list[str]:
    given = ((name.replace("_", "-"), getattr(options, name)) for name in SEARCH_FLAGS)
    return [f"--{name}={value}" for name, value in given if value is not None]


def _best_known(options: Namespace, bookings: Sequence[Booking]) -> list[figures.Figures]:
    if not SETS[options.name].has_best_known or options.data is None:
        return []
    # The best known loads need no support, so they say nothing of loads that do.
    if bookings[0].rules.needs_support:
        return []
    return [partial(figures.beside_best_known, best_volumes(options.data))]


def _without_rules(options: Namespace, bookings: Sequence[Booking]) -> figures.Figures:
    folder = options.save and options.save / "without-rules"
    run = run_stowline(list(map(without_rules, bookings)), search_flags(options), folder)
    return partial(figures.over_no_rules, {r.booking.id: r.plan.total_cost for r in run.valid()})
