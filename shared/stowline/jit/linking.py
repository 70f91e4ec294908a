"""A numba pipeline for functions that only other compiled functions call.

numba optimises every function and makes its machine code together with all that it calls,
so a deep chain of small functions is compiled many times over. Here a function stays as LLVM
code until a kernel links it in, which halves the search's compile. This leans on numba's
internals, and is why its minor version is pinned.
"""

# numba's extension points have no types.
# mypy: disable-error-code="no-untyped-call, untyped-decorator"

from functools import cache
from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from stowline.jit.fallback import report_fallback


class _LinkOnlyLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        # numba would write into the machine code a pointer that only object mode reads.
        return SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _UncheckedCompiler(Compiler):
    def links_only(self) -> bool:
        return True

    def compile_extra(self, func: Any, *rest: Any, **named: Any) -> Any:
        if self.links_only():
            self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func, *rest, **named)


class LinkOnlyCompiler(_UncheckedCompiler):
    """Is numba's stock compiler, if linking fails a trial before the first subroutine."""

    def links_only(self) -> bool:
        return _passes_trial()


@cache
def _passes_trial() -> bool:
    linked = register_jitable(pipeline_class=_UncheckedCompiler, _nrt=False)

    @linked
    def double(number: int) -> int:
        return 2 * number

    @linked
    def double_twice(number: int) -> int:
        return int(double(double(number)))

    try:
        # With only some of them overridden, numba would write through a null pointer.
        for name in ("codegen", "_optimize_final_module", "_finalize_final_module"):
            getattr(JITCodeLibrary, name)
        if (answer := numba.njit(lambda number: double_twice(number))(3)) != 12:
            raise ArithmeticError(f"a linked function gave {answer} for 12")
    except Exception as error:
        report_fallback("its stock compiler is used", error)
        return False
    return True
