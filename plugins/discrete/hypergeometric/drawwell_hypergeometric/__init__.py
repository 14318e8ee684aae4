"""The hypergeometric distribution."""

import math
from fractions import Fraction

from drawwell.plugin import (
    Count,
    Floats,
    FourMoments,
    Register,
    SmoothDiscrete,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_binomial_mass


class Urn(SmoothDiscrete):
    """The successes among `draws` items that are taken from an urn, however they are chosen."""

    successes: Count = keys(about="The items that count as a success.")
    failures: Count = keys(about="The number of other items.")
    draws: Count = keys(about="How many items are taken.")

    @property
    def _population(self) -> int:
        return self.successes + self.failures

    def _check(self) -> None:
        require(
            self.draws <= self._population,
            "draws",
            f"must be at most successes plus failures, {self._population}. Lower it.",
        )
        require(
            self._population < 2**53,
            "",
            "successes plus failures must be below 2^53, as floats count no further. Lower them.",
        )

    @statistic
    def minimum(self) -> float:
        return max(0, self.draws - self.failures)

    @statistic
    def maximum(self) -> float:
        return min(self.draws, self.successes)


class Hypergeometric(FourMoments, Urn):
    """How many successes are among items drawn at random, without replacement.

    P(k) = C(successes, k) C(failures, draws - k) / C(successes + failures, draws)

    Convention: the urn is given by its two kinds, as in NumPy and R. SciPy takes its total.
    """

    borrowed_keys = {"ngood": "successes", "nbad": "failures", "nsample": "draws"}
    examples = ({"successes": 30, "failures": 70, "draws": 20},)
    fit_only_when_named = True

    def _four_moments(self) -> tuple[float, float, float, float]:
        size, n = self._population, self.draws
        kinds, split = self.successes * self.failures, n * (size - n)
        variance = Fraction(kinds * split, size**2 * (size - 1))
        lean = Fraction((size - 2 * self.successes) * (size - 2 * n), size * max(size - 2, 1))
        if size > 3:
            excess = (size - 1) * size**2 * (size * (size + 1) - 6 * kinds - 6 * split)
            excess += 6 * kinds * split * (5 * size - 6)
            kurtosis = excess / (kinds * split * (size - 2) * (size - 3))
        else:  # so small an urn allows only two outcomes
            kurtosis = float(1 / variance - 6)
        std = math.sqrt(variance)
        return n * self.successes / size, std, float(lean) / std, kurtosis

    @statistic
    def modes(self) -> tuple[int, ...]:
        top, rest = divmod((self.draws + 1) * (self.successes + 1), self._population + 2)
        return (top,) if rest else (top - 1, top)

    def _logpdf(self, k: Floats) -> Floats:
        # Two binomials given their sum. Any chance cancels, and this one keeps all three small.
        p, q = self.draws / self._population, (self._population - self.draws) / self._population
        return (
            log_binomial_mass(k, self.successes, p, q)
            + log_binomial_mass(self.draws - k, self.failures, p, q)
            - log_binomial_mass(self.draws, self._population, p, q)
        )


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("hypergeometric", Hypergeometric)
