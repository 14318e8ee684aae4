"""Pydantic's model as a frozen value, with the table that it was written as."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

import numpy as np
from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo

RULES = ConfigDict(
    frozen=True,
    extra="forbid",
    populate_by_name=True,
    allow_inf_nan=False,
    defer_build=True,
    protected_namespaces=(),
)

if TYPE_CHECKING:  # so that an editor offers a distribution's names, and not pydantic's

    @dataclass_transform(kw_only_default=True, frozen_default=True)
    class _Meta(type):
        def __getattr__(cls, name: str) -> Any: ...  # `with_*` of the constructor's own keys

    class Value(metaclass=_Meta):
        model_fields: ClassVar[dict[str, FieldInfo]]

        def __init__(self, /, **parameters: Any) -> None: ...
        def __copy__(self) -> Self: ...
else:
    Value = BaseModel

V = TypeVar("V")
_SLOT = "_dw written"


class Written(NamedTuple):
    """Keys as the user wrote them. Either a table, whose files' names start from `folder`, or
    the arguments of one of `factory`'s `with_*` methods.
    """

    keys: Mapping[str, Any]
    folder: Path = Path()
    factory: Any = None
    portion: tuple[Any, float] | None = None
    """In place of either: the distribution of all arrivals, and the share of them that this is."""


def note_of(value: object) -> Written | None:
    return vars(value).get(_SLOT)


def written_as(value: object) -> Written | None:
    return None if (note := note_of(value)) is None or note.portion else note


def noted(value: V, written: Written | None) -> V:
    """A twin that remembers how it was written. A plugin may keep and share the original."""
    if written is None or not isinstance(value, BaseModel):
        return value
    twin = BaseModel.__copy__(value)
    vars(twin)[_SLOT] = written
    return twin


def frozen(value: Any) -> Any:
    """A copy of a table, which the user's later changes to the original do not reach."""
    if isinstance(value, Mapping):
        return {key: frozen(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        flat = set(map(type, value)) <= {int, float, str}
        return tuple(value if flat else map(frozen, value))
    return np.array(value) if hasattr(value, "__array__") and np.ndim(value) else value
