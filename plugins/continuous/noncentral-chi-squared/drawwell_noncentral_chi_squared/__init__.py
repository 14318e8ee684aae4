"""The noncentral chi-squared distribution."""

import math

import numpy as np

from drawwell.plugin import (
    ByInterpolation,
    Complexes,
    Floats,
    NonNegative,
    Outline,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_gamma_density, sum_peaks


class NoncentralChiSquared(ByInterpolation):
    """The sum of the squares of `df` normals of unit variance whose means need not be zero.

    f(x) = sum over j >= 0 of Poisson(j; noncentrality / 2) ChiSquared(x; df + 2 j)

    Convention: `noncentrality` is the sum of the squared means, as in R, NumPy and SciPy. Some
    books use half of it.
    """

    df: Positive = keys(about="The degrees of freedom.")
    noncentrality: NonNegative = keys(
        "noncentrality", "lambda", "ncp", about="The sum of squared means."
    )

    examples = ({"df": 4, "noncentrality": 5},)
    fit_only_when_named = True
    minimum = 0.0

    def _cumulant(self, order: int) -> float:
        factor = 2.0 ** (order - 1) * math.factorial(order - 1)
        return factor * (self.df + order * self.noncentrality)

    @statistic
    def mean(self) -> float:
        return self._cumulant(1)

    @statistic
    def variance(self) -> float:
        return self._cumulant(2)

    @statistic
    def skewness(self) -> float:
        return self._cumulant(3) / self.variance / self.std

    @statistic
    def kurtosis(self) -> float:
        return self._cumulant(4) / self.variance / self.variance

    def _costly_logpdf(self, x: Floats) -> Floats:
        shape, rate = self.df / 2, self.noncentrality / 2

        def log_term(j: Floats, y: Floats) -> Floats:
            return log_gamma_density(j + 1, rate) + log_gamma_density(shape + j, y)

        # Terms rise while j (j + shape) is below rate * x / 2.
        root = math.sqrt(rate / 2) * np.sqrt(x)
        peak = root * (root / (shape / 2 + np.hypot(shape / 2, root)))
        spread = 1 / np.sqrt(1 / peak + 1 / (peak + shape))
        return sum_peaks(log_term, x / 2, peak, spread) - math.log(2)

    def _outline(self) -> Outline:
        first_term_only = 1e-17 * self.df / self.mean
        return Outline(self.mean, self.std, lower=(first_term_only, self.df / 2))

    def _mgf(self, t: Floats) -> Floats:
        logs = self.noncentrality * t / (1 - 2 * t) - self.df / 2 * np.log1p(-2 * t)
        return np.where(t < 0.5, np.exp(logs), np.inf)

    def _cf(self, t: Floats) -> Complexes:
        log_base = np.log1p(4 * t * t) / 2 - 1j * np.arctan(2 * t)
        values: Complexes = np.exp(
            1j * self.noncentrality * t / (1 - 2j * t) - self.df / 2 * log_base
        )
        return values


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register(
        "noncentral chi squared",
        NoncentralChiSquared,
        aliases=["noncentral chi square", "noncentral chisq"],
    )
