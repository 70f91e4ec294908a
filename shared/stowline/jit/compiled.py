"""The two decorators behind all compiled code.

Compiled code allocates nothing: its caller passes every array in. That lets numba drop reference
counting, which would otherwise cost two atomic operations for each array in each call.
"""

from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from stowline.jit.fallback import report_fallback
from stowline.jit.kernel_cache import cache_on_disk

try:
    from stowline.jit.linking import LinkOnlyCompiler

    _LINKING: dict[str, Any] = {"pipeline_class": LinkOnlyCompiler}
except Exception as error:
    report_fallback("its stock compiler is used", error)
    _LINKING = {}

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_preparing = Lock()
_prepared: set[Callable[[], None]] = set()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    compiled: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    cache_on_disk(compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it runs as plain Python."""
    register = register_jitable(nogil=True, **_LINKING, **_OPTIONS)
    return register(function)


def prepare_kernels(use_them: Callable[[], None], on_compile: Callable[[], None] | None) -> None:
    """Call `use_them` once in this process, and `on_compile` first if the cache lacks a kernel."""
    # The lock is held for a whole compile, which must not hold up kernels that are ready.
    if use_them in _prepared:
        return
    with _preparing, event.install_listener("numba:compile", _FirstCompile(on_compile)):
        if use_them not in _prepared:
            use_them()
            _prepared.add(use_them)


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], None] | None) -> None:
        self._announce = announce

    def on_start(self, _: event.Event) -> None:
        announce, self._announce = self._announce, None
        if announce:
            announce()

    def on_end(self, _: event.Event) -> None:
        pass
