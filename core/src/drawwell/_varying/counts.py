"""Exact quantiles of counts whose variance is mean * (1 + excess), with a new pair in each row.

These are Katz's family: P(k + 1) / P(k) = (mean + k excess) / ((1 + excess) (k + 1)). An excess of
0 is the Poisson, -p the binomial, and a positive one the negative binomial.

As in Giles (2016, ACM TOMS Algorithm 955), a normal expansion settles every row that is not near a
step. The others are summed from 0, or searched for in the cdf. A row that is too near a step for
that is NaN, so no answer depends on the way to it.
"""

import math
from functools import partial
from typing import Any

import numpy as np

from drawwell._numerics.arrays import Bools, Floats
from drawwell._varying.symbols import Step
from drawwell._varying.tabled import normal_score
from drawwell.special import beta_tail, gamma_tail
from drawwell.special import scipy_special as special

_LEAST_VARIANCE, _MOST_SCORE = 4.0, 3.0  # within these the expansion's error is as stated
_MOST_MEAN, _MOST_EXCESS = 1e10, 1e4
_SUMMED_MEAN, _MOST_TERMS = 4.5, 40
_SUMMED_ALONE = 300  # up to this mean, one row is summed sooner than NumPy is called
_SCIPYS_MEAN = 2e3
_TIE = 1e-10
_IN_CACHE = 2**13  # rows, with all of the expansion's arrays


def counts(upper: bool, p: Any, mean: Any, excess: Any) -> Any:
    """The quantile, or with `upper` the cquantile, of symbols or of arrays."""
    return _step(upper)(p, normal_score(upper)(p), mean, excess)


def _step(upper: bool) -> Step:
    return Step(partial(_on_arrays, upper), partial(_on_floats, upper))


def expansion(w: Any, mean: Any, excess: Any, variance: Any, sd: Any) -> tuple[Any, Any]:
    """Cornish-Fisher's number whose floor is the quantile at normal score w, and a bound on its
    error, which the tests hold against the cdf.
    """
    square, skew, bend = w * w, 1 + 2 * excess, excess * (1 + excess)
    third = (square * ((bend - 0.5) / 36) - (1 + 7 * bend) / 36) / sd
    x = mean + w * (sd + third) + square * (skew / 6) + (0.5 - skew / 6)
    growth = 1 + excess + abs(excess)
    return x, ((square + 2) * square + 4) * (growth * growth * growth / 120) / variance


