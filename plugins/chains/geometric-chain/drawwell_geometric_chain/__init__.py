"""The geometric chain."""

import math

import numpy as np

from drawwell.plugin import Chain, Floats, NonNegative, Register, hookimpl, keys, statistic


class GeometricChain(Chain):
    """A streak whose chance of lingering changes by the same factor at every step.

    e(k) = 1 - a r^k

    Convention: only r = 1 gives lengths with a geometric distribution. With r above 1 the streak
    may never end.
    """

    a: NonNegative = keys(about="Times r, the chance of lingering at step 1.")
    r: NonNegative = keys(about="What each step multiplies the chance of lingering by.")

    examples = ({"a": 1, "r": 0.8},)

    def _log_linger(self, k: Floats) -> Floats:
        logs: Floats = np.log(self.a) + k * np.log(self.r)
        return logs

    def _exit_probability(self, k: Floats) -> Floats:
        return -np.expm1(self._log_linger(k))

    def _linger_probability(self, k: Floats) -> Floats:
        return np.exp(self._log_linger(k))

    def _last_state(self) -> float:
        return math.inf if self.a and self.r else 1

    @statistic
    def mean(self) -> float:
        # However small the chance of lingering for good, it makes the mean infinite.
        return math.inf if self.a and self.r > 1 else super().mean


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("geometric chain", GeometricChain)
