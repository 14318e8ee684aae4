"""The logit-normal distribution."""

import math

import numpy as np

from drawwell.plugin import (
    Floats,
    FourMoments,
    Mapped,
    NonNegative,
    Real,
    Register,
    hookimpl,
    keys,
    statistic,
)
from drawwell.special import find_root
from drawwell.special import scipy_special as special
from drawwell_normal import Normal


class LogitNormal(Mapped, FourMoments):
    """A share between 0 and 1 whose log odds are normal.

    log(X / (1 - X)) is normal, with mean mu and standard deviation sigma

    Convention: `mu` and `sigma` describe the log odds, not the draws.
    """

    mu: Real = keys(about="The mean of the log odds.")
    sigma: NonNegative = keys(about="The standard deviation of the log odds.")

    examples = ({"mu": -1, "sigma": 0.5},)

    def _base(self) -> Normal:
        return Normal(mu=self.mu, sigma=self.sigma)

    @statistic
    def _rule(self) -> tuple[Floats, Floats]:
        """Steps of the log odds from mu, and their weights: the moments have no closed form.

        The Gauss panels are narrow both for the normal and where the logistic curve bends.
        """
        grid = np.arange(-38.0, 39.0)
        edges = np.unique(np.clip(np.append(grid, (grid - self.mu) / self.sigma), -38, 38))
        nodes, weights = special.roots_sh_legendre(16)
        widths = np.diff(edges)[:, None]
        z = edges[:-1, None] + widths * nodes
        masses = widths * weights * np.exp(-z * z / 2)
        return self.sigma * z.ravel(), masses.ravel() / masses.sum()

    def _four_moments(self) -> tuple[float, float, float, float]:
        step, weights = self._rule
        low, high = self.mu + np.minimum(step, 0), self.mu + np.maximum(step, 0)
        # expit(mu + step) - expit(mu), as a product so that nothing cancels.
        x = np.sign(step) * special.expit(high) * special.expit(-low) * -np.expm1(-np.abs(step))
        size = np.average(np.abs(x), weights=weights)
        x = (x - weights @ x) / size
        second, third, fourth = (np.average(x**order, weights=weights) for order in (2, 3, 4))
        mean = np.average(special.expit(self.mu + step), weights=weights)
        return (
            mean,
            size * np.sqrt(second) if size else 0,
            third / second**1.5,
            fourth / second**2 - 3,
        )

    @statistic
    def entropy(self) -> float:
        if not self.sigma:
            return -math.inf
        step, weights = self._rule
        log_slopes = special.log_expit(self.mu + step) + special.log_expit(-self.mu - step)
        return self._base().entropy + float(weights @ log_slopes)

    @statistic
    def modes(self) -> tuple[float, ...]:
        """Peaks are at log odds y = mu + sigma^2 tanh(y / 2); the higher is on the side of mu."""
        offset, spread = abs(self.mu), self.sigma * self.sigma
        y = find_root(lambda y: y - offset - spread * math.tanh(y / 2), 1e-300, offset + spread + 1)
        if math.isnan(y):
            return (0.5,)
        return tuple(special.expit([math.copysign(y, self.mu)] if self.mu else [-y, y]).tolist())

    def _forward(self, z: Floats) -> Floats:
        return np.exp(special.log_expit(z))  # expit itself gives 0 before floats run out

    def _backward(self, x: Floats) -> Floats:
        return special.logit(x)

    def _log_slope(self, x: Floats) -> Floats:
        return -np.log(x) - np.log1p(-x)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("logit normal", LogitNormal)
