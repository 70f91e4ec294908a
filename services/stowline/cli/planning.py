"""The work of `stowline plan`: bookings in, outcomes printed as they come."""

import gc
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain, islice

from stowline.cli.batch import Defect, Outcome, outcome_of, outcomes_in_processes
from stowline.cli.inputs import Entry, placed
from stowline.cli.interruption import Interruption
from stowline.cli.output import PlanOutput
from stowline.cli.progress import ProgressLine, say_compiling
from stowline.cli.status import Status
from stowline.model import InputError, Plan, Search
from stowline.model.rates import RateSheet
from stowline.planner import Planner
from stowline.protocols import Progress
from stowline.reports.phrases import counted, money


def plan_entries(
    entries: Iterator[Entry | InputError],
    sheets: Sequence[RateSheet],
    threads: int | None,
    output: PlanOutput,
) -> Status:
    planner = Planner(sheets, threads)
    first = list(islice(entries, planner.threads + 1))
    if sheets and any(isinstance(entry, Entry) and entry.booking.offers for entry in first):
        print("--rates is not used for a booking that lists its own offers.", file=sys.stderr)
    if len(first) == 1:
        return _plan_one(planner, first[0], output)

    output.expect_several()
    warm_up(planner, (entry.booking.search for entry in first if isinstance(entry, Entry)))
    processes = min(planner.threads, len(first))
    everything = chain(first, entries)
    with Interruption() as interruption, ExitStack() as stack:
        outcomes: Iterable[Outcome]
        if processes == 1:
            outcomes = (outcome_of(planner, interruption, entry) for entry in everything)
        else:
            threads_each = planner.threads // processes
            outcomes = stack.enter_context(
                outcomes_in_processes(everything, sheets, processes, threads_each, interruption)
            )
        is_whole = _report_each(outcomes, output)
    status = output.finish()
    return status if is_whole else Status.INTERRUPTED


def _plan_one(planner: Planner, entry: Entry | InputError, output: PlanOutput) -> Status:
    entry = accepted(planner, entry)
    warm_up(planner, [entry.booking.search])
    progress = ProgressLine("looking for a first plan")

    def show(best: Progress) -> None:
        progress.text = _in_brief(best)

    with Interruption() as interruption, progress:
        outcome = outcome_of(planner, interruption, entry, show)
    if outcome is None:
        return Status.INTERRUPTED
    _report(outcome, output)
    return output.finish()


def accepted(planner: Planner, entry: Entry | InputError) -> Entry:
    if isinstance(entry, InputError):
        raise entry
    try:
        # A lane with no rate is told at once, and not after the compiler.
        return replace(entry, rated=planner.rate(entry.booking))
    except InputError as error:
        raise placed(entry.place, error) from None


def warm_up(planner: Planner, searches: Iterable[Search]) -> None:
    planner.warm_up(say_compiling)
    for search in searches:
        planner.warm_up(search=search)
    # Else the collector walks all of numba's objects inside a time limit, and again at exit.
    gc.freeze()


def _in_brief(best: Progress) -> str:
    # The bound is on plans that load everything.
    left = f"{counted(best.boxes_left, 'box', 'boxes')} left"
    standing = left if best.boxes_left else f"bound {money(best.lower_bound)}"
    return (
        f"{counted(best.containers, 'container')} for {money(best.total_cost)}; {standing}. "
        "Ctrl-C takes this plan."
    )


def _report_each(outcomes: Iterable[Outcome], output: PlanOutput) -> bool:
    """False where Ctrl-C left bookings without a plan."""
    with ProgressLine("planning the first booking") as progress:
        for done, outcome in enumerate(outcomes):
            with progress.hidden():
                if outcome is None:
                    count = counted(done, "booking")
                    print(f"Interrupted after {count}; the rest have no plan.", file=sys.stderr)
                    return False
                _report(outcome, output)
            progress.text = f"{counted(done + 1, 'booking')} done"
    return True


def _report(outcome: Plan | InputError | Defect, output: PlanOutput) -> None:
    if isinstance(outcome, Plan):
        output.add(outcome)
    elif isinstance(outcome, InputError):
        output.reject(outcome)
    else:
        output.fail(outcome.message)
