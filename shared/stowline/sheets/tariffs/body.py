"""Reads the rows of one table, and what its remarks, totals and blanks mean for them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from stowline.model.rates import RateRow, name_key
from stowline.model.text import SpellingError, quoted
from stowline.sheets.numbers import is_blank, is_ditto
from stowline.sheets.tables.grid import letter_of
from stowline.sheets.tariffs.cells import Cells
from stowline.sheets.tariffs.columns.contents import sort_of
from stowline.sheets.tariffs.columns.sums import wrong_total_rows, wrong_totals
from stowline.sheets.tariffs.findings import Findings, or_ignore
from stowline.sheets.tariffs.headings import DATES, ENDS
from stowline.sheets.tariffs.overlaps import told_apart, with_high_cubes, with_stocks
from stowline.sheets.tariffs.prose import Doubt, Prose
from stowline.sheets.tariffs.rows import RowReader
from stowline.sheets.tariffs.scopes import scopes_of
from stowline.sheets.tariffs.tables import Table
from stowline.sheets.tariffs.wording.clauses import included_in
from stowline.sheets.tariffs.wording.phrases import (
    NOT_DUE,
    OTHER_CARGO,
    USUAL,
    currency_of,
    is_other_cargo,
    names_freight,
    said_by,
    tags_of,
    text_words,
)

_KEYS = ("carrier", *ENDS)
_GENERAL = re.compile(r"(?i)\b(fak|general|all kinds?|all|any|gdsm|nos|dry|standard)\b|普")
_BY_SEA = re.compile(r"(?i)(sea|ocean|maritime|fcl)(\W?freight|\W?fcl|_fcl)?$")
_OVERLAND = re.compile(r"(?i)(rail|train|road|truck|trucking|ground|[fl]tl)(\W?freight)?")
_OF_A_KEY = ("port", "code", "letters", "country", "carrier")
_OF_A_SERVICE = frozenset({"withdrawn", "aside", "amount", "valid_to", ""})
_OF_THE_CARGO = ("aside", "commodity", "condition", "remark", "includes", "special", "")
_NOT_ADDED = ({"contingent"}, {"included"})


class Body:
    def __init__(self, cells: Cells, found: Findings, prose: Prose, unnamed: str) -> None:
        self._cells, self._table, self._found, self._prose = cells, cells.table, found, prose
        self._reader = RowReader(cells, found, unnamed, prose.served.has_freight, prose.included)
        self._scopes: dict[int, list[RateRow]] = {}
        # By row from 1, the tags of the charges that its freight includes or lists.
        self.covered: defaultdict[int, set[str]] = defaultdict(set)

    def rates(self, headings: dict[int, str]) -> list[RateRow]:
        """`headings` has the text that heads each row."""
        table = self._table
        _fill_down(table, is_of_surcharges=self._prose.served.has_freight)
        rates = [rate for row in table.priced for rate in self._row(row, headings.get(row, ""))]
        self._check_blanks(rates)
        for row, column in wrong_total_rows(table):
            cause = f"its total in column {letter_of(column)} is not the sum of those above"
            above = max(other for other in self._scopes if other < row) if self._scopes else None
            for scope in self._scopes[above] if above is not None else ():
                self._found.fault(scope, row, None, SpellingError(cause, "Correct it"))
        rates = with_high_cubes(self._for_general_cargo(rates), self._reader.any_forty)
        labels = {row + 1: self._routing(row) for row in table.priced}
        return with_stocks(self._found, told_apart(rates, labels), self._reader.stocks)

    def _text(self, row: int, *fields: str) -> str:
        cells = (self._table.text(row, index) for index in self._table.all(*fields))
        return " ".join(cell for cell in cells if not is_blank(cell))

    def _routing(self, row: int) -> str:
        """What tells two quotations for one lane apart, such as the port before an inland place."""
        table, parts = self._table, [self._text(row, "sailing")]
        for end in ENDS:
            indexes = sorted(table.all(end), key=lambda index: -table.columns[index].reach)
            places = dict.fromkeys(filter(None, (table.text(row, index) for index in indexes)))
            parts += [f"via {place}" for place in list(places)[1:]]
        parts += re.findall(r"(?i)\S*\bdoor\b\S*", self._text(row, "aside"))
        return " ".join(filter(None, parts))

    def _row(self, row: int, heading: str) -> list[RateRow]:
        table, found = self._table, self._found
        scopes, errors = scopes_of(self._cells, row, self._prose.served)
        if self._is_not_planned(row, heading):
            found.skipped["rows"].append(f"{row + 1} (no dry container's cost)")
            if name := self._text(row, "charge"):
                found.note(scopes[0], row, f"{quoted(name)} was not added to the price")
            return []
        scopes = self._scopes[row] = [each for s in scopes for each in self._named(s, heading)]
        if self._is_misshapen(row, scopes):
            return []
        is_surcharge = self._prose.served.has_freight
        for scope in scopes:
            for error in errors:
                found.fault(scope, error.row, error.column, error.error, only_adds=is_surcharge)
            for index, column in enumerate(table.columns):
                if column.doubt and not is_blank(table.cell(row, index)):
                    is_dangerous = scope.dangerous_goods_only or column.words == {"dangerous"}
                    for code in column.equipment or ("",):
                        about = replace(scope, equipment=code, dangerous_goods_only=is_dangerous)
                        has_flag = "--" in column.doubt.remedy
                        found.fault(
                            about, table.header.start if has_flag else row, index, column.doubt
                        )
            for index in wrong_totals(table, row):
                wrong = SpellingError(
                    "this total is not the sum of the row's amounts", "Correct it"
                )
                for code in table.columns[index].equipment or ("",):
                    about = replace(scope, equipment=code)
                    found.fault(about, row, index, or_ignore(table, index, wrong))
        if errors:
            return []
        rates = [rate for scope in scopes for rate in self._reader.read(row, scope)]
        if any(rate.freight for rate in rates):
            named = [rate.charge for rate in rates if not rate.freight]
            named += re.split(r"[,;/+&]", self._text(row, "includes"))
            self.covered[row + 1].update(
                *map(tags_of, named), included_in(self._text(row, "remark"))
            )
            self.covered[row + 1].update(*(included_in(r.charge) for r in rates if r.freight))
        return [*rates, *self._remarks(row, scopes, rates)] if rates else []

    def _is_not_planned(self, row: int, heading: str) -> bool:
        table = self._table
        cells = [_as_said(table, row, index) for index in table.all(*_OF_THE_CARGO)]
        said = [said_by(cell) - {"filler", "container"} for cell in cells]
        if any(w == {"other_mode", "freight"} or (w and w <= OTHER_CARGO) for w in said):
            return True
        if any("withdrawn" in words and words <= _OF_A_SERVICE for words in said):
            return True
        if (active := self._text(row, "active")) == "0" or said_by(active) == {"no"}:
            return True
        if (name := self._text(row, "charge")) and not names_freight(name):
            is_marked = any(words - {"freight", "amount"} in _NOT_ADDED for words in said)
            if is_marked or said_by(self._text(row, "basis")) & {"contingent", "duration"}:
                return True
            if self._prose.served.has_freight and _is_occasional(name, cells, heading):
                return True
        words = said_by(heading)
        return is_other_cargo(words) and "excluded" not in words

    def _named(self, scope: RateRow, heading: str) -> list[RateRow]:
        """A charge's name may stand where the ports do, and a heading may say whose a charge is."""
        keys = {key: getattr(scope, key) for key in _KEYS if self._text(scope.row - 1, key)}
        names = [text for text in keys.values() if sort_of(text) == "charge"]
        if names and not self._table.all("charge") and "freight" not in said_by(names[0]):
            kept = {key: text * (sort_of(text) in _OF_A_KEY) for key, text in keys.items()}
            currencies = (
                currency_of(text) for text in keys.values() if sort_of(text) == "currency"
            )
            return [
                replace(scope, charge=names[0], currency=next(currencies, scope.currency), **kept)
            ]
        words = said_by(heading)
        if "dangerous" in words and not words & {"excluded", "ordinary", "no"}:
            scope = replace(scope, dangerous_goods_only=True)
        is_apart = self._prose.served.has_freight
        remark = self._text(scope.row - 1, "remark", "description", "country", "") * is_apart
        ends = (words | said_by(remark)) & set(ENDS) - said_by(scope.charge)
        if ends == {"destination"} and scope.charge and not names_freight(scope.charge):
            scope = replace(scope, charge=f"Destination {scope.charge}")
        if not is_apart or self._table.all(*ENDS, "lane", "port"):
            return [scope]
        return self._prose.scoped(f"{heading}, {scope.charge}, {remark}", scope)[0]

    def _is_misshapen(self, row: int, scopes: Sequence[RateRow]) -> bool:
        """A lost or extra separator moves every later cell under the wrong header."""
        grid, table = self._table.grid, self._table
        if not grid.separator:
            return False
        if any(grid.rows[row][max(len(grid.rows[each]) for each in table.header) :]):
            remedy = f"Put quotes around any cell with {grid.separator!r} in it"
            error = SpellingError("it has more cells than the header", remedy)
        elif len(grid.rows[row]) <= max(table.all("amount"), default=0):
            remedy = "Give it a cell for each column, even an empty one"
            error = SpellingError("it has fewer cells than the header", remedy)
        else:
            return False
        # Its ports may have moved too.
        about = replace(scopes[0], origin="", destination="", valid_from=None, valid_to=None)
        self._found.fault(replace(about, every_year=False), row, None, error)
        return True

    def _remarks(
        self, row: int, scopes: Sequence[RateRow], rates: Sequence[RateRow]
    ) -> Iterator[RateRow]:
        table, found = self._table, self._found
        is_freight = any(rate.freight for rate in rates)
        codes = sorted({rate.equipment for rate in rates}) if table.all("equipment") else [""]
        for index in table.all("remark", "exception", ""):
            text, field = str(table.cell(row, index)), table.columns[index].field
            if is_blank(text) or table.columns[index].doubt or sort_of(text) == "figure":
                continue
            for scope in (replace(s, equipment=code) for s in scopes for code in codes):
                read = list(self._prose.read(text, scope))
                if field == "exception":
                    cause = f"the charge may not be due, as it spares {quoted(text, 60)}"
                    error = SpellingError(cause, "Name the ports that it is for")
                    spared = self._prose.scoped(text, scope)[0]
                    read = [Doubt(each, error, only_adds=False) for each in spared]
                for each in read:
                    if isinstance(each, Doubt):
                        error = or_ignore(table, index, each.error)
                        found.fault(each.about, row, index, error, only_adds=each.only_adds)
                    elif is_freight and not any(
                        tags_of(each.charge) & tags_of(r.charge) for r in rates
                    ):
                        self.covered[row + 1].update(tags_of(each.charge))
                        yield each
                if field == "remark":
                    found.note(scope, row, f"the rate has the remark {quoted(text, 120)}")

    def _for_general_cargo(self, rates: list[RateRow]) -> list[RateRow]:
        """A rate for one commodity gives way to that for any, and one overland to that by sea."""
        table, freight = self._table, [rate for rate in rates if rate.freight]
        goods = {rate.row: self._text(rate.row - 1, "commodity") for rate in freight}
        goods = {row: text for row, text in goods.items() if text and not _GENERAL.search(text)}
        for index in table.all(*_OF_THE_CARGO):
            modes = {rate.row: table.text(rate.row - 1, index) for rate in freight}
            if any(map(_BY_SEA.match, modes.values())):
                goods |= {row: mode for row, mode in modes.items() if _OVERLAND.fullmatch(mode)}
        general = {(r.origin, r.destination) for r in freight if r.row not in goods}
        dropped = set()
        for rate in (rate for rate in freight if rate.row in goods):
            is_needless = (rate.origin, rate.destination) in general
            dropped.update([rate.row] * is_needless)
            cause = (
                f"the rate is for {quoted(goods[rate.row])}" + ", and was not used" * is_needless
            )
            about = replace(rate, equipment="", carrier=rate.carrier * (not is_needless))
            self._found.note(about, rate.row - 1, cause)
        return [rate for rate in rates if rate.row not in dropped]

    def _check_blanks(self, rates: Sequence[RateRow]) -> None:
        """Among charges, a blank means "any", but people also leave one for "as above"."""
        table = self._table
        freight = {rate.row - 1 for rate in rates if rate.freight}
        for key in (key for key in _KEYS if table.all(key)):
            names = {row: self._text(row, key) for row in self._scopes}
            named = [row for row, name in names.items() if name]
            several = len({name_key(names[row]) for row in named}) > 1
            freight_is_named = not freight.isdisjoint(named)
            for row in (row for row, name in names.items() if not name):
                if getattr(self._scopes[row][0], key):
                    continue
                if row in freight and freight_is_named:
                    cause = f"the freight has no {key}, though other rows name theirs"
                elif key == "carrier" and several and named[0] < row < named[-1]:
                    cause = "the blank carrier may be every carrier, or the one above"
                else:
                    continue
                error = SpellingError(cause, f'Name the {key} or write "any"')
                for scope in self._scopes[row]:
                    self._found.fault(scope, row, table.all(key)[0], error)


