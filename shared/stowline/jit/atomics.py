"""Counters that threads share inside compiled code. Each is an item of an int64 array.

Whatever a thread wrote before it changed a counter is seen by one that then reads the counter.
"""

# numba's extension points have no types.
# mypy: disable-error-code="no-untyped-call, untyped-decorator"

from threading import Lock
from typing import Any

from numba.core import types
from numba.extending import lower_builtin, type_callable

from stowline.jit.records import Records

# For the twins in plain Python.
_changing = Lock()


def read(counters: Records, index: int) -> int:
    return int(counters[index])


def add(counters: Records, index: int, amount: int) -> int:
    """Returns what the counter held before."""
    with _changing:
        counters[index] += amount
        return int(counters[index] - amount)


def swap(counters: Records, index: int, value: int) -> int:
    """Returns what the counter held before."""
    with _changing:
        before, counters[index] = int(counters[index]), value
        return before


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    counters = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(counters.data, [arguments[1]])


@type_callable(read)
def _type_read(_: Any) -> Any:
    return lambda counters, index: types.int64(_COUNTERS, types.int64)


@type_callable(add)
@type_callable(swap)
def _type_change(_: Any) -> Any:
    return lambda counters, index, value: types.int64(_COUNTERS, types.int64, types.int64)


_COUNTERS = types.Array(types.int64, 1, "C")


@lower_builtin(read, _COUNTERS, types.int64)
def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load_atomic(_address(context, builder, signature, arguments), "acquire", 8)


@lower_builtin(add, _COUNTERS, types.int64, types.int64)
def _add(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, signature, arguments)
    return builder.atomic_rmw("add", address, arguments[2], "seq_cst")


@lower_builtin(swap, _COUNTERS, types.int64, types.int64)
def _swap(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, signature, arguments)
    return builder.atomic_rmw("xchg", address, arguments[2], "seq_cst")
