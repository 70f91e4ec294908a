"""Remembers something about an object itself, which an equal object or a copy does not share."""

import weakref
from typing import Generic, TypeVar

V = TypeVar("V")


class WeakIdentityMap(Generic[V]):
    """Like WeakKeyDictionary, but by `is`: 1 equals True, and a large booking is slow to hash.

    Each step is one operation on a dict, so threads need no lock and a fork can inherit none.
    """

    def __init__(self) -> None:
        self._entries: dict[int, tuple[weakref.ref[object], V]] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def __setitem__(self, key: object, value: V) -> None:
        entries, address = self._entries, id(key)
        # The callback runs before the address can be given to another object.
        entries[address] = weakref.ref(key, lambda _: entries.pop(address, None)), value

    def get(self, key: object) -> V | None:
        entry = self._entries.get(id(key))
        return entry[1] if entry and entry[0]() is key else None
