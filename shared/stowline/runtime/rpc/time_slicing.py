"""Shares a few cores among many calls, so that a long search does not hold up a short one."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SLICE_S = 0.02


class TimeSlicer:
    """Lets `width` calls run at a time, in order of arrival."""

    def __init__(self, width: int) -> None:
        self._width = self._free = width
        self._lock = threading.Lock()
        self._queue: deque[tuple[int, threading.Event]] = deque()
        # For each thread that has a slot, when its call last offered to give way.
        self._last_heard: dict[int, float] = {}

    def longest_silence_s(self) -> float:
        now = time.monotonic()
        return now - min(self._last_heard.copy().values(), default=now)

    @contextmanager
    def slot(self, *, alone: bool = False) -> Iterator[Callable[[], None]]:
        """Gives a function to call often. When its slice is over, that lets the others go first."""
        places = self._width if alone else 1
        owner = threading.get_ident()
        self._enter(places)
        slice_end = time.monotonic() + _SLICE_S

        def give_way() -> None:
            nonlocal slice_end
            with self._lock:
                if owner in self._last_heard:
                    self._last_heard[owner] = time.monotonic()
            if alone or not self._queue or time.monotonic() < slice_end:
                return
            if threading.get_ident() == owner:
                self._leave(places)
                self._enter(places)
                slice_end = time.monotonic() + _SLICE_S

        try:
            yield give_way
        finally:
            self._leave(places)

    def _enter(self, places: int) -> None:
        with self._lock:
            if not self._queue and places <= self._free:
                self._free -= places
                admitted = None
            else:
                admitted = threading.Event()
                self._queue.append((places, admitted))
        if admitted:
            admitted.wait()
        self._last_heard[threading.get_ident()] = time.monotonic()

    def _leave(self, places: int) -> None:
        with self._lock:
            del self._last_heard[threading.get_ident()]
            self._free += places
            while self._queue and self._queue[0][0] <= self._free:
                wanted, admitted = self._queue.popleft()
                self._free -= wanted
                admitted.set()
