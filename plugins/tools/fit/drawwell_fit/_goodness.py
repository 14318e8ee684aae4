"""How far a distribution lies from a sample."""

import math
from typing import Literal, TypeAlias

import numpy as np

from drawwell.plugin import Floats, Univariate
from drawwell.special import scipy_special as special
from drawwell_fit._results import POOR
from drawwell_fit._sample import Sample, Tally

Verdict: TypeAlias = Literal["fits", "doubtful", "rejected"]

# The 1% points of each statistic, for a normal with estimated parameters and for any distribution
# with known ones. Estimation only lowers them, so the second is safe for every family.
_AD_LIMITS, _KS_LIMITS = (1.04, 3.88), (1.03, 1.63)


def survival(ended: Tally, others: Tally) -> Floats:
    """Kaplan and Meier's chance of outlasting each of the `ended` values."""
    at_risk = np.cumsum(ended.counts[::-1])[::-1]
    later = np.append(np.cumsum(others.counts[::-1])[::-1], 0)
    at_risk = at_risk + later[np.searchsorted(others.values, ended.values)]
    return np.cumprod(1 - ended.counts / at_risk)


def distances(dist: Univariate, sample: Sample, counts: bool) -> dict[str, float]:
    """Each statistic that applies, by its name in a `Fit`."""
    if sample.has_intervals:
        x, shares = sample.turnbull
        return {"ks": float(np.abs(dist.cdf(x) - shares).max())}
    x = sample.exact.values
    below = dist.cdf(x)
    found = {"ks": _kolmogorov_smirnov(sample, dist.cdf(x - 1) if counts else below, below)}
    if sample.censored:
        return found
    if counts:
        return found | {"chi_squared": chi_squared(dist, sample)}
    return found | {"ad": _anderson_darling(*_tails(dist, sample, below), sample.exact.counts)}


def verdict(dist: Univariate, sample: Sample, counts: bool, parameters: int) -> Verdict:
    """Without simulation, and so rejecting only what is plain. Censoring has no safe limit."""
    root, limits = math.sqrt(sample.size), _KS_LIMITS
    if sample.has_intervals:
        statistic = root * distances(dist, sample, counts)["ks"]
    elif counts and not sample.censored:
        cuts = len(cell_tops(sample))
        statistic = chi_squared(dist, sample)
        limits = tuple(special.chdtri([max(cuts - parameters, 1), cuts], POOR).tolist())
    elif sample.is_listable and not sample.censored:
        statistic, limits = tested(dist, sample, counts, sample.step), _AD_LIMITS
    else:
        statistic = root * _cell_distance(dist, sample, 0.5 if counts else sample.step / 2)
    if statistic > limits[1] and not sample.censored:
        return "rejected"
    return "doubtful" if statistic > limits[0] else "fits"


def tested(dist: Univariate, sample: Sample, counts: bool, step: float) -> float:
    """The statistic behind a p-value.

    A value that was rounded to `step` stands for its whole cell, or the steps would drown the rest.
    """
    (x, ties), half = sample.exact, 0.5 if counts else step / 2
    if sample.censored:
        return _cell_distance(dist, sample, half) * math.sqrt(sample.size)
    if counts:
        return chi_squared(dist, sample)
    if not step:
        return _anderson_darling(*_tails(dist, sample, dist.cdf(x)), ties)
    cell = np.repeat(np.arange(len(x)), ties.astype(int))
    place = (np.arange(sample.size) + 0.5 - (np.cumsum(ties) - ties)[cell]) / ties[cell]
    below, above = (
        (1 - place) * tail(x - half)[cell] + place * tail(x + half)[cell]
        for tail in (dist.cdf, dist.ccdf)
    )
    return _anderson_darling(below, above, np.ones(sample.size))


def _cell_distance(dist: Univariate, sample: Sample, half: float) -> float:
    x = sample.exact.values
    return _kolmogorov_smirnov(sample, dist.cdf(x - half), dist.cdf(x + half))


def _kolmogorov_smirnov(sample: Sample, before: Floats, after: Floats) -> float:
    """From the distribution's cdf just before and just after each exact value."""
    steps = np.append(0, 1 - survival(sample.exact, sample.cut))
    return float(max(np.abs(steps[:-1] - before).max(), np.abs(steps[1:] - after).max()))


def _tails(dist: Univariate, sample: Sample, below: Floats) -> tuple[Floats, Floats]:
    """A value at an end of the support would give infinity, so it takes its plotting position."""
    (x, ties), tails = sample.exact, (below.copy(), 1 - below)
    if (far := tails[1] < 1e-6).any():
        tails[1][far] = dist.ccdf(x[far])
    for side, end in enumerate((dist.minimum, dist.maximum)):
        if math.isclose(x[-side], end, rel_tol=1e-14):
            position = ties[-side] / (2 * sample.size)
            tails[side][-side], tails[1 - side][-side] = position, 1 - position
    return tails


def _anderson_darling(below: Floats, above: Floats, ties: Floats) -> float:
    n = ties.sum()
    log_below, log_above = np.log(np.maximum([below, above], 1e-300))
    weights = 2 * np.cumsum(ties) - ties  # the mean of 2 i - 1 over the ranks of a tie
    return float(-n - np.sum(ties * (weights * log_below + (2 * n - weights) * log_above)) / n)


def cell_tops(sample: Sample) -> Floats:
    """The greatest value in each cell but the last, for cells about equally full.

    Moore's rule gives 2 n^0.4 cells, and each should hold five values or more.
    """
    cells = max(min(round(2 * sample.size**0.4), sample.size // 5), 2)
    tops = sample.at(np.arange(1, cells) * sample.size // cells - 1)
    return np.unique(np.minimum(tops, sample.extremes[1] - 1))


def chi_squared(dist: Univariate, sample: Sample) -> float:
    tops = cell_tops(sample)
    x, ties = sample.exact
    reached = np.append(0, np.cumsum(ties))[np.searchsorted(x, tops, "right")]
    observed = np.diff(reached, prepend=0, append=sample.size)
    below, above = dist.cdf(tops), dist.ccdf(tops)
    chances = np.where(
        np.append(below, 1) < 0.5,
        np.diff(below, prepend=0, append=1),
        -np.diff(above, prepend=1, append=0),
    )
    expected = np.maximum(sample.size * chances, 1e-290)
    return float(np.sum((observed - expected) ** 2 / expected))
