"""A value that compiled code reads, as text that is the same in every process."""

import hashlib
import sys
from enum import Enum
from functools import cache
from types import FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba import types
from numba.extending import is_jitted

LIBRARIES = (numba, np, llvmlite)
_LIBRARY_NAMES = {each.__name__ for each in LIBRARIES}
_PLAIN = {type(None), type(...), bool, int, float, complex, str, bytes, range}


class UnknownValueError(Exception):
    """A kernel reaches something in which a change could go unseen."""


def describe(value: Any, functions: list[FunctionType]) -> str:
    """A function that no version covers is only named, and appended to `functions`."""
    kind: Any = type(value)
    if kind in _PLAIN:
        return repr(value)
    if kind is FunctionType and not is_versioned(value.__module__):
        functions.append(value)
        return name_of(value)
    if kind is list or isinstance(value, tuple):
        return f"{_class(kind)}({','.join([describe(each, functions) for each in value])})"
    if isinstance(value, type):
        return _class(value)
    if _is_library_function(value):
        return name_of(value)
    if isinstance(value, types.Type):
        return _numba_type(value)
    if isinstance(value, Enum):
        return f"{_class(kind)} {describe(value.value, functions)}"
    if kind is dict:
        return f"dict {describe(list(value.items()), functions)}"
    if kind is slice:
        return f"slice {describe((value.start, value.stop, value.step), functions)}"
    if kind in (set, frozenset) and all(type(each) in _PLAIN for each in value):
        return f"{kind.__name__} {sorted(map(repr, value))}"
    if isinstance(value, np.dtype):
        return repr(value)
    if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        return f"{name_of(kind)} {value.dtype!r} {value.shape} {value.strides} {_cells(value)}"
    if is_jitted(value):
        return f"jitted {describe((value.py_func, value.targetoptions, value.locals), functions)}"
    if name_of(kind) == "numba.core.extending._Intrinsic":
        return f"intrinsic {describe(value.__wrapped__, functions)}"
    if kind is ModuleType and value.__name__.partition(".")[0] in _LIBRARY_NAMES:
        return f"module {value.__name__}"
    raise UnknownValueError(f"a value of the kind {name_of(kind)}")


def digest(parts: list[str]) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:32]


def name_of(value: Any) -> str:
    return f"{value.__module__}.{getattr(value, '__qualname__', value.__name__)}"


@cache
def is_versioned(module: str | None) -> bool:
    """Whether a module is Python's, a library's or this package's, which every key covers."""
    top = (module or "").partition(".")[0]
    return (
        top in _LIBRARY_NAMES
        or top in sys.stdlib_module_names
        or f"{module}.".startswith(f"{__package__}.")
    )


def _is_library_function(value: Any) -> bool:
    """Rules out what only borrows a library's name, such as a wrapper or a bound method."""
    module = getattr(value, "__module__", None)
    if not callable(value) or not is_versioned(module):
        return False
    if type(value) is FunctionType:
        return is_versioned(value.__globals__.get("__name__"))
    return getattr(sys.modules.get(str(module)), getattr(value, "__name__", ""), None) is value


@cache
def _class(kind: Any) -> str:
    if issubclass(kind, tuple) and hasattr(kind, "_fields"):
        return f"{name_of(kind)} {kind._fields} {_data(kind.__new__.__defaults__)}"
    if issubclass(kind, Enum):
        members = [(name, each.value) for name, each in kind.__members__.items()]
        return f"{name_of(kind)} {issubclass(kind, int)} {_data(members)}"
    if is_versioned(kind.__module__) or issubclass(kind, BaseException):
        return name_of(kind)
    raise UnknownValueError(f"the class {name_of(kind)}")


# By identity, since numba takes far longer to hash a type. Holding the type keeps its id its own.
_numba_types: dict[int, tuple[Any, str]] = {}


def _numba_type(value: Any) -> str:
    if id(value) not in _numba_types:
        # The key of an omitted argument holds an address.
        key = value.value if isinstance(value, types.Omitted) else value.key
        _numba_types[id(value)] = value, f"{name_of(type(value))} {digest([_data(key)])}"
    return _numba_types[id(value)][1]


def _data(value: Any) -> str:
    """For text that is remembered, which could not append a function a second time."""
    functions: list[FunctionType] = []
    text = describe(value, functions)
    if functions:
        raise UnknownValueError(f"the function {name_of(functions[0])} inside a type")
    return text


def _cells(array: Any) -> str:
    """Field by field, since the padding in a record holds anything."""
    if array.dtype.names:
        return digest([_cells(array[name]) for name in array.dtype.names])
    return hashlib.sha256(array.tobytes()).hexdigest()
