"""`levy_stable`, whose density takes SciPy milliseconds a point and is too rough to interpolate.

It is Zolotarev's integral of g exp(-g) over an angle, in the form of Nolan (1997). The angle is
held as its distances a and b from the two ends of its range, so that no sine cancels.
"""

import math
from functools import partial

import numpy as np

from drawwell.plugin import ByInterpolation, Floats, Outline, statistic
from drawwell.special import integrate_peaks

_REACH = 700.0  # of t, the log of a / b


class Stable(ByInterpolation):
    """SciPy's S1 form, for an alpha below 2 and a beta of at least 0, but not the Cauchy."""

    alpha: float
    beta: float

    display_name = "SciPy's levy_stable"

    @statistic
    def minimum(self) -> float:
        return 0.0 if self.alpha < 1 and self.beta == 1 else -math.inf

    def _outline(self) -> Outline:
        alpha = self.alpha
        centre = 0 if alpha == 1 else self.beta * math.tan(math.pi * alpha / 2)
        far = 1e8 if alpha == 1 else (1 + abs(centre)) * 10 ** min(17 / alpha, 290)
        return Outline(centre, 1, None if self.beta == 1 else (-far, alpha), (far, alpha))

    def _costly_logpdf(self, x: Floats) -> Floats:
        alpha, beta = self.alpha, self.beta
        if alpha == 1:
            return integrate_peaks(self._at_one, x, -40, 40) - math.log(2 * beta)
        logs, size = np.full_like(x, -np.inf), np.log(np.maximum(np.abs(x), 1e-100))
        for rows, skew in ((x >= 0, beta), (x < 0, -beta)):
            if rows.any() and (alpha > 1 or skew > -1):
                integrand = partial(self._elsewhere, skew)
                logs[rows] = integrate_peaks(integrand, size[rows], -_REACH, _REACH)
        return logs + math.log(alpha / math.pi / abs(alpha - 1)) - size

    def _elsewhere(self, beta: float, t: Floats, log_x: Floats) -> Floats:
        alpha, half = self.alpha, math.pi * self.alpha / 2
        tangent = math.tan(half)
        span = (half + math.atan(beta * tangent)) / alpha
        # What the span, and alpha times the span, fall short of pi.
        short = 0.0 if alpha < 1 and beta == 1 else math.pi - span
        scaled_short = 0.0 if alpha > 1 and beta == -1 else math.pi - alpha * span
        a, b = span / (1 + np.exp(-t)), span / (1 + np.exp(t))
        rest = short + (1 - alpha) * a if alpha < 1 else scaled_short + (alpha - 1) * b
        cosine, sine = _log_sine(b, short + a), _log_sine(alpha * a, scaled_short + alpha * b)
        log_g = (alpha * (log_x + cosine - sine) - math.log(math.hypot(1, beta * tangent))) / (
            alpha - 1
        )
        return _log_integrand(log_g + _log_sine(alpha * a + b, rest) - cosine, a, b)

    def _at_one(self, t: Floats, x: Floats) -> Floats:
        beta, a, b = self.beta, np.pi / (1 + np.exp(-t)), np.pi / (1 + np.exp(t))
        ratio = (np.pi / 2 * (1 - beta) + beta * a) / np.sin(np.minimum(a, b))
        log_g = np.log(2 / np.pi * ratio) + (ratio * np.cos(b) - np.pi / 2 * x) / beta
        return _log_integrand(log_g, a, b)

    @statistic
    def mean(self) -> float:
        return 0.0 if self.alpha > 1 else math.inf if self.beta == 1 else math.nan


def _log_sine(angle: Floats, supplement: Floats) -> Floats:
    return np.asarray(np.log(np.sin(np.minimum(angle, supplement))))


def _log_integrand(log_g: Floats, a: Floats, b: Floats) -> Floats:
    """Where g would overflow it still falls, so that the peak can be found from there."""
    g = np.exp(np.minimum(log_g, 600)) * np.maximum(log_g - 599, 1)
    return np.asarray(
        np.nan_to_num(log_g - g + np.log(a * b / (a + b)), nan=-np.inf, neginf=-np.inf)
    )
