"""The distribution of the Kolmogorov-Smirnov statistic."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from drawwell.plugin import (
    Bools,
    Continuous,
    Floats,
    PositiveCount,
    Register,
    Whole,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import interpolated
from drawwell.special import scipy_special as special
from drawwell_kolmogorov_smirnov import _exact, _wide

_MANY = 100  # observations, from which the saddle point's contour is short
_ONE_WALL = 6  # from this n x^2 on, the chance of crossing both walls is lost in rounding


class KolmogorovSmirnov(Continuous):
    """The greatest distance between a continuous cdf and that of `n` draws from it, exactly.

    X = sup |F_n(t) - F(t)|, or with one side, sup (F_n(t) - F(t))

    Convention: it is D_n itself, not sqrt(n) D_n. SciPy calls the two distributions `kstwo` and
    `ksone`.
    """

    n: PositiveCount = keys(about="The size of the sample.")
    sides: Whole = keys(default=2, about="2 for the distance either way, 1 for one way.")

    display_name = "Kolmogorov-Smirnov"
    examples = ({"n": 10}, {"n": 8, "sides": 1})
    fit_only_when_named = True
    maximum = 1.0

    def _check(self) -> None:
        require(self.sides in (1, 2), "sides", f"is {self.sides}. Make it 1 or 2.")

    @statistic
    def minimum(self) -> float:
        return 0.5 / self.n if self.sides == 2 else 0.0

    def _breakpoints(self) -> Floats:
        """The density is a polynomial between these. Its other joins are too smooth to matter."""
        return np.arange(1, self.sides * min(self.n, 12) + 1) / (self.sides * float(self.n))

    def _logpdf(self, x: Floats) -> Floats:
        n, logs = float(self.n), np.empty_like(x)
        first, last = x < 1 / n, x >= _last_stretch(self.n)
        middle = ~first & ~last
        if middle.any():
            logs[middle] = _between_stretches(self.n, self.sides)(x[middle])
        logs[last] = math.log(self.sides * n) + special.xlog1py(n - 1, -x[last])
        logs[first] = self._log_first_stretch(x[first])
        return logs

    def _log_first_stretch(self, x: Floats) -> Floats:
        """Below 1 / n the cdf is x (1 + x)^(n - 1), or with two sides n! (2 x - 1 / n)^n."""
        n = float(self.n)
        if self.sides == 1:
            return (n - 2) * np.log1p(x) + np.log1p(n * x)
        power = special.xlogy(n - 1, (x - self.minimum) * (2 * n))
        return np.asarray(math.log(2 * n * n) + _exact.log_bridge_factor(self.n) - n + power)


def _last_stretch(n: int) -> float:
    """From here on only a sample that lies wholly on one side counts: ccdf = sides (1 - x)^n."""
    return 1 - 1 / min(n, _MANY)


@lru_cache(maxsize=32)
def _between_stretches(size: int, sides: int) -> Callable[[Floats], Floats]:
    n = float(size)
    joins = np.arange(1, _wide.WIDE, 1 / sides) / n
    doublings = _wide.WIDE / n * 2.0 ** np.arange(64)
    edges = np.concatenate([joins, doublings, 1 - np.arange(1, 12) / min(n, _MANY)])
    return interpolated(
        partial(_log_exactly, size, sides), np.clip(edges, 1 / n, _last_stretch(size))
    )


def _log_exactly(n: int, sides: int, x: Floats) -> Floats:
    narrow, spread = float(n) * x < _wide.WIDE, float(n) * x * x
    one_wall = (spread >= _ONE_WALL) | (x >= 0.5) | (sides == 1)
    methods: list[tuple[Bools, Callable[[Floats], Floats]]] = [
        (one_wall & (n < _MANY), lambda x: _exact.one_sided_above(n, x) + math.log(sides)),
        (one_wall & narrow, lambda x: _exact.one_sided_below(n, x)),
        (narrow, lambda x: _exact.two_sided(n, x)),
        (~one_wall & (spread < 1), lambda x: _wide.by_poles(n, x)),
        (~narrow, lambda x: _wide.by_saddle(n, x, sides)),
    ]
    logs, left = np.empty_like(x), np.ones(len(x), dtype=bool)
    for suits, method in methods:
        if (rows := left & suits).any():
            logs[rows], left = method(x[rows]), left & ~rows
    return logs


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("kolmogorov smirnov", KolmogorovSmirnov, aliases=["ks"])
