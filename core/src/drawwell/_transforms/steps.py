"""The values that the transform keys may take."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    ValidationError,
    WithJsonSchema,
)

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import fold
from drawwell._schema.parameters import Exact, ExactOrInfinite
from drawwell._schema.value import RULES

_ALL = (-math.inf, math.inf)
Way: TypeAlias = Literal["nearest", "up", "down"]
ROUNDED: dict[Way, np.ufunc] = {"nearest": np.rint, "up": np.ceil, "down": np.floor}


def _as_pair(value: object) -> object:
    value = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(
            "must be two numbers. Write [low, high], with -inf or inf for an open end."
        )
    low, high = value  # JSON has no infinity, so null stands for it
    return -math.inf if low is None else low, math.inf if high is None else high


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    low, high = ends
    if low > high:
        raise ValueError(f"must be [low, high], and {low:g} is above {high:g}. Swap them.")
    if low == math.inf or high == -math.inf:
        raise ValueError(f"has both ends at {low:g}. Make one of them finite.")
    return ends


Interval: TypeAlias = Annotated[
    tuple[ExactOrInfinite, ExactOrInfinite], BeforeValidator(_as_pair), AfterValidator(_rising)
]


def _as_way(value: object) -> object:
    if value is None or isinstance(value, bool | np.bool_):
        return "nearest" if value else None
    if isinstance(value, str) and fold(value) in ROUNDED:
        return fold(value)
    fix = "Choose one of those."
    if isinstance(value, int | float):
        fix = 'It gives whole numbers. To keep decimals, use a formula such as "round(x, 2)".'
    raise ValueError(f'must be true, "nearest", "up" or "down", not {shown(value)}. {fix}')


Rounding: TypeAlias = Annotated[
    Way | None, BeforeValidator(_as_way), WithJsonSchema({"enum": [True, False, *ROUNDED]})
]


class Steps(BaseModel):
    """What to do to a distribution, in this order."""

    model_config = RULES

    multiply: Exact = Field(default=1.0, description="Multiply each draw by this.")
    shift: Exact = Field(default=0.0, description="Then add this.")
    truncate: Interval = Field(default=_ALL, description="Then condition on [low, high].")
    clip: Interval = Field(
        default=_ALL, description="Then move what is outside [low, high] to its ends."
    )
    round: Rounding = Field(
        default=None, description="Then round to a whole number. A tie goes to the even one."
    )


def checked_steps(values: Mapping[str, Any]) -> Steps:
    try:
        return Steps(**{key: value for key, value in values.items() if value is not None})
    except ValidationError as failure:
        raise ConfigError(problems_of(failure)) from None
