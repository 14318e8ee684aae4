"""`as_scipy`. The classes that it needs are apart, since `scipy.stats` is slow to import."""

from typing import Any

from drawwell import UnsupportedError
from drawwell.plugin import Distribution, Univariate


def as_scipy(d: Distribution, /) -> Any:
    """A frozen SciPy distribution, for scikit-learn and whatever else asks for `rvs` or `ppf`.

    Parameters
    ----------
    d
        A univariate distribution of numbers.

    Returns
    -------
    frozen distribution
        A discrete one if the draws are whole numbers, and otherwise a continuous one. Its `rvs`
        draws from SciPy's `random_state`, and not from a named stream.

    Examples
    --------
    >>> frozen = as_scipy(dw.distribution("uniform", min=2, max=6))
    >>> float(frozen.ppf(0.25)), float(frozen.mean())
    (3.0, 4.0)
    """
    if not isinstance(d, Distribution):
        raise TypeError(
            f"as_scipy takes a distribution, not {type(d).__name__}. Pass one, such as "
            "sampler.distribution."
        )
    if not isinstance(d, Univariate) or d.dtype == object:
        raise UnsupportedError(
            f"as_scipy needs the cdf of one number, and this {d.title().lower()} has none. "
            "Use its sampler instead."
        )
    from drawwell_scipy._adapters import frozen

    return frozen(d)
