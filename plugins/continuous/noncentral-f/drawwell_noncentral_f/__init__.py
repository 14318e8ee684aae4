"""The noncentral F distribution."""

import math

import numpy as np

from drawwell.plugin import (
    ByInterpolation,
    Floats,
    NonNegative,
    Outline,
    Positive,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import log_beta_density, log_gamma_density, sum_peaks


class NoncentralF(ByInterpolation):
    """The F statistic when the null hypothesis is false, from which a test's power follows.

    X = (U / df1) / (V / df2), where U is noncentral chi-squared and V is chi-squared

    Convention: `noncentrality` is that of U, the sum of its normals' squared means, as in R, NumPy
    and SciPy.
    """

    df1: Positive = keys(about="The numerator's degrees of freedom.")
    df2: Positive = keys(about="The denominator's degrees of freedom.")
    noncentrality: NonNegative = keys(
        "noncentrality", "lambda", "ncp", about="The numerator's noncentrality."
    )

    display_name = "Noncentral F"
    examples = ({"df1": 8, "df2": 10, "noncentrality": 5},)
    fit_only_when_named = True
    minimum = 0.0

    @statistic
    def _centre(self) -> float:
        """The mean of U / df1."""
        return 1 + self.noncentrality / self.df1

    @statistic
    def _relative_cumulants(self) -> tuple[float, float, float]:
        """The second to fourth cumulants of U over its mean."""
        mean = self.df1 + self.noncentrality
        share = self.noncentrality / mean
        unit = 2 / mean
        return (
            (1 + share) * unit,
            2 * (1 + 2 * share) * unit * unit,
            6 * (1 + 3 * share) * unit * unit * unit,
        )

    @statistic
    def _relative_moments(self) -> tuple[float, float, float]:
        """The second to fourth central moments of X over its mean, as sums of positive terms.

        That ratio is (1 + A)(1 + B) for independent A and B of mean zero: 1 + B is inverse gamma.
        """
        a2, a3, a4 = self._relative_cumulants
        a4 += 3 * a2 * a2
        shape = np.float64(self.df2 / 2)
        b2 = 1 / (shape - 2)
        b3 = 4 * b2 / (shape - 3)
        b4 = 3 * (shape + 5) / (shape - 4) * b2 / (shape - 3)
        return (
            a2 * (1 + b2) + b2,
            a3 * (1 + 3 * b2 + b3) + 3 * a2 * (2 * b2 + b3) + b3,
            a4 * (1 + 6 * b2 + 4 * b3 + b4)
            + 4 * a3 * (3 * b2 + 3 * b3 + b4)
            + 6 * a2 * (b2 + 2 * b3 + b4)
            + b4,
        )

    @statistic
    def mean(self) -> float:
        return self._centre * (self.df2 / (self.df2 - 2)) if self.df2 > 2 else math.inf

    @statistic
    def variance(self) -> float:
        return self.mean * self.mean * self._relative_moments[0] if self.df2 > 4 else math.inf

    @statistic
    def skewness(self) -> float:
        if self.df2 <= 6:
            return math.inf if self.df2 > 4 else math.nan
        second, third, _ = self._relative_moments
        return third / second / math.sqrt(second)

    @statistic
    def kurtosis(self) -> float:
        if self.df2 <= 8:
            return math.inf if self.df2 > 4 else math.nan
        second, _, fourth = self._relative_moments
        return fourth / second / second - 3

    def _costly_logpdf(self, x: Floats) -> Floats:
        """Given a Poisson j, df1 X / df2 is the odds of a beta with shapes a + j and b."""
        a, b, rate = self.df1 / 2, self.df2 / 2, self.noncentrality / 2

        def log_term(j: Floats, x: Floats) -> Floats:
            share, rest = x / (x + b / a), (b / a) / (x + b / a)
            beta = log_beta_density(a + j, b, share, rest) + 2 * np.log(rest)
            logs: Floats = log_gamma_density(j + 1, rate) + beta
            return logs

        # Terms rise while j (j + a) is below c (j + a + b).
        c = rate * (x / (x + b / a))
        half, product = (c - a) / 2, c * (a + b)
        root = np.hypot(half, np.sqrt(product))
        peak = np.where(half > 0, half + root, product / (root - half))
        spread = 1 / np.sqrt(1 / peak + b / (peak + a + b) / (peak + a))
        return sum_peaks(log_term, x, peak, spread) + math.log(a / b)

    def _outline(self) -> Outline:
        centre, total = self._centre, self.df1 + self.df2 + self.noncentrality + 1
        width = centre * math.sqrt(self._relative_cumulants[0] + 2 / self.df2)
        ratio = self.df2 / self.df1
        lower, upper = 1e-17 * ratio / total / centre, 1e17 * ratio * total
        return Outline(centre, width, (lower, self.df1 / 2), (upper, self.df2 / 2))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("noncentral f", NoncentralF)
