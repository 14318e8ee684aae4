"""The Markov-modulated Poisson process."""

import math
from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from drawwell.plugin import (
    Count,
    Floats,
    ListOf,
    Matrix,
    NonNegative,
    Process,
    Register,
    Source,
    StateMachine,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import markov_limits
from drawwell_exponential import Exponential

_WAIT = Exponential(rate=1)
_CHUNK = 4096  # events drawn at a time: their uniforms, then their waits. The stream depends on it.
_MOST_SWITCHES = 10_000  # for each arrival, in the long run
_LONGEST_LULL = 1e7  # switches before the next arrival, from the worst state


class MarkovModulatedPoisson(Process):
    """Gaps between arrivals whose rate switches with the hidden state of a Markov process.

    In state i arrivals come at rates[i], and the state becomes j at the rate matrix[i][j]

    Convention: `matrix` is the generator, so its rows add up to 0. At time 0 the state is
    stationary, unless `start` gives its number.
    """

    rates: ListOf[NonNegative] = keys(about="The arrival rate in each state.")
    matrix: Matrix = keys("matrix", "generator", about="The rates of switching between states.")
    start: Count | None = keys(default=None, about="The state at time 0.")

    examples = ({"rates": [1, 20], "matrix": [[-0.5, 0.5], [4, -4]]},)

    def _check(self) -> None:
        n, matrix = len(self.rates), np.array(self.matrix)
        require(matrix.shape == (n, n), "matrix", f"needs a row for each rate. Make it {n} by {n}.")
        switches = self._switches
        require(switches.min() >= 0, "matrix", "is negative off its diagonal. Give rates there.")
        totals = switches.sum(axis=1)
        require((totals + self.rates < 1e300).all(), "rates", "overflow. Use smaller ones.")
        row = int(np.argmax(wrong := np.abs(totals + np.diag(matrix)) > 1e-6 * totals))
        require(
            not wrong.any(),
            "matrix",
            f"is a generator, so row {row} must add up to 0. Put {0 - totals[row]:.9g} on its "
            "diagonal.",
        )
        require((self.start or 0) < n, "start", f"is not a state. Give one from 0 to {n - 1}.")
        stationary = self._limits[0]
        require(
            self.start is not None or len(stationary) == 1,
            "start",
            "is needed: the long run depends on the start, since there are several sets of states "
            "that are never left. Give the number of the first state.",
        )
        arrivals = stationary @ self.rates
        require(
            ((stationary @ totals <= _MOST_SWITCHES * arrivals) | (arrivals == 0)).all()
            and self._longest_lull() <= _LONGEST_LULL,
            "matrix",
            f"switches over {_MOST_SWITCHES} times between arrivals, and each switch is drawn. "
            "Lower its rates, or use an exponential at the mean rate, which is then nearly exact.",
        )

    @statistic
    def _switches(self) -> Floats:
        return np.where(np.eye(len(self.rates), dtype=bool), 0, self.matrix)

    @statistic
    def _limits(self) -> tuple[Floats, Floats]:
        return markov_limits(self._switches)

    @statistic
    def _pace(self) -> Floats:
        """Events of either kind in unit time; 0 in states where arrivals have ended for good."""
        stationary = self._limits[0]
        ended = (stationary[stationary @ self.rates == 0] > 0).any(axis=0)
        return np.where(ended, 0, self._switches.sum(axis=1) + self.rates)

    def _longest_lull(self) -> float:
        live = self._pace > 0
        moves = (self._switches[live] / self._pace[live, None])[:, live]
        try:
            counts = np.linalg.solve(np.eye(len(moves)) - moves, np.ones(len(moves)))
        except np.linalg.LinAlgError:
            return math.inf
        return float(np.abs(counts).max(initial=0))

    @statistic
    def _machine(self) -> StateMachine:
        """State 2 i is reached by a switch to i, and 2 i + 1 by an arrival in i."""
        n = len(self.rates)
        weights = np.zeros((n, n, 2))
        weights[:, :, 0] = self._switches * (self._pace > 0)[:, None]
        weights[:, :, 1] = np.diag(np.where(self._pace > 0, self.rates, 1))
        rows = np.arange(2 * n) // 2
        return StateMachine(weights.reshape(n, 2 * n), exits=np.ones(2 * n), rows=rows)

    @statistic
    def probs(self) -> Floats:
        """The long-run share of the time in each state: the mean of runs from `start`."""
        stationary, fates = self._limits
        return np.asarray(fates[self.start or 0] @ stationary)

    @statistic
    def mean(self) -> float:
        """The mean gap in the long run: the mean of runs from `start`."""
        stationary, fates = self._limits
        chances = fates[self.start or 0]
        return float(np.sum(chances[chances > 0] / (stationary @ self.rates)[chances > 0]))

    def _expected(self) -> Mapping[str, Any]:
        one_fate = np.count_nonzero(self._limits[1][self.start or 0]) == 1
        return (
            {"mean": (self.mean, self._settled_mean)} if one_fate and self.mean < math.inf else {}
        )

    def _settled_mean(self, gaps: Floats) -> float:
        """NaN for gaps that do not span several stays in the slowest state."""
        leaving = self._switches.sum(axis=1)[self.probs > 0]
        long_enough = len(leaving) == 1 or len(gaps) * self.mean * leaving.min() >= 5
        return float(gaps.mean()) if long_enough else math.nan

    def _thinned(self, share: float) -> Self:
        rates = tuple(share * rate for rate in self.rates)
        return type(self)(rates=rates, matrix=self.matrix, start=self.start)

    def _start(self, source: Source) -> int:
        if self.start is not None:
            return self.start
        levels = np.cumsum(self.probs)
        return int(np.searchsorted(levels, source.uniform() * levels[-1]))

    def _steps(self, state: int, source: Source, n: int) -> tuple[Floats, int]:
        gaps, count, waited = np.empty(n), 0, 0.0
        while count < n:
            events, last = self._machine.walk(2 * state, source.uniforms(_CHUNK))
            waits = source.draw(_WAIT, _CHUNK) / self._pace[np.append(state, events[:-1] >> 1)]
            waits[0] += waited
            arrivals = np.flatnonzero(events & 1)[: n - count]
            # The last sum is the time since the last arrival; a 0 stands in if there is none.
            sums = np.add.reduceat(np.append(waits, 0), np.append(0, arrivals + 1))
            gaps[count : count + len(arrivals)], waited = sums[:-1], sums[-1]
            count += len(arrivals)
            state = int(events[arrivals[-1]] if count == n else last) // 2
        return gaps, state

    def _status(self, state: int) -> Mapping[str, float]:
        return {"state": state, "rate": self.rates[state]}

    def _check_memory(self, state: Any) -> None:
        if type(state) is not int or not 0 <= state < len(self.rates):
            raise ValueError("it is not the number of a state")


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("markov modulated poisson", MarkovModulatedPoisson, aliases=["mmpp"])
