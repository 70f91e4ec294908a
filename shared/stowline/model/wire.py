"""Converts frozen dataclasses into the proto messages of the same names, and back."""

import dataclasses
import typing
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import IntEnum
from functools import cache, partial
from typing import Any, TypeVar, overload

import numpy as np
from google.protobuf.message import Message

from stowline.model.errors import Fault, InputError
from stowline.model.schema import Field, dataclass_for, fields_of, message_class
from stowline.model.text import SpellingError, format_money, parse_date, parse_money

T = TypeVar("T")
Convert = Callable[[Any], Any]


def to_proto(value: object) -> Any:
    """The message of a dataclass's name, with its values."""
    return message_class(type(value))(**_arguments(value))


@overload
def from_proto(message: Message) -> Any: ...
@overload
def from_proto(message: Message, kind: type[T]) -> T: ...
def from_proto(message: Message, kind: type | None = None) -> Any:
    """The dataclass of a message's name. Naming its `kind` gives the result a static type.

    Raises InputError for money, a date or an enum that cannot be read. It checks no ranges.
    """
    return _build(kind or dataclass_for(message.DESCRIPTOR.name), message)


def _arguments(value: object) -> dict[str, Any]:
    arguments = {}
    kind: type = type(value)
    for name, convert in _writers(kind):
        held = getattr(value, name)
        if held is not None:
            arguments[name] = convert(held) if convert else held
    return arguments


@cache
def _writers(kind: type) -> list[tuple[str, Convert | None]]:
    return [(field.name, _writer(field)) for field in fields_of(kind).values()]


def _writer(field: Field) -> Convert | None:
    convert: Convert
    if dataclasses.is_dataclass(field.kind):
        convert = _arguments
    elif field.kind is Decimal:
        convert = format_money
    elif field.kind is date:
        convert = date.isoformat
    elif _array_type(field.kind):
        convert = np.ndarray.tolist
    else:
        return None
    return (lambda values: list(map(convert, values))) if field.is_tuple else convert


def _build(kind: type, message: Message) -> Any:
    readers, blanks, needed = _readers(kind)
    arguments = blanks.copy()
    present = [(descriptor.name, held) for descriptor, held in message.ListFields()]
    if needed:
        given = {name for name, _ in present}
        present += [(name, getattr(message, name)) for name in needed if name not in given]
    for name, held in present:
        convert = readers[name]
        try:
            arguments[name] = convert(held) if convert else held
        except SpellingError as error:
            raise InputError(Fault(name, error.cause, error.remedy)) from None
        except InputError as error:
            raise error.beneath(f"{name}{'' if fields_of(kind)[name].is_tuple else '.'}") from None
    return kind(**arguments)


@cache
def _readers(kind: type) -> tuple[dict[str, Convert | None], dict[str, Any], list[str]]:
    """Each field's reader, the zeros that a message leaves out, and the fields to read anyway."""
    fields = fields_of(kind).values()
    readers = {field.name: _reader(field) for field in fields}
    blanks = {
        field.name: field.kind()
        for field in fields
        if not field.is_tuple
        and not field.has_presence
        and (field.kind in (int, float, bool) or (field.is_required and not readers[field.name]))
    }
    needed = [field.name for field in fields if field.is_required and field.name not in blanks]
    return readers, blanks, needed


def _reader(field: Field) -> Convert | None:
    convert: Convert
    if dataclasses.is_dataclass(field.kind):
        convert = partial(_build, typing.cast(type, field.kind))
    elif field.kind is Decimal:
        convert = parse_money
    elif field.kind is date:
        convert = parse_date
    elif dtype := _array_type(field.kind):
        return lambda values: np.array(values[:], dtype)
    elif isinstance(field.kind, type) and issubclass(field.kind, IntEnum):
        convert = partial(_member, field.kind)
    else:
        return tuple if field.is_tuple else None
    return partial(_each, convert) if field.is_tuple else convert


def _each(convert: Convert, values: Any) -> tuple[Any, ...]:
    converted: list[Any] = []
    try:
        converted.extend(map(convert, values))
    except InputError as error:
        raise error.beneath(f"[{len(converted)}].") from None
    return tuple(converted)


def _member(kind: type[IntEnum], number: int) -> IntEnum:
    try:
        return kind(number)
    except ValueError:
        names = ", ".join(member.name for member in kind)
        raise SpellingError(f"{number} is no {kind.__name__}", f"Give one of {names}") from None


def _array_type(hint: Any) -> Any:
    """The element type of an `NDArray[...]`, or None for any other hint."""
    origin = typing.get_origin(hint)
    if origin is np.ndarray:
        return typing.get_args(typing.get_args(hint)[1])[0]
    # From numpy 2.5, NDArray is an alias that keeps only the element type.
    return typing.get_args(hint)[0] if getattr(origin, "__name__", "") == "NDArray" else None
