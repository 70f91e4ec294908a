"""Chooses the sheets of a file that hold its packing list, and reads them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from stowline.model import Fault, InputError
from stowline.model.checks import amended
from stowline.model.text import quoted
from stowline.sheets.joining import join_lists
from stowline.sheets.lists.account import summed
from stowline.sheets.lists.header import Header, find_header
from stowline.sheets.lists.headings import heading_of
from stowline.sheets.lists.packing_list import ListError, PackingList
from stowline.sheets.lists.reader import list_in_sheet
from stowline.sheets.numbers import is_figure
from stowline.sheets.options import EVERY_SHEET, ListOptions
from stowline.sheets.tables.files import sheet_names, sheets_with_table
from stowline.sheets.tables.grid import Grid, one_line
from stowline.sheets.words import vocabulary

_COUNTS = frozenset({"quantity", "count", "pieces"})
_MOST_COMPARED = 4


class _Sheet(NamedTuple):
    grid: Grid
    header: Header

    @property
    def is_list(self) -> bool:
        below = self.grid.rows[self.header.rows.stop :]
        return self.header.sizes_a_box and any(is_figure(cell) for row in below for cell in row)

    @property
    def kinds(self) -> frozenset[str]:
        return vocabulary("sheets").meanings(self.grid.sheet)

    def names(self) -> set[str]:
        texts = enumerate(self.header.texts)
        columns = [c for c, text in texts if heading_of(text).field in ("id", "description")]
        rows = range(self.header.rows.stop, len(self.grid.rows))
        names = {one_line(self.grid.own(row, column)) for row in rows for column in columns}
        return {name for name in names if name and not name.isdigit()}


def list_in(grids: Sequence[Grid], options: ListOptions) -> PackingList:
    """The list in the sheets of one file. Raises InputError with every fault."""
    named = {grid.sheet.casefold() for grid in grids}
    takes_all = options.sheet.strip().casefold() == EVERY_SHEET and EVERY_SHEET not in named

    def header_of(grid: Grid) -> Header | None:
        return find_header(grid, options.header_row) if any(map(any, grid.rows)) else None

    wanted = "" if takes_all else options.sheet
    sheets = [_Sheet(*each) for each in sheets_with_table(grids, wanted, "--sheet", header_of)]
    if not sheets:
        raise InputError(Fault(grids[0].source, "it is empty", "Start from `stowline template`"))
    lists = [sheet for sheet in sheets if sheet.is_list]
    # An invoice often repeats the sizes. Any other sheet may hold more cargo.
    chosen = [s for s in lists if "packing_list" in s.kinds or "other" not in s.kinds] or lists
    chosen = chosen or [max(sheets, key=lambda sheet: len(sheet.header.fields))]
    if len(chosen) == 1:
        _check_for_order(chosen[0], sheets)
        reading = list_in_sheet(*chosen[0], options)
    else:
        reading = _joined(chosen, options) if takes_all else _the_same(chosen, options)
    read = {sheet.grid.sheet for sheet in chosen} if takes_all else {reading.sheet}
    others = [grid for grid in grids if grid.sheet not in read and any(map(any, grid.rows))]
    if not others:
        return reading
    note = f"Skipped sheets: {sheet_names(others)}."
    booking = amended(reading.booking, notes=(*reading.booking.notes, note))
    return replace(reading, booking=booking, notes=(*reading.notes, note))


def _check_for_order(chosen: _Sheet, sheets: Sequence[_Sheet]) -> None:
    """Sizes without counts may be a catalogue, from which another sheet orders."""
    if chosen.header.fields & {*_COUNTS, "carton_numbers"}:
        return
    for other in sheets:
        if other.header.fields & _COUNTS and other.names() & chosen.names():
            cause = f"it has no counts, and the sheet {quoted(other.grid.sheet)} counts its items"
            flag = f"--sheet {quoted(chosen.grid.sheet)}"
            remedy = f"Copy the counts into it, or give {flag} for one box a row"
            raise InputError(Fault(chosen.grid.place(), cause, remedy))


def _the_same(sheets: Sequence[_Sheet], options: ListOptions) -> PackingList:
    """One cargo in two layouts is a copy. In one layout, it may be shipped twice."""
    if len({sheet.header.texts for sheet in sheets}) == len(sheets) <= _MOST_COMPARED:
        with suppress(ListError):
            first, *rest = (list_in_sheet(*sheet, options) for sheet in sheets)
            if all(_boxes(other) == _boxes(first) for other in rest):
                return first
    cause = f"the sheets {sheet_names([sheet.grid for sheet in sheets])} each hold a list"
    remedy = f"Choose one with --sheet, or ship them together with --sheet {EVERY_SHEET}"
    raise InputError(Fault(sheets[0].grid.source, cause, remedy))


def _boxes(reading: PackingList) -> list[object]:
    return [replace(line, id="", description="") for line in reading.booking.cargo]


def _joined(sheets: Sequence[_Sheet], options: ListOptions) -> PackingList:
    if options.skip_rows:
        cause = "rows to skip are of one sheet, and there are several"
        raise InputError(Fault("--skip-row", cause, "Choose one with --sheet"))
    readings, faults = [], list[Fault]()
    for sheet in sheets:
        try:
            readings.append(list_in_sheet(*sheet, options))
        except ListError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    joined = join_lists([(each.sheet, each.booking) for each in readings])
    booking = amended(joined.booking, id=readings[0].booking.id)
    return replace(
        readings[0],
        booking=booking,
        account=f"Read {len(sheets)} sheets of {sheets[0].grid.source} as {summed(booking.cargo)}.",
        notes=(*(note for each in readings for note in (each.account, *each.notes)), *joined.notes),
    )
