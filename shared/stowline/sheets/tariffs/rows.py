"""Reads one row of a table as a rate for each amount, kind of container and lane in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import Any

from stowline.model.limits import MAX_COUNT, MAX_MONEY
from stowline.model.rates import PER_BILL, PERCENT_OF_FREIGHT, RateRow
from stowline.model.text import SpellingError, quoted
from stowline.sheets.numbers import is_blank, plain_text
from stowline.sheets.tables.grid import Cell, letter_of, one_line
from stowline.sheets.tariffs.cells import CellError, Cells, placed
from stowline.sheets.tariffs.findings import Findings, or_ignore
from stowline.sheets.tariffs.headings import BUILD, DATES, RateColumn
from stowline.sheets.tariffs.scopes import dated
from stowline.sheets.tariffs.terms import check_name, is_no_cost, read_terms, settled_basis
from stowline.sheets.tariffs.wording.containers import (
    is_any_forty,
    sizes_in,
    split_equipment,
    unknown_code,
)
from stowline.sheets.tariffs.wording.dates import split_period
from stowline.sheets.tariffs.wording.phrases import (
    CHARGES,
    LIGHTEST_OVERWEIGHT_KG,
    basis_in,
    currencies_in,
    currency_of,
    names_freight,
    rate_words,
    said_by,
    split_currency,
    tags_of,
    words_of,
)
from stowline.sheets.tariffs.wording.prices import paired, prices_in, without_prices
from stowline.sheets.units import CM_PER, KG_PER

FREIGHT = "Ocean freight"
# Below this, a percentage without its sign may be a fraction.
_LEAST_BARE_PERCENT = 1
_WITH_REMARK = re.compile(r"(?i)(.*\d) ?(?:\*+|\(?(?:incl|excl|subj)\D*)")
_OR_INCLUDED = re.compile(r"(?i)^incl\w*\.? ?(?:/|or\b) ?(?=.*\d)")
_INCREASE = re.compile(r"(?i)\b(gri|increase)\b")
_NONE = ("no", "nothing", "withdrawn")
_YUAN_OR_YEN = ("CNY", "JPY")
_OF_AN_AMOUNT = frozenset({"filler", "container", "teu", "bill", "percent", "freight", "all_in"})
_OF_A_CONTAINER = frozenset({"filler", "container", "dry", "type", "ordinary"})


@dataclass
class RowReader:
    cells: Cells
    found: Findings
    # What a title calls the amounts that have no name of their own.
    unnamed: str = FREIGHT
    # The table stands apart from the freight.
    is_apart: bool = False
    # The tags of the charges that some of the freight includes.
    included: frozenset[str] = frozenset()
    # The rows that count containers and price none, with the count as `available`.
    stocks: list[RateRow] = field(default_factory=list)
    # The surcharges for "40'", by row and name, where no column tells the high cube apart.
    any_forty: set[tuple[int, str]] = field(default_factory=set)

    def read(self, row: int, common: RateRow) -> list[RateRow]:
        """`common` has what the row says of all its amounts."""
        table = self.cells.table
        rates: list[RateRow] = []
        freight: dict[RateRow, tuple[int, RateRow]] = {}
        for index in table.all("amount"):
            column = table.columns[index]
            if is_blank(table.cell(row, index)):
                continue
            name = column.charge or common.charge or self.unnamed * (not table.all("charge"))
            name = next((table.text(row, i) for i in table.beside(index, "own_name")), name)
            scope = replace(common, charge=name, carrier=column.carrier or common.carrier)
            if column.port:
                end = column.end or ("destination" if scope.origin else "origin")
                scope = replace(scope, **dict[str, Any]({end: column.port}))
            try:
                with placed(row, index):
                    parts = _by_size(table.cell(row, index), column, name)
                    own = [r for part in parts for r in self._rates(row, index, scope, *part)]
                    _check_one_price(freight, index, own)
                rates += own
            except CellError as error:
                self._fault(row, index, scope, error)
        self.stocks += [rate for rate in rates if not rate.charge]
        return self._with_bills_joined(row, [rate for rate in rates if rate.charge])

    def _fault(self, row: int, index: int, scope: RateRow, found: CellError) -> None:
        """It concerns only the containers and the cargo that the amount was for."""
        table, words = self.cells.table, words_of(scope.charge)
        column, error = table.columns[index], found.error
        is_surcharge = bool(scope.charge) and not names_freight(scope.charge)
        if found.column == index and (error.remedy == _KEEP_ONE or column.charge * is_surcharge):
            error = or_ignore(table, index, error)
        terms = " ".join(table.text(row, i) for i in table.all("basis", "condition", "commodity"))
        is_dangerous = scope.dangerous_goods_only or "dangerous" in words | said_by(terms)
        is_negative = str(table.cell(row, index)).startswith(("-", "("))
        adds = is_surcharge and not is_negative and not words & {"discount", "total"}
        named = " ".join(table.text(row, i) for i in table.all("equipment", "kind"))
        codes = column.equipment or split_equipment(plain_text(named))[0] or ("",)
        if "overweight" in words:
            scope = replace(scope, over_gross_kg=LIGHTEST_OVERWEIGHT_KG * self.is_apart or None)
        for code in (*codes, *["40HC"] * (is_surcharge and is_any_forty(column.text))):
            about = replace(scope, equipment=code, dangerous_goods_only=is_dangerous)
            self.found.fault(about, found.row, found.column, error, only_adds=adds)

    def _rates(
        self, row: int, index: int, common: RateRow, cell: Cell, sizes: tuple[str, ...]
    ) -> Iterator[RateRow]:
        cells, name, column = self.cells, common.charge, self.cells.table.columns[index]
        if not name:
            raise SpellingError("the amount has no charge", "Name the charge in its row")
        if is_no_cost(name):
            self.found.skipped["amounts, as no cost of an ordinary shipment"].append(quoted(name))
            self.found.note(common, None, f"{quoted(name)} was not added to the price")
            return
        kind = cells.own(row, "kind", one_line) or ""
        in_row = cells.own(row, "equipment", lambda cell: _equipment_of(f"{cell} {kind}"))
        if in_row and not any(in_row):
            self.found.skipped["containers that are not planned"].append(f"row {row + 1}")
            return
        common = self._dated_by_name(row, common)
        name = common.charge
        words, is_freight = words_of(name), names_freight(name)
        if "available" in words:
            for code in sizes or in_row or ("",):
                yield replace(common, equipment=code, charge="", available=self._count(cell))
            return
        common = self._with_own_dates(row, index, common)
        priced = self._amount(row, common, cell, is_freight)
        if priced is None:
            return
        amount, own_currency, own_basis = priced
        if "cents" in column.words:
            amount /= 100
        if not amount and not is_freight and words & {"overweight", "discount", "by_measure"}:
            return
        check_name(name)
        terms = read_terms(cells, row, name, index)
        if not is_freight and not kind and self._is_for_any_forty(row, column):
            self.any_forty.add((row + 1, common.charge))
        basis = settled_basis(own_basis, terms.basis, words, common.currency)
        if basis == PERCENT_OF_FREIGHT and not own_basis and 0 < amount < _LEAST_BARE_PERCENT:
            cause = f"{amount} may be {amount}% or {(amount * 100).normalize():f}%"
            raise SpellingError(cause, "Write it with its percent sign")
        # Insurance is a share of the cargo's value, which a booking does not give.
        if basis == PERCENT_OF_FREIGHT and "insur" in name.lower():
            self.found.note(common, row, f"{quoted(name)} was not added to the price")
            return
        if "overweight" in words and terms.over_gross_kg is None:
            remedy = 'Give it in a column "Over kg", or in the name, as in "Overweight over 18 t"'
            raise SpellingError(
                "an overweight charge needs the gross weight that starts it", remedy
            )
        is_dangerous = terms.dangerous or common.dangerous_goods_only
        rate = replace(
            common,
            freight=is_freight,
            basis=basis,
            amount=amount,
            currency=self._currency(row, index, own_currency, common.currency, basis, amount),
            over_gross_kg=terms.over_gross_kg,
            dangerous_goods_only=is_dangerous,
            imdg_classes=terms.imdg_classes * is_dangerous,
        )
        codes = sizes or in_row or terms.equipment
        if not codes and is_freight:
            codes = cells.title(row, "equipment", _titled_equipment) or ()
        # Amounts for a 40-foot alone, in a row that is for a 20-foot, are not that row's.
        if sizes and in_row and not is_freight:
            codes = tuple(code for code in in_row if code[:2] in {c[:2] for c in sizes}) or ("",)
        for code in filter(None, codes) if codes else ("",):
            each = replace(rate, equipment=code)
            yield self._as_offer(row, each) if is_freight else each

    def _dated_by_name(self, row: int, rate: RateRow) -> RateRow:
        """As "BAF March" is. An increase lasts beyond its month, and adds to earlier ones."""
        table, dates = self.cells.table, self.cells.dates
        period, name = split_period(rate.charge, loosely=not _INCREASE.search(rate.charge))
        if not period or any(table.text(row, index) for index in table.all(*DATES)):
            return rate
        if not _INCREASE.search(name):
            rate = replace(rate, charge=re.sub(r"\(\s*\)", "", name).strip(" -,"))
        return dated(rate, dates, dates.ends(period, starts=True))

    def _with_own_dates(self, row: int, index: int, rate: RateRow) -> RateRow:
        dates, table = self.cells.dates, self.cells.table
        column = table.columns[index]
        if column.period:
            rate = dated(rate, dates, dates.ends(column.period, starts=True))
        for own in table.beside(index, "own_validity"):
            parser = partial(dates.ends, starts="valid_from" in table.columns[own].words)
            if ends := self.cells.parse(row, own, parser):
                # This month's and next month's columns are one charge.
                known = (w.text for w in rate_words().words(column.charge) if w.meaning in CHARGES)
                rate = dated(
                    replace(rate, charge=" ".join(known).upper() or rate.charge), dates, ends
                )
        return rate

    def _is_for_any_forty(self, row: int, column: RateColumn) -> bool:
        table = self.cells.table
        if column.equipment:
            alike = (other for other in table.columns if other.charge == column.charge)
            return is_any_forty(column.text) and all("40HC" not in c.equipment for c in alike)
        return any(is_any_forty(table.text(row, i)[:80]) for i in table.all("equipment", "basis"))

    def _amount(
        self, row: int, rate: RateRow, cell: Cell, is_freight: bool
    ) -> tuple[Decimal, str, str] | None:
        """The amount, and any currency and basis beside it. None where there is none."""
        said = said_by(cell[:60]) - {"filler"} if isinstance(cell, str) else frozenset()
        if is_freight and said and said <= {"on_request", "sold_out", *_NONE}:
            return None
        if not is_freight and said and said <= {"included", "freight", *_NONE}:
            return Decimal(0), "", ""
        if not is_freight and "dangerous" in words_of(rate.charge) and said == {"on_request"}:
            raise SpellingError(f"{quoted(rate.charge)} is {quoted(str(cell))}", "Give its amount")
        unstated = {"by_tariff", "excluded", *["on_request"] * self.is_apart}
        is_unstated = said <= unstated or (self.is_apart and not re.search(r"\d", str(cell)))
        if not is_freight and said & unstated and is_unstated:
            cause = f"{quoted(rate.charge)} is {quoted(str(cell))}, and is not in the price"
            self.found.note(rate, row, cause)
            return None
        if isinstance(cell, str) and (marked := _WITH_REMARK.fullmatch(cell)):
            self.found.note(rate, row, f"the rate is written {quoted(cell, 120)}")
            cell = marked[1]
        # In "Included / USD 150", the amount is for the freight that does not include the charge.
        if tags_of(rate.charge) & self.included and isinstance(cell, str):
            cell = _OR_INCLUDED.sub("", cell)
        if is_freight and str(cell).startswith("+"):
            raise SpellingError(f"{quoted(str(cell))} adds to another rate", "Give it in full")
        amount, label = self.cells.numbers.figure(cell)
        currency, rest = split_currency(label)
        words = rate_words().meanings(re.sub(r"(?i)\bx\b", "per", rest))
        if words - _OF_AN_AMOUNT:
            raise SpellingError(f"{quoted(str(cell))} is not an amount", "Write it as in USD 150")
        if amount > MAX_MONEY or (is_freight and not amount):
            cause = "freight of 0 would be free" if not amount else f"it is past {MAX_MONEY:,}"
            raise SpellingError(cause, "Give the rate, or N/A where it is not offered")
        return amount + 0, currency, basis_in(words)

    def _currency(
        self, row: int, index: int, own: str, of_row: str, basis: str, amount: Decimal
    ) -> str:
        if basis == PERCENT_OF_FREIGHT or not amount:
            return ""
        table, column = self.cells.table, self.cells.table.columns[index]
        beside = (
            self.cells.parse(row, i, currency_of) for i in table.beside(index, "own_currency")
        )
        # A header such as "EBS ($/€)" leaves the choice to the row.
        choices = currencies_in(column.text)
        headed = column.currency * (len(choices) < 2)
        named = [name for name in (own, next(beside, ""), headed, of_row) if name]
        codes = [name for name in named if name.isalpha()]
        if named and named[0] == "$":
            return next((code for code in codes if code.endswith("D")), "USD")
        if named and named[0] == "¥":
            codes = [code for code in codes if code in _YUAN_OR_YEN]
        is_twice = headed and of_row not in ("", headed)
        if is_twice and not column.charge and table.all("currency"):
            cause = f"the column is in {column.currency}, and the row in {of_row}"
            raise SpellingError(cause, "Give the currency in one place")
        if not codes and (named or choices or table.all("currency")):
            raise SpellingError("the amount has no clear currency", "Give three letters, as in CNY")
        return codes[0] if codes else ""

    def _as_offer(self, row: int, freight: RateRow) -> RateRow:
        if freight.basis in (PER_BILL, PERCENT_OF_FREIGHT):
            raise SpellingError("freight must be per container or per TEU", "Change its basis")
        if freight.over_gross_kg is not None or freight.dangerous_goods_only:
            remedy = "Give the plain freight, and the difference as a charge of its own"
            raise SpellingError("the freight depends on the cargo", remedy)
        table, figures = self.cells.table, dict[str, Any]()
        for index in table.all(*BUILD):
            column = table.columns[index]
            units = KG_PER if column.field.endswith("_kg") else CM_PER
            parser = partial(self.cells.measure, column.unit, units)
            if column.field == "max_floor_load_kg_m":
                parser = partial(self.cells.floor_load, column.unit)
            figures[column.field] = self.cells.parse(row, index, parser)
        for index in table.all("available"):
            if freight.equipment in (table.columns[index].equipment or (freight.equipment,)):
                figures["available"] = self._available(row, index)
        offer = replace(freight, **figures) if figures else freight
        if not offer.equipment and not all(offer.build[:3]):
            raise SpellingError("the freight is for no container", "Give its equipment, as in 40HC")
        return offer

    def _available(self, row: int, index: int) -> int | None:
        cell = self.cells.table.cell(row, index)
        if not is_blank(cell) or not any(map(str.isalpha, str(cell))):
            return self.cells.parse(row, index, self._count)
        cause = f"{quoted(str(cell))} may mean no containers or no limit"
        error = SpellingError(cause, "Write 0 or clear the cell")
        raise CellError(or_ignore(self.cells.table, index, error), row, index)

    def _count(self, cell: Cell) -> int | None:
        """None for no limit."""
        said = rate_words().meaning(str(cell)[:40])
        if said in ("no", "sold_out"):
            return 0
        if said in ("unlimited", "available") or (said == "yes" and str(cell).lower() != "x"):
            return None
        return min(self.cells.numbers.whole(cell), MAX_COUNT)

    def _with_bills_joined(self, row: int, rates: list[RateRow]) -> list[RateRow]:
        """A bill of lading has no size, so its charge holds under the blank columns too."""
        table = self.cells.table
        if all(rate.basis != PER_BILL for rate in rates) or any(
            not table.columns[index].equipment
            or (is_blank(cell := table.cell(row, index)) and cell != "")
            for index in table.all("amount")
        ):
            return rates
        joined = [replace(rate, equipment="") if rate.basis == PER_BILL else rate for rate in rates]
        return list(dict.fromkeys(joined))


_KEEP_ONE = "Keep one price"


def _by_size(cell: Cell, column: RateColumn, name: str) -> list[tuple[Cell, tuple[str, ...]]]:
    """A cell such as "1000/1800" or "USD 90/20' USD 150/40'" as each amount and its containers."""
    if not isinstance(cell, str) or cell.isdigit():
        return [(cell, column.equipment)]
    text, sizes = plain_text(cell[:200]), list(sizes_in(column.text))
    amounts = text.split("/") if re.fullmatch(r"[\d., ]+(/[\d., ]+)+", text) else []
    if prices := prices_in(text):
        rest = without_prices(text)
        own, rest = list(sizes_in(rest)), split_equipment(rest)[1]
        if said_by(rest) <= {"filler", "container"} and (own or len(prices) > 1):
            amounts, sizes = [f"{p.currency} {p.amount}" for p in prices], own or sizes
    is_clear = len(sizes) > 1 or not column.equipment
    is_freight = names_freight(name)
    pairs = paired(amounts, sizes, is_freight=is_freight) if amounts and is_clear else []
    if not pairs or (is_freight and not sizes):
        return [(cell, column.equipment)]
    return [(amount, (code,)) for amount, code in pairs]


def _check_one_price(
    seen: dict[RateRow, tuple[int, RateRow]], index: int, rates: Sequence[RateRow]
) -> None:
    """A row may have a buying and a selling rate, and does not say which is meant."""
    for rate in (rate for rate in rates if rate.freight):
        key = replace(rate, charge="", amount=Decimal(0), currency="")
        other, earlier = seen.setdefault(key, (index, rate))
        if not earlier.agrees_with(rate):
            cause = f"it and column {letter_of(other)} each give the freight, and they differ"
            raise SpellingError(cause, _KEEP_ONE)


def _titled_equipment(title: Cell) -> tuple[str, ...]:
    """One price under a title with two containers, or with other words, is for neither."""
    codes, rest = split_equipment(str(title))
    is_plain = said_by(rest) <= {*_OF_A_CONTAINER, "amount", "freight"}
    return codes * (is_plain and len(codes) == 1)


def _equipment_of(cell: str) -> tuple[str, ...]:
    """None for "all", and a blank for a kind that is not planned."""
    text = plain_text(cell[:80])
    codes, rest = split_equipment(text)
    words = said_by(rest) - _OF_A_CONTAINER
    if words & {"special", "other_mode", "by_measure"} or re.fullmatch(r"(?i)cbm|kgs?", text):
        return ("",)
    if words - {"bill", "teu"} and text.lower() not in ("all", "any"):
        raise unknown_code(text)
    return codes
