"""Distributions whose density is itself an integral or a long sum, too costly to evaluate often."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from drawwell._bases.mapped import Mapped
from drawwell._errors.problems import require
from drawwell._numerics.arrays import Elementwise, Floats, patch
from drawwell._numerics.interpolation import Interpolant
from drawwell._numerics.scaling import log_ratio, scaled_exp
from drawwell._numerics.solving import find_root
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Continuous

_LARGEST = 1e300
_UNLIKELY = -50.0  # a log density that no draw reaches
_MOST = 1e20
_HEAVIEST = 5e-6  # of a tail's index
_WIDEST = 2.0**24  # of u, where even that tail has died out
_FINEST = 1e-10  # a narrower spread, relative to its place, drowns in the rounding of x


@dataclass(frozen=True)
class Outline:
    """Roughly where a distribution's bulk lies and how wide it is, and exactly how its tails end.

    `lower` and `upper` are each a point and an index. Beyond that point the tail's mass is, to the
    last digit, proportional to |x|^-index, or to x^index where the support ends at 0.
    """

    centre: float
    width: float
    lower: tuple[float, float] | None = None
    upper: tuple[float, float] | None = None


class ByInterpolation(Mapped):
    """On the real line, or from `minimum = 0.0` up. Write `_costly_logpdf` and `_outline`.

    The smooth log density is evaluated once at a few thousand points. All else follows from its
    interpolant, in a variable u that grows as the logarithm of x, so that heavy tails are short.
    """

    minimum = -math.inf
    maximum = math.inf

    def _costly_logpdf(self, x: Floats, /) -> Floats:
        raise NotImplementedError

    def _outline(self) -> Outline:
        raise NotImplementedError

    @statistic
    def _dw_bulk(self) -> Outline:
        return self._outline()

    def _check(self) -> None:
        for key, value in self._labelled().items():
            require(
                not isinstance(value, float) or not _MOST < abs(value) < math.inf,
                key,
                f"is beyond {_MOST:g} in size, the limit for this distribution. Reduce it.",
            )
        centre, width = self._dw_bulk.centre, self._dw_bulk.width
        require(
            all(
                tail[1] >= _HEAVIEST for tail in (self._dw_bulk.lower, self._dw_bulk.upper) if tail
            ),
            "",
            "has nearly all of a tail beyond the range of floats. "
            "Raise its shapes or degrees of freedom to 1e-5 or more.",
        )
        require(
            _FINEST * abs(centre) <= width < math.inf,
            "",
            f"has a spread of about {width:.3g} around {centre:.3g}, which floats cannot resolve. "
            'Give less extreme parameters, or use "normal".',
        )

    def _forward(self, u: Floats) -> Floats:
        if self.minimum == 0:
            return scaled_exp(u, self._dw_bulk.centre)
        return self._dw_bulk.centre + self._dw_bulk.width * np.sinh(u)

    def _backward(self, x: Floats) -> Floats:
        if self.minimum == 0:
            return log_ratio(x, self._dw_bulk.centre)
        return np.arcsinh((x - self._dw_bulk.centre) / self._dw_bulk.width)

    def _log_slope(self, x: Floats) -> Floats:
        return -np.log(
            x if self.minimum == 0 else np.hypot(x - self._dw_bulk.centre, self._dw_bulk.width)
        )

    def _base(self) -> Continuous:
        return _WithTails(log_density=self._dw_log_density_of_u, edges=self._dw_edges)

    def _logpdf(self, x: Floats) -> Floats:
        logs = self._dw_log_density_of_u(self._backward(x)) + self._log_slope(x)
        return patch(logs, x == self.minimum, self._costly_logpdf, x)

    def _dw_log_density_of_u(self, u: Floats) -> Floats:
        inner = np.clip(u, *self._dw_reach)
        logs = self._dw_interpolant(inner)
        for tail, beyond in ((self._dw_bulk.lower, u < inner), (self._dw_bulk.upper, u > inner)):
            if tail is None:
                patch(logs, beyond, self._dw_exactly, u)
            else:
                logs[beyond] -= tail[1] * np.abs(u - inner)[beyond]
        return logs

    def _dw_exactly(self, u: Floats) -> Floats:
        x = self._forward(u)
        return patch(
            np.full_like(u, -np.inf),
            (self.minimum < x) & (x < np.inf),
            lambda x: self._costly_logpdf(x) - self._log_slope(x),
            x,
        )

    @statistic
    def _dw_reach(self) -> tuple[float, float]:
        """The ends, in u, of what is interpolated."""
        lower, upper = self._dw_bulk.lower or (-_LARGEST, 0), self._dw_bulk.upper or (_LARGEST, 0)
        least = 1 / _LARGEST if self.minimum == 0 else -_LARGEST
        low, high = self._backward(np.clip([lower[0], upper[0]], least, _LARGEST)).tolist()
        return low, high

    def _dw_edges(self) -> Floats:
        finest = min(self._dw_bulk.width / self._dw_bulk.centre, 1) if self.minimum == 0 else 1
        steps = finest * 2.0 ** np.arange(math.log2(_WIDEST / finest))
        return np.concatenate([-steps[::-1], [0], steps])

    @statistic
    def _dw_interpolant(self) -> Interpolant:
        return Interpolant(self._dw_exactly, np.clip(self._dw_edges(), *self._dw_reach))


class _Stretched(Continuous):
    """The distribution of u."""

    log_density: Elementwise

    display_name = "an interpolated distribution"

    def _logpdf(self, u: Floats) -> Floats:
        return self.log_density(u)


class _WithTails(_Stretched):
    """The same with its log odds interpolated too, which saves an integral at every point."""

    edges: Callable[[], Floats]

    @statistic
    def _log_odds(self) -> Interpolant:
        integrated, edges = _Stretched(log_density=self.log_density), self.edges()

        def excess(u: float) -> float:
            return float(integrated.logpdf(u)) - _UNLIKELY

        low, high = find_root(excess, edges[0], 0), find_root(excess, 0, edges[-1])
        edges = np.fmin(np.fmax(edges, low), high)  # NaN, for no root, leaves that end as it is
        return Interpolant(lambda u: integrated.logcdf(u) - integrated.logccdf(u), edges)

    def _logcdf(self, u: Floats) -> Floats:
        return -np.logaddexp(0, -self._log_odds(u))

    def _logccdf(self, u: Floats) -> Floats:
        return -np.logaddexp(0, self._log_odds(u))
