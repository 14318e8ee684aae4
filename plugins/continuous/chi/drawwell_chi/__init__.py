"""The chi distribution."""

import math

import numpy as np

from drawwell.plugin import Continuous, Floats, Positive, Register, hookimpl, keys, statistic
from drawwell.special import GammaRoot, log_beta

# For large df the higher moments are small differences of large terms. These are the coefficients
# of 1 - 2 variance in powers of 1 / df, from Stirling's series for the ratio of gammas in the mean.
_DEFICIT = np.polynomial.Polynomial(
    np.array([0, 1, 1, -5, -23, 53, 593, -5165, -110123, 231743, 8113223, -33497425, -1744764499])
    / 2.0 ** np.array([0, 2, 3, 6, 7, 9, 10, 14, 15, 17, 18, 21, 22])
)
_SERIES_FROM = 60


class Chi(Continuous):
    """The length of a vector of `df` standard normals.

    f(x) = x^(df - 1) exp(-x^2 / 2) / (2^(df / 2 - 1) Gamma(df / 2)), for x >= 0
    """

    df: Positive = keys("df", "nu", "k", about="The degrees of freedom.")

    examples = ({"df": 3},)
    minimum = 0.0

    @statistic
    def _root(self) -> GammaRoot:
        return GammaRoot(shape=self.df / 2, power=2, divisor=2)

    @statistic
    def mean(self) -> float:
        return math.sqrt(math.tau) * math.exp(-log_beta(self.df / 2, 0.5))

    @statistic
    def _deficit(self) -> float:
        """1 - 2 variance: by the series at a larger df if need be, and then down in steps of 2."""
        steps = max(math.ceil((_SERIES_FROM - self.df) / 2), 0)
        deficit = float(_DEFICIT(1 / (self.df + 2 * steps)))
        for df in (self.df + 2 * step for step in reversed(range(steps))):
            deficit = (1 + deficit * df * df) / (df + 1) ** 2
        return deficit

    @statistic
    def variance(self) -> float:
        return self.df - self.mean**2 if self.df < 1 else (1 - self._deficit) / 2

    @statistic
    def mode(self) -> float:
        return math.sqrt(max(self.df - 1, 0))

    @statistic
    def skewness(self) -> float:
        return self.mean / self.std * self._deficit / self.variance

    @statistic
    def kurtosis(self) -> float:
        if self.df < _SERIES_FROM:
            third = (self.df - self.variance) * self._deficit / self.variance
            return 2 * (1 - third - self.variance) / self.variance
        times_df = np.polynomial.Polynomial(_DEFICIT.coef[1:])
        cumulant = 0.5 - 2 * times_df + _DEFICIT - 1.5 * _DEFICIT**2
        return float(cumulant(1 / self.df)) / self.variance**2

    @statistic
    def entropy(self) -> float:
        return self._root.entropy()

    def _logpdf(self, x: Floats) -> Floats:
        return self._root.log_density(x)

    def _logcdf(self, x: Floats) -> Floats:
        return self._root.log_tail(x)

    def _logccdf(self, x: Floats) -> Floats:
        return self._root.log_tail(x, upper=True)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._root.log_tail_inverse(log_p)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._root.log_tail_inverse(log_p, upper=True)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("chi", Chi)
