"""The types that parameters are declared with."""

import math
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise
from numbers import Integral
from operator import length_hint
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, TypeVar, cast

import numpy as np
from pydantic import (
    AfterValidator,
    AliasChoices,
    BeforeValidator,
    Field,
    GetPydanticSchema,
    WithJsonSchema,
    WrapValidator,
)
from pydantic_core import PydanticUndefined, core_schema

from drawwell._errors.problems import shown
from drawwell._schema.context import load_context

T = TypeVar("T")
MOST_ROWS = 2000
"""The most rows, and the most columns, of a matrix: factoring one that size takes seconds."""
SAMPLER_TABLE = {"type": "object", "title": "sampler table"}


def keys(*spellings: str, default: Any = PydanticUndefined, about: str | None = None) -> Any:
    """Declare a parameter's config keys, its default and its description.

    Parameters
    ----------
    *spellings
        Its config keys, the preferred one first. By default, its Python name.
    default
        Its value when it is left out. Without one it is required.
    about
        A sentence for `drawwell show`, the catalogue and editors.

    Returns
    -------
    field
        What to assign to the parameter in the class's body.

    Examples
    --------
    >>> class Decay(Continuous):
    ...     rate: Positive = keys("lambda", "rate", about="One over the mean.")
    >>> Decay(**{"lambda": 2}).rate
    2.0
    """
    alias = AliasChoices(*spellings) if spellings else None
    return Field(default, validation_alias=alias, description=about)


def as_number(value: object) -> object:
    """Read a number in quotes, and refuse what only looks like a number."""
    if isinstance(value, bool | np.bool_):
        raise ValueError(f"must be a number, not {shown(bool(value))}. Write a number.")
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        if re.fullmatch(r"[-+]?\d[\d. ]*,[\d,. ]+", text):
            raise ValueError(
                f"{shown(value)} is ambiguous: a comma can mark decimals or thousands. "
                "Write a decimal point, and no separator of thousands."
            )
        try:
            return int(text) if text.lstrip("+-").isdecimal() else as_number(float(text))
        except ValueError:
            raise ValueError(f"must be a number, not {shown(value)}. Write a number.") from None
    if isinstance(value, timedelta | date | np.timedelta64 | np.datetime64):
        raise ValueError(
            f"must be a number, not the time {value}. Write it in the model's unit of time, "
            "such as duration / timedelta(minutes=1)."
        )
    if hasattr(value, "mask") and value is np.ma.masked:
        raise ValueError("must be a number, not a masked value. Write a number.")
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and math.isnan(value):
        raise ValueError("must be a number, not nan. Write a number.")
    return value


def as_real(value: object) -> float:
    """A finite number, for a key that no model validates."""
    number = as_number(value)
    if isinstance(number, int | float) and abs(number) <= sys.float_info.max:
        return float(number)
    raise ValueError(f"must be a number, not {shown(value)}. Write a finite number.")


def _as_whole(value: object) -> object:
    number = as_number(value)
    return int(number) if isinstance(number, float) and number.is_integer() else number


def with_every_digit(value: object, as_float: Callable[[object], float]) -> float:
    number = as_number(value)
    rounded = as_float(number)
    if not isinstance(number, int) or number == rounded:
        return rounded
    return rounded if abs(number) >= 2**63 and len(str(number).strip("-0")) <= 15 else number


def _as_list(value: object) -> object:
    if isinstance(value, set | frozenset):
        raise ValueError("must be a list, since a set has no order. Write a list.")
    if not isinstance(value, np.ndarray):
        return value
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise ValueError("has masked values. Leave them out with .compressed(), or fill them in.")
    return list(value) if value.dtype.kind in "mM" and value.ndim else value.tolist()


def _as_outcome(value: object) -> object:
    if isinstance(value, str):
        return value
    number = as_number(value)
    if not isinstance(number, Integral | float):
        raise ValueError(f"must be a number or text, not {shown(value)}. Write one of those.")
    if isinstance(number, int) and abs(number) > sys.float_info.max:
        raise ValueError("is too large for a float. Put it in quotes, to make it a label.")
    return number


def _not_too_large(value: object) -> object:
    """Before any entry is read, so that a huge matrix is refused at once."""
    if isinstance(value, np.ndarray):
        size = max(value.shape, default=0)
    elif isinstance(value, list | tuple):
        size = max([len(value), *(length_hint(row) for row in value[:MOST_ROWS])])
    else:
        return value
    if size > MOST_ROWS:
        raise ValueError(
            f"has {size} rows or columns, and the limit is {MOST_ROWS}. Use a smaller matrix."
        )
    return value


