import os
import subprocess
import sys

CALLEE = """
from stowline.jit.compiled import subroutine

@subroutine
def answer():
    return {}
"""

CALLER = """
from callee import answer
from stowline.jit.compiled import kernel, prepare_kernels

@kernel
def ask():
    return answer()

prepare_kernels(ask, on_compile=lambda: print("compiling"))
print(ask())
"""


def run(folder, answer, cache="cache"):
    (folder / "callee.py").write_text(CALLEE.format(answer))
    (folder / "caller.py").write_text(CALLER)
    return python(folder, "-c", "import caller", cache=cache)


def python(folder, *arguments, cache="cache"):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / cache), "NUMBA_DISABLE_JIT": "0"}
    command = [sys.executable, "-B", *arguments]
    return subprocess.check_output(command, env=environment, cwd=folder, text=True).split()


def test_a_kernel_compiles_once_and_again_when_a_subroutine_in_another_file_changes(tmp_path):
    assert run(tmp_path, 1) == ["compiling", "1"]
    assert run(tmp_path, 1) == ["1"]
    assert run(tmp_path, 2) == ["compiling", "2"]


def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path):
    assert run(tmp_path, 1, cache="caller.py/cache") == ["compiling", "1"]


def test_a_new_kernel_can_call_one_that_came_from_the_cache(tmp_path):
    assert run(tmp_path, 20) == ["compiling", "20"]
    outer = "import caller, numba; print(numba.njit(lambda: caller.ask() + 1)())"
    assert python(tmp_path, "-c", outer) == ["20", "21"]
