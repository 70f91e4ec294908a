"""A numba pipeline for functions that only other compiled functions call.

numba optimises every function and turns it into machine code together with all that it calls,
so a deep chain of small functions is compiled many times over. Here a function stays as LLVM
code until a kernel links it in, which halves the search's compile. This leans on numba's
internals, and is why its minor version is pinned.
"""

# numba's extension points have no types.
# mypy: disable-error-code="no-untyped-call, untyped-decorator"

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkOnlyLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        # numba would write into the machine code a pointer that only object mode reads.
        return SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class LinkOnlyCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)