def _rectangular(rows: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    if len({len(row) for row in rows}) > 1:
        raise ValueError("has rows of different lengths. Give every row the same length.")
    return rows


def not_all_zero(weights: tuple[float, ...]) -> tuple[float, ...]:
    if not any(weights):
        raise ValueError("are all 0. Make at least one of them positive.")
    return weights


def _flattened(table: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, Mapping):  # TOML reads `97.5 = x` as `97 = { 5 = x }`
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _as_two_percentiles(value: object) -> object:
    if not isinstance(value, Mapping) or len(list(_flattened(value))) != 2:
        raise ValueError("must hold two percentiles. Write, say, { 10 = 3.0, 90 = 12.0 }.")
    return _as_percentiles(value)


def _as_percentiles(value: object) -> object:
    if not isinstance(value, Mapping) or len(pairs := list(_flattened(value))) < 2:
        raise ValueError("must hold percentiles. Write, say, { 10 = 3.0, 50 = 5.0, 90 = 12.0 }.")
    if all(re.fullmatch(r"0?\.\d+|1(\.0*)?", key) for key, _ in pairs):
        (low, _), *_, (high, _) = pairs
        load_context().warn(
            "percentiles",
            f"are in percent, so these are {low}% and {high}%. If they are fractions, write "
            f"{100 * float(low):g} and {100 * float(high):g}. "
            f'If not, write "{low}%" and "{high}%".',
        )
    return [(key.removesuffix("%"), value) for key, value in pairs]


def _as_probabilities(pairs: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    for (low, x), (high, y) in pairwise(sorted(pairs)):
        if not 0 < low < high < 100:
            raise ValueError("needs different percentages. Choose them above 0 and below 100.")
        if not x < y:
            fall = f"{low:g}% is {x:g} and {high:g}% is {y:g}"
            raise ValueError(f"must rise, but {fall}. Check them.")
    return tuple((level / 100, x) for level, x in sorted(pairs))


def _as_named(table: object) -> object:
    if not isinstance(table, Mapping):
        raise ValueError("needs values beside it. Add those, or write a table: { a = 3, b = 1 }.")
    flat: dict[str, object] = {}
    for key, entry in table.items():
        if isinstance(entry, Mapping) and entry and all(str(k).isdecimal() for k in entry):
            flat.update(_flattened(entry, f"{key}."))
        else:
            flat[str(key)] = entry
    return flat


def _beside_the_config(path: Path) -> Path:
    return load_context().folder / path.expanduser()


_NUMBER = BeforeValidator(as_number)
Real: TypeAlias = Annotated[float, Field(allow_inf_nan=False), _NUMBER]
Positive: TypeAlias = Annotated[float, Field(gt=0, allow_inf_nan=False), _NUMBER]
NonNegative: TypeAlias = Annotated[float, Field(ge=0, allow_inf_nan=False), _NUMBER]
Probability: TypeAlias = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False), _NUMBER]
Unbounded: TypeAlias = Annotated[float, Field(allow_inf_nan=True), _NUMBER]

_DIGITS = WrapValidator(with_every_digit)
_UNCHANGED = {"serialization": core_schema.plain_serializer_function_ser_schema(lambda x: x)}
# This is pydantic's `PlainSerializer`, whose module is slow to import.
_AS_IT_IS = GetPydanticSchema(lambda source, handler: cast(Any, handler(source)) | _UNCHANGED)
Exact: TypeAlias = Annotated[float, Field(allow_inf_nan=False), _DIGITS, _AS_IT_IS]
ExactOrInfinite: TypeAlias = Annotated[float, Field(allow_inf_nan=True), _DIGITS, _AS_IT_IS]

_WHOLE, _LARGEST = BeforeValidator(_as_whole), 2**63 - 1
Whole: TypeAlias = Annotated[int, Field(ge=-_LARGEST, le=_LARGEST), _WHOLE]
Count: TypeAlias = Annotated[int, Field(ge=0, le=_LARGEST), _WHOLE]
PositiveCount: TypeAlias = Annotated[int, Field(ge=1, le=_LARGEST), _WHOLE]
Dimension: TypeAlias = Annotated[int, Field(ge=1, le=MOST_ROWS), _WHOLE]

Outcome: TypeAlias = Annotated[int | float | str, BeforeValidator(_as_outcome)]
if TYPE_CHECKING:  # any sequence goes in, and a tuple is kept
    _Items: TypeAlias = Sequence[T]
    _Pairs: TypeAlias = Any  # a mapping goes in
else:
    _Pairs = tuple[tuple[Real, Real], ...]
    _Items = tuple[T, ...]
ListOf: TypeAlias = Annotated[_Items[T], Field(min_length=1), BeforeValidator(_as_list)]
Weights: TypeAlias = Annotated[ListOf[NonNegative], AfterValidator(not_all_zero)]
Matrix: TypeAlias = Annotated[
    ListOf[ListOf[Real]], BeforeValidator(_not_too_large), AfterValidator(_rectangular)
]
Percentiles: TypeAlias = Annotated[
    _Pairs,
    BeforeValidator(_as_two_percentiles),
    AfterValidator(_as_probabilities),
    WithJsonSchema({"type": "object", "minProperties": 1, "maxProperties": 2}),
]
ManyPercentiles: TypeAlias = Annotated[
    _Pairs,
    BeforeValidator(_as_percentiles),
    AfterValidator(_as_probabilities),
    WithJsonSchema({"type": "object", "minProperties": 1}),
]
Named: TypeAlias = Annotated[dict[str, T], Field(min_length=1), BeforeValidator(_as_named)]
DataFile: TypeAlias = Annotated[Path, AfterValidator(_beside_the_config)]
