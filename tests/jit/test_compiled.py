import os

import pytest

CALLEE = """
from typing import NamedTuple
from stowline.jit.compiled import subroutine

class {name}(NamedTuple):
    {fields[0]}: int
    {fields[1]}: int

@subroutine
def answer(pair):
    return pair.a * {factor}

PAIR = {name}(1, 3)
"""

CALLER = """
from callee import PAIR, answer
from stowline.jit.compiled import kernel, prepare_kernels

@kernel
def ask(pair):
    return answer(pair)

prepare_kernels(lambda: ask(PAIR), on_compile=lambda: print("compiling"))
print(ask(PAIR))
"""

# Each changes numba as a new version might, while numba itself goes on working.
CACHE_BREAKS = {
    "a name is gone": "import numba.core.ccallback, numba.core.caching as c; del c.NullCache",
    "the stored form differs": """
from numba.core.compiler import CompileResult as C
reduce, rebuild = C._reduce, C._rebuild
C._reduce = lambda self: (2, reduce(self))
C._rebuild = lambda context, version, payload: rebuild(context, *payload)
""",
    "the cache has another name": """
import inspect, textwrap
from numba.core import dispatcher as d
for name in ("enable_caching", "compile", "stats"):
    method = vars(d.Dispatcher)[name]
    text = textwrap.dedent(inspect.getsource(getattr(method, "fget", method)))
    exec(text.replace("self._cache.", "self._disk.").replace("_cache =", "_disk ="), vars(d))
    setattr(d.Dispatcher, name, getattr(d, name))
    delattr(d, name)
d.Dispatcher._disk = d.NullCache()
""",
}
OTHER_BREAKS = {
    "linking does not import": """
import numba.core.codegen as c
del c.JITCodeLibrary
""",
    "linking does not work": """
import numba.core.codegen as c
c.CPUCodeLibrary.__init__ = (
    lambda self, codegen, name, *, kind, old=c.CPUCodeLibrary.__init__: old(self, codegen, name)
)
c.CPUCodegen.create_library = lambda self, name: self._library_class(self, name, kind=1)
""",
    "overloads cannot be listed": """
import numba.core.typing.templates as t
from numba.core.registry import cpu_target
cpu_target.target_context.refresh()
class Registry(t.Registry):
    def __init__(self): pass
    def __getattr__(self, name, old=t.builtin_registry):
        import sys
        if not sys._getframe(1).f_globals["__name__"].startswith("numba."):
            raise AttributeError(name)
        return getattr(old, name)
t.builtin_registry = Registry()
""",
}


@pytest.fixture
def run(tmp_path, python):
    def run(factor, before="", after="", name="Pair", fields="ab", warnings=0, **options):
        callee = CALLEE.format(factor=factor, name=name, fields=fields)
        (tmp_path / "callee.py").write_text(callee)
        (tmp_path / "caller.py").write_text(CALLER)
        printed, logged = python(f"{before}\nfrom caller import *\n{after}", **options)
        assert len(logged) == warnings, logged
        return printed

    return run


def test_a_kernel_compiles_once_and_again_when_a_subroutine_or_its_arguments_class_changes(run):
    assert run(1) == ["compiling", "1"]
    assert run(1) == ["1"]
    assert run(2) == ["compiling", "2"]
    assert run(2, fields="ba") == ["compiling", "6"]
    assert run(2, name="Couple") == ["compiling", "2"]


def test_a_profiler_does_not_change_a_kernels_key(run, tmp_path):
    profiled = "import cProfile; cProfile.Profile().runcall(ask, PAIR); ask(type(PAIR)(1.5, 2))"
    assert run(1, after=profiled) == ["compiling", "1"]
    assert len(list(tmp_path.rglob("*.kernel"))) == 2


def test_a_kernel_runs_where_no_cache_can_be_written(run):
    assert run(1, cache="caller.py/cache") == ["compiling", "1"]


def test_a_new_kernel_can_call_one_that_came_from_the_cache(run):
    assert run(20) == ["compiling", "20"]
    outer = "import numba; print(numba.njit(lambda pair: ask(pair) + 1)(PAIR))"
    assert run(20, after=outer) == ["20", "21"]


def test_damaged_machine_code_is_compiled_again(run, tmp_path):
    run(5)
    (file,) = tmp_path.glob("cache/*/*/*")
    content = file.read_bytes()
    middle = len(content) // 8
    file.write_bytes(content[:middle] + b"\xcc" * 64 + content[middle + 64 :])
    assert run(5) == ["compiling", "5"]
    assert run(5) == ["5"]


@pytest.mark.parametrize("change", CACHE_BREAKS)
def test_the_stock_cache_takes_over_when_numba_changes(run, tmp_path, change):
    def run_broken(warnings=1):
        return run(1, before=CACHE_BREAKS[change], warnings=warnings)

    # The first of these faults shows at once, and the others only after a compile.
    if change != "a name is gone":
        run_broken(warnings=int(change != "the stored form differs"))
    assert run_broken() == ["compiling", "1"]
    assert run_broken() == ["1"]
    assert len(list(tmp_path.glob("cache/*/ask-*/*/*.nbi"))) == 1


def test_the_stock_cache_is_never_stale_and_survives_damage(run, tmp_path):
    broken = {"before": CACHE_BREAKS["a name is gone"], "warnings": 1}
    assert run(1, **broken) == ["compiling", "1"]
    (file,) = tmp_path.rglob("*.nbc")
    file.write_bytes(file.read_bytes()[:100])
    assert run(1, **broken) == ["compiling", "1"]
    assert run(2, **broken) == ["compiling", "2"]


@pytest.mark.parametrize("change", OTHER_BREAKS)
def test_a_kernel_compiles_when_numbas_other_internals_change(run, tmp_path, change):
    assert run(7, before=OTHER_BREAKS[change], warnings=1) == ["compiling", "7"]
    assert len(list(tmp_path.rglob("*.kernel"))) == 1


def test_a_kernel_that_reads_an_unknown_kind_of_value_runs_but_is_not_kept(python, tmp_path):
    (tmp_path / "settings.py").write_text("SIZE = 4")
    printed, (logged,) = python("""
import settings
from stowline.jit.compiled import kernel

@kernel
def ask():
    module = settings
    return module.SIZE

print(ask())
""")
    assert printed == ["4"]
    assert "ask is compiled at every start" in logged
    assert not (tmp_path / "cache").exists()


def test_a_start_marks_its_folder_and_only_a_compile_removes_unused_ones(run, tmp_path):
    run(1)
    (used,) = tmp_path.glob("cache/*/*")
    unused = used.with_name("gone-" + "0" * 32)
    unused.mkdir()
    for folder in (used, unused):
        os.utime(folder, (0, 0))
    run(1)
    assert (used.stat().st_mtime > 0, unused.exists()) == (True, True)
    run(2)
    assert (used.exists(), unused.exists()) == (True, False)
