"""A tail past the last point that its cdf or quantile shows, and how sure that is."""

import math

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Floats

_DEPTHS = np.concatenate([np.arange(1, 64), np.arange(64, 961, 16)])
_CHANCES = 0.7 * 2.0**-_DEPTHS  # not powers of two, which rounding would leave unharmed
_SHALLOW = 31  # octaves of probability that 1 - p leaves seven digits of


def _trusted(routes: Routes, x: Floats, upper: bool) -> int:
    """How many of these quantiles of `_CHANCES` come before the first that is only rounding."""
    p, trusted = _CHANCES[: len(x)], np.abs(x) < 1e300
    if routes.support.kind == "continuous" and np.isinf(routes.support.end(upper)):
        before, after = (routes.prob(np.nextafter(x, end), upper) for end in (-np.inf, np.inf))
        # From one float to the next the tail may move by as much as its slope explains.
        slope = p * np.gradient(_DEPTHS[: len(x)]) / np.abs(np.gradient(x))
        step = np.fmin(np.abs(after - before), 8 * slope * np.spacing(np.abs(x)))
        trusted &= np.abs(routes.prob(x, upper) - p) < 1e-6 * p + step
    count = max(int(np.argmin(np.append(trusted, False))), 1)
    if count < len(x) and _DEPTHS[count] > 160:
        return count - 4  # a formula that breaks down far out is doubtful a little before
    return min(count, _SHALLOW) if count < len(x) and _DEPTHS[count] < 53 else count


class FarTail:
    """One side of a distribution without a density: quantiles as deep as they can be trusted.

    A generalised Pareto tail through the last of them stands for the rest. Its shape is fitted
    again a little further in, and the difference tells how far it can be believed.
    """

    def __init__(self, routes: Routes, upper: bool, centre: float) -> None:
        given, side, whole = routes.given, "c" * upper, routes.support.whole
        names = (f"{side}cdf", f"{side}quantile", "logcdf", "logccdf", "invlogcdf", "invlogccdf")
        x = routes.inverse(_CHANCES[: None if given.keys() & names else _SHALLOW], upper)
        count = _trusted(routes, x, upper)
        self.points, p = x[:count], _CHANCES[count - 1]
        self._shape = self._scale = self._drift = self._noise = 0.0
        self._depth, self._slack = -math.log(p), 1e-4 if count < 64 else 1e-9
        self._room = abs(routes.support.end(upper) - centre)
        # An end that lies far past what can be seen is no help.
        hidden = count == _SHALLOW and self._room > 16 * (abs(x[count - 1] - centre) + whole)
        self.is_open = self._room == math.inf or hidden
        self._overflows = count < 4 and not abs(x[count]) < 1e300
        if self.is_open and count >= 4:
            stride = min(4, _DEPTHS[count - 1] // 4)
            self._span = stride * math.log(2)
            self._fit(
                routes.inverse(p * 2.0 ** (stride * np.arange(3, -1, -1)), upper) - centre, whole
            )
        if count == _SHALLOW and (self._shape < 0.1 or (whole and self._scale < 8)):
            # A light tail gains more from further points than their rounding costs.
            x = routes.inverse(p * 2.0 ** -np.arange(1, 11), upper)
            if np.isfinite(x).all():
                self.points, self._scale = (
                    np.append(self.points, x),
                    self._scale * 2.0 ** (10 * self._shape),
                )
        self._prob = float(routes.prob(self.points[-1:], upper)[0])
        self._distance = abs(float(self.points[-1]) - centre)

    def _fit(self, x: Floats, whole: bool) -> None:
        steps, span = np.abs(np.diff(x)), self._span
        if not (steps[1:] > 0).all():
            return
        before, shape = np.diff(np.log(steps)) / span
        if whole:
            self._noise = float(np.sum(1 / steps[1:])) / span
        if whole and steps.min() < 8:  # too few steps to tell a shape by, so go by the distances
            before = shape = math.log(abs(x[-1]) / max(abs(x[-2]), 1)) / span
            self._noise = shape / 4
        self._shape, self._drift = float(shape), float(shape - before) / span if steps[0] else 0.0
        self._scale = float(steps[-1]) / (-math.expm1(-shape * span) / shape if shape else span)

    def excess(self, order: int) -> tuple[float, float]:
        """What the draws past the last point add to a moment by going on, and its error."""
        shape, drift = self._shape, self._drift
        if self._overflows:
            return math.inf, 0.0
        if not self._scale:
            return 0.0, 0.0 if len(self.points) >= 4 or not self.is_open else math.inf
        if order * shape > 1 - self._slack:
            # A lognormal's shape keeps falling, and at last lets every moment be.
            least = shape - self._noise + 8 * self._depth * min(drift, 0)
            sure = order * least > 1 - self._slack and self._room == math.inf
            return math.inf, 0.0 if sure else math.inf
        reach = self._span + 1 / (1 - order * max(shape, 0))  # in log p, from where it was fitted
        change = abs(drift) * reach + self._noise
        excess = self._excess(order, shape, self._scale)
        higher = self._excess(order, shape + change, self._scale * math.exp(change * self._span))
        cut = (self._distance / self._room) ** (1 / shape - order) if shape > 0 else 0
        return excess, higher - excess + cut * excess

    def _excess(self, order: int, shape: float, scale: float) -> float:
        if order * shape >= 1:
            return math.inf
        total = 0.0
        for j in range(1, order + 1):
            log_size = np.log(self._prob) + j * np.log(scale)
            log_size += (order - j) * np.log(self._distance) if j < order else 0
            spread = math.prod(1 - i * shape for i in range(1, j + 1))
            total += math.perm(order, j) * float(np.exp(log_size)) / spread
        return total
