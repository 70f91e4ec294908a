"""Two threads against one, at one effort, beside the most that the two cores allow."""

from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import fmean

from benchmarks.runs import FailedRunError, Result, run_stowline
from benchmarks.sets import bookings_of
from benchmarks.starting import warm_up
from benchmarks.tables import Cells, table
from stowline.model import Booking, Fault, InputError
from stowline.planner.wiring import usable_cores


def measure(options: Namespace) -> None:
    if usable_cores() < 2:
        raise InputError(Fault("threads", "this process may use only one core", "Give it two"))
    bookings = bookings_of(
        options.set, options.data, options.problems, options.support, options.practice
    )
    warm_up()
    seconds, differing = {}, []
    for booking in bookings:
        plan_on = partial(_plan, booking, options.effort)
        one, two = plan_on(1), plan_on(2)
        # Cores that share a cache or a host slow each other, even where nothing else is shared.
        with ThreadPoolExecutor(2) as pool:
            apart_s = fmean(result.seconds for result in pool.map(plan_on, (1, 1)))
        seconds[booking.id] = one.seconds, two.seconds, apart_s
        if replace(two.plan, stats=one.plan.stats) != one.plan:
            differing.append(booking.id)
    totals = map(sum, zip(*seconds.values(), strict=True))
    print(table([*(_row(name, *each) for name, each in seconds.items()), _row("all", *totals)]))
    if differing:
        raise FailedRunError(f"Two threads gave another plan than one for {', '.join(differing)}.")


def _plan(booking: Booking, effort: int, threads: int) -> Result:
    # Given several bookings, the command would plan them side by side on one thread each.
    return run_stowline([booking], [f"--effort={effort}"], threads=threads).valid()[0]


def _row(name: str, one_s: float, two_s: float, apart_s: float) -> Cells:
    return {
        "bookings": name,
        "one thread": f"{one_s:.2f} s",
        "two threads": f"{two_s:.2f} s",
        "times as fast": f"{one_s / two_s:.2f}",
        "two processes": f"{2 * one_s / apart_s:.2f}",
    }
