"""The draw from a list of outcomes, whose weights or values are symbols."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from drawwell._varying.rows import Rows
from drawwell._varying.symbols import Step, Untraceable
from drawwell._varying.validation import MOST_WHOLE, holds_symbols

_TIE = 1e-12
_MOST_OPEN_OUTCOMES = 24  # ranking them takes a step for each pair


def of_outcomes(rows: Rows, outcomes: Sequence[Any], weights: Sequence[Any]) -> Any:
    pairs, total = list(zip(outcomes, weights, strict=True)), sum(weights)
    level = (1 - rows.p if rows.upper else rows.p) * total
    labelled = any(isinstance(outcome, str) for outcome in outcomes)
    if holds_symbols(list(outcomes)):
        if labelled or len(pairs) > _MOST_OPEN_OUTCOMES:
            raise Untraceable
        x: Any = np.inf
        for outcome, _ in pairs:
            below: Any = sum(np.where(other <= outcome, weight, 0.0) for other, weight in pairs)
            x = np.where(_reaches(below, level, total), np.minimum(outcome, x), x)
        return x
    merged: dict[Any, Any] = {}
    for outcome, weight in pairs if labelled else sorted(pairs, key=lambda pair: pair[0]):
        merged[outcome] = merged[outcome] + weight if outcome in merged else weight
    place, below = 0.0 * level, 0.0
    for weight in list(merged.values())[:-1]:
        below = below + weight
        place = place + _reaches(level, below, total)
    if labelled:
        rows.labels = np.array(list(merged), dtype=object)
        return place
    if any(isinstance(k, int | np.integer) and abs(int(k)) > MOST_WHOLE for k in merged):
        raise Untraceable
    values = np.array(list(merged), dtype=np.float64)
    if (values == np.arange(len(values))).all():
        return place
    return Step(
        lambda k: values.take(k.astype(np.intp), mode="clip"), lambda k: values.item(int(k))
    )(place)


def _reaches(a: Any, b: Any, total: Any) -> Any:
    """Whether a is above b. A row that rounding could decide is left to the plain route."""
    gap = a - b
    (abs(gap) - _TIE * total).keep(0, np.inf)
    return gap > 0
