"""Standard errors, from the curvature of the log-likelihood at its maximum."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from drawwell.plugin import Floats

_FALL = 1e-3  # of the log-likelihood over one step: a twentieth of a standard error


def standard_errors(
    loglikelihood: Callable[[Floats], float],
    spec: Callable[[Floats], dict[str, Any]],
    vector: Floats,
    smooth: Sequence[int],
) -> dict[str, Any]:
    """In the shape of the sampler table, with None for a number that has none.

    Only the `smooth` entries of the vector vary, and of those the ones with room on both sides.
    """
    top = loglikelihood(vector)

    def fall(step: Floats) -> float:
        return 2 * top - loglikelihood(vector + step) - loglikelihood(vector - step)

    found = [pair for index in smooth if (pair := _step(fall, vector, index))]
    steps, curvature = [step for step, _ in found], np.diag([size for _, size in found])
    for i, j in itertools.combinations(range(len(steps)), 2):
        both = fall(steps[i] + steps[j])
        curvature[i, j] = curvature[j, i] = (both - curvature[i, i] - curvature[j, j]) / 2
    if not steps or not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature)[0] < 1e-9:
        return dict(_errors(spec(vector), [], np.empty((0, 0))))
    moved = [spec(vector + step) for step in steps]
    return dict(_errors(spec(vector), moved, np.linalg.inv(curvature)))


def _step(
    fall: Callable[[Floats], float], vector: Floats, index: int
) -> tuple[Floats, float] | None:
    """A step of one entry over which the log-likelihood falls by about `_FALL`, and that fall."""
    step = np.zeros(len(vector))
    step[index] = 1e-3 * abs(vector[index]) or 1e-6
    for _ in range(6):
        size = fall(step)
        if _FALL / 10 < size < 10 * _FALL:
            return step, size
        step *= math.sqrt(_FALL / max(size, 1e-10)) if math.isfinite(size) else 1e-2
    return None


def _errors(own: Any, moved: list[Any], covariance: Floats) -> Any:
    """By the delta method, since a table's shares are functions of the vector."""
    if isinstance(own, Mapping):
        keys = (key for key, value in own.items() if not isinstance(value, str))
        return {key: _errors(own[key], [each[key] for each in moved], covariance) for key in keys}
    if isinstance(own, list):
        return [_errors(own[i], [each[i] for each in moved], covariance) for i in range(len(own))]
    slopes = np.array(moved, dtype=np.float64) - own
    return math.sqrt(slopes @ covariance @ slopes) or None
