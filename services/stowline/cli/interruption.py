"""Takes the first Ctrl-C as a request to stop searching. A second one ends the program."""

import multiprocessing
import signal
from ctypes import c_bool
from typing import Self


class Interruption:
    """Callable, as `Deadline` wants it. Worker processes that are given it see the same answer."""

    def __init__(self) -> None:
        self._asked = multiprocessing.RawValue(c_bool, False)

    def __call__(self) -> bool:
        return bool(self._asked.value)

    def __enter__(self) -> Self:
        self._outer_handler = signal.signal(signal.SIGINT, self._on_signal)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._outer_handler)

    def ask(self) -> None:
        self._asked.value = True

    def _on_signal(self, *_: object) -> None:
        self.ask()
        signal.signal(signal.SIGINT, signal.SIG_DFL)
