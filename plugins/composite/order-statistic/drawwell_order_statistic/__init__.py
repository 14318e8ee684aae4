"""Order statistics."""

import numpy as np

from drawwell.plugin import (
    Bools,
    Composite,
    Continuous,
    Discrete,
    Finite,
    Floats,
    Mixed,
    Nested,
    PositiveCount,
    Register,
    Univariate,
    edges_of,
    hookimpl,
    keys,
    kind_of,
    log_mass,
    require,
    statistic,
)
from drawwell_order_statistic._ranked import Ranked


class OrderStatistic(Composite):
    """The draw of a given rank among n independent draws.

    F(x) = I(G(x); rank, n - rank + 1), where G is the cdf of `of` and I the incomplete beta

    Convention: rank 1 is the least, and rank n the greatest. A draw takes one uniform, not n.
    """

    of: Nested[Univariate] = keys(about="The distribution of the sample.")
    n: PositiveCount = keys(about="The size of the sample.")
    rank: PositiveCount = keys("rank", "k", about="From 1 for the least to n for the greatest.")

    display_name = "Order Statistic"
    examples = ({"of": {"distribution": "exponential", "mean": 10}, "n": 8, "rank": 6},)

    def _check(self) -> None:
        require(self.rank <= self.n, "rank", f"must be at most n, {self.n}. Lower it.")
        require(self.of.dtype != object, "of", "draws labels, which have no order. Use numbers.")

    def _variant(self) -> type["OrderStatistic"]:
        kinds = (FiniteRank, ContinuousRank, DiscreteRank, MixedRank)
        return next(cls for cls in kinds if issubclass(cls, kind_of(self.of)))

    @statistic
    def _ranked(self) -> Ranked:
        return Ranked(self.of, self.rank, self.n - self.rank + 1)


class _Rank(OrderStatistic, Univariate):
    @statistic
    def minimum(self) -> float:
        return self.of.minimum

    @statistic
    def maximum(self) -> float:
        return self.of.maximum

    def _breakpoints(self) -> Floats:
        return self.of.breakpoints

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(self.of.insupport(x))

    def _logcdf(self, x: Floats) -> Floats:
        return self._ranked.log_tail(x, upper=False)

    def _logccdf(self, x: Floats) -> Floats:
        return self._ranked.log_tail(x, upper=True)

    def _invlogcdf(self, log_p: Floats) -> Floats:
        return self._ranked.inverse(log_p, upper=False)

    def _invlogccdf(self, log_p: Floats) -> Floats:
        return self._ranked.inverse(log_p, upper=True)


class ContinuousRank(_Rank, Continuous):
    saved_name = "ContinuousRank"

    def _logpdf(self, x: Floats) -> Floats:
        return self._ranked.log_density(x)


class DiscreteRank(_Rank, Discrete):
    saved_name = "DiscreteRank"

    def _logpdf(self, x: Floats) -> Floats:
        return self._ranked.log_mass(x)


class MixedRank(_Rank, Mixed):
    saved_name = "MixedRank"

    def _logpdf(self, x: Floats) -> Floats:
        atoms = log_mass(self.of, x) > -np.inf
        return np.where(atoms, self._ranked.log_mass(x), self._ranked.log_density(x))


class FiniteRank(OrderStatistic, Finite):
    saved_name = "FiniteRank"

    def _outcomes(self) -> tuple[Floats, Floats]:
        values = edges_of(self.of)
        return values, np.exp(self._ranked.log_mass(values))


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("order statistic", OrderStatistic)
