"""Builds dataclasses from the proto3 JSON form, and notes every value of the wrong shape.

protobuf's own parser stops at the first fault and offers no remedy, which is why this exists.
It also takes dataclasses, so that typed objects from a caller get the same scrutiny.
"""

import dataclasses
import math
import numbers
import re
from collections.abc import Callable, Container, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar, cast

from stowline.model.findings import ENOUGH_FINDINGS, FieldPath, Finding, nearest
from stowline.model.json_text import RepeatedKeys
from stowline.model.limits import MAX_COUNT
from stowline.model.practice import REMEDIES
from stowline.model.schema import Field, fields_of, message_class
from stowline.model.text import SpellingError, parse_date, parse_money, quoted

T = TypeVar("T")

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?|NaN|-?Infinity")


class Decoder:
    """Where a value cannot be read, a blank stands in for it, so that the rest is still checked."""

    def __init__(self, sound: Container[object] = ()) -> None:
        """Dataclasses that are in `sound` are taken as they are."""
        self._sound = sound
        self.findings: list[Finding] = []
        self._unread: set[FieldPath] = set()

    def is_unread(self, path: FieldPath) -> bool:
        """Whether the value here is, or lies within, a stand-in."""
        return any(path[:depth] in self._unread for depth in range(len(path) + 1))

    def build(self, kind: type[T], data: object, path: FieldPath = ()) -> T:
        fields, required = _layout(cast(type, kind))
        if isinstance(data, kind):
            if data in self._sound:
                return data
            data = vars(data)
        elif not isinstance(data, Mapping):
            cause = f"{_described(data)} is not a {_spoken(kind)}"
            remedy = 'Give its fields in braces, as in {"name": value}'
            if isinstance(data, list) and not path:
                remedy = "For several, put one on each line of a .jsonl file, with no list around"
            self._refuse(path, cause, remedy)
            data = {}
        if isinstance(data, RepeatedKeys):
            for key in data.repeated:
                self._refuse((*path, key), "this field is given twice", "Keep one of them")

        arguments: dict[str, Any] = {}
        for key, value in data.items():
            field = fields.get(key)
            if field is None:
                self._refuse_unknown(kind, str(key), path, data)
            elif key != field.name and field.name in data:
                self._refuse((*path, key), f"this repeats {field.name}", "Keep one of them")
            elif value is not field.default and value is not None:
                self._read_into(arguments, field, value, (*path, field.name))
        for field in required:
            if field.name not in arguments:
                place = (*path, field.name)
                self._refuse(place, "this field is missing or null", f"Add {field.name}")
                arguments[field.name] = () if field.is_tuple else field.kind()
        return kind(**arguments)

    def _read_into(
        self, arguments: dict[str, Any], field: Field, value: object, path: FieldPath
    ) -> None:
        if not field.is_tuple:
            # In proto3, a blank string is an absent one.
            if field.kind in (str, Decimal, date) and value == "" and not field.is_required:
                return
            if (read := self._read(field.kind, value, path)) is not None:
                arguments[field.name] = read
        elif isinstance(value, list | tuple):
            items = (
                self._read(field.kind, item, (*path, index))
                for index, item in enumerate(value)
                if len(self.findings) < ENOUGH_FINDINGS
            )
            arguments[field.name] = tuple(field.kind() if item is None else item for item in items)
        else:
            self._refuse(path, f"{_described(value)} is not a list", "Put it in square brackets")

    def _read(self, kind: type, value: object, path: FieldPath) -> Any:
        read = _READERS.get(kind)
        if read is None:
            return self.build(kind, value, path)
        try:
            return read(value)
        except SpellingError as error:
            self._refuse(path, error.cause, error.remedy)
            return None

    def _refuse_unknown(
        self, kind: type, key: str, path: FieldPath, data: Mapping[Any, Any]
    ) -> None:
        if len(self.findings) >= ENOUGH_FINDINGS:
            return
        names = list(fields_of(kind))
        meant = nearest(key, (name for name in names if name not in data))
        remedy = f"Rename it {meant}, if that is meant, or remove it"
        if meant:
            self._unread.add((*path, meant))
        else:
            remedy = f"Remove it, or use one of {', '.join(names)}"
        self.findings.append(Finding((*path, key), f"a {_spoken(kind)} has no such field", remedy))

    def _refuse(self, path: FieldPath, cause: str, remedy: str) -> None:
        if not self.is_unread(path):
            self.findings.append(Finding(path, cause, REMEDIES.get(path, remedy)))
            self._unread.add(path)


@cache
def _layout(kind: type) -> tuple[dict[str, Field], list[Field]]:
    """The fields by both of their proto3 JSON names, and those that must be given."""
    fields = fields_of(kind)
    descriptors = message_class(kind).DESCRIPTOR.fields
    camel_case = {descriptor.json_name: fields[descriptor.name] for descriptor in descriptors}
    return camel_case | fields, [field for field in fields.values() if field.is_required]


def _spoken(kind: type) -> str:
    words = re.sub(r"(?<!^)(?=[A-Z])", " ", kind.__name__).lower()
    is_awkward = words[0] in "aeiou" or words.endswith("s")
    return f"valid {words} object" if is_awkward else words


def _described(value: object) -> str:
    match value:
        case None:
            return "null"
        case bool():
            return str(value).lower()
        case str():
            return f"the text {quoted(value)}"
        case int() if abs(value) >= 10**30:
            return "a huge number"
        case numbers.Number():
            return f"the number {value}"
        case list() | tuple():
            return "a list"
        case Mapping():
            return "an object"
    kind = type(value).__name__
    return f"a {kind} object" if dataclasses.is_dataclass(value) else f"a value of type {kind}"


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise SpellingError(f"{_described(value)} is not text", "Give text in double quotes")
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            cause = f"{quoted(value)} holds half of a Unicode character"
            raise SpellingError(cause, "Type the text again") from None
    return value


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise SpellingError(
            f"{_described(value)} is not true or false", "Write true or false, without quotes"
        )
    return value


def _number(value: Any) -> float:
    if type(value) not in (float, int):
        is_number = isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)
        if not (is_number or (isinstance(value, str) and _NUMBER.fullmatch(value))):
            raise SpellingError(
                f"{_described(value)} is not a number",
                "Write a number with a decimal point and no unit, as in 17.5",
            )
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise SpellingError(f"{_described(value)} is not a finite number", "Give the real figure")
    return number


def _count(value: Any) -> int:
    number = value if type(value) is int else _number(value)
    if number != int(number):
        raise SpellingError(f"{_described(value)} is not whole", "Give a whole number")
    if not -MAX_COUNT - 1 <= number <= MAX_COUNT:
        raise SpellingError(
            f"{_described(value)} is past the limit of {MAX_COUNT:,} for a count",
            "Give a smaller number",
        )
    return int(number)


def _money(value: object) -> Decimal:
    if isinstance(value, str):
        return parse_money(value.strip())
    if isinstance(value, Decimal) and value.is_finite():
        return value
    raise SpellingError(
        f"{_described(value)} is not a decimal string",
        'Put money in quotes, as in "1800.50" (a Decimal in Python), so that it is never rounded',
    )


def _date(value: object) -> date:
    if isinstance(value, date) and not isinstance(value, datetime):
        return value
    if isinstance(value, str):
        return parse_date(value.strip())
    raise SpellingError(f"{_described(value)} is not a date", 'Write it as in "2026-12-21"')


_READERS: dict[type, Callable[[Any], Any]] = {
    str: _text,
    bool: _flag,
    float: _number,
    int: _count,
    Decimal: _money,
    date: _date,
}
