"""Chains: an event that repeats until it exits, and so the distribution of a streak's length."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from drawwell._chains.states import first_state, horizon, last_state, past_rounding
from drawwell._chains.survival import Survival
from drawwell._derive.whole import LAST_EXACT
from drawwell._errors.problems import ConfigError, require, shown
from drawwell._numerics.arrays import Bools, Floats, patch
from drawwell._numerics.elementwise import Out, as_floats, elementwise
from drawwell._protocol.discrete import Discrete, Finite
from drawwell._protocol.statistic import statistic
from drawwell._protocol.theory import vectorised
from drawwell._protocol.univariate import Univariate
from drawwell._schema.parameters import PositiveCount, keys

_LARGEST_MATRIX = 10_000
_LAST_AS_INT = 4096


class Chain(Discrete):
    """In state k it emits its event, then exits with chance e(k) or lingers on to state k + 1.

    Write `_exit_probability`. As a distribution a chain is the length of one streak: 1, 2, ...
    """

    initial_state: PositiveCount = keys(default=1, about="The step k at which a streak starts.")

    fit_only_when_named = True  # a streak's length is seldom what whole numbers are

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name in {"exit_probability", "linger_probability"} & vars(cls).keys():
            raise TypeError(
                f"{cls.__name__} defines {name}, which the core provides. Rename it to _{name}."
            )

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        cls.model_fields["initial_state"] = cls.model_fields.pop("initial_state")  # listed last

    # What an author may write.

    def _exit_probability(self, k: Floats, /) -> Floats:
        """e(k), for states given as floats. The core holds it to [0, 1]."""
        if type(self)._linger_probability is Chain._linger_probability:
            raise TypeError(f"{self.title()} has no exit probability. Add _exit_probability.")
        return 1 - self._linger_probability(k)

    def _linger_probability(self, k: Floats, /) -> Floats:
        """1 - e(k). Write it too if e(k) comes close to 1, to keep the far tail's digits."""
        return 1 - np.asarray(self._exit_probability(k))

    def _last_state(self) -> float:
        """The first state from `initial_state` on with a certain exit, or inf."""
        return last_state(lambda k: as_floats(self._linger_probability, k), self.initial_state)

    # Other ways to make one.

    @staticmethod
    def from_function(function: Callable[[Any], Any], initial_state: int = 1) -> "Chain":
        """The chain with e(k) = function(k). It may take arrays, or just one whole number."""
        return FunctionChain(function=function, initial_state=initial_state)

    @staticmethod
    def from_distribution(lengths: Univariate) -> "Chain":
        """The chain whose streaks have these lengths: any distribution on 1, 2, ..."""
        return lengths if isinstance(lengths, Chain) else LengthChain(lengths=lengths)

    # The chain.

    @statistic
    def n_states(self) -> float:
        """The last state that a streak can reach: a whole number, or inf."""
        last = max(self._last_state(), self.initial_state)
        return int(last) if last < 2**63 else float(last)

    @property
    def is_finite(self) -> bool:
        """Whether a streak has a last state."""
        return self.n_states < math.inf

    @statistic
    def absorption_probability(self) -> float:
        """The chance that a streak never ends."""
        return self._dw_survival.absorbed

    @vectorised(float)
    def exit_probability(self, k: ArrayLike, out: Out = None) -> Any:
        """The chance that the streak ends in state k, once it is there."""
        return elementwise(self._dw_exits, _states(k), out)

    @vectorised(float)
    def linger_probability(self, k: ArrayLike, out: Out = None) -> Any:
        """The chance of going on from state k to k + 1."""
        return elementwise(self._dw_lingers, _states(k), out)

    def transition_matrix(self, n: int | None = None) -> Floats:
        """Among states 1 to n, by default all, when an exit starts the chain again.

        If the chain goes on past n, the last row lacks its chance of lingering.
        """
        size = self.n_states if n is None else n
        if not (self.initial_state <= size <= _LARGEST_MATRIX and size == int(size)):
            raise ValueError(
                f"a matrix of {size} states cannot be made. "
                f"Give n, a whole number from {self.initial_state} to {_LARGEST_MATRIX}."
            )
        k = np.arange(1, int(size) + 1)
        matrix = np.diag(self.linger_probability(k[:-1]), 1)
        matrix[:, self.initial_state - 1] += self.exit_probability(k)
        return matrix

    def _dw_exits(self, k: Floats) -> Floats:
        return self._dw_chances(self._exit_probability, k, 1.0)

    def _dw_lingers(self, k: Floats) -> Floats:
        return self._dw_chances(self._linger_probability, k, 0.0)

    def _dw_chances(self, function: Callable[[Floats], Floats], k: Floats, at_end: float) -> Floats:
        values = np.clip(as_floats(function, k), 0, 1)
        missing = np.isnan(values)
        # Far out a formula may overflow, and where no streak gets to it need not be defined.
        wrong = missing & (k <= min(self.n_states, LAST_EXACT))
        if wrong.any() and (wrong := wrong & (k <= self._dw_horizon)).any():
            raise ConfigError(
                f"{self.title()} has no exit probability in state {k[wrong][0]:.0f}. "
                "Give a number for every state up to one whose exit probability is 1."
            )
        return np.where(missing | (k >= self.n_states), at_end, values)

    @statistic
    def _dw_horizon(self) -> float:
        return horizon(lambda k: as_floats(self._linger_probability, k), self.initial_state)

    def _dw_hazard(self, steps: Floats) -> Floats:
        k = steps + self.initial_state
        exits = self._dw_exits(k)
        hazards = -np.log1p(-exits)
        if (likely := exits > 0.5).any():
            hazards[likely] = -np.log(self._dw_lingers(k[likely]))
        return hazards

    # The length of its streak.

    @statistic
    def _dw_survival(self) -> Survival:
        hazard = self._dw_hazard if self.is_finite else past_rounding(self._dw_hazard)
        kinks = np.floor(np.asarray(self._breakpoints(), dtype=np.float64)) - 1
        return Survival(self.title(), hazard, self.maximum, kinks)

    def _logccdf(self, x: Floats, /) -> Floats:
        return self._dw_survival.log_ccdf(x)

    def _logpdf(self, x: Floats, /) -> Floats:
        return self._dw_survival.log_ccdf(x - 1) + np.log(
            self._dw_exits(x - 1 + self.initial_state)
        )

    def _insupport(self, x: Floats, /) -> Bools:
        return self._dw_exits(x - 1 + self.initial_state) > 0

    def _mgf(self, t: Floats, /) -> Floats:
        endless = (t > 0) & (self.absorption_probability > 0)
        return np.where(endless, np.inf, super()._mgf(t))

    @statistic
    def minimum(self) -> float:
        first = first_state(lambda k: self._dw_exits(k) > 0, self.initial_state)
        return self._dw_length(min(first, self.n_states))

    @statistic
    def maximum(self) -> float:
        return self._dw_length(self.n_states)

    def _dw_length(self, state: float) -> float:
        return (int(state) if state < 2**63 else state) - self.initial_state + 1

    @statistic
    def mean(self) -> float:
        """The base expectation: 1 + the sum over j of the first j lingering chances' product."""
        return self._dw_survival.mean

    @statistic
    def _dw_listed(self) -> Finite | None:
        masses = self._dw_survival.masses()
        return None if masses is None else _Lengths(masses=masses)

    def _dw_derived(self, name: str, at_a_point: Any, compute: Callable[[], Any]) -> Any:
        if self.mean == math.inf and name in ("variance", "skewness", "kurtosis"):
            return math.inf if name == "variance" else math.nan
        if self._dw_listed is not None:  # exact, however irregular e(k) is
            return getattr(self._dw_listed, name)
        value = super()._dw_derived(name, at_a_point, compute)
        if name == "entropy" and 0 < (absorbed := self.absorption_probability) < 1:
            value -= absorbed * math.log(absorbed)
        return value

    def _labelled(self) -> dict[str, Any]:
        return {k: v for k, v in super()._labelled().items() if (k, v) != ("initial_state", 1)}


