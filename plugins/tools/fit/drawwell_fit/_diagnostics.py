"""Signs that the data are not independent draws from one distribution."""

import math
from collections.abc import Iterator

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import scipy_special as special
from drawwell_fit._correlations import ranks_of
from drawwell_fit._observations import Observations
from drawwell_fit._sample import Sample

_STRICT = float(special.ndtri(1 - 0.001 / 2))  # a false alarm in 1000, for each test
_NEGLIGIBLE = 0.05
_FEW = 30


def cautions(rows: Observations, sample: Sample, zeros_are_drawn: bool) -> Iterator[str]:
    ended = round(sample.ended.counts.sum())
    if rows.has_shares:
        yield (
            f"the weights are not counts, so BIC and the standard errors take the {sample.size:,} "
            "rows for the sample's size. If you know how often each value was seen, give that."
        )
    elif ended < _FEW:
        few = "1 value" if ended == 1 else f"{ended} values"
        seen = " not cut short" if ended < sample.size else ""
        verb = "is" if ended == 1 else "are"
        yield f"{few}{seen} {verb} too few to tell families apart. Collect {_FEW} or more."
    if not zeros_are_drawn and sample.zero_limit:
        zeros = round(sample.exact.counts[0])
        yield (
            f"{zeros:,} of the values {'is' if zeros == 1 else 'are'} 0. Families that start at 0 "
            f"read that as below {sample.zero_limit:g}. If they are true zeros, as when nobody "
            "waits, fit the others alone and put the two in a mixture."
        )
    if len(rows.lower) >= 12 and rows.weights is None and not sample.has_intervals:
        yield from _order(rows.x)
    if rows.is_flagged and not sample.censored:
        yield "no value is marked as cut short. Check the flags."


def _order(x: Floats) -> Iterator[str]:
    """By ranks, which heavy tails cannot upset."""
    steps = np.diff(x)
    if (steps >= 0).all() or (steps <= 0).all():
        yield (
            "the values are sorted, so drift and autocorrelation cannot be checked. "
            "For that, give them in the order of measurement."
        )
        return
    ranks = ranks_of(x)
    clock = _standardised(np.arange(len(x), dtype=np.float64))
    trend = float(np.mean(ranks * clock))
    rest = _standardised(ranks - trend * clock)
    lag = float(np.mean(rest[1:] * rest[:-1]))
    threshold = max(_STRICT / math.sqrt(len(x)), _NEGLIGIBLE)
    correlated = abs(lag + 1 / len(x)) > threshold
    # Autocorrelation alone makes trends, by this factor for a first-order process.
    inflation = math.sqrt((1 + lag) / (1 - lag)) if correlated and 0 < lag < 1 else 1
    if abs(trend) > min(threshold * inflation, 0.9):
        first, last = (np.mean(part) for part in np.array_split(x, 4)[::3])
        yield (
            f"the values drift {'up' if trend > 0 else 'down'}wards: the mean is {first:.4g} in "
            f"the first quarter and {last:.4g} in the last. No one distribution describes that. "
            "Fit each period on its own."
        )
    if correlated:
        yield (
            f"the values are autocorrelated: the rank correlation of neighbours is {lag:.2f}. "
            "Independent draws would miss that, and the p-values assume it away. "
            'Put the fit in an "autocorrelated" table, or replay the data with "trace".'
        )


def _standardised(x: Floats) -> Floats:
    return np.asarray((x - x.mean()) / (x.std() or 1))
