"""A smooth density for an interval so far out that the whole distribution's has lost digits there.

A log density of -5000 has a rounding error of 1e-12, different at each point. The quantiles would
inherit it, and no table could follow them. A least-squares polynomial averages it away.
"""

import numpy as np
from numpy.polynomial import Chebyshev

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import EPSILON, Elementwise, Floats
from drawwell._numerics.quadrature import log_integral

_NODES = (1 - np.cos(np.linspace(0, np.pi, 513))) / 2
_DEGREES = (1, 2, 4, 8, 16)


def smoothed(inner: Routes, start: float, end: float) -> Elementwise | None:
    """The log density, scaled to give [start, end] all the mass; None if no polynomial fits."""
    x = np.clip(start + (end - start) * _NODES, start, end)
    logs = inner.logpdf(x)
    if not np.isfinite(logs).all() or len(np.unique(x)) < len(x) / 2:
        return None
    top, rounding = logs.max(), 4 * EPSILON * np.abs(logs).max()
    fits = [Chebyshev.fit(x - start, logs - top, degree) for degree in _DEGREES]
    misses = [np.abs(fit(x - start) - (logs - top)).max() for fit in fits]
    # A density that is itself computed by quadrature is a few times rougher than rounding.
    allowed = np.clip(2 * misses[-1], rounding, 16 * rounding)
    fit = next((fit for fit, miss in zip(fits, misses, strict=True) if miss < allowed), None)
    if fit is None:
        return None
    log_total = log_integral(lambda t: fit(t), np.array([0, end - start]), whole=False)

    def logpdf(x: Floats) -> Floats:
        inside = (start <= x) & (x <= end)
        logs = np.empty_like(x)
        logs[inside], logs[~inside] = fit(x[inside] - start), inner.logpdf(x[~inside]) - top
        return logs - log_total

    return logpdf
