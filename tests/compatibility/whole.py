"""Compares what today's code opened with the message that protobuf alone reads from it."""

from datetime import date
from decimal import Decimal

from google.protobuf.message import Message

from stowline.model.files import to_json
from stowline.model.wire import to_proto
from tests.compatibility.released import is_json


def assert_whole(release, opened, content):
    """Every stored value is in the object, and writing it again neither drops nor invents one."""
    name = type(opened).__name__
    stored = release.parse(name, content)
    for path, value in values_in(stored):
        held = opened
        for step in path:
            held = held[step] if isinstance(step, int) else getattr(held, step)
        assert _as_stored(held) == value, path
    # In the form that it came in, since JSON leaves out defaults that protobuf writes.
    again = to_json(opened).encode() if is_json(content) else to_proto(opened).SerializeToString()
    assert dict(values_in(release.parse(name, again))) == dict(values_in(stored))


def values_in(value, path=()):
    if isinstance(value, Message):
        for field, inner in value.ListFields():
            yield from values_in(inner, (*path, field.name))
    elif isinstance(value, str | bytes | int | float):
        yield path, value
    else:
        for index, item in enumerate(value):
            yield from values_in(item, (*path, index))


def _as_stored(value):
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.isoformat() if isinstance(value, date) else value
