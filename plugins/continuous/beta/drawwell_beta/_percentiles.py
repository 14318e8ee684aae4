"""The two shapes that put two percentiles in place."""

import math

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import beta_tail, odds_shares
from drawwell.special import scipy_special as special

_MOST_STEPS = 100
_OFFSETS = np.arange(-6.0, 7.0)
_HALVINGS = 0.5 ** np.arange(12)


@np.errstate(all="ignore")
def shapes_through(p: float, low: float, q: float, high: float) -> tuple[float, float]:
    """The shapes for which the odds x / (1 - x) are below `low` with chance p, and `high` with q.

    NaN if none are found. This is a damped Newton's method on the normal scores of both points,
    in the logarithms of the shapes' ratio and size, from the best of a grid of starts.
    """
    shares, scores = odds_shares([low, high]), special.ndtri([p, q])
    gap = scores[1] - scores[0]

    def shapes(points: Floats) -> tuple[Floats, Floats]:
        ratio, size = np.exp(points[..., :1]), np.exp(points[..., 1:])
        return size * (1 + ratio), size * (1 + 1 / ratio)

    def misses(points: Floats) -> Floats:
        below, above = (beta_tail(*shapes(points), *shares, upper=up) for up in (False, True))
        off = np.where(below < above, special.ndtri(below), -special.ndtri(above)) - scores
        # In place and in spread, since close percentiles would otherwise miss as one.
        return np.concatenate([off[..., :1], np.diff(off) / gap], axis=-1)

    sd = np.log(np.float64(high) / low) / gap
    ratios = np.log(low) - sd * scores[0] + sd * _OFFSETS
    ratios, sizes = np.append(ratios, _OFFSETS), _OFFSETS - 2 * np.log(sd)
    starts = np.stack(np.meshgrid(ratios, sizes), axis=-1).reshape(-1, 2)
    point = starts[np.nan_to_num(np.hypot(*misses(starts).T), nan=np.inf).argmin()]
    nudges = 1e-5 * np.array([min(sd, 1), 1])
    miss = misses(point)
    for _ in range(_MOST_STEPS):
        (a, c), (b, d) = (misses(point + np.diag(nudges)) - miss) / nudges[:, None]
        step = np.array([b * miss[1] - d * miss[0], c * miss[0] - a * miss[1]]) / (a * d - b * c)
        trials = point + _HALVINGS[:, None] * step / max(np.abs(step).max() / 4, 1)
        tried = misses(trials)
        if not (better := np.hypot(*tried.T) < np.hypot(*miss)).any():
            break
        point, miss = trials[better.argmax()], tried[better.argmax()]
    alpha, beta = shapes(point)
    met = np.hypot(*miss) < 1e-9 + 1e-14 / (min(sd, 1) * gap)
    return (alpha.item(), beta.item()) if met else (math.nan, math.nan)
