"""`stowline verify`."""

import shlex
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from stowline.cli.booking_flags import Overrides, terms_flags
from stowline.cli.inputs import (
    Entry,
    RatesFlag,
    placed,
    read_entries,
    read_plan_file,
    read_rate_sheets,
)
from stowline.cli.reading_flags import ReadingFlags, reading_flags
from stowline.cli.status import Status
from stowline.cli.terminal import printable
from stowline.model import Booking, Fault, InputError, Plan
from stowline.model.mistaken import kind_in
from stowline.model.text import quoted
from stowline.planner import Planner
from stowline.reports.phrases import boxes_loaded, counted, money
from stowline.sheets import TABLE_SUFFIXES
from stowline.verify import find_misses


def register(app: typer.Typer) -> None:
    app.command()(verify)


@reading_flags()
@terms_flags
def verify(
    bookings: Annotated[
        list[Path],
        typer.Argument(metavar="BOOKING...", help="A booking, a .jsonl of them, or packing lists."),
    ],
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, or a .jsonl of them.")],
    *,
    rates: RatesFlag = None,
    overrides: Overrides,
    reading: ReadingFlags,
) -> None:
    """Check a plan from anywhere against its booking.

    Give the same rates and flags as for `plan`. A miss of good practice is only a warning.
    Exit status: 0 valid, 1 a rule is broken, 2 bad input.
    """
    planner = Planner(read_rate_sheets(rates, reading))
    try:
        plans = read_plan_file(plan)
    except InputError:
        _refuse_if_swapped(bookings, plan)
        raise
    entries = list(read_entries(bookings, reading, overrides))
    statuses, faults = {Status.OK}, list[Fault]()
    for pair in _pairs(entries, plans, plan):
        try:
            if isinstance(pair, InputError):
                raise pair
            statuses.add(_judge(planner, *pair))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    raise typer.Exit(max(statuses))


def _refuse_if_swapped(bookings: list[Path], last: Path) -> None:
    first, *others = bookings
    is_booking = last.suffix.lower() in TABLE_SUFFIXES or kind_in(last) is Booking
    if is_booking and kind_in(first) is Plan:
        order = shlex.join(map(str, (*others, last, first)))
        cause = "it is a plan, and the booking comes first"
        raise InputError(Fault(str(first), cause, f"Swap them: `stowline verify {order}`"))


def _pairs(
    entries: list[Entry | InputError], plans: list[Plan], plan_file: Path
) -> Iterator[tuple[Entry, Plan] | InputError]:
    """Match by booking id, and in order where an id repeats."""
    if len(entries) == len(plans) == 1:
        yield (entries[0], plans[0]) if isinstance(entries[0], Entry) else entries[0]
        return
    if all(isinstance(entry, InputError) for entry in entries):
        # That the plans then have no partners is no news.
        yield from (entry for entry in entries if isinstance(entry, InputError))
        return
    waiting: defaultdict[str, deque[Plan]] = defaultdict(deque)
    for plan in plans:
        waiting[plan.booking_id].append(plan)
    for entry in entries:
        if isinstance(entry, InputError):
            yield entry
        elif candidates := waiting[entry.booking.id]:
            yield entry, candidates.popleft()
        else:
            cause = f"{plan_file} has no plan for booking {quoted(entry.booking.id)}"
            yield InputError(Fault(entry.place, cause, "Plan it, or leave it out"))
    for booking_id in (plan.booking_id for unmatched in waiting.values() for plan in unmatched):
        cause = f"there is no booking left for its plan of {quoted(booking_id)}"
        yield InputError(Fault(str(plan_file), cause, "Give one booking for each plan"))


def _judge(planner: Planner, entry: Entry, plan: Plan) -> Status:
    try:
        rated = planner.rate(entry.booking)
    except InputError as error:
        raise placed(entry.place, error) from None
    name = entry.booking.id or entry.place
    if violations := planner.verify(rated, plan):
        _print([f"{name}: NOT VALID, {counted(len(violations), 'fault')}"])
        _print(f"  {violation}" for violation in violations)
        return Status.RULE_BROKEN
    _print([f"{name}: valid. {boxes_loaded(plan)}, for {money(plan.total_cost, plan.currency)}."])
    _print(f"  Warning: {miss}" for miss in find_misses(rated.booking, plan))
    return Status.OK


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))
