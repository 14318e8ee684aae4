"""A law with a parameter of extreme size is tried out as it loads, so that it cannot fail later."""

import math

import numpy as np

from drawwell._protocol.distribution import STATISTICS, Distribution
from drawwell._protocol.problems import ConfigError
from drawwell._protocol.univariate import Univariate

SMALLEST, LARGEST = 1e-12, 1e16
_LEVELS = np.array([2.0**-53, 1e-9, 1e-3, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5])
_DRAWS = 16


def tried(law: Distribution) -> Distribution:
    """The same law, unless floats cannot hold its arithmetic."""
    if (extreme := _extreme_number(law)) is None:
        return law
    try:
        with np.errstate(all="ignore"):
            if _functions_work(law) if isinstance(law, Univariate) else _draws_work(law):
                str(law)
                return law
    except (ArithmeticError, ValueError):
        pass
    raise ConfigError(
        f"{law.title().lower()} cannot be computed in floating point with a parameter as "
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


def _functions_work(law: Univariate) -> bool:
    from drawwell._protocol.composite import Composite
    from drawwell._protocol.transforms.transformed import Transformed

    routes = law._routes
    x = np.concatenate([routes.inverse(_LEVELS.copy(), upper) for upper in (False, True)])
    if not isinstance(law, Composite | Transformed):  # theirs are integrals, and take long
        for name in STATISTICS:
            if getattr(type(law), name, None) is not getattr(Univariate, name, None):
                getattr(law, name)
    return not np.isnan(x).any() and not np.isnan(routes.prob(x, False)).any()


def _draws_work(law: Distribution) -> bool:
    sampler = law.sampler(seed=0)
    try:
        draws = sampler.sample(_DRAWS if math.prod(law.event_shape) < 1000 else 1)
    except EOFError:  # a short trace
        return True
    return draws.dtype == object or not np.isnan(draws).any()
