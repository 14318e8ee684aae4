"""Wallenius' noncentral hypergeometric distribution."""

import math
from functools import partial

import numpy as np

from drawwell.plugin import Floats, Positive, Register, hookimpl, keys, statistic
from drawwell.special import find_root, integrate_peaks, interpolated, log_binomial_mass
from drawwell_hypergeometric import Urn

_ALIASES = ["wallenius noncentral hypergeometric"]
_MOST_LISTED = 1024
_UNDERFLOW = 600.0


class WalleniusHypergeometric(Urn):
    """The successes among items drawn one by one, when a success has `odds` times the weight.

    P(k) = C(successes, k) C(failures, draws - k) times the integral from 0 to 1 of
    (1 - t^(odds / D))^k (1 - t^(1 / D))^(draws - k), where D is the weight left in the urn

    Convention: for items that are taken independently of each other, see the Fisher hypergeometric.
    """

    odds: Positive = keys("odds", "omega", about="A success's weight over a failure's.")

    examples = ({"successes": 30, "failures": 70, "draws": 20, "odds": 2.5},)
    fit_only_when_named = True

    def _logpdf(self, k: Floats) -> Floats:
        return self._remembered(k)

    @statistic
    def _remembered(self) -> partial[Floats]:
        """Each mass is an integral, so they are listed once, or interpolated if there are many."""
        low, high = self.minimum, self.maximum
        if high - low < _MOST_LISTED:
            logs = self._integrated(np.arange(low, high + 1.0))
            return partial(_looked_up, logs, low)
        centre = find_root(self._imbalance, low, high)
        spread = math.sqrt(min(centre - low, high - centre) + 1)
        # Beside huge counts, rounding makes noise of what lies between whole numbers.
        if spread < min(1e-10 * self.draws, _MOST_LISTED / 4):
            return partial(self._integrated)
        steps = spread * 4.0 ** np.arange(28)
        edges = np.clip(np.append(centre - steps, centre + steps), low, high)
        return partial(interpolated(self._integrated, edges))

    def _imbalance(self, k: float) -> float:
        """Zero near the mean, where both kinds have been leaving for the same time."""
        gone = np.log1p(-np.array([k / self.successes, (self.draws - k) / self.failures]))
        return float(self.odds * gone[1] - gone[0])

    def _integrated(self, k: Floats) -> Floats:
        """Let each item leave after an exponential time, at the rate of its weight.

        With t = exp(-D time), the integrand is the chance that exactly k successes and draws - k
        failures have left by that time: two binomials. It is integrated over s = log(D time).
        """

        def log_term(s: Floats, k: Floats) -> Floats:
            left = self.odds * (self.successes - k) + (self.failures - (self.draws - k))
            time = np.exp(s) / left
            gone = _log_gone(k, self.successes, self.odds * time)
            return s + gone + _log_gone(self.draws - k, self.failures, time)

        return integrate_peaks(log_term, k, -1, math.log1p(self.draws) + 1)


def _looked_up(logs: Floats, first: float, k: Floats) -> Floats:
    return logs[(k - first).astype(np.intp)]


def _log_gone(k: Floats, n: int, hazard: Floats) -> Floats:
    """The log of the chance that k of n items have left, if each stays with exp(-hazard)."""
    held = np.minimum(hazard, _UNDERFLOW)
    beyond = np.where(k < n, (n - k) * (hazard - held), 0)
    return log_binomial_mass(k, n, -np.expm1(-held), np.exp(-held)) - beyond


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("wallenius hypergeometric", WalleniusHypergeometric, aliases=_ALIASES)
