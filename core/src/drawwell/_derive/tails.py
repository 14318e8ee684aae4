"""The most accurate route to the density and both tails, given what the author wrote."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

import numpy as np

from drawwell._derive.settled import UntilSettled
from drawwell._derive.support import Support
from drawwell._numerics.arrays import EPSILON, Elementwise, Floats, log1mexp, patch

if TYPE_CHECKING:
    from drawwell._derive.density import Density
    from drawwell._numerics.roots import Inverter

PROB, LOG_PROB = ("cdf", "ccdf"), ("logcdf", "logccdf")
INVERSE, LOG_INVERSE = ("quantile", "cquantile"), ("invlogcdf", "invlogccdf")
WRITABLE = ("pdf", "logpdf", *PROB, *LOG_PROB, *INVERSE, *LOG_INVERSE)

TINY = 1e-290  # below this a probability is about to lose digits to underflow
LOG_TINY = float(np.log(TINY))
CANCELS = 1e-2  # below this, 1 - p has lost digits that another route can keep


class Tails:
    """The density and both tail probabilities, at any x."""

    def __init__(self, title: str, given: Mapping[str, Elementwise], support: Support) -> None:
        self.title, self.given, self.support = title, given, support
        self.has_density = support.kind != "mixed" and ("pdf" in given or "logpdf" in given)
        self.has_tails = any(name in given for name in (*PROB, *LOG_PROB))
        self.has_inverse = any(name in given for name in (*INVERSE, *LOG_INVERSE))
        if support.whole and support.high == np.inf and given.keys() & PROB == {"cdf"}:
            self.given = {**given, "cdf": UntilSettled(given["cdf"], max(support.low, 0))}

    def pdf(self, x: Floats) -> Floats:
        if "pdf" not in self.given and "logpdf" in self.given:
            return np.exp(self.logpdf(x))
        return self._density_by(self.given.get("pdf", self._slope), x, 0.0)

    def logpdf(self, x: Floats) -> Floats:
        if "logpdf" not in self.given:
            return np.log(self.pdf(x))
        return self._density_by(self.given["logpdf"], x, -np.inf)

    def _density_by(self, function: Elementwise, x: Floats, nothing: float) -> Floats:
        support = self.support
        values = patch(np.full_like(x, nothing), support.contains(x), function, x)
        if (broken := ~(values < np.inf) if support.whole else np.isnan(values)).any():
            if support.kind == "continuous":  # 0 / 0 at an end has the limit from inside
                for end, sign in ((support.low, 1), (support.high, -1)):
                    inside = end + sign * max(np.spacing(abs(end)), 1e-150)
                    patch(values, broken & (x == end), function, np.full_like(x, inside))
                broken = np.isnan(values)
            values[broken] = nothing  # inf * 0, far out
            if support.whole and self.has_tails and function != self._slope:
                steps = self._slope(x[broken])
                values[broken] = np.log(steps) if nothing else steps
        return values

    def prob(self, x: Floats, upper: bool) -> Floats:
        limits = (1.0, 0.0) if upper else (0.0, 1.0)
        return np.clip(self._on_support(partial(self._prob, upper=upper), x, *limits), 0, 1)

    def log_prob(self, x: Floats, upper: bool, deep: bool = True) -> Floats:
        """Without `deep`, what underflows as a probability is left at -inf, which is cheaper."""
        limits = (0.0, -np.inf) if upper else (-np.inf, 0.0)
        function = partial(self._log_prob, upper=upper, deep=deep)
        return np.minimum(self._on_support(function, x, *limits), 0)

    def _on_support(self, function: Elementwise, x: Floats, below: float, above: float) -> Floats:
        low, high = self.support.low, self.support.high
        x = np.floor(x) if self.support.whole else x
        begun = x > low if self.support.kind == "continuous" or low == -np.inf else x >= low
        return patch(np.where(x >= high, above, below), begun & (x < high), function, x)

    def _prob(self, x: Floats, upper: bool) -> Floats:
        given = self.given
        if PROB[upper] in given:
            p = given[PROB[upper]](x)
        elif LOG_PROB[upper] in given:
            p = np.exp(given[LOG_PROB[upper]](x))
        elif LOG_PROB[not upper] in given:
            p = -np.expm1(given[LOG_PROB[not upper]](x))
        elif PROB[not upper] in given:
            p = 1 - given[PROB[not upper]](x)
            if self.has_density or self._inverse_reaches(upper):
                p[p < CANCELS] = np.nan
        else:
            p = np.full_like(x, np.nan)
        otherwise = partial(self._log_prob_otherwise, upper=upper, deep=False)
        return patch(p, np.isnan(p), lambda x: np.exp(otherwise(x)), x)

    def _log_prob(self, x: Floats, upper: bool, deep: bool) -> Floats:
        otherwise = partial(self._log_prob_otherwise, upper=upper, deep=deep)
        if LOG_PROB[upper] in self.given:
            logs = self.given[LOG_PROB[upper]](x)
            return patch(logs, np.isnan(logs), otherwise, x)
        if not self.has_tails:
            return otherwise(x)
        p = self._prob(x, upper)
        logs = np.log(np.maximum(p, 0))
        patch(logs, p > 0.9, lambda x: np.log1p(-np.maximum(self._prob(x, not upper), 0)), x)
        return patch(logs, (p < TINY) & deep & self.has_density, otherwise, x)

    def _log_prob_otherwise(self, x: Floats, upper: bool, deep: bool) -> Floats:
        """From the density or the quantile, always by way of the nearer tail."""
        nearer: Callable[..., Floats]
        if self.has_density:
            nearer, above = partial(self._integrated, deep=deep), x >= self.density.centre
        elif self.has_inverse:
            nearer, above = self._uninverted, x >= self._quantile_inverters[False].values[-1]
        else:
            return np.full_like(x, np.nan)
        logs = np.empty_like(x)
        for side in (False, True):
            patch(logs, above == side, partial(nearer, upper=side), x)
        return np.where(above == upper, logs, log1mexp(np.minimum(logs, 0)))

    @cached_property
    def density(self) -> "Density":
        from drawwell._derive.density import Density
        from drawwell._derive.normalising import check_total

        density = Density(self.logpdf, self.support, self._log_least)
        if not self.has_tails:
            check_total(self.title, self.given, density)
        return density

    @property
    def _log_least(self) -> float:
        return -np.inf if "logpdf" in self.given else LOG_TINY

    def normalised(self) -> Self:
        """The same, with a density that was known only up to its constant divided by that."""
        from drawwell._derive.density import Density
        from drawwell._derive.normalising import normalised

        density = Density(self.logpdf, self.support, self._log_least, only_total=True)
        given = normalised(self.title, self.given, density)
        return type(self)(self.title, given, self.support._replace(hints=density.hints))

    @cached_property
    def density_misses_mass(self) -> bool:
        """Whether mass lies between neighbouring floats, where only the tails can tell of it."""
        checkable = self.has_density and self.has_tails and not self.support.whole
        return checkable and not abs(self.density.log_total) < 1e-6

    def _integrated(self, x: Floats, upper: bool, deep: bool) -> Floats:
        log_total = 0 if self.has_tails else self.density.log_total
        return self.density.log_tail(x, upper, deep) - log_total

    def _inverse_reaches(self, upper: bool) -> bool:
        return any(name in self.given for name in (INVERSE[upper], *LOG_INVERSE))

    def given_inverse(self, p: Floats, upper: bool) -> Floats:
        """The author's quantile in whichever form it was written; NaN if there is none."""
        for name, argument in (
            (INVERSE[upper], lambda: p),
            (LOG_INVERSE[upper], lambda: np.log(p)),
            (LOG_INVERSE[not upper], lambda: np.log1p(-p)),
        ):
            if name in self.given:
                return self.given[name](argument())
        x = np.full_like(p, np.nan)
        if INVERSE[not upper] not in self.given:
            return x
        x[1 - p == 1] = self.support.end(upper)
        patch(x, 1 - p < 1, self.given[INVERSE[not upper]], 1 - p)
        return np.where((p < CANCELS) & (self.has_tails or self.has_density), np.nan, x)

    @cached_property
    def _quantile_inverters(self) -> "list[Inverter]":
        from drawwell._numerics.roots import Inverter

        p = np.append(0, 2.0 ** np.concatenate([np.arange(-1024, -64, 16), np.arange(-64, 0)]))
        inverters = []
        for upper, sign in ((False, 1), (True, -1)):

            def rising(p: Floats, upper: bool = upper, sign: int = sign) -> Floats:
                return sign * self.given_inverse(p, upper)

            values = rising(p[1:])
            # A formula may break down far out: it is trusted from the median to where it turns.
            turned = np.flatnonzero(values[:-1] > values[1:] + 1e-9 * np.abs(values[1:]))
            values[: turned.max(initial=-1) + 1] = np.nan
            inverters.append(Inverter(rising, p, np.append(-np.inf, values)))
        return inverters

    def _uninverted(self, x: Floats, upper: bool) -> Floats:
        x = x + 0.5 if self.support.whole else x
        return np.log(self._quantile_inverters[upper].first_reaching(-x if upper else x))

    def _slope(self, x: Floats) -> Floats:
        """The density as the slope, or the mass as the step, of the nearer tail."""
        above, slopes = self.prob(x, False) > 0.5, np.empty_like(x)
        for upper in (False, True):
            patch(slopes, above == upper, partial(self._slope_of, upper=upper), x)
        if self.support.kind == "continuous":
            for upper in (False, True):
                if np.isfinite(self.support.end(upper)):
                    self._fix_near_end(slopes, x, upper)
        return np.maximum(slopes, 0)

    def _fix_near_end(self, slopes: Floats, x: Floats, upper: bool) -> None:
        """Beside an end a tail may be mostly rounding, as 1 - exp(-x) is, so take long steps."""
        from drawwell._numerics.derivative import derivative

        support, tail = self.support, partial(self.prob, upper=upper)
        if not len(rows := np.flatnonzero(tail(x) < 1e-4)):
            return
        end, sign = support.end(upper), -1 if upper else 1
        widths = min(support.high - support.low, 1e100) * 2.0 ** -np.arange(1.0, 700)
        widths = widths[widths < np.abs(support.breakpoints - end).min(initial=np.inf)]
        chances = tail(end + sign * widths)
        reach = widths[chances < 0.1].max(initial=0)
        rows = rows[np.abs(x[rows] - end) < 1e-3 * reach]
        if not len(rows):
            return
        sides = np.zeros(len(rows)), np.full(len(rows), reach / 2)
        long, error = derivative(tail, x[rows], *sides[::sign])
        settled = error < 1e-7 * np.abs(long)
        slopes[rows[settled]] = sign * long[settled]
        if len(rows := rows[~settled & (x[rows] == end)]):  # a pole or a zero, if the chord moves
            chords = (chances / widths)[(chances > 1e-9) & (widths > 1e-9 * abs(end))][-2:]
            change = chords[-1] / chords[0] - 1 if len(chords) else -1
            slopes[rows] = chords[-1] if abs(change) < 1e-3 else np.inf if change > 0 else 0

    def _slope_of(self, x: Floats, upper: bool) -> Floats:
        from drawwell._numerics.derivative import derivative

        tail, sign = partial(self.prob, upper=upper), -1 if upper else 1
        if self.support.whole:
            return sign * (tail(x) - tail(x - 1))
        if not self.has_tails:
            p = np.maximum(tail(x), 1e-12 * (x == self.support.end(upper)))
            inverse = partial(self.given_inverse, upper=upper)
            steepness = derivative(inverse, p, p / 2, p / 2)[0]
            # In a gap, the quantile jumps past x: on neither side of p does it come near.
            step = 1e-9 * p + 2 * EPSILON
            miss = np.minimum(
                *(np.abs(inverse(np.maximum(q, p / 2)) - x) for q in (p - step, p + step))
            )
            in_gap = miss > 1e3 * (step * np.abs(steepness) + EPSILON * np.abs(x))
            return np.where((p > 0) & ~in_gap, sign / steepness, 0)
        brackets = self.brackets
        bracket = np.clip(np.searchsorted(brackets, x), 2, len(brackets) - 2)
        reach = np.minimum(brackets[bracket + 1] - brackets[bracket - 2], 1e300)
        walls = np.concatenate([[self.support.low], self.support.breakpoints, [self.support.high]])
        wall = np.clip(np.searchsorted(walls, x, "right"), 1, len(walls) - 1)
        left, right = (x - walls[wall - 1]) / 2, (walls[wall] - x) / 2
        return sign * derivative(tail, x, np.minimum(left, reach), np.minimum(right, reach))[0]

    @cached_property
    def brackets(self) -> Floats:
        """Points from end to end of the support, between which the odds change little."""
        from drawwell._derive.brackets import find_brackets

        return find_brackets(self.support, partial(self.log_prob, deep=False))
