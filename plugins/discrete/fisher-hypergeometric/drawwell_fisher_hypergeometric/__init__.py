"""Fisher's noncentral hypergeometric distribution."""

import math

import numpy as np

from drawwell.plugin import Floats, Positive, Register, hookimpl, keys, statistic
from drawwell.special import find_root, integrate_logs, log_binomial_mass
from drawwell.special import scipy_special as special
from drawwell_hypergeometric import Urn

_ALIASES = ["fisher noncentral hypergeometric"]


class FisherHypergeometric(Urn):
    """The successes among items that are each taken or not, with unequal odds, given the total.

    P(k) is proportional to C(successes, k) C(failures, draws - k) odds^k

    Convention: `odds` is the odds ratio of a success to a failure. For items that are drawn one
    after another, see the Wallenius hypergeometric.
    """

    odds: Positive = keys("odds", "omega", about="The odds ratio of a success to a failure.")

    examples = ({"successes": 30, "failures": 70, "draws": 20, "odds": 2.5},)
    fit_only_when_named = True

    @statistic
    def _logit(self) -> float:
        """That of a failure's being taken, at which `draws` items are taken on average."""
        bias = math.log(self.odds)

        def surplus(logit: float) -> float:
            taken = self.successes * special.expit(logit + bias) + self.failures * special.expit(
                logit
            )
            return float(taken - self.draws)

        return find_root(surplus, -abs(bias) - 40, abs(bias) + 40)

    def _log_weight(self, k: Floats) -> Floats:
        """Two binomials whose odds have the right ratio, both near their peaks at the mode."""
        plain = np.exp(self._logit)
        biased = plain * self.odds
        first = log_binomial_mass(k, self.successes, biased / (1 + biased), 1 / (1 + biased))
        chances = plain / (1 + plain), 1 / (1 + plain)
        return first + log_binomial_mass(self.draws - k, self.failures, *chances)

    @statistic
    def _log_total(self) -> float:
        peak = round(self.successes * special.expit(self._logit + math.log(self.odds)))
        steps = np.ldexp(1.0, np.arange(55))
        edges = np.clip(np.append(peak - steps, peak + steps), self.minimum, self.maximum + 1)
        return integrate_logs(self._log_weight, np.unique(edges), whole=True)

    def _logpdf(self, k: Floats) -> Floats:
        return self._log_weight(k) - self._log_total


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("fisher hypergeometric", FisherHypergeometric, aliases=_ALIASES)
