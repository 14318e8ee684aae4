"""Sums of independent draws."""

import math

import numpy as np

from drawwell.plugin import (
    Complexes,
    Composite,
    Continuous,
    Discrete,
    Finite,
    Floats,
    FourMoments,
    ListOf,
    Mixed,
    Nested,
    Register,
    Univariate,
    edges_of,
    hookimpl,
    keys,
    kind_of,
    require,
    statistic,
)
from drawwell_sum._closed_forms import simplified
from drawwell_sum._parts import convolved


class Sum(Composite):
    """The total of one independent draw from each term.

    f(x) = the integral of g(t) h(x - t) dt, for two terms with the densities g and h

    Convention: a draw is one quantile of the total, not a draw from each term. Moments are exact.
    Terms with no closed form for their sum are convolved numerically, within stated limits.
    """

    terms: ListOf[Nested[Univariate]] = keys(about="The distributions to add.")

    display_name = "Sum"
    examples = (
        {
            "terms": [
                {"distribution": "uniform", "min": 2, "max": 5},
                {"distribution": "exponential", "mean": 10},
            ]
        },
    )

    def _check(self) -> None:
        for index, term in enumerate(self.terms):
            require(term.dtype != object, f"terms.{index}", "draws labels. Use numbers.")

    @statistic
    def _total(self) -> Univariate:
        terms, shift = simplified(self.terms)
        return convolved(terms).transformed(shift=shift)

    def _variant(self) -> type["Sum"]:
        kind = kind_of(*self.terms)
        kind = Continuous if kind_of(self._total) is Continuous else kind
        kinds = (FiniteSum, ContinuousSum, DiscreteSum, MixedSum)
        return next(cls for cls in kinds if issubclass(cls, kind))


class _Total(Sum, FourMoments):
    """Ends and cumulants add up, and transforms multiply. The rest comes from `_total`."""

    def _same_as(self) -> Univariate:
        return self._total

    @statistic
    def minimum(self) -> float:
        open_ended = any(term.minimum == -math.inf for term in self.terms)
        return -math.inf if open_ended else self._total.minimum

    @statistic
    def maximum(self) -> float:
        open_ended = any(term.maximum == math.inf for term in self.terms)
        return math.inf if open_ended else self._total.maximum

    def _four_moments(self) -> tuple[float, float, float, float]:
        mean = sum(term.mean for term in self.terms)
        varying = [term for term in self.terms if term.std != 0]
        std = math.hypot(*(term.std for term in varying))
        skewness = sum(term.skewness * (term.std / std) ** 3 for term in varying)
        return mean, std, skewness, sum(term.kurtosis * (term.std / std) ** 4 for term in varying)

    def _mgf(self, t: Floats) -> Floats:
        each = np.array([term.mgf(t) for term in self.terms])
        return np.where(np.isinf(each).any(axis=0), np.inf, each.prod(axis=0))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(np.prod([term.cf(t) for term in self.terms], axis=0))


class ContinuousSum(_Total, Continuous):
    saved_name = "ContinuousSum"


class DiscreteSum(_Total, Discrete):
    saved_name = "DiscreteSum"


class MixedSum(_Total, Mixed):
    saved_name = "MixedSum"

    def _breakpoints(self) -> Floats:
        return edges_of(self._total)


class FiniteSum(Sum, Finite):
    saved_name = "FiniteSum"

    def _outcomes(self) -> tuple[Floats, Floats]:
        values = edges_of(self._total)
        return values, self._total.pdf(values)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("sum", Sum, aliases=["convolution"])
