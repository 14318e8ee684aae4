"""The values that the four keys may take."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, ValidationError

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError
from drawwell._schema.parameters import Exact, ExactOrInfinite
from drawwell._schema.value import RULES

_ALL = (-math.inf, math.inf)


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


class Steps(BaseModel):
    """What to do to a distribution, in this order."""

    model_config = RULES

    multiply: Exact = Field(default=1.0, description="Multiply each draw by this.")
    shift: Exact = Field(default=0.0, description="Then add this.")
    truncate: Interval = Field(default=_ALL, description="Then condition on [low, high].")
    clip: Interval = Field(
        default=_ALL, description="Then move what is outside [low, high] to its ends."
    )


def checked_steps(values: Mapping[str, Any]) -> Steps:
    try:
        return Steps(**{key: value for key, value in values.items() if value is not None})
    except ValidationError as failure:
        raise ConfigError(problems_of(failure)) from None
