"""An author's mistakes that would otherwise give numbers, refused before the first one."""

import numpy as np

from drawwell._derive.support import Support
from drawwell._derive.tails import INVERSE, LOG_INVERSE, LOG_PROB, PROB, Tails
from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Floats

_LEVELS = np.array([0.001, 0.01, *(np.arange(1, 24) / 24 - 0.01), 0.99, 0.999])
_SIZES = 10.0 ** np.array([-4, -2, -1, 0, 1, 2, 4, 10, 30, 60, 100])
_SLACK = 1e-6


def refuse_slips(tails: Tails) -> None:
    """A function that stands alone is looked at once. The kit compares those that do not."""
    title, (low, high, *_) = tails.title, tails.support
    if not low < high:
        raise ConfigError(f"the support of {title} runs from {low:g} to {high:g}. Swap its ends.")
    if tails.support.whole:
        require_whole(f"the support of {title} ends at", np.array([low, high]))
    if tails.support.kind == "mixed":
        return
    if tails.has_inverse and not (tails.has_density and tails.has_tails):
        _check_quantile(tails)
    if tails.has_tails and not tails.has_density:
        _check_tail(tails)
        _check_rise(tails)


def require_whole(subject: str, x: Floats) -> None:
    if len(between := x[x > np.floor(x)]):
        raise ConfigError(
            f"{subject} {between[0]:g}, and a Discrete draws whole numbers. Count the steps and "
            "add multiply or shift, or subclass Finite or Mixed."
        )


def _check_quantile(tails: Tails) -> None:
    name = next(name for name in (*INVERSE, *LOG_INVERSE) if name in tails.given)
    upper, support = name in (INVERSE[True], LOG_INVERSE[True]), tails.support
    if support.whole and (tails.has_density or tails.has_tails):
        return  # it is only a first guess
    p = _LEVELS[::-1] if upper else _LEVELS
    x = tails.given_inverse(p, upper)
    p, x = p[np.isfinite(x)], x[np.isfinite(x)]
    slack = _SLACK * np.ptp(x) + 1e-12 * np.abs(x) if len(x) else x
    if len(at := np.flatnonzero(x[1:] < x[:-1] - slack[1:])):
        (a, b), (first, second) = p[at[0] : at[0] + 2], x[at[0] : at[0] + 2]
        raise ConfigError(
            f"the _{name} of {tails.title} runs the wrong way: it is {first:g} at a chance of "
            f"{a:.3g}, and {second:g} at {b:.3g}. Correct it, perhaps with 1 - p for p."
        )
    # One step below the least count is what ceil(...) - 1 gives, and is held to the support.
    if len(outside := x[(x < support.low - slack - support.whole) | (x > support.high + slack)]):
        raise ConfigError(
            f"the _{name} of {tails.title} gives {outside[0]:g}, and its support runs from "
            f"{support.low:g} to {support.high:g}. Correct one or the other."
        )


def _check_tail(tails: Tails) -> None:
    name, support = next(name for name in (*PROB, *LOG_PROB) if name in tails.given), tails.support
    is_upper = name in (PROB[True], LOG_PROB[True])
    for upper in (True, False):
        if not len(x := _towards(support, upper)):
            continue
        values = tails.given[name](x)
        values = np.exp(values) if name in LOG_PROB else values
        limit, bounded = float(upper != is_upper), np.isfinite(support.end(upper))
        # Far out a formula may overflow, so it is enough that it gets there once.
        if not bounded and (np.abs(values - limit) < _SLACK).any():
            continue
        last = values[~np.isnan(values)][-2:]
        if len(last) == 2 and abs(last[1] - last[0]) < _SLACK * (abs(last[1] - limit) - _SLACK):
            raise ConfigError(
                f"the _{name} of {tails.title} tends to {last[1]:.8g} at "
                f"{support.end(upper):g}, not to {limit:g}. Correct it or the support. If it is "
                "meant to have an atom there, subclass Mixed."
            )


def _check_rise(tails: Tails) -> None:
    """On a bounded support, where no point is so far out that a formula overflows."""
    name, (low, high, *_) = next(n for n in (*PROB, *LOG_PROB) if n in tails.given), tails.support
    if not np.isfinite(high - low):
        return
    x = low + (high - low) * _LEVELS
    x = np.floor(x) if tails.support.whole else x
    values = np.exp(tails.given[name](x)) if name in LOG_PROB else tails.given[name](x)
    sign = -1 if name in (PROB[True], LOG_PROB[True]) else 1
    if len(at := np.flatnonzero(sign * np.diff(values) < -1e-3)):
        (a, b), (first, second) = x[at[0] : at[0] + 2], values[at[0] : at[0] + 2]
        raise ConfigError(
            f"the _{name} of {tails.title} runs the wrong way: the chance is {first:g} at {a:g}, "
            f"and {second:g} at {b:g}. Correct it."
        )


def _towards(support: Support, upper: bool) -> Floats:
    """Points of the support, ever nearer to one end; none if that end is a count."""
    end, other, sign = support.end(upper), support.end(not upper), 1 if upper else -1
    if np.isinf(end):
        x = (other if np.isfinite(other) else 0) + sign * np.append(_SIZES, [1e200, 1e300])
        x = np.floor(x) if support.whole else x
    elif support.whole:
        return np.empty(0)
    else:
        x = end - sign * max(np.spacing(abs(end)), 1e-300) * np.array([16.0, 1.0])
    return np.asarray(x[support.contains(x)])
