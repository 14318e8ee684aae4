"""The noncentral t distribution."""

import math

import numpy as np

from drawwell.plugin import (
    ByInterpolation,
    Floats,
    Outline,
    Positive,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import (
    expm1mx,
    integrate_peaks,
    log1pmx,
    log_beta,
    log_gamma_density,
    log_ratio,
    stirling_remainder,
)

_CANCELS = 30  # above this df the moments' closed forms lose digits, and integration does not


class NoncentralT(ByInterpolation):
    """The t statistic when the null hypothesis is false, which gives a t test its power.

    X = (Z + noncentrality) / S, where Z is standard normal and df S^2 is chi-squared
    """

    df: Positive = keys(about="The degrees of freedom.")
    noncentrality: Real = keys("noncentrality", "delta", "ncp", about="The mean of the numerator.")

    display_name = "Noncentral t"
    examples = ({"df": 10, "noncentrality": 2},)
    fit_only_when_named = True

    def _raw_moment(self, order: int) -> float:
        d = np.float64(self.noncentrality)
        normal = (d, 1 + d**2, d * (3 + d**2), 3 + 6 * d**2 + d**4)[order - 1]
        half = self.df / 2
        ratio = np.exp(log_beta(half - order / 2, order / 2)) / math.gamma(order / 2)
        return float(normal * half ** (order / 2) * ratio)

    @statistic
    def mean(self) -> float:
        return self._raw_moment(1) if self.df > 1 else math.nan

    @statistic
    def variance(self) -> float:
        if self.df <= 2:
            return math.inf if self.df > 1 else math.nan
        # log(E[1 / S^2] / E[1 / S]^2), from Stirling's series so that nothing cancels.
        half = self.df / 2
        remainders = stirling_remainder(half) - stirling_remainder(half - 0.5)
        log_mean = 1 / self.df + (half - 1) * log1pmx(-1 / self.df) - remainders
        spread = np.expm1(-math.log1p(-1 / half) - 2 * log_mean)
        return float(self.df / (self.df - 2) + self.mean * self.mean * spread)

    @statistic
    def skewness(self) -> float:
        if self.df <= 3:
            return math.nan
        if self.df > _CANCELS and self.noncentrality:
            return super().skewness
        third = self._raw_moment(3) - self.mean * (3 * self.variance + self.mean * self.mean)
        return third / self.variance / self.std

    @statistic
    def kurtosis(self) -> float:
        if self.df <= 4:
            return math.inf if self.df > 2 else math.nan
        if self.df > _CANCELS:
            return super().kurtosis
        offset = self.mean / self.std
        lower = offset * (4 * self.skewness + offset * (6 + offset * offset))
        return self._raw_moment(4) / self.variance / self.variance - lower - 3

    def _costly_logpdf(self, x: Floats) -> Floats:
        """The mean of S phi(x S - noncentrality), as an integral over log S about its peak s."""
        df, delta = self.df, self.noncentrality
        # With size = sqrt(df + x^2), the peak solves (size s)^2 - x delta s = df + 1.
        size = np.hypot(math.sqrt(df), x)
        half = x / size * delta / 2
        root = np.hypot(half, math.sqrt(df + 1))
        sharpness = np.where(half > 0, half + root, (df + 1) / (root - half))
        s = sharpness / size
        gap = np.where(x * x * s * s > df + 1, (df + 1 - df * s * s) / (x * s), x * s - delta)
        log_s = log_ratio(sharpness, size)
        log_chi = log_gamma_density(df / 2, df / 2) + math.log(df) - df / 2 * expm1mx(2 * log_s)

        def log_fall(t: Floats, sharpness: Floats) -> Floats:
            return -(df + 1) * expm1mx(t) - (sharpness * np.expm1(t)) ** 2 / 2

        width = 1 / np.hypot(sharpness, math.sqrt(df + 1))
        log_width = integrate_peaks(log_fall, sharpness, -width / 2, width / 2)
        logs: Floats = log_chi + log_s - (gap * gap + math.log(math.tau)) / 2 + log_width
        return logs

    def _outline(self) -> Outline:
        width = math.hypot(1, self.noncentrality / math.sqrt(2 * self.df + 2))
        far = 1e17 * (1 + abs(self.noncentrality)) * (1 + self.df)
        return Outline(self.noncentrality, width, (-far, self.df), (far, self.df))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("noncentral t", NoncentralT, aliases=["noncentral student t"])