class FunctionChain(Chain):
    """What `Chain.from_function` makes."""

    saved_name = "FunctionChain"
    function: Callable[[Any], Any]

    def _exit_probability(self, k: Floats, /) -> Floats:
        values = self._at_once(k)
        return (
            np.array([self._at(int(state)) for state in k], dtype=float)
            if values is None
            else values
        )

    def _at_once(self, k: Floats) -> Floats | None:
        """None if the function is written for one whole number."""
        try:
            # Never a single state: older NumPy lets such an array pass for a number, and warns.
            values = np.asarray(self.function(np.append(k, k[:1])), dtype=np.float64)
        except (TypeError, ValueError, LookupError, AttributeError):
            return None
        return values[: len(k)] if values.shape == (len(k) + 1,) else values

    @statistic
    def _early(self) -> dict[int, Any]:
        return {}

    def _at(self, state: int) -> Any:
        """A late state goes in as a float if it can: 2**k then overflows, and does not hang."""
        try:
            if state > _LAST_AS_INT:
                try:
                    return self.function(float(state))
                except (TypeError, AttributeError):
                    if state >= LAST_EXACT:
                        return math.nan
                return self.function(state)
            if state not in self._early:
                self._early[state] = self.function(state)
            return self._early[state]
        except OverflowError:
            return self._limit if state > _LAST_AS_INT else math.nan
        except LookupError:
            return math.nan

    @statistic
    def _limit(self) -> float:
        """What the function has settled at before it overflows, as max(0.01, 1 / 2**k) has."""
        last = self._at(_LAST_AS_INT)
        return float(last) if last == self._at(_LAST_AS_INT // 2) else math.nan

    @statistic
    def _farthest(self) -> float:
        """A function of one whole number may be costly, so it is spared what no streak reaches.

        An exit that still grows quickly is followed on, since it may be about to become certain.
        """
        if self._at_once(np.array([float(self.initial_state)])) is not None:
            return math.inf
        steps = max(2 * (self._dw_horizon - self.initial_state), 256)
        while steps < LAST_EXACT:
            before, last = self._exit_probability(
                self.initial_state + np.array([steps // 2, steps])
            )
            if not 0 < 1.4 * before < last < 1:
                break
            steps *= 2
        return self.initial_state + steps

    def _last_state(self) -> float:
        def linger(k: Floats) -> Floats:
            return patch(np.full_like(k, 0.5), k <= self._farthest, self._linger_probability, k)

        return last_state(lambda k: as_floats(linger, k), self.initial_state)

    def _dw_hazard(self, steps: Floats) -> Floats:
        asked = steps + self.initial_state <= self._farthest
        return patch(np.full_like(steps, np.inf), asked, super()._dw_hazard, steps)

    def _logpdf(self, x: Floats, /) -> Floats:
        asked = x - 1 + self.initial_state <= self._farthest
        return patch(np.full_like(x, -np.inf), asked, super()._logpdf, x)

    def _labelled(self) -> dict[str, Any]:
        return super()._labelled() | {"function": getattr(self.function, "__name__", "function")}


class LengthChain(Chain):
    """What `Chain.from_distribution` makes: e(k) = P(length = k) / P(length >= k)."""

    saved_name = "LengthChain"
    lengths: Univariate

    def _check(self) -> None:
        lengths, title = self.lengths, self.lengths.title()
        whole = lengths._dw_kind == "whole" or lengths.dtype == np.int64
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

    def _dw_derived(self, name: str, at_a_point: Any, compute: Callable[[], Any]) -> Any:
        if self.initial_state == 1:
            return getattr(self.lengths, name)
        return super()._dw_derived(name, at_a_point, compute)

    @statistic
    def absorption_probability(self) -> float:
        return float(self.lengths.minimum == math.inf)

    @statistic
    def mean(self) -> float:
        if self.initial_state >= self.n_states:
            return 1.0
        skipped = self.lengths.ccdf(np.arange(self.initial_state - 1)).sum()
        return float((self.lengths.mean - skipped) / math.exp(self._log_reached))


class _Lengths(Finite):
    """Lengths 1, 2, ... with listed chances."""

    masses: Any

    def _outcomes(self) -> tuple[Floats, Floats]:
        return np.arange(1.0, len(self.masses) + 1), self.masses


def _states(k: ArrayLike) -> Floats:
    states = np.asarray(k, dtype=np.float64)
    if (wrong := (states < 1) | (states > np.floor(states))).any():
        raise ValueError(f"there is no state {states[wrong][0]:g}. Give whole numbers from 1.")
    return states
