"""Percentiles describe a distribution before its transforms, which `truncate` makes untrue."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from drawwell._errors.spelling import fold
from drawwell._protocol.univariate import Univariate
from drawwell._schema.context import LoadContext, load_context, loading
from drawwell._schema.parameters import ManyPercentiles, as_real

_NOTICEABLE = 0.02
"""As a share of the tail beyond the percentile."""


def warn_of_moved_percentiles(
    dist: Univariate, table: Mapping[str, Any], steps: Mapping[str, Any], key: str
) -> None:
    stated = next((value for word, value in table.items() if fold(word) == "percentiles"), None)
    if stated is None:
        return
    try:
        with loading(LoadContext(_on_warning=lambda _: None)):  # it has warned once
            levels = [level for level, _ in TypeAdapter(ManyPercentiles).validate_python(stated)]
    except ValueError:  # a plugin's own kind of percentiles
        return
    line = {step: steps[step] for step in ("multiply", "shift") if step in steps}
    before = dist.transformed(**line) if line else dist
    after = dist.transformed(**line, truncate=steps["truncate"])
    x = as_real(line.get("multiply", 1)) * dist.quantile(levels)
    x += as_real(line.get("shift", 0))
    was, now = before.cdf(x), after.cdf(x)
    if (np.abs(now - was) > _NOTICEABLE * np.minimum(was, 1 - was)).any():
        load_context().warn(
            key,
            f"moves the percentiles: {100 * now[0]:.3g}% of the draws lie below {x[0]:g} and "
            f"{100 * now[-1]:.3g}% below {x[-1]:g}, not {100 * was[0]:g}% and {100 * was[-1]:g}%. "
            "To keep them, use clip, or a distribution that stays within the bounds.",
        )
