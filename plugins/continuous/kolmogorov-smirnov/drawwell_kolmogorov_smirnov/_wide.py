"""The statistic's log density for a wide band, at a cost that does not grow with n.

The empirical count is a Poisson process N conditioned on N(n) = n, so the cdf is a multiple of the
chance that t - N(t) stays within a = n x of zero and ends there. In time, that chance has the
Laplace transform W(a)^2 / W(2a), where the scale function W(a) is the sum of exp(s a) / psi'(s)
over the roots of psi(s) = s - 1 + exp(-s) = q. Two roots dominate, and from a = 24 on the others
are lost in rounding. With 2 d the distance between the two,

    g = d coth(d) - 1,    q = g + log(sinh(d) / d),    psi' = d - g and -(d + g).

The transform is inverted through its saddle point, or where sqrt(n) x is small, by its poles.
"""

import math

import numpy as np

from drawwell.plugin import Complexes, Floats
from drawwell.special import scipy_special as special
from drawwell_kolmogorov_smirnov._exact import log_bridge_factor

WIDE = 24

_K = np.arange(18, 0, -1)
_SERIES = -((-1.0) ** _K) * special.zeta(2.0 * _K) / np.pi ** (2 * _K)
_STEP = 0.25  # of the saddle's width; the poles are two widths away or more
_OFFSETS = _STEP * (np.arange(48) + 0.5)


def _roots(d: Complexes) -> tuple[Complexes, Complexes]:
    """g and q, from their series in d^2 where the closed forms cancel."""
    square, small = d * d, np.abs(d) < 1
    g = np.where(small, 2 * square * np.polyval(_SERIES, square), d / np.tanh(d) - 1)
    shift = d + np.log((1 - np.exp(-2 * d)) / (2 * d))
    return g, g + np.where(small, square * np.polyval(_SERIES / _K, square), shift)


def by_saddle(n: int, x: Floats, sides: int) -> Floats:
    """The trapezoid rule along d = saddle + i y. With two sides, it needs n x^2 >= 1."""
    x = x[:, None]
    saddle = 2 * x
    for _ in range(12):  # Newton's method for q'(d) = 2 x; q' is concave, so it cannot overshoot
        g = _roots(saddle)[0]
        slope = (saddle - g) * (saddle + g) / saddle
        rise = (saddle * saddle - g * (g + 1)) / saddle
        curvature = 2 - (2 * g * rise + slope) / saddle
        saddle = saddle - (slope - 2 * x) / curvature
    width = 1 / np.sqrt(n * curvature)
    d = saddle + 1j * width * _OFFSETS
    g, q = _roots(d)
    exponent = float(n) * (q - 2 * x * d)
    top = exponent.real.max(axis=1)
    terms = (d - g) * np.exp(exponent - top[:, None])
    if sides == 2:  # reflections back and forth between the two walls
        once, ratio = np.exp(-2.0 * n * x * d), (d - g) / (d + g)
        terms *= 2 * (1 - once) * (1 - ratio * once) / (1 - ratio * once * once) ** 2
    total = np.abs(terms.real.sum(axis=1)) * width[:, 0] * (2 * _STEP / math.pi * n)
    logs: Floats = top + np.log(total) + log_bridge_factor(n)
    return logs


def by_poles(n: int, x: Floats) -> Floats:
    """Two sides, for n x^2 < 1. The cdf's series is differentiated by a complex step."""
    nudge = 1e-30
    length, j = 2.0 * n * x[:, None] * (1 + 1j * nudge), np.arange(1, 8)
    angle = j * np.pi / length
    for _ in range(10):  # W(2a) = 0 at d = i angle, where 2 a angle + phase = j pi
        square = -angle * angle
        g = 2 * square * np.polyval(_SERIES, square)
        phase = np.arctan(-g / angle)
        angle = (j * np.pi - phase) / length
    q = g + square * np.polyval(_SERIES / _K, square)
    modulus = g * g - square
    residues = np.sqrt(modulus) / angle * (np.cos(phase) - (-1.0) ** j)
    residues /= length + 1 + 2 * g / modulus
    top = float(n) * q[:, 0].real
    slopes = (residues * np.exp(float(n) * q - top[:, None])).imag.sum(axis=1) / (nudge * x)
    logs: Floats = top + np.log(slopes) + log_bridge_factor(n)
    return logs
