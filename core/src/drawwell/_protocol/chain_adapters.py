"""Chains made from a plain function, and from a distribution of lengths."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from drawwell._derive.states import LAST_EXACT
from drawwell._numerics.arrays import Floats
from drawwell._protocol.chain import Chain
from drawwell._protocol.problems import require, shown
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate


class FunctionChain(Chain):
    """What `Chain.from_function` makes."""

    saved_name = "FunctionChain"
    function: Callable[[Any], Any]

    def _exit_probability(self, k: Floats, /) -> Floats:
        try:
            # Never a single state: older NumPy lets such an array pass for a number, and warns.
            values = np.asarray(self.function(np.append(k, k[:1])), dtype=np.float64)
            return values[: len(k)] if values.shape == (len(k) + 1,) else values
        except (TypeError, ValueError, LookupError):  # written for one whole number
            return np.array([self._at(int(state)) for state in k], dtype=np.float64)

    def _at(self, state: int) -> Any:
        try:
            return self.function(state if state < LAST_EXACT else float(state))
        except (OverflowError, LookupError):
            return math.nan

    def _labelled(self) -> dict[str, Any]:
        return super()._labelled() | {"function": getattr(self.function, "__name__", "function")}


class LengthChain(Chain):
    """What `Chain.from_distribution` makes: e(k) = P(length = k) / P(length >= k)."""

    saved_name = "LengthChain"
    lengths: Univariate

    def _check(self) -> None:
        lengths, title = self.lengths, self.lengths.title()
        whole = lengths._kind == "whole" or lengths.dtype == np.int64
        require(whole, "", f"{title} does not draw whole numbers. Give one that draws 1, 2, ...")
        require(
            lengths.minimum >= 1,
            "",
            f"{title} can draw {shown(lengths.minimum)}, and a streak is at least 1 long. "
            "Add shift = 1, or truncate = [1, inf].",
        )

    def _exit_probability(self, k: Floats, /) -> Floats:
        return self._given_reached(self.lengths.logpdf(k), k, 1.0)

    def _linger_probability(self, k: Floats, /) -> Floats:
        return self._given_reached(self.lengths.logccdf(k), k, 0.0)

    def _given_reached(self, logs: Floats, k: Floats, unreached: float) -> Floats:
        reached = self.lengths.logccdf(k - 1)
        return np.where(reached > -np.inf, np.exp(logs - reached), unreached)

    def _last_state(self) -> float:
        return self.lengths.maximum

    @statistic
    def _log_reached(self) -> float:
        return float(self.lengths.logccdf(self.initial_state - 1))

    def _logccdf(self, x: Floats, /) -> Floats:
        return np.asarray(self.lengths.logccdf(x + self.initial_state - 1) - self._log_reached)

    def _logpdf(self, x: Floats, /) -> Floats:
        return np.asarray(self.lengths.logpdf(x + self.initial_state - 1) - self._log_reached)

    def _derived(self, name: str, at_a_point: Any, compute: Callable[[], Any]) -> Any:
        if self.initial_state == 1:
            return getattr(self.lengths, name)
        return super()._derived(name, at_a_point, compute)

    @statistic
    def absorption_probability(self) -> float:
        return float(self.lengths.minimum == math.inf)

    @statistic
    def mean(self) -> float:
        if self.initial_state >= self.n_states:
            return 1.0
        skipped = self.lengths.ccdf(np.arange(self.initial_state - 1)).sum()
        return float((self.lengths.mean - skipped) / math.exp(self._log_reached))
