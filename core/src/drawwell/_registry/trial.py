"""A parameter of extreme size is tried out as it loads, so that it cannot fail later."""

import math

import numpy as np

from drawwell._errors.problems import ConfigError
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.theory import STATISTICS
from drawwell._protocol.univariate import Univariate

SMALLEST, LARGEST = 1e-12, 1e16
_LEVELS = np.array([2.0**-53, 1e-9, 1e-3, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5])
_DRAWS = 16


def tried(dist: Distribution) -> Distribution:
    """The same distribution, unless floats cannot hold its arithmetic."""
    if (extreme := _extreme_number(dist)) is None:
        return dist
    try:
        with np.errstate(all="ignore"):
            if _functions_work(dist) if isinstance(dist, Univariate) else _draws_work(dist):
                str(dist)
                return dist
    except (ArithmeticError, ValueError):
        pass
    raise ConfigError(
        f"{dist.title().lower()} cannot be computed in floating point with a parameter as "
        f"{'small' if abs(extreme) < 1 else 'large'} as {extreme:g}. Use less extreme values."
    )


def _extreme_number(value: object) -> float | None:
    if isinstance(value, Distribution):
        value = tuple(parameter for _, parameter in value)
    if isinstance(value, tuple):
        return next(filter(None, map(_extreme_number, value)), None)
    if isinstance(value, float) and (0 < abs(value) < SMALLEST or LARGEST < abs(value) < np.inf):
        return value
    return None


def _functions_work(dist: Univariate) -> bool:
    from drawwell._bases.composite import Composite
    from drawwell._transforms.transformed import Transformed

    routes = dist._dw_routes
    x = np.concatenate([routes.inverse(_LEVELS.copy(), upper) for upper in (False, True)])
    if not isinstance(dist, Composite | Transformed):  # theirs are integrals, and take long
        for name in STATISTICS:
            if getattr(type(dist), name, None) is not getattr(Univariate, name, None):
                getattr(dist, name)
    return not np.isnan(x).any() and not np.isnan(routes.prob(x, False)).any()


def _draws_work(dist: Distribution) -> bool:
    sampler = dist.sampler(seed=0)
    try:
        draws = sampler.sample(_DRAWS if math.prod(dist.event_shape) < 1000 else 1)
    except EOFError:  # a short trace
        return True
    return draws.dtype == object or not np.isnan(draws).any()
