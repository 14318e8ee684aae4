"""The density of the range of k standard normals."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import integrate_peaks, interpolated
from drawwell.special import scipy_special as special

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_NARROWEST, _WIDEST = 2.0**-32, 64.0  # beyond these, the integral has its limiting form


@lru_cache(maxsize=32)
def log_range_density(k: float) -> Callable[[Floats], Floats]:
    """The log density of the range w, as a function of log(w).

    With z midway between the extremes, it is k (k - 1) exp(-w^2 / 4) / (2 pi) times the integral of
    exp(-z^2) (Phi(z + w / 2) - Phi(z - w / 2))^(k - 2).
    """

    def log_term(z: Floats, half: Floats) -> Floats:
        return (k - 2) * _log_window(np.abs(z), half) - z * z

    def log_integral(log_w: Floats) -> Floats:
        return integrate_peaks(log_term, np.exp(log_w) / 2, -1, 1)

    low, high = math.log(_NARROWEST), math.log(_WIDEST)
    tabulated = interpolated(log_integral, [low, -8, -2, 0, 1, 2, 3, high])
    constant = math.log(k) + math.log((k - 1) / math.tau)

    def log_density(log_w: Floats) -> Floats:
        inner = tabulated(np.clip(log_w, low, high).ravel()).reshape(log_w.shape)
        power = (k - 2) * np.minimum(log_w - low, 0) if k > 2 else 0
        return constant - np.exp(2 * log_w) / 4 + inner + power

    return log_density


def _log_window(z: Floats, half: Floats) -> Floats:
    """The log of the normal's mass within `half` of z >= 0, accurate near both 0 and 1."""
    z, half = np.broadcast_arrays(z, half)
    near, far = special.ndtr(half - z), special.ndtr(-half - z)
    logs = np.log(near - far)
    most = near - far > 0.5
    logs[most] = np.log1p(-far[most] - special.ndtr((z - half)[most]))
    narrow = half * (1 + z) < 0.25
    z, half = z[narrow], half[narrow]
    heights = np.exp(-((z[:, None] + half[:, None] * _NODES) ** 2) / 2)
    logs[narrow] = np.log(half * (heights @ _WEIGHTS) / math.sqrt(math.tau))
    return logs
