"""The joint distribution of order statistics."""

import itertools
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Bools,
    Continuous,
    Floats,
    ListOf,
    Multivariate,
    Nested,
    PositiveCount,
    Register,
    Source,
    Univariate,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_beta_tail_odds, odds_shares
from drawwell.special import scipy_special as special
from drawwell_dirichlet import Dirichlet
from drawwell_order_statistic import OrderStatistic

_MOST_RANKS = 10**6
_MOST_COVARYING = 50  # each pair is a double integral
_SCORES = np.linspace(-9, 9, 73)  # normal scores, for the trapezoidal rule
_WEIGHTS = special.softmax(-(_SCORES**2) / 2)


class JointOrderStatistics(Multivariate):
    """The values at chosen ranks of a sorted sample, drawn without making the sample.

    The steps from 0 through cdf(X_1), cdf(X_2), ... to 1 are Dirichlet, with the steps from 0
    through the ranks to n + 1 as alpha.

    Convention: rank 1 is the least, and by default every rank is drawn. The density, the entropy
    and `cov` need a continuous `of`.
    """

    of: Nested[Univariate] = keys(about="The distribution of the sample.")
    n: PositiveCount = keys(about="The size of the sample.")
    ranks: ListOf[PositiveCount] | None = keys(
        default=None, about="The ranks to draw, where 1 is the least."
    )

    examples = ({"of": {"distribution": "normal", "mean": 0, "sd": 1}, "n": 9, "ranks": [1, 5, 9]},)

    def _check(self) -> None:
        require(
            self.of.dtype != object,
            "of",
            "draws text, which has no order. Give numbers as its values.",
        )
        if self.ranks is None:
            require(
                self.n <= _MOST_RANKS,
                "n",
                f"is above {_MOST_RANKS}, too many to draw them all. Choose some with ranks.",
            )
            return
        rising = all(a < b for a, b in itertools.pairwise(self.ranks))
        require(rising, "ranks", "must rise. Sort them, and remove repeats.")
        require(self.ranks[-1] <= self.n, "ranks", f"go beyond n. Keep them from 1 to {self.n}.")

    def _require_continuous(self, what: str) -> None:
        if not isinstance(self.of, Continuous) or self.of.minimum == self.of.maximum:
            raise self._missing(f"{what} here", "its draws can tie. Estimate it from a sample.")

    def _summary(self) -> dict[str, Any]:
        return super()._summary() if len(self._ranks) <= 8 else {}  # each moment is an integral

    @statistic
    def _ranks(self) -> tuple[int, ...]:
        return tuple(self.ranks or range(1, self.n + 1))

    @statistic
    def _steps(self) -> Dirichlet:
        return Dirichlet(
            alpha=tuple(b - a for a, b in itertools.pairwise([0, *self._ranks, self.n + 1]))
        )

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self._ranks),)

    @statistic
    def dtype(self) -> Any:
        return self.of.dtype

    @statistic
    def _nodes(self) -> Floats:
        """Each rank's quantiles at the normal scores."""
        return np.array([self._value(*_beta_nodes(r, self.n + 1 - r)) for r in self._ranks])

    def _expected(self, values: Floats, exact: Callable[[Univariate, int], float]) -> Floats:
        """For each rank, the mean of its row of `values`, which were taken at its `_nodes`.

        This fixed rule is far quicker than `exact`, and serves where its odd and even nodes agree.
        """
        terms = _WEIGHTS * values
        doubt = np.abs(terms[:, ::2].sum(axis=1) - terms[:, 1::2].sum(axis=1))
        doubt += np.abs(terms[:, 0]) + np.abs(terms[:, -1])
        sure = (doubt < 1e-10 * np.abs(terms).sum(axis=1)) & isinstance(self.of, Continuous)
        means: Floats = terms.sum(axis=1)
        for i in np.flatnonzero(~sure):
            dist = OrderStatistic(of=self.of, n=self.n, rank=self._ranks[i])
            means[i] = exact(cast(Univariate, dist), dist.rank)
        return means

    @statistic
    def mean(self) -> Floats:
        return self._expected(self._nodes, lambda dist, _: dist.mean)

    @statistic
    def variance(self) -> Floats:
        return self._expected(
            (self._nodes - self.mean[:, None]) ** 2, lambda dist, _: dist.variance
        )

    @statistic
    def cov(self) -> Floats:
        """Given one uniform, a later one lies an independent beta share of the way on to 1."""
        self._require_continuous("cov")
        if len(self._ranks) > _MOST_COVARYING:
            raise self._missing("cov here", f"it has over {_MOST_COVARYING} ranks. Choose fewer.")
        cov = np.diag(self.variance)
        for i, rank in enumerate(self._ranks):
            u, rest = _beta_nodes(rank, self.n + 1 - rank)
            weighted = _WEIGHTS * (self._nodes[i] - self.mean[i])
            for j, later in enumerate(self._ranks[i + 1 :], i + 1):
                share, left = _beta_nodes(later - rank, self.n + 1 - later)
                values = self._value(u[:, None] + np.outer(rest, share), np.outer(rest, left))
                cov[i, j] = cov[j, i] = weighted @ (values - self.mean[j]) @ _WEIGHTS
        finite = np.isfinite(self.variance)
        return np.where(np.outer(finite, finite) | np.eye(len(cov), dtype=bool), cov, np.nan)

    @statistic
    def entropy(self) -> float:
        """Applying the cdf adds the mean log density of each rank to the entropy."""
        self._require_continuous("entropy")

        def exact(dist: Univariate, rank: int) -> float:
            return Dirichlet(alpha=(rank, self.n + 1 - rank)).entropy - dist.entropy

        return self._steps.entropy - float(self._expected(self.of.logpdf(self._nodes), exact).sum())

    def _value(self, u: Floats, rest: Floats) -> Floats:
        values, lower = np.empty(u.shape), u < rest
        values[lower], values[~lower] = self.of.quantile(u[lower]), self.of.cquantile(rest[~lower])
        return values

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(self.of.insupport(x).all(axis=1) & (np.diff(x, axis=1) >= 0).all(axis=1))

    def _logpdf(self, x: Floats) -> Floats:
        self._require_continuous("density")
        ends = np.pad(x, ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
        below, above = self.of.cdf(ends), self.of.ccdf(ends)
        steps = np.where(below[:, :-1] < 0.5, np.diff(below, axis=1), -np.diff(above, axis=1))
        return np.asarray(self._steps.logpdf(np.abs(steps)) + self.of.logpdf(x).sum(axis=1))

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        steps = source.draw(self._steps, n).T
        draws = source.invert(self.of, np.cumsum(steps[:-1], axis=0))
        rest = np.cumsum(steps[:0:-1], axis=0)[::-1]
        if (far := rest < 1e-3).any():  # there a uniform near 1 has too few digits
            draws[far] = self.of.cquantile(rest[far])
        return np.maximum.accumulate(draws).T  # rounding must not undo the order


def _beta_nodes(a: int, b: int) -> tuple[Floats, Floats]:
    """A beta's quantiles at the normal scores, and 1 less each."""
    log_p = special.log_ndtr(-np.abs(_SCORES))
    lower, upper = (log_beta_tail_odds(a, b, log_p, upper=side) for side in (False, True))
    return odds_shares(np.where(_SCORES < 0, lower, upper))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("joint order statistics", JointOrderStatistics)
