"""`correlate`: a sampler's normal score, as a regression on the scores of others."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from drawwell._errors.problems import ConfigError, shown

Loadings = Mapping[str, float]
"""A score as a sum of independent normals, each that of one sampler's own uniform."""
_ROUNDING = 1e-9


class Regression(NamedTuple):
    slopes: dict[str, float]
    noise: float
    loadings: Loadings


def regression(name: str, others: Mapping[str, tuple[str, float, Loadings]]) -> Regression:
    """`others` has, by key as typed, a sampler's name, the Spearman correlation and its loadings.

    Each other score in turn adds the part of it that the earlier ones leave (Gram-Schmidt).
    """
    keys = sorted(others, key=lambda key: others[key][0])
    sources = sorted({source for _, _, loadings in others.values() for source in loadings})
    scores = np.array([[others[key][2].get(source, 0) for source in sources] for key in keys])
    axes, in_scores = np.empty((0, len(sources))), np.empty((0, len(keys)))
    weights = np.empty(0)
    for number, (key, score) in enumerate(zip(keys, scores, strict=True)):
        along = axes @ score
        rest = score - along @ axes
        size, left = float(np.linalg.norm(rest)), math.sqrt(max(1 - float(weights @ weights), 0))
        implied, wanted = float(along @ weights), _pearson(others[key][1], key)
        if abs(wanted - implied) > size * left + _ROUNDING:
            raise ConfigError(_impossible(others[key][1], implied, size * left), f"correlate.{key}")
        if size > 1e-7:
            axes = np.vstack([axes, rest / size])
            in_scores = np.vstack(
                [in_scores, (np.eye(len(keys))[number] - along @ in_scores) / size]
            )
            weights = np.append(weights, np.clip((wanted - implied) / size, -left, left))
    left = 1 - float(weights @ weights)
    noise = math.sqrt(left) if left > 1e-14 else 0.0
    slopes: dict[str, float] = {}
    for key, slope in zip(keys, (weights @ in_scores).tolist(), strict=True):
        slopes[others[key][0]] = slopes.get(others[key][0], 0) + slope
    loadings = dict(zip(sources, (weights @ axes).tolist(), strict=True))
    return Regression(slopes, noise, loadings | {name: noise})


def _pearson(spearman: float, key: str) -> float:
    if not -1 <= spearman <= 1:
        message = f"must be from -1 to 1, not {shown(spearman)}. Give a rank correlation."
        raise ConfigError(message, f"correlate.{key}")
    return float(spearman) if abs(spearman) == 1 else 2 * math.sin(math.pi * spearman / 6)


def _impossible(asked: float, implied: float, reach: float) -> str:
    low, high = (6 / math.pi * math.asin((implied + side * reach) / 2) for side in (-1, 1))
    inner = math.ceil(low * 1000 - 1e-6) / 1000, math.floor(high * 1000 + 1e-6) / 1000
    span = f"from {inner[0]:g} to {inner[1]:g}" if inner[0] < inner[1] else f"only {low:.10g}"
    return (
        f"cannot be {asked:g}: that is impossible beside the other correlations, which allow "
        f"{span}. Choose such a value, or weaken the others."
    )
