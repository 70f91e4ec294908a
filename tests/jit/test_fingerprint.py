from types import ModuleType

import numba
import pytest

from stowline.jit.fingerprint import fingerprint
from stowline.jit.globals_read import globals_read
from stowline.jit.values import UnknownValueError

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="there are no kernels")

RULES = """
from stowline.jit.compiled import subroutine
LIMIT = 10
UNREAD = 11

@subroutine
def keeps(n, slack=12):
    "Whether it fits."
    return n < LIMIT + slack and (n < 0 or keeps(n - 1))

def python_only():
    return object(), 13
"""

SEARCH = """
import enum
from typing import NamedTuple
import numpy as np
from numba.extending import intrinsic, overload
from stowline.jit.compiled import kernel, subroutine

class Size(NamedTuple):
    width: int
    height: int = 20

class Aim(enum.IntEnum):
    FILL = 21

def lowest(n): ...

@overload(lowest)
def _lowest(n):
    return lambda n: n & MASK

@intrinsic
def raw(context, n):
    return n(n), lambda context, builder, signature, arguments: arguments[0].type(22)

def adder(step):
    return subroutine(lambda n: n + step)

@kernel
def inner():
    return 23

@kernel
def search(n):
    rows = [TABLE[i] for i in range(n)]
    return (
        rules.keeps(n), lowest(n), raw(n), inner(), first(n), second(n), Size(n), Aim.FILL,
        rows, PAIR, ROW, COLUMNS, WEIGHT, np.floor(n), n in {"x", "y", "z"}, n.python_only,
    )

first, second = adder(24), adder(25)
MASK, PAIR, COLUMNS, WEIGHT = 26, (1, (2, 27)), slice(1, 28), np.float32(29)
TABLE = np.arange(5000)
TABLE[3500] = 30
ROW = np.dtype([("x", "i4"), ("y", "i8")])
"""


def load(old="", new=""):
    assert old in RULES + SEARCH
    rules, search = ModuleType("trial.rules"), ModuleType("trial.search")
    search.rules = rules
    exec(RULES.replace(old, new), vars(rules))
    exec(SEARCH.replace(old, new), vars(search))
    return search


def key(old="", new=""):
    return fingerprint(load(old, new).search, (numba.int64,))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((str(number), "99") for number in (10, 12, *range(20, 31))),
        ("n < LIMIT", "n <= LIMIT"),
        ("n & MASK", "n | MASK"),
        ("first, second =", "second, first ="),
        ("width", "depth"),
        ('"i4"', '"u4"'),
        ("np.float32", "np.float64"),
        ("np.floor", "np.ceil"),
        ('"z"', '"w"'),
        ("@overload(lowest)", "@overload(lowest, jit_options={'fastmath': True})"),
    ],
)
def test_an_edit_to_what_is_compiled_in_changes_the_key(old, new):
    assert key(old, new) != key()


@pytest.mark.parametrize(
    ("old", "new"),
    [("11", "99"), ("13", "99"), ("Whether it fits", "Fits"), ("@kernel", "# Note.\n\n@kernel")],
)
def test_an_edit_that_compiles_into_nothing_keeps_the_key(old, new):
    assert key(old, new) == key()


def test_the_key_covers_the_arguments_types_and_numbas_settings(monkeypatch):
    usual = key()
    assert fingerprint(load().search, (numba.int32,)) != usual
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    assert key() != usual


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LIMIT = 10", "LIMIT = object()"),
        ("LIMIT = 10", "class LIMIT: pass"),
        ("LIMIT = 10", "LIMIT = {1: 2}.get"),
        ("np.arange(5000)", "np.arange(5000).astype(object)"),
        ("rules.keeps(n)", "inner(rules)"),
        ("return lambda n: n & MASK", "from somewhere import it; return it"),
    ],
)
def test_a_value_that_cannot_be_followed_is_refused(old, new):
    with pytest.raises(UnknownValueError, match=r", in trial\."):
        key(old, new)


def test_a_constant_that_changes_while_the_program_runs_is_refused():
    module = load()
    fingerprint(module.search, ())
    module.rules.LIMIT = 99
    with pytest.raises(UnknownValueError, match="has changed"):
        fingerprint(module.search, ())


def test_the_key_is_the_same_in_every_process_and_covers_versions_and_unnamed_overloads(python):
    def key_elsewhere(before="", after=""):
        program = f"""
import sys, types, numba
{before}
from stowline.jit.fingerprint import fingerprint
rules, search = types.ModuleType("trial.rules"), types.ModuleType("trial.search")
search.rules = rules
exec({RULES!r}, vars(rules))
exec({SEARCH!r}, vars(search))
print(fingerprint(search.search, (numba.int64,)))
exec({after!r}, vars(search))
print(fingerprint(search.search, (numba.int64,)))
"""
        return python(program, PYTHONHASHSEED="random")[0]

    plain, overloaded = key_elsewhere(after="overload(abs)(lambda n: None)")
    assert plain == key() != overloaded
    assert plain not in key_elsewhere(before="import llvmlite; llvmlite.__version__ += '.1'")


def test_the_globals_found_are_right_in_a_function_with_hundreds():
    names = [f"g{number}.a{number}.b" for number in range(300)]
    code = eval(f"lambda x: ({', '.join(names)}, x.y, call(x).z, m.method(x))").__code__
    assert [".".join(each) for each in globals_read(code)] == [*names, "call", "m.method"]
