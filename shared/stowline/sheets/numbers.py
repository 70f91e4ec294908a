"""Numbers as people type them: either decimal mark, grouped digits, fractions and units."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from stowline.model.text import SpellingError, quoted
from stowline.sheets.tables.grid import UNSAVED_FORMULA, Cell, Number
from stowline.sheets.words import vocabulary

_PLAIN = re.compile(r"[0-9]{1,15}")
_WITH_POINT = re.compile(r"[0-9]{1,9}\.[0-9]{1,9}")
_DIGITS = r"[.,]?\d(?:[\d.,]*\d)?"
_FIGURE = re.compile(
    r"(?P<before>[^\d.,+-]*(?:(?<=[a-zA-Z])\. ?)?)\+?"
    rf"(?:(?:(?P<whole>\d+)[ -]+)?(?P<top>\d+)/(?P<bottom>\d+)|(?P<digits>{_DIGITS}))"
    r"(?:[eE](?P<power>[+-]?\d{1,2}))?(?:[.,]-+|\.(?!\d))?(?P<after>\D*(?<=[a-zA-Z])3|\D*)"
)
_WRITTEN_WITH = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d*)(?:\.\d+)?"),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d+)?"),
}
_GROUP_GAP = re.compile(r"(?<![\d.,/])[1-9]\d{0,2}(?:[ ']\d{3})+(?![\d/])")
_GAP_AFTER_POINT = re.compile(r"(?<=\d\.) (?=\d)")
_VULGAR_FRACTION = re.compile("(?=[\xbc-\xbe\u2150-\u215e])")
_LOOKALIKES = str.maketrans("\u2044\u2019\u2032\u201d\u2212\u2013\u2014\u301c\xd7", "/''\"---~x")
_LONGEST = 60
_LONGEST_BLANK = 16
_DITTO = re.compile(r"(?i)[\"'〃”]+|-?do-?|ditto|(same )?as above|same|同上")
_ANY_DIGIT = re.compile(r"\d")


class Figure(NamedTuple):
    amount: Decimal
    # The text around the number, such as a unit or a currency.
    label: str = ""


def plain_text(text: str) -> str:
    """With the ASCII form of each digit, sign and quotation mark."""
    if not text.isascii():
        # Without the space, 52½ would become 521/2.
        text = unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(" ", text))
        text = text.translate(_LOOKALIKES)
    return " ".join(text.replace("''", '"').split()).removeprefix("'")


def is_blank(cell: Cell) -> bool:
    """Empty, or a dash or "N/A"."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_BLANK or _ANY_DIGIT.search(cell):
        return False
    return not cell.strip("-/\u2013\u2014 ") or vocabulary("units").meaning(cell) == "nothing"


def is_ditto(text: str) -> bool:
    """Whether it stands for the cell above."""
    return _DITTO.fullmatch(text) is not None


def is_figure(cell: Cell) -> bool:
    """Whether it starts as a number does."""
    if not isinstance(cell, str):
        return isinstance(cell, Number)
    return cell.lstrip("-+.,~'\u2212")[:1].isdigit() or cell == UNSAVED_FORMULA


def marks_that_fit(digits: str) -> list[str]:
    return [mark for mark, form in _WRITTEN_WITH.items() if form.fullmatch(digits)]


def survey_marks(cells: Iterable[Cell]) -> tuple[set[str], list[str]]:
    """The decimal marks that the cells prove, and the numbers that either mark could read."""
    proved: set[str] = set()
    doubtful: list[str] = []
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit():
            for digits in re.findall(_DIGITS, _closed_up(plain_text(cell))):
                fitting = [] if digits.isdigit() else marks_that_fit(digits)
                if len(fitting) == 1:
                    proved.update(fitting)
                elif fitting:
                    doubtful.append(digits)
    return proved, doubtful


