"""Reads the FILEs of a command as bookings: JSON, JSON Lines or packing lists."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from stowline import sheets
from stowline.cli.overrides import Overrides
from stowline.cli.reading_flags import ReadingFlags
from stowline.cli.scoping import scoped
from stowline.cli.terminal import printable
from stowline.model import Booking, Fault, InputError, Plan, RatedBooking
from stowline.model.files import JSON_SUFFIXES, booking_in, json_texts, read_plans
from stowline.model.mistaken import in_place_of_plan, kind_in, plan_in_place_of
from stowline.model.rates import RateSheet
from stowline.sheets import TABLE_SUFFIXES

FilesArgument = Annotated[
    list[Path],
    Argument(
        metavar="FILE...",
        help="A booking, a .jsonl of them, or packing lists that make one booking. "
        "A flag for one list starts with its name, as in --length-unit a.csv:mm.",
    ),
]
RatesFlag = Annotated[
    list[Path] | None,
    Option("--rates", metavar="SHEET", help="A rate sheet, for bookings with a lane. Repeatable."),
]


@dataclass(frozen=True)
class Entry:
    """A booking and where it came from."""

    place: str
    booking: Booking
    # Kept where it was rated ahead of planning.
    rated: RatedBooking | None = None


def read_entries(
    paths: Sequence[Path], reading: ReadingFlags, overrides: Overrides
) -> Iterator[Entry | InputError]:
    """Each booking with the flags applied and with its place, or why it was refused."""
    path = paths[0]
    if len(paths) > 1 or path.suffix.lower() in TABLE_SUFFIXES:
        yield _overridden(", ".join(map(str, paths)), read_lists(paths, reading), overrides)
        return
    _refuse_unless_json(path, reading)
    for index, text in enumerate(json_texts(path)):
        try:
            yield _overridden(text.place, booking_in(text), overrides)
        except InputError as error:
            if not index and text.line and _holds_only_plans(path):
                raise InputError(plan_in_place_of("booking", str(path))) from None
            yield error


def read_lists(paths: Sequence[Path], reading: ReadingFlags) -> Booking:
    """The one booking of the lists. Says on standard error how each was read."""
    options = reading.list_options(paths)
    if len(paths) > 1 and (faults := [_not_joined(path) for path in paths if _is_json(path)]):
        raise InputError(*faults)
    try:
        joined = sheets.read_packing_lists(paths, options, **reading.stores)
    except InputError as error:
        raise scoped(error, paths) from None
    for packing_list in joined.lists:
        _tell([packing_list.account])
        _tell(packing_list.notes, indent="  " * (len(paths) > 1))
    _tell(filter(None, (joined.account, *joined.notes)))
    return joined.booking


def read_rate_sheets(paths: Sequence[Path] | None, reading: ReadingFlags) -> list[RateSheet]:
    paths = paths or ()
    readings, faults = [], list[Fault]()
    for path, options in zip(paths, reading.rate_options(paths), strict=True):
        try:
            readings.append(sheets.rate_reading(path, options, **reading.stores))
        except InputError as error:
            faults += error.faults
    if faults:
        raise scoped(InputError(*faults), paths)
    _tell(note for each in readings for note in each.notes)
    return [each.sheet for each in readings]


def read_plan_file(path: Path) -> list[Plan]:
    try:
        return read_plans(path)
    except InputError:
        if path.suffix.lower() in TABLE_SUFFIXES and path.is_file() and not kind_in(path):
            raise InputError(in_place_of_plan("table", str(path))) from None
        raise


def placed(place: str, error: InputError) -> InputError:
    return error.beneath(f"{place}: ")


def _tell(lines: Iterable[str], indent: str = "") -> None:
    for line in lines:
        print(indent + printable(line), file=sys.stderr)


def _overridden(place: str, booking: Booking, overrides: Overrides) -> Entry | InputError:
    try:
        return Entry(place, overrides.apply(booking))
    except InputError as error:
        return placed(place, error)


def _is_json(path: Path) -> bool:
    return path.suffix.lower() in JSON_SUFFIXES


def _holds_only_plans(path: Path) -> bool:
    lines = (text.content for text in json_texts(path))
    return path.is_file() and all(isinstance(c, bytes) and kind_in(c) is Plan for c in lines)


def _not_joined(path: Path) -> Fault:
    if kind_in(path) is Plan:
        return plan_in_place_of("packing list", str(path))
    remedy = "Give it alone, or put several bookings in one .jsonl file, one a line"
    return Fault(str(path), "only packing lists are joined into one booking", remedy)


def _refuse_unless_json(path: Path, reading: ReadingFlags) -> None:
    if path.suffix and not _is_json(path):
        endings = ", ".join((*JSON_SUFFIXES, *TABLE_SUFFIXES))
        cause = f"the ending {path.suffix!r} names no booking or packing list"
        raise InputError(Fault(str(path), cause, f"Give a file that ends in one of {endings}"))
    if reading.lists:
        cause = "a JSON booking is always in centimetres and kilograms, and has no columns"
        remedy = "Leave out --length-unit, --weight-unit and the other flags for packing lists"
        raise InputError(Fault(str(path), cause, remedy))
