"""Passing a named tuple of arrays between compiled subroutines as one pointer.

numba passes a tuple by value, at seven words an array. For the search's tables that made both
the calls and the compile several times slower.
"""

# numba's extension points have no types.
# mypy: disable-error-code="no-untyped-call, untyped-decorator"

from collections.abc import Callable
from typing import Any, TypeVar

from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

Tables = TypeVar("Tables")


def by_reference(tables: Tables) -> Tables:
    """The same fields behind a pointer, which is good until the calling kernel returns."""
    return tables


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return f"{self.target.instance_class.__name__}{id(self):x}", ()

    def member(self, name: str) -> Any:
        member = self.target[self.target.fields.index(name)]
        return _Reference(member) if isinstance(member, types.BaseNamedTuple) else member


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _ReferenceFields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:  # type: ignore[override]
        return reference.member(name) if name in reference.target.fields else None


@lower_getattr_generic(_Reference)
def _read_field(_: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    return field if isinstance(reference.member(name), _Reference) else builder.load(field)


@type_callable(by_reference)
def _type_reference(_: Any) -> Callable[[Any], _Reference]:
    return lambda tables: _Reference(tables)


@lower_builtin(by_reference, types.BaseNamedTuple)
def _store_on_stack(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])
