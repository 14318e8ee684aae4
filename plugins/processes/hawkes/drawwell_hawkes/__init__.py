"""The Hawkes process."""

import math
from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Floats,
    NonNegative,
    Positive,
    Process,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_exponential import Exponential

_WAIT = Exponential(rate=1)


class Hawkes(Process):
    """Gaps between arrivals that each make more arrivals likely, as aftershocks and orders do.

    The rate at time t is rate + the sum of excitation exp(-decay (t - s)) over past arrivals s

    Convention: an arrival causes excitation / decay others on average, which must be below 1. The
    process starts with no past, and its long-run rate is rate / (1 - excitation / decay).
    """

    baseline: Positive = keys("rate", "baseline", "mu", about="The rate without any excitement.")
    excitation: NonNegative = keys(about="What each arrival adds to the rate.")
    decay: Positive = keys("decay", "beta", about="The rate at which that addition fades.")

    borrowed_keys = {"alpha": "Write excitation: the jump in the rate, or branching ratio x decay."}
    examples = ({"rate": 1, "excitation": 1, "decay": 2},)

    def _check(self) -> None:
        require(
            self.excitation < self.decay,
            "excitation",
            f"must be below decay, {self.decay:g}, or the rate grows without end. Lower it.",
        )

    @statistic
    def mean(self) -> float:
        """The mean gap in the long run."""
        return (self.decay - self.excitation) / self.decay / self.baseline

    def _thinned(self, share: float) -> Self:
        """Independent processes with one excitation and decay add up to another of the kind."""
        return self.model_copy(update={"baseline": share * self.baseline})

    def _start(self, source: Source) -> float:
        """The memory is the mean number of arrivals that past ones have yet to cause."""
        return 0.0

    def _steps(self, owed: float, source: Source, n: int) -> tuple[Floats, float]:
        """The sooner of a baseline arrival and a caused one (Dassios and Zhao, 2013)."""
        waits, needs = source.draw(_WAIT, (n, 2)).T.copy()
        waits /= self.baseline
        path = _owed(owed, np.exp(-self.decay * waits), needs, self.excitation / self.decay)
        caused = -np.log1p(-np.minimum(needs / path[:-1], 1)) / self.decay
        return np.minimum(waits, caused), float(path[-1])

    def _status(self, owed: float) -> Mapping[str, float]:
        return {"rate": self.baseline + self.decay * owed}

    def _check_memory(self, owed: Any) -> None:
        if type(owed) not in (int, float) or not 0 <= owed < math.inf:
            raise ValueError("it is not a number of 0 or more")


def _owed(first: float, fades: Floats, needs: Floats, jump: float) -> Floats:
    """Solves x[i + 1] = max(x[i] fades[i], x[i] - needs[i]) + jump, from x[0] = first.

    Once it is known which side wins at each step, that is a banded linear system. Each solution
    gives a better guess at the winners, and is right up to the first wrong one, so a few rounds
    settle them all.
    """
    from scipy.linalg.blas import dtbsv

    x, band = np.empty(len(fades) + 1), np.ones((len(fades) + 1, 2))
    bars, caused = needs / (1 - fades), np.zeros(len(fades), dtype=bool)
    band[:-1, 1], rises = -fades, np.append(first, np.full(len(fades), jump))
    while True:
        x = dtbsv(1, band.T, rises, lower=1, diag=1)
        if not len(new := np.flatnonzero((x[:-1] > bars) & ~caused)):
            return np.asarray(x)
        caused[new], band[new, 1], rises[new + 1] = True, -1, jump - needs[new]


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("hawkes", Hawkes)
