"""The Chernoff distribution."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from drawwell.plugin import Continuous, Floats, Register, hookimpl
from drawwell.special import interpolated
from drawwell.special import scipy_special as special

_CUBE_ROOT = 2 ** (1 / 3)
_FAR = 512.0  # from here on, the leading terms of g give the log density to its last digit


class Chernoff(Continuous):
    """Where a two-sided Brownian motion minus t^2 is highest: the limit in isotonic regression.

    f(x) = g(x) g(-x) / 2, where g has the Fourier transform 2^(1/3) / Ai(i 2^(-1/3) s)
    """

    examples = ({},)
    mean = 0.0
    median = 0.0
    mode = 0.0
    skewness = 0.0

    def _logpdf(self, x: Floats) -> Floats:
        size = np.abs(x)
        logs: Floats = (
            _remainder()(size) - 2 / 3 * size**3 + _CUBE_ROOT * _airy_zeros()[0][0] * size
        )
        return logs


@cache
def _airy_zeros() -> tuple[Floats, Floats]:
    """The zeros of Ai and its slopes there. SciPy's hold 12 digits, so they get a Newton step."""
    zeros = special.ai_zeros(60)[0]
    values, slopes, _, _ = special.airy(zeros)
    zeros = zeros - values / slopes
    return zeros, special.airy(zeros)[1]


@cache
def _remainder() -> Callable[[Floats], Floats]:
    """The log density at x >= 0, less its terms in x^3 and x."""
    zeros, slopes = _airy_zeros()

    def remainder(x: Floats) -> Floats:
        near, far = x < 1, x >= _FAR
        right = np.log(4 * x)
        right[~far] = _log_g_by_contour(x[~far])
        # g(-x) by its residues, which converge fast only away from 0.
        residues = np.exp(_CUBE_ROOT * x[:, None] * (zeros - zeros[0])) / slopes
        left = np.log(_CUBE_ROOT**2 * residues.sum(axis=1))
        left[near] = _log_g_by_contour(-x[near]) - _CUBE_ROOT * zeros[0] * x[near]
        logs: Floats = right + left - math.log(2)
        return logs

    return interpolated(remainder, np.append(0, 2.0 ** np.arange(10)))


def _log_g_by_contour(x: Floats) -> Floats:
    """log g(x) + (2/3) max(x, 0)^3: the inverse transform, along the line through its saddle."""
    root = _CUBE_ROOT * np.maximum(x, 0)[:, None]
    step = np.sqrt(1 + 2 * root) / 4
    z = root**2 + 1j * step * (np.arange(96) + 0.5)
    w = np.sqrt(z)
    # (2/3) z^(3/2) - 2^(1/3) x z + root^3 / 3, factored so that it does not cancel.
    exponent = (w - root) ** 2 * (2 * w + root) / 3 - _CUBE_ROOT * np.minimum(x, 0)[:, None] * z
    terms = step * (np.exp(exponent) / special.airye(z)[0]).real
    logs: Floats = np.log(_CUBE_ROOT**2 / math.pi * terms.sum(axis=1))
    return logs


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("chernoff", Chernoff)
