"""A truncated continuous family, as its quantile at probabilities between those of the ends."""

import math
from typing import Any

import numpy as np

from drawwell._bases.mapped import LocationScale, Mapped
from drawwell._protocol.univariate import Continuous
from drawwell._varying.members import draw, writes
from drawwell._varying.rows import Rows
from drawwell._varying.symbols import Step, Symbol, Untraceable
from drawwell._varying.tracing import Member

_RESOLVED = 2.0**-11  # of a tail: a draw nearer to an end needs the plain route's care
_LEAST_MASS = 1e-100


def truncated(member: Any, rows: Rows, low: Any, high: Any) -> Any:
    (below, above_low), (below_high, above) = _tails(member, low), _tails(member, high)
    mass = np.where(below > 0.5, above_low - above, below_high - below)
    if not isinstance(mass, Symbol):
        raise Untraceable
    mass.keep(_LEAST_MASS, 1)
    near, far = (rows.p, 1 - rows.p)[:: -1 if rows.upper else 1]
    lower, upper = below + near * mass, above + far * mass
    is_lower = lower < upper
    p = np.where(is_lower, lower, upper)
    for share, tail in ((near, np.minimum(below, above_low)), (far, np.minimum(above, below_high))):
        (share * mass - _RESOLVED * tail).keep(0, math.inf)
    p = np.where((p > 0) & (p < 1), p, 0.5)  # a row that is out of bounds must not raise
    x = np.where(is_lower, draw(member, rows.at(p, False)), draw(member, rows.at(p, True)))
    return np.minimum(np.maximum(x, low), high)


def _tails(member: Any, x: Any) -> tuple[Any, Any]:
    """The cdf and the ccdf at x, which may be outside the support."""
    if not isinstance(x, Symbol) and math.isinf(x):
        return float(x > 0), float(x < 0)
    if not isinstance(member, Member):
        if member._dw_kind != "continuous":
            raise Untraceable
        return Step(member.cdf)(x), Step(member.ccdf)(x)
    cls = member._dw_class
    if not issubclass(cls, Continuous) or issubclass(cls, LocationScale):
        raise Untraceable
    if issubclass(cls, Mapped):  # a point outside the support does not map back
        z = member._backward(x)
        if isinstance(z, Symbol) and z.value in (-math.inf, math.inf):  # an end of the support
            z = z.keep(z.value, z.value).value
        elif isinstance(z, Symbol) or math.isfinite(z):
            back = member._forward(z) / x
            if isinstance(back, Symbol):
                back.keep(1 - 1e-9, 1 + 1e-9)
            elif not abs(back - 1) < 1e-9:
                raise Untraceable
        elif math.isnan(z):
            raise Untraceable
        return _tails(member._base(), z)[:: -1 if member.decreasing else 1]
    before, after = x <= member.minimum, x >= member.maximum
    if before is True or after is True:
        return float(after), float(before)
    if writes(member, "cdf") and writes(member, "ccdf"):
        below, above = member._cdf(x), member._ccdf(x)
    elif writes(member, "logccdf"):
        log_above = member._logccdf(x)
        below, above = -np.expm1(log_above), np.exp(log_above)
    else:
        raise Untraceable
    return np.where(before, 0, np.where(after, 1, below)), np.where(
        before, 1, np.where(after, 0, above)
    )
