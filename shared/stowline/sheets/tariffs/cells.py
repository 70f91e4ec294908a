"""The cells of a table by field, with what titles state where a row does not."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from stowline.model.limits import MAX_SIDE_CM, MAX_WEIGHT_KG
from stowline.model.text import SpellingError, quoted
from stowline.sheets.numbers import Numbers, is_blank
from stowline.sheets.tables.grid import Cell
from stowline.sheets.tariffs.tables import Table
from stowline.sheets.tariffs.titles import Stated
from stowline.sheets.tariffs.wording.dates import Dates
from stowline.sheets.units import KG_PER, in_base_units

Value = TypeVar("Value")


class CellError(Exception):
    """A SpellingError and its place. A title has no column."""

    def __init__(self, error: SpellingError, row: int, column: int | None) -> None:
        self.error, self.row, self.column = error, row, column


@contextmanager
def placed(row: int, column: int | None) -> Iterator[None]:
    try:
        yield
    except SpellingError as error:
        raise CellError(error, row, column) from None


@dataclass(frozen=True)
class Cells:
    table: Table
    numbers: Numbers
    dates: Dates
    stated: Stated

    def own(self, row: int, name: str, parser: Callable[[Cell], Value]) -> Value | None:
        for column in self.table.all(name):
            if not is_blank(self.table.cell(row, column)):
                return self.parse(row, column, parser)
        return None

    def title(self, row: int, name: str, parser: Callable[[Cell], Value]) -> Value | None:
        if (statement := self.stated.at(row, name)) is None:
            return None
        with placed(statement.row if statement.row >= 0 else row, None):
            return parser(statement.text)

    def get(self, row: int, name: str, parser: Callable[[Cell], Value]) -> Value | None:
        own = self.own(row, name, parser)
        return self.title(row, name, parser) if own is None else own

    def parse(self, row: int, column: int, parser: Callable[[Cell], Value]) -> Value | None:
        cell = self.table.cell(row, column)
        with placed(row, column):
            return None if is_blank(cell) else parser(cell)

    def measure(self, header_unit: str, units: Mapping[str, Decimal], cell: Cell) -> float:
        amount, unit = self.numbers.measure(cell, units)
        if (unit or header_unit) not in units:
            remedy = f"Put one of {', '.join(units)} in the header"
            raise SpellingError(f"{quoted(str(cell))} has no unit", remedy)
        measure = in_base_units(amount, units[unit or header_unit])
        if not 0 < measure <= (MAX_WEIGHT_KG if units is KG_PER else MAX_SIDE_CM):
            raise SpellingError(f"{quoted(str(cell))} is 0 or too large", "Correct it, or clear it")
        return measure

    def floor_load(self, header_unit: str, cell: Cell) -> float:
        """In kg on a metre. Pounds are given for a foot, so they are refused."""
        if (self.numbers.measure(cell, KG_PER).label or header_unit) not in ("", "kg", "t"):
            cause = f"the floor load {quoted(str(cell))} is not metric"
            raise SpellingError(cause, "Give the kg on a metre of the floor's length")
        return self.measure(header_unit or "kg", KG_PER, cell)
