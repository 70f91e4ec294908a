"""The public names of the documented modules, with their members and signatures."""

import dataclasses
import dis
import enum
import importlib
import inspect
from collections.abc import Collection, Iterator
from decimal import Decimal
from types import ModuleType
from typing import Any

from scripts.record_release.entries import Entries, Entry, Parameter

MODULES = (
    "stowline.model",
    "stowline.model.files",
    "stowline.model.wire",
    "stowline.planner",
    "stowline.protocols",
    "stowline.rates",
    "stowline.reports",
    "stowline.runtime.rpc.clients",
    "stowline.sheets",
    "stowline.verify",
)
# Those modules take or give these, and do not export them.
CLASSES = (
    "stowline.model.rates.RateRow",
    "stowline.model.rates.RateSheet",
    "stowline.runtime.settings.Settings",
)
_OPERATORS = ("__call__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__")


def python_names() -> Entries:
    entries: Entries = {}
    for module in map(importlib.import_module, MODULES):
        for name in _public_names(module):
            entries.update(entries_of(f"{module.__name__}.{name}", getattr(module, name)))
    for path in CLASSES:
        home, _, name = path.rpartition(".")
        entries.update(entries_of(path, getattr(importlib.import_module(home), name)))
    return entries


def entries_of(path: str, value: Any) -> Iterator[tuple[str, Entry]]:
    if not inspect.isclass(value):
        yield path, _function(value) if callable(value) else Entry(traits=_contents(value))
        return
    bases = tuple(f"is a {base.__name__}" for base in value.__mro__[1:-1] if _is_public(base))
    if issubclass(value, enum.Enum):
        yield path, Entry(traits=bases)
        for name, member in value.__members__.items():
            yield f"{path}.{name}", Entry(traits=(f"equals {member.value!r}",))
    else:
        # A Protocol, or an exception with no constructor of its own, has no signature to keep.
        is_own = inspect.isfunction(value.__init__) and not getattr(value, "_is_protocol", False)
        yield path, Entry(parameters=_parameters(value) if is_own else (), traits=("class", *bases))
    for name, entry in _members(value):
        if not name.startswith("_") or name in _OPERATORS:
            yield f"{path}.{name}", entry


def _public_names(module: ModuleType) -> list[str]:
    defined = [
        name
        for name, value in vars(module).items()
        if callable(value) and value.__module__ == module.__name__ and not name.startswith("_")
    ]
    return getattr(module, "__all__", defined)


def _is_public(base: type) -> bool:
    return not base.__name__.startswith("_") and base.__module__ != "typing"


def _members(kind: type) -> Iterator[tuple[str, Entry]]:
    """Bases come first, so that an override wins. Fields and properties are alike to a reader."""
    package = kind.__module__.partition(".")[0]
    for base in reversed(kind.__mro__):
        if base.__module__.partition(".")[0] != package:
            continue
        if dataclasses.is_dataclass(base):
            yield from (
                (field.name, Entry(traits=("attribute",))) for field in dataclasses.fields(base)
            )
        for name, member in vars(base).items():
            if name == "__init__" and inspect.isfunction(member):
                yield from ((each, Entry(traits=("attribute",))) for each in _assigned(member))
            elif inspect.isfunction(member):
                yield name, _function(member.__get__(kind))
            elif isinstance(member, classmethod | staticmethod):
                yield name, _function(getattr(kind, name), "callable on the class")
            elif not isinstance(member, enum.Enum):
                yield name, Entry(traits=("attribute",))


def _assigned(constructor: Any) -> list[str]:
    """Attributes that a constructor sets are nowhere on the class."""
    return [
        step.argval for step in dis.get_instructions(constructor) if step.opname == "STORE_ATTR"
    ]


def _function(function: Any, *traits: str) -> Entry:
    return Entry(parameters=_parameters(function), traits=("callable", *traits))


def _parameters(function: Any) -> tuple[Parameter, ...]:
    return tuple(
        _parameter(position, each)
        for position, each in enumerate(inspect.signature(function).parameters.values())
    )


def _parameter(position: int, given: inspect.Parameter) -> Parameter:
    if given.kind is given.VAR_POSITIONAL:
        return Parameter(position=position, traits=("repeatable",))
    if given.kind is given.VAR_KEYWORD:
        return Parameter(name="**")
    is_plain = isinstance(given.default, str | int | float | Decimal | None) or given.default == ()
    return Parameter(
        name="" if given.kind is given.POSITIONAL_ONLY else given.name,
        position=None if given.kind is given.KEYWORD_ONLY else position,
        required=given.default is given.empty,
        default=repr(given.default) if is_plain else None,
    )


def _contents(constant: object) -> tuple[str, ...]:
    if isinstance(constant, Collection) and not isinstance(constant, str):
        return tuple(sorted(f"has {item!r}" for item in constant))
    return (f"equals {constant!r}",)
