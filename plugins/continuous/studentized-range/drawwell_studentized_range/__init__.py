"""The studentized range distribution."""

import math

import numpy as np

from drawwell.plugin import (
    ByInterpolation,
    Floats,
    Outline,
    Real,
    Register,
    Unbounded,
    hookimpl,
    keys,
    require,
)
from drawwell.special import expm1mx, integrate_peaks, log_gamma_density
from drawwell_studentized_range._range import log_range_density


class StudentizedRange(ByInterpolation):
    """The range of `k` normals over an independent estimate of their spread: Tukey's q.

    X = (max Z_i - min Z_i) / S, for k standard normals Z_i, where df S^2 is chi-squared

    Convention: `df = inf` gives the range itself.
    """

    df: Unbounded = keys(about="The degrees of freedom of the estimate.")
    k: Real = keys(about="The number of normals.")

    examples = ({"df": 10, "k": 5},)
    fit_only_when_named = True
    minimum = 0.0

    def _check(self) -> None:
        require(self.df > 0, "df", f"must be positive, not {self.df:g}. Raise it.")
        require(self.k >= 2, "k", f"counts the groups and is {self.k:g}. Make it 2 or more.")
        super()._check()

    def _costly_logpdf(self, x: Floats) -> Floats:
        """The mean of S times the range's density at x S, as an integral over t = log S."""
        half, log_range = self.df / 2, log_range_density(self.k)

        # With two groups the density does not vanish at 0, where it is level.
        log_x = np.log(np.maximum(x, 1e-300) if self.k == 2 else x)
        if self.df == math.inf:
            return log_range(log_x)

        def log_term(t: Floats, log_x: Floats) -> Floats:
            return t - half * expm1mx(2 * t) + log_range(log_x + t)

        # The peak lies between those of the two factors, and the range's is from 0.1 to 80.
        low = np.minimum(-2.5 - log_x, -1)
        high = np.log1p(self.k / self.df) / 2 + 1
        log_chi = log_gamma_density(half, half) + math.log(self.df)
        return log_chi + integrate_peaks(log_term, log_x, low, high)

    def _outline(self) -> Outline:
        centre = math.sqrt(8 * math.log(self.k))
        lower = 1e-9 / math.sqrt(self.k * (1 + self.k / self.df)), self.k - 1
        upper = None if self.df == math.inf else (1e9 * (centre + self.df), self.df)
        return Outline(centre, centre / 2, lower, upper)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("studentized range", StudentizedRange, aliases=["studentised range"])
