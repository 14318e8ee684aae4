"""Values that are written as a table's keys, as in `weights = { saddle = 20, apple = 15 }`."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import BeforeValidator, Field

T = TypeVar("T")
_WHOLE = r"-?(0|[1-9][0-9]*)"


def _flat(table: object) -> object:
    if not isinstance(table, Mapping):
        raise ValueError("needs values beside it. Add those, or write a table: { a = 3, b = 1 }.")
    flat = {}
    for key, entry in table.items():
        split = isinstance(entry, Mapping) and all(str(k).isdecimal() for k in entry)
        if split and entry:  # TOML reads `2.5 = x` as `2 = { 5 = x }`
            flat |= {f"{key}.{decimals}": inner for decimals, inner in entry.items()}
        else:
            flat[str(key)] = entry
    return flat


Named: TypeAlias = Annotated[dict[str, T], Field(min_length=1), BeforeValidator(_flat)]
"""A table from each value to a `T`."""


def values_of(names: Iterable[str]) -> list[Any]:
    """A key is always text. They give numbers if all are plainly numbers, which "007" is not."""
    names = list(names)
    if all(re.fullmatch(rf"{_WHOLE}(\.[0-9]+)?(e[-+][0-9][0-9])?", name) for name in names):
        return [int(name) if re.fullmatch(_WHOLE, name) else float(name) for name in names]
    return names
