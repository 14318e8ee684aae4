"""Points that bracket every quantile, found without knowing a distribution's place or scale."""

from collections.abc import Callable

import numpy as np

from drawwell._derive.support import Support
from drawwell._numerics.arrays import Floats, between

_SIZES = 10.0 ** np.array([-100, -30, -10, -4, -2, -1, -0.5, 0, 0.5, 1, 2, 4, 10, 30, 100])
_SHARES = np.arange(1, 8)[:, None] / 8
_LOG_ODDS_LIMIT = 42.0  # just past the smallest uniform, 2^-53
_LOG_ODDS_STEP = 2.0


def _rising(x: Floats, odds: Floats) -> tuple[Floats, Floats]:
    """Without the points at which noise or overflow turns a tail back towards the median."""
    x, odds = x[~np.isnan(odds)], odds[~np.isnan(odds)]
    if not len(crossings := np.flatnonzero((odds[:-1] < 0) & (odds[1:] >= 0)) + 1):
        return x, odds
    middle = crossings[np.argmin(np.minimum(np.abs(x[crossings - 1]), np.abs(x[crossings])))]
    outwards = -odds[:middle][::-1], odds[middle:]
    lower, upper = (side >= np.maximum.accumulate(side) - 1e-6 for side in outwards)
    kept = np.concatenate([lower[::-1], upper])
    kept[[0, -1]] = True
    return x[kept], odds[kept]


def find_brackets(support: Support, log_prob: Callable[[Floats, bool], Floats]) -> Floats:
    """Sorted points, the first below all the mass and the last at the top of the support.

    It works outwards from moderate sizes: a formula that overflows at 1e300 is asked there only if
    the tail reaches that far.
    """

    def log_odds(x: Floats) -> Floats:
        odds = log_prob(x, False) - log_prob(x, True)
        return np.clip(odds, -_LOG_ODDS_LIMIT, _LOG_ODDS_LIMIT)

    low, high, breaks = support.low, support.high, support.breakpoints
    starts = [_SIZES, -_SIZES, low + _SIZES, high - _SIZES, support.hints, np.array([0, low, high])]
    x = support.within(*starts, breaks, np.nextafter(breaks, -np.inf))
    before = np.nextafter(low, -np.inf) if support.kind != "continuous" else low
    x = np.unique(np.concatenate([[np.floor(before) if support.whole else before], x, [high]]))
    odds = log_odds(x)
    for _ in range(24):
        x, odds = _rising(x, odds)
        steep = np.flatnonzero(np.diff(odds) > _LOG_ODDS_STEP)
        fresh = np.setdiff1d(support.within(between(x[steep], x[steep + 1], _SHARES).ravel()), x)
        if not len(fresh):
            break
        order = np.argsort(merged := np.concatenate([x, fresh]))
        x, odds = merged[order], np.concatenate([odds, log_odds(fresh)])[order]
    x, odds = _rising(x, odds)
    if support.kind == "continuous" and low < 0 < high:
        # Points that differ from zero only by their exponent would stand in for a median of 0.
        level = np.abs(odds - odds[x == 0].sum()) < 1e-9
        crowd = level & (np.abs(x) < 1e-3 * np.abs(x[~level]).min()) & (x != 0)
        x = x[~crowd | np.isin(x, breaks)]
    return x
