"""Carton numbers such as F09-F76, or 2/8 for the second of eight."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from stowline.model import Fault
from stowline.model.text import SpellingError, quoted
from stowline.sheets.lists.contents import OF_TOTAL
from stowline.sheets.lists.readings import Check, Count, Objection
from stowline.sheets.lists.table import Table, as_array
from stowline.sheets.numbers import is_blank, plain_text

Spans = list[tuple[str, range]]

_RANGE = re.compile(
    r"(?P<prefix>.*?)(?P<first>\d{1,9})#?"
    r"(?: ?(?:-+|~|to|bis|a|\xe0|至|到) ?(?:(?P=prefix)|#)?(?P<last>\d{1,9})#?)?",
    re.IGNORECASE,
)
_ORDER = re.compile(r"(?i)^(?:po|order|invoice|consignee|customer|supplier)(?: ?(?:no\.?|#))?$")


class Numbering:
    """Of one column, or of a "from" and a "to" column."""

    def __init__(self, table: Table, columns: Sequence[int]) -> None:
        self._table = table
        self.column = columns[0]
        self.faults: list[Fault] = []
        self.spans: list[Spans] = []
        rows = [entry.row for entry in table.rows.entries]
        cells = ([table.rows.cell(row, column) for column in columns] for row in rows)
        texts = [
            "-".join(plain_text(str(c)[:200]) for c in own if not is_blank(c)) for own in cells
        ]
        for row, text in zip(rows, _without_totals(texts), strict=True):
            self.spans.append([])
            try:
                self.spans[-1] = _spans(text) if text else []
            except SpellingError as error:
                self.faults.append(table.fault(row, self.column, error.cause, error.remedy))
            if not text:
                self.faults.append(table.missing(row, self.column, "carton number"))
        self.boxes = as_array([sum(len(span) for _, span in own) or None for own in self.spans])

    @property
    def is_single(self) -> bool:
        """No row has a range."""
        return not (self.boxes > 1).any()

    @property
    def repeats(self) -> bool:
        """Whether some row has the number of the row above."""
        return any(above == own != [] for above, own in pairwise(self.spans))

    def check(self, count: Count) -> Check:
        own = count.fields.get(self.column) == "carton_numbers"
        return Check(objections=self._overlaps() if own else self._against(count))

    def _against(self, count: Count) -> Iterator[Objection]:
        table = self._table
        if count.is_bare or count.holder == "pallet" != table.layout.headings[self.column].holder:
            return
        merged = table.merged_upwards(self.column)
        shared = merged | np.roll(merged, -1)
        for index, (numbered, boxes) in enumerate(zip(self.boxes, count.boxes, strict=True)):
            if shared[index]:
                continue
            if numbered > 1 and boxes > 0 and numbered != boxes:
                cause = f"its carton numbers make {numbered:,.0f} boxes, but it has {boxes:,.0f}"
                yield Objection(table.row(index), count.column, cause, "Correct one of them")
            elif numbered == boxes and self._repeats(index) and not self._starts_again(index):
                cause = "it has the carton numbers of the row above, so they may be the same boxes"
                yield self._same_boxes(index, cause)

    def _overlaps(self) -> Iterator[Objection]:
        numbered, series = [], 0
        for index, spans in enumerate(self.spans):
            series += self._starts_again(index)
            numbered += [(series, prefix, s.start, s.stop, index) for prefix, s in spans]
        for one, other in pairwise(sorted(numbered)):
            if one[:2] == other[:2] and other[2] < one[3]:
                cause = f"box {other[1]}{other[2]} is also in row {self._table.row(one[4]) + 1}"
                yield self._same_boxes(other[4], cause)

    def _repeats(self, index: int) -> bool:
        return index > 0 and self.spans[index] == self.spans[index - 1]

    def _starts_again(self, index: int) -> bool:
        """Numbers start again from 1 for each machine or order, and a consignee has its own."""
        own, above, table = self.spans[index], self.spans[index - 1], self._table
        if not (index and own and above):
            return False
        is_first = own[0][1].start == 1
        if table.rows.consignees.differ(table.row(index - 1), table.row(index)):
            return is_first or own == above
        if not is_first:
            return False

        def changes(column: int) -> bool:
            return (
                len({table.rows.cell(table.row(i), column) for i in (index - 1, index)} - {""}) > 1
            )

        orders = (c for c, h in enumerate(table.layout.headings) if _ORDER.search(h.text))
        is_other = own != above and any(map(changes, table.size.columns))
        return above[0][1].start > 1 or is_other or any(map(changes, orders))

    def _same_boxes(self, index: int, cause: str) -> Objection:
        row = self._table.row(index)
        remedy = "Give a box with several products one row, or leave this out with --skip-row"
        return Objection(row, self.column, cause, f"{remedy} {row + 1}")


def numberings(table: Table) -> list[Numbering]:
    """Those of packages, and those of pallets."""
    layout = table.layout
    found = []
    for of_pallets in (False, True):
        columns = [
            column
            for column in sorted(layout.filled("carton_numbers"))
            if (layout.headings[column].holder == "pallet") == of_pallets
        ]
        if columns:
            is_range = columns[-1] - columns[0] <= 2
            found.append(Numbering(table, columns if is_range else layout.best(columns)[:1]))
    return found


def _without_totals(texts: Sequence[str]) -> list[str]:
    """The "of 8" is dropped where the column shows that a slash means it, and no range."""
    found = [OF_TOTAL.fullmatch(text) for text in texts]
    slashed = [(int(match[2]), int(match[4])) for match in found if match and match[3] == "/"]
    runs_on = [before[1] + 1 == after[0] for before, after in pairwise(slashed)]
    if runs_on and all(runs_on):
        return [text.replace("/", "-") for text in texts]
    is_told = len(slashed) > 1 or slashed == [(1, 1)]
    return [
        match[1]
        if match and int(match[2]) <= int(match[4]) and (is_told or match[3] != "/")
        else text
        for match, text in zip(found, texts, strict=True)
    ]


def _is_label(text: str, match: re.Match[str] | None) -> bool:
    """B, 12A and "P1 - B2", for box 2 of pallet 1, are one box each."""
    if match is None:
        return re.fullmatch(r"[^\W\d_]{1,2}|[A-Za-z#\d]{2,30}", text) is not None
    return re.fullmatch(r"([A-Z]+)\d+ ?- ?(?!\1)[A-Z]+\d+", text) is not None


def _spans(text: str) -> Spans:
    spans = []
    for part in re.split(r" ?[,;&\u3001] ?", text):
        match = _RANGE.fullmatch(part)
        if _is_label(part, match):
            spans.append((f"{part} ", range(1)))
            continue
        first, last = (
            (int(match["first"]), int(match["last"] or match["first"])) if match else (1, 0)
        )
        # A date is what a spreadsheet makes of 1-12, and a lone 3/8 may be a range or box 3 of 8.
        if (
            not match
            or last < first
            or (re.search(r"\d ?[-~/.] ?\D*$", match["prefix"]) and not match["last"])
        ):
            remedy = "Write them as 1-12 or F09-F76, or add a column that counts the boxes"
            raise SpellingError(f"{quoted(text)} is not a range of carton numbers", remedy)
        spans.append((match["prefix"], range(first, last + 1)))
    return spans