def _as_said(table: Table, row: int, index: int) -> str:
    """A yes says what its header does, and so does a day under "Deleted"."""
    column, text = table.columns[index], table.text(row, index)[:80]
    # "Included" under "Air" says nothing of the row's price by sea.
    if column.field == "special" and not said_by(text) & {"yes", "special", "other_mode"}:
        return ""
    is_withdrawn = column.words == {"withdrawn"} and sort_of(table.cell(row, index)) == "date"
    return column.text if is_withdrawn or said_by(text) == {"yes"} else text


def _is_occasional(name: str, remarks: Sequence[str], heading: str) -> bool:
    """A list of charges apart from the freight is a tariff, with all that might come to be due."""
    words, above = text_words().meanings(name), text_words().meanings(heading)
    if "optional" in above or ("contingent" in above and not words & USUAL):
        return True
    is_if = any(text_words().meanings(remark) & {"if", "optional"} for remark in remarks)
    return bool(words & NOT_DUE or (is_if and not words & {"dangerous", "overweight"}))


def _is_grouped(table: Table, keys: Sequence[int]) -> bool:
    """Whether a port or a carrier before the charges is written once for each run of them."""
    if not keys or not keys[0] < min(table.all("charge"), default=0):
        return False
    named = [n for n, row in enumerate(table.priced) if table.text(row, keys[0])]
    return named[:1] == [0] and named[-1] >= len(named)


