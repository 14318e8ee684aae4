"""What follows exactly from the terms: ends and cumulants add up, and transforms multiply."""

import math
from collections.abc import Sequence

import numpy as np

from drawwell.plugin import Complexes, Floats, Univariate
from drawwell_sum._terms import Repeat, counts_of


def _product(*factors: float) -> float:
    """What never happens adds nothing, even if it is infinite or undefined."""
    return 0 if 0 in factors else math.prod(factors)


def ends(repeats: Sequence[Repeat]) -> tuple[float, float]:
    low = high = 0.0
    for dist, n in repeats:
        counts = (n,) if isinstance(n, int) else (n.minimum, n.maximum)
        low += min(_product(k, float(dist.minimum)) for k in counts)
        high += max(_product(k, float(dist.maximum)) for k in counts)
    return low, high


def _cumulants(dist: Univariate | int, unit: float) -> tuple[float, float, float, float]:
    if isinstance(dist, int):
        return dist, 0, 0, 0
    std = dist.std / unit
    third, fourth = _product(dist.skewness, std, std, std), _product(dist.kurtosis, *[std] * 4)
    return dist.mean / unit, std * std, third, fourth


def four_moments(repeats: Sequence[Repeat]) -> tuple[float, float, float, float]:
    """The cumulant function of n draws is that of n, taken at that of one draw."""
    sizes = (dist.std or abs(dist.mean) for dist, _ in repeats)
    unit = max((size for size in sizes if 0 < size < math.inf), default=1.0)  # against overflow
    mean, second, third, fourth = np.zeros(4)
    for dist, n in repeats:
        (a1, a2, a3, a4), (m, c2, c3, c4) = _cumulants(n, 1), _cumulants(dist, unit)
        mean += _product(a1, dist.mean)
        second += _product(a1, c2) + _product(a2, m, m)
        third += _product(a1, c3) + _product(3, a2, m, c2) + _product(a3, m, m, m)
        fourth += _product(a1, c4) + _product(4, a2, m, c3) + _product(3, a2, c2, c2)
        fourth += _product(6, a3, m, m, c2) + _product(a4, m, m, m, m)
    with np.errstate(all="ignore"):
        std, skewness, kurtosis = np.sqrt(second), third / second**1.5, fourth / second**2
    return float(mean), float(unit * std), float(skewness), float(kurtosis)


def mgf(repeats: Sequence[Repeat], t: Floats) -> Floats:
    each = np.array(
        [
            dist.mgf(t) ** n if isinstance(n, int) else _mgf_at_log(n, dist.mgf(t))
            for dist, n in repeats
        ]
    )
    return np.where(np.isinf(each).any(axis=0), np.inf, each.prod(axis=0))


def _mgf_at_log(n: Univariate, z: Floats) -> Floats:
    return np.where(np.isinf(z), np.inf, n.mgf(np.log(np.clip(z, 1e-300, 1e300))))


def cf(repeats: Sequence[Repeat], t: Floats) -> Complexes:
    total = np.ones(len(t), dtype=np.complex128)
    for dist, n in repeats:
        counts, chances = counts_of(n)
        total *= [chances @ z**counts for z in dist.cf(t)]
    return total