def _on_floats(upper: bool, p: float, w: float, mean: float, excess: float) -> Any:
    variance, growth = mean * (1 + excess), 1 + excess + abs(excess)
    if _LEAST_VARIANCE * growth * growth <= variance and mean <= _MOST_MEAN:
        x, error = expansion(w, mean, excess, variance, math.sqrt(variance))
        if abs(w) < _MOST_SCORE and (k := (x + error + 1e-5) // 1) < x - error - 1e-5:
            return k
    if 0 <= mean <= _SUMMED_ALONE and -0.5 <= excess <= _MOST_EXCESS:
        mass = math.exp(-mean * (math.log1p(excess) / excess if excess else 1))
        rest = (1 - p if upper else p) - mass
        for k in range(2 * _SUMMED_ALONE):
            if rest <= _TIE:
                return float(k) if rest < -_TIE else math.nan
            mass *= (mean + k * excess) / ((1 + excess) * (k + 1))
            rest -= mass
    return _step(upper).for_one(p, w, mean, excess)


def _expanded(w: Floats, mean: Any, excess: Any) -> tuple[Floats, Bools]:
    """Each row's likeliest answer, and whether it is sure."""
    variance, growth = mean * (1 + excess), 1 + excess + abs(excess)
    x, error = expansion(w, mean, excess, variance, np.sqrt(variance))
    error += 1e-5  # for the rounding of a large mean
    k = np.floor(x + error)
    settled = (k < x - error) & (np.abs(w) < _MOST_SCORE)
    return k, settled & (variance >= _LEAST_VARIANCE * growth * growth) & (mean <= _MOST_MEAN)


def _on_arrays(upper: bool, p: Floats, w: Floats, mean: Any, excess: Any) -> Floats:
    k, settled = np.empty(len(p)), np.empty(len(p), bool)
    for start in range(0, len(p), _IN_CACHE):
        part = slice(start, start + _IN_CACHE)
        k[part], settled[part] = _expanded(
            *(v[part] if np.ndim(v) else v for v in (w, mean, excess))
        )
    if len(rows := np.flatnonzero(~settled)):
        mean, excess = (v[rows] if np.ndim(v) else np.full(len(rows), v) for v in (mean, excess))
        k[rows] = _unsettled(1 - p[rows] if upper else p[rows], k[rows], mean, excess)
    return k


def _unsettled(level: Floats, guess: Floats, mean: Floats, excess: Floats) -> Floats:
    k = np.full(len(level), np.nan)
    usable = (mean >= 0) & (mean <= _MOST_MEAN) & (excess >= -1) & (excess <= _MOST_EXCESS)
    if (rows := usable & (excess >= -0.5) & (mean <= _SUMMED_MEAN)).any():
        k[rows] = _summed(level[rows], mean[rows], excess[rows])
    if (rows := usable & (excess < -0.5) & (mean * (1 + excess) <= _SUMMED_MEAN * -excess)).any():
        trials, miss = np.rint(mean[rows] / -excess[rows]), 1 + excess[rows]
        k[rows] = trials - _summed(1 - level[rows], trials * miss, -miss)
    if (rows := usable & np.isnan(k)).any():
        k[rows] = _searched(level[rows], guess[rows], mean[rows], excess[rows])
    return k


def _summed(level: Floats, mean: Floats, excess: Floats) -> Floats:
    mass = np.exp(-mean * np.where(excess == 0, 1, np.log1p(excess) / excess))
    ratio, rise, rest = mean / (1 + excess), excess / (1 + excess), level - mass
    surely, perhaps = np.zeros((2, len(level)), np.uint8)
    for k in range(_MOST_TERMS):
        if not (beyond := rest > -_TIE).any():
            break
        perhaps += beyond.view(np.uint8)
        surely += (rest > _TIE).view(np.uint8)
        mass *= ratio
        mass *= 1 / (k + 1)
        rest -= mass
        ratio += rise
    return np.where((surely == perhaps) & ~beyond, surely, np.nan)


def _searched(level: Floats, guess: Floats, mean: Floats, excess: Floats) -> Floats:
    """Steps that double away from the guess, and then bisection."""
    low, high = np.full(len(level), -1.0), np.full(len(level), np.inf)
    k = np.where((guess >= 1) & (guess < 2 * _MOST_MEAN), guess - 1, 0)
    live, reach = np.arange(len(level)), 1.0
    while len(live):
        short = level[live] - _cdf(k, mean[live], excess[live])
        below = low[live] = np.where(short > 0, k, low[live])
        above = high[live] = np.where(
            np.abs(short) > _TIE, np.where(short > 0, high[live], k), np.nan
        )
        middle = np.floor((below + above) / 2)
        k = np.where(short > 0, np.minimum(k + reach, middle), np.maximum(k - reach, middle))
        going = above - below > 1
        live, k, reach = live[going], k[going], 2 * reach
    return high


def _cdf(k: Floats, mean: Floats, excess: Floats) -> Floats:
    small = mean.max() < _SCIPYS_MEAN  # SciPy's own cost less to call
    cdf: Floats = special.pdtr(k, mean) if small and not excess.any() else np.empty(len(k))
    if (rows := excess == 0).any() and not (small and rows.all()):
        cdf[rows] = gamma_tail(k[rows] + 1, mean[rows], upper=True)
    if (rows := ~rows).any():
        k, size, excess = k[rows], mean[rows] / excess[rows], excess[rows]
        b = np.where(excess < 0, np.rint(-size) - k, size)
        x = np.where(excess < 0, -excess, excess / (1 + excess))
        cdf[rows] = np.where(b > 0, 1 - (special.betainc if small else beta_tail)(k + 1, b, x), 1)
    return cdf
