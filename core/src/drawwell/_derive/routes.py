"""The most accurate route to each inverse function, given what the author wrote."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from drawwell._derive.slips import require_whole
from drawwell._derive.tails import INVERSE, LOG_INVERSE, LOG_PROB, LOG_TINY, PROB, Tails
from drawwell._numerics.arrays import LOG_HALF, Bools, Elementwise, Floats, patch

if TYPE_CHECKING:
    from drawwell._derive.newton import Newton
    from drawwell._numerics.roots import Inverter


class Routes(Tails):
    """All ten elementwise functions of one distribution."""

    def inverse(self, p: Floats, upper: bool) -> Floats:
        if not self.support.whole and p.ndim == 1 and len(p) and 0 < p.min() <= p.max() <= 0.5:
            return self._inverse(p.copy(), upper)  # as a table asks
        x = np.where(p == 0, self.support.end(upper), self.support.end(not upper))
        if self.support.whole:
            return patch(x, (p > 0) & (p < 1), partial(self._count, upper=upper, log=False), p)
        patch(x, (p > 0) & (p <= 0.5), partial(self._inverse, upper=upper), p)
        return patch(x, (p > 0.5) & (p < 1), partial(self._inverse, upper=not upper), 1 - p)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        x = np.where(log_p == -np.inf, self.support.end(upper), self.support.end(not upper))
        inside = (log_p > -np.inf) & (log_p < 0)
        if self.support.whole:
            return patch(x, inside, partial(self._count, upper=upper, log=True), log_p)
        near = log_p <= LOG_HALF
        patch(x, inside & near, partial(self._log_inverse, upper=upper), log_p)
        return patch(x, inside & ~near, partial(self._inverse, upper=not upper), -np.expm1(log_p))

    def both_sides(self, p: Floats, upper: Bools) -> Floats:
        """The quantile of p, or cquantile where `upper`. Rows of a matrix share a side."""
        x = np.empty_like(p)
        for side in (False, True):
            if (rows := upper == side).any():
                x[rows] = self.inverse(p[rows].ravel(), side).reshape(-1, *p.shape[1:])
        return x

    def _inverse(self, p: Floats, upper: bool) -> Floats:
        x = self.given_inverse(p, upper)
        if self.has_tails or self.has_density:
            patch(x, np.isnan(x), lambda p: self._solved(np.log(p), upper), p)
        return x.clip(self.support.low, self.support.high)

    def _log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        if LOG_INVERSE[upper] in self.given:
            x = self.given[LOG_INVERSE[upper]](log_p)
        else:
            x = np.full_like(log_p, np.nan)
            usable = (log_p > LOG_TINY) | (not self.has_tails and not self.has_density)
            patch(x, usable, partial(self.given_inverse, upper=upper), np.exp(log_p))
        patch(x, np.isnan(x), partial(self._solved, upper=upper), log_p)
        return np.clip(x, self.support.low, self.support.high)

    @cached_property
    def _inverters(self) -> "dict[tuple[bool, str], Inverter]":
        return {}

    def _inverter(self, upper: bool, scale: str) -> "Inverter":
        """One tail on the scale "plain", "log" or "deep", negated if need be so that it rises."""
        if (upper, scale) not in self._inverters:
            from drawwell._numerics.roots import Inverter

            tail = self.prob if scale == "plain" else partial(self.log_prob, deep=scale == "deep")

            def rising(x: Floats) -> Floats:
                return -tail(x, upper) if upper else tail(x, upper)

            self._inverters[upper, scale] = Inverter(rising, self.brackets, rising(self.brackets))
        return self._inverters[upper, scale]

    @cached_property
    def _newton(self) -> "list[Newton]":
        from drawwell._derive.newton import Newton

        return [Newton(self.density, upper) for upper in (False, True)]

    def _solved(self, log_p: Floats, upper: bool) -> Floats:
        x, target = np.full_like(log_p, np.nan), -log_p if upper else log_p
        if self.has_density and not self.has_tails:
            x = self._newton[upper].solved(log_p)
        left, deep = np.isnan(x), log_p <= LOG_TINY
        for scale, rows in (("log", left & ~deep), ("deep", left & deep)):
            if rows.any():
                x[rows] = self._inverter(upper, scale).first_reaching(target[rows])
        low = self.support.low
        x[x == np.nextafter(low, np.inf)] = low
        return x

    def _count(self, p: Floats, upper: bool, log: bool) -> Floats:
        """The least whole number at which the matching public function reaches p.

        Searching that very function makes quantile(cdf(k)) equal k. The author's quantile, where
        there is a cdf to check it by, is only a first guess.
        """
        guess = np.clip(
            self.given_inverse(np.exp(p) if log else p, upper), self.support.low, self.support.high
        )
        if not self.has_tails and not self.has_density:
            require_whole(f"the quantile of {self.title} gives", guess)
            return guess
        tail, sign = self.log_prob if log else self.prob, -1 if upper else 1
        target = sign * p

        def search(target: Floats) -> Floats:
            return self._inverter(upper, "deep" if log else "plain").first_reaching(
                target, whole=True
            )

        def around(k: Floats) -> Floats:
            before = np.floor(np.nextafter(k, -np.inf))
            return (sign * tail(np.concatenate([before, k]), upper)).reshape(2, -1)

        k, levels = guess, np.full((2, len(p)), np.nan)
        if (guessed := np.isfinite(k)).any():
            levels[:, guessed] = around(k[guessed])
        if (wrong := ~((levels[0] < target) & (target <= levels[1]))).any():
            k[wrong] = search(target[wrong])
            levels[:, wrong] = around(k[wrong])
        # A level that only rounding keeps below p, as 0.7 + 0.1 is below 0.8, has reached it.
        short, step = target - levels[0], levels[1] - levels[0]
        rounded = (short <= 1e-14 * np.abs(p)) & (short < 1e-3 * step) & (k > self.support.low)
        if not log:
            rounded &= short < 1e-3 * (1 - p)
        return patch(k, rounded, search, levels[0])


class PointRoutes(Routes):
    """All the mass at one point."""

    def pdf(self, x: Floats) -> Floats:
        return np.asarray((x == self.support.low).astype(np.float64))

    def _on_support(self, function: Elementwise, x: Floats, below: float, above: float) -> Floats:
        return np.where(x >= self.support.high, above, below)

    def inverse(self, p: Floats, upper: bool) -> Floats:
        return np.full_like(p, self.support.low)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        return self.inverse(log_p, upper)


def functions_of(routes: Routes) -> dict[str, Elementwise]:
    """All ten functions of a distribution, by name."""
    functions: dict[str, Elementwise] = {"pdf": routes.pdf, "logpdf": routes.logpdf}
    for names, method in (
        (PROB, routes.prob),
        (LOG_PROB, routes.log_prob),
        (INVERSE, routes.inverse),
        (LOG_INVERSE, routes.log_inverse),
    ):
        functions |= {names[upper]: partial(method, upper=upper) for upper in (False, True)}
    return functions
