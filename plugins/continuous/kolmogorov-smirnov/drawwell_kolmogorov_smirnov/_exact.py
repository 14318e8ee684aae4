"""The statistic's log density by finite formulas, for a small n or a narrow band.

`band` is n x throughout: how many observations the empirical count may stray from its mean.
"""

import math
from decimal import Context, Decimal, localcontext

import numpy as np

from drawwell.plugin import Floats
from drawwell.special import log_beta_density, stirling_remainder
from drawwell.special import scipy_special as special


def log_bridge_factor(n: int) -> float:
    """log(n! e^n / n^n), which conditions a Poisson process on having n points by time n."""
    return math.log(math.tau * n) / 2 + float(stirling_remainder(n))


def one_sided_above(n: int, x: Floats) -> Floats:
    """The slope of Birnbaum and Tingey's (1951) sum for the upper tail. It has up to n terms."""
    x, j = x[:, None], np.arange(n)
    p, rest = x + j / n, (1 - x) - j / n
    logs = np.where(rest > 0, log_beta_density(j + 1, n - j + 1, p, rest), -np.inf)
    weights = np.where(rest > 0, (n * x * x / rest - j / n) / (p * p), 0)
    top = logs.max(axis=1)
    log_slopes: Floats = top + np.log(
        np.sum(weights * np.exp(logs - top[:, None]), axis=1) / (n + 1)
    )
    return log_slopes


def one_sided_below(n: int, x: Floats) -> Floats:
    """The slope of the terms that the same sum leaves out, which make up the lower tail.

    There are only `band` of them, but they alternate and cancel, so they are summed in decimal.
    """

    def density(x: Decimal) -> float:
        total = Decimal(0)
        for k in range(math.ceil(n * x)):
            d = x - Decimal(k) / n
            term = math.comb(n, k) * (-d) ** k * (1 + d) ** (n - k - 1)
            total += term * (1 + k * x / d + (n - k - 1) * x / (1 + d))
        return float(total)

    with localcontext(Context(prec=32 + len(str(n)))):
        return np.log([density(+Decimal(point)) for point in x.tolist()])


def two_sided(n: int, x: Floats) -> Floats:
    """The slope of Durbin's (1973) formula, the central entry of H^n. No term is negative."""
    sizes, logs = np.ceil(n * x), np.empty_like(x)
    for k in np.unique(sizes):
        rows = sizes == k
        logs[rows] = _log_slope_of_power(*_durbin(int(k), k - n * x[rows]), n)
    return logs + log_bridge_factor(n) + math.log(n)


def _durbin(k: int, h: Floats) -> tuple[Floats, Floats]:
    """H / e, and its derivative with respect to the band k - h, for each h."""
    size, h = 2 * k - 1, h[:, None]
    i = np.arange(1, size + 1)
    weights = special.rgamma(i[:, None] - i + 2) / math.e
    matrix, slope = np.ones((len(h), size, size)), np.zeros((len(h), size, size))
    corner = np.maximum(2 * h[:, 0] - 1, 0)
    for target, edge, rest in (
        (matrix, -(h**i), corner**size),
        (slope, i * h ** (i - 1), -2 * size * corner ** (size - 1) * (corner > 0)),
    ):
        target[:, :, 0] += edge
        target[:, -1, :] += edge[:, ::-1]
        target[:, -1, 0] += rest
    return matrix * weights, slope * weights


def _log_slope_of_power(matrix: Floats, slope: Floats, n: int) -> Floats:
    """By repeated squaring and the product rule, rescaled so that nothing underflows."""
    power, rise, log_scale = matrix, slope, np.zeros(len(matrix))
    for bit in f"{n:b}"[1:]:
        power, rise = power @ power, power @ rise + rise @ power
        if bit == "1":
            power, rise = power @ matrix, power @ slope + rise @ matrix
        scale = power.max(axis=(1, 2), keepdims=True)
        power, rise, log_scale = power / scale, rise / scale, 2 * log_scale + np.log(scale[:, 0, 0])
    middle = matrix.shape[1] // 2
    logs: Floats = log_scale + np.log(rise[:, middle, middle])
    return logs