@dataclass(frozen=True)
class Numbers:
    """Reads the numbers of one file."""

    # For those such as 1.200, which either mark could read. Blank: they are refused.
    mark: str
    flag: str
    # The mark was given, so a number written with the other one is a fault.
    strict: bool = False

    def figure(self, cell: Cell) -> Figure:
        if isinstance(cell, Number):
            if cell.amount < 0:
                raise _not_a_number(str(cell))
            return Figure(*cell)
        if not isinstance(cell, str):
            raise SpellingError(f"it holds the date {cell}", "Format it as a number, and retype it")
        if _PLAIN.fullmatch(cell) or (self.mark == "." and _WITH_POINT.fullmatch(cell)):
            return Figure(Decimal(cell))
        text = _closed_up(plain_text(cell))
        match = _FIGURE.fullmatch(text) if len(text) <= _LONGEST else None
        if not match or re.search(r"[()<>#-]", match["before"]) or match["after"][:1] == "-":
            raise _not_a_number(cell)
        if match["digits"]:
            amount = self._decimal(match["digits"])
        elif int(match["top"]) < int(match["bottom"]) and int(match["bottom"]) in _HALVINGS:
            amount = int(match["whole"] or 0) + Decimal(match["top"]) / int(match["bottom"])
        else:
            raise _not_a_number(cell)
        label = f"{match['before']} {match['after']}".strip()
        return Figure(amount.scaleb(int(match["power"] or 0)), label)

    def measure(self, cell: Cell, units: Collection[str]) -> Figure:
        """A figure whose label is one of the units, or blank."""
        amount, label = self.figure(cell)
        if not label:
            return Figure(amount)
        unit = "ft" if label == "'" else vocabulary("units").meaning(label)
        if unit not in units:
            remedy = f"Write the number alone, or with one of {', '.join(units)}"
            raise SpellingError(
                f"{quoted(label)} in {quoted(str(cell))} is not a unit here", remedy
            )
        return Figure(amount, unit)

    def whole(self, cell: Cell) -> int:
        amount, label = self.figure(cell)
        if label or amount != int(amount):
            raise SpellingError(f"{quoted(str(cell))} is not a whole number", "Write one, as in 12")
        return int(amount)

    def _decimal(self, digits: str) -> Decimal:
        fitting = marks_that_fit(digits)
        if digits.isdigit() or self.mark in fitting:
            mark = self.mark or "."
        elif len(fitting) == 1 and not self.strict:
            mark = fitting[0]
        elif len(fitting) == 2:
            raise doubtful_number(digits, self.flag)
        elif fitting:
            cause = f"{quoted(digits)} is not written with the decimal mark {self.mark!r}"
            raise SpellingError(cause, f"Correct it, or change {self.flag}")
        else:
            raise _not_a_number(digits)
        return Decimal(digits.replace("," if mark == "." else ".", "").replace(",", "."))


def rough_amount(cell: Cell) -> float | None:
    """For sorting rows, before the file's decimal mark is known. 1.200 is taken as 1200."""
    mark = "," if re.search(r"\.\d{3}(?!\d)", str(cell)) else "."
    try:
        return float(Numbers(mark, "").figure(cell).amount)
    except SpellingError:
        return None


# Fractions of an inch. Any other slash, as in 12/15, parts two figures.
_HALVINGS = (2, 4, 8, 16, 32, 64)


def doubtful_number(digits: str, flag: str) -> SpellingError:
    cause = f"{quoted(digits)} is {re.sub('[.,]', '', digits)} or a thousandth of that"
    return SpellingError(cause, f"Say which mark starts the decimals: {flag} . or {flag} ,")


def _closed_up(text: str) -> str:
    if " " not in text and "'" not in text:
        return text
    text = _GROUP_GAP.sub(lambda match: re.sub("[ ']", "", match[0]), text)
    return _GAP_AFTER_POINT.sub("", text)


def _not_a_number(text: str) -> SpellingError:
    if text == UNSAVED_FORMULA:
        remedy = "Open the workbook in a spreadsheet program and save it"
        return SpellingError("it is a formula whose result was never saved", remedy)
    if re.match("[-\u2212]\\s*[.,]?\\d", text):
        return SpellingError(f"{quoted(text)} is negative", "Write a number from 0 up")
    return SpellingError(f"{quoted(text)} is not a number", "Write one number, as in 52.5")