def _fill_down(table: Table, *, is_of_surcharges: bool) -> None:
    """Where each row is a quotation of its own, a blank port or carrier is the one above."""
    keys = table.all(*_KEYS, "lane", "port")
    shared = [*keys, *table.all("code", "currency", *DATES)]
    last: dict[int, int] = {}
    is_grouped = is_of_surcharges and _is_grouped(table, keys)
    fills = is_grouped or not table.all("charge")
    for row in table.priced:
        texts = {index: table.text(row, index) for index in shared}
        texts |= {index: "" for index in keys if texts[index] == "-"}
        is_charge = any(sort_of(texts[index]) == "charge" for index in keys)
        # A place of delivery is blank where it is the port.
        bare = [i for i in keys if not any(texts[k] for k in table.all(table.columns[i].field))]
        bare = [i for i in bare if i == keys[0] or not is_grouped]
        follows = fills and not is_charge and any(i in last for i in bare)
        for index, text in texts.items():
            column = table.columns[index]
            is_left_out = follows and not text and (index in bare or index not in keys)
            if column.field == "code":
                is_left_out = is_left_out and column.code_of in bare
            if index in last and (is_left_out or is_ditto(text)):
                table.dittos[row, index] = last[index]
            elif text and not is_charge:
                last[index] = row
            else:
                last.pop(index, None)
