"""The two forms of a sum, and the class that each takes for each kind of total."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, cast

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter, WrapValidator

from drawwell import ConfigError
from drawwell.plugin import (
    Complexes,
    Composite,
    Continuous,
    Count,
    Discrete,
    Distribution,
    Finite,
    Floats,
    FourMoments,
    ListOf,
    Mixed,
    Nested,
    Process,
    SamplerOnly,
    Source,
    Univariate,
    edges_of,
    keys,
    kind_of,
    require,
    statistic,
    unscaled,
)
from drawwell_sum import _theory
from drawwell_sum._closed_forms import simplified
from drawwell_sum._drawn import check_drawable, drawn
from drawwell_sum._terms import OutOfReachError, Repeat
from drawwell_sum._total import total_of


def _count_or_table(value: object, _: object) -> object:
    """Tries only the one that was meant, so that an error speaks of that alone."""
    meant = Nested[Univariate] if isinstance(value, Mapping | Distribution) else Count
    adapter: TypeAdapter[object] = TypeAdapter(meant)
    return adapter.validate_python(value)


_Of = Annotated[Nested[Distribution], keys(about="The distribution of each term.")]
_N = Annotated[
    Count | Nested[Univariate],
    WrapValidator(_count_or_table),
    keys(about="The number of terms: a whole number, or its table."),
]


class _Adding(Composite):
    display_name = "Sum"

    @property
    def _repeats(self) -> list[Repeat]:
        """Each distribution, with the number of times that it is drawn."""
        raise NotImplementedError

    @statistic
    def _total(self) -> Univariate | None:
        """None if the terms have to be drawn."""
        try:
            with np.errstate(all="ignore"):
                repeats, shift = simplified(_flattened(self._repeats))
                if abs(shift) >= 2**53 and all(d.dtype == np.int64 for d, _ in self._repeats):
                    fix = "Add up their offsets from a base, and add that to the draws."
                    raise ConfigError(f"whole numbers past 2^53 would be rounded here. {fix}")
                return total_of(repeats, shift)
        except OutOfReachError:
            return None

    def _chosen(self, variants: tuple[type[Composite], ...], key: str) -> type[Composite]:
        kind: type[Distribution] = SamplerOnly
        if self._total is None:
            check_drawable(self._repeats, key)
        elif (kind := kind_of(self._total)) is not Continuous:
            parts = (part for repeat in self._repeats for part in repeat)
            kind = kind_of(*(part for part in parts if isinstance(part, Univariate)))
            kind = Mixed if kind is Continuous else kind
        return next(cls for cls in variants if issubclass(cls, kind))


class Sum(_Adding):
    """The total of independent draws: one from each of `terms`, or `n` from `of`.

    f(x) = the integral of g(t) h(x - t) dt, for two terms with the densities g and h

    Convention: `n` may be a table of counts, for frequency times severity, and no terms add up to
    0. Moments are exact. A draw is one quantile of the total; only where that is out of reach are
    the terms drawn and added.
    """

    terms: ListOf[Nested[Distribution]] = keys(about="The distributions to add.")

    added_keys = ("of", "n")
    examples = (
        {
            "terms": [
                {"distribution": "uniform", "min": 2, "max": 5},
                {"distribution": "exponential", "mean": 10},
            ]
        },
        {
            "of": {"distribution": "gamma", "shape": 2, "scale": 5},
            "n": {"distribution": "poisson", "mean": 3},
        },
    )

    @classmethod
    def with_of(cls, of: _Of, n: _N) -> "Compound":
        return Compound(of=of, n=n)

    def _check(self) -> None:
        for index, term in enumerate(self.terms):
            _check_term(term, f"terms.{index}")

    @property
    def _repeats(self) -> list[Repeat]:
        return [(cast("Univariate", term), 1) for term in self.terms]

    def _variant(self) -> type[Composite]:
        return self._chosen((FiniteSum, ContinuousSum, DiscreteSum, MixedSum, DrawnSum), "terms")


class Compound(_Adding):
    """The total of `n` independent draws from `of`."""

    of: _Of
    n: _N

    def _check(self) -> None:
        _check_term(self.of, "of")
        if isinstance(n := self.n, Univariate):
            listed = kind_of(n) is Finite and n.dtype != object and (edges_of(n) % 1 == 0).all()
            require(
                listed or kind_of(n) is Discrete,
                "n",
                "must draw whole numbers. Use a count, such as poisson.",
            )
            require(n.minimum >= 0, "n", "can be negative. Add truncate or clip = [0, inf].")

    @property
    def _repeats(self) -> list[Repeat]:
        return [(cast("Univariate", self.of), self.n)]

    def _variant(self) -> type[Composite]:
        variants = FiniteCompound, ContinuousCompound, DiscreteCompound, MixedCompound
        return self._chosen((*variants, DrawnCompound), "n")


def _check_term(term: Distribution, key: str) -> None:
    require(term.dtype != object, key, "draws labels. Use numbers.")
    require(not term.event_shape, key, "draws arrays. Use a distribution of one number.")
    require(
        not isinstance(term, Process),
        key,
        "is a process, whose draws depend on each other. Use a distribution.",
    )


def _flattened(repeats: list[Repeat]) -> Iterator[Repeat]:
    """With the terms of inner sums in their place, so that errors do not add up."""
    for dist, n in repeats:
        if not isinstance(dist, Univariate):
            raise OutOfReachError
        inner, factor, shift = unscaled(dist)
        if not isinstance(inner, _Total):
            yield dist, n
        elif n == 1:
            yield dist.transformed(multiply=0, shift=shift), 1
            yield from ((d.transformed(multiply=factor), k) for d, k in _flattened(inner._repeats))
        else:
            yield cast("Univariate", inner._total).transformed(multiply=factor, shift=shift), n


class _Total(_Adding, FourMoments):
    """Ends, moments and transforms come from those of the terms, and the rest from `_total`."""

    def _same_as(self) -> Univariate:
        return cast("Univariate", self._total)

    @statistic
    def minimum(self) -> float:
        return self._end(_theory.ends(self._repeats)[0], self._same_as().minimum)

    @statistic
    def maximum(self) -> float:
        return self._end(_theory.ends(self._repeats)[1], self._same_as().maximum)

    def _end(self, exact: float, computed: float) -> float:
        """A list of atoms stops where they are too unlikely, but knows that 0.1 + 0.2 is 0.3."""
        return computed if math.isclose(exact, computed, rel_tol=1e-12, abs_tol=1e-15) else exact

    def _four_moments(self) -> tuple[float, float, float, float]:
        return _theory.four_moments(self._repeats)

    def _mgf(self, t: Floats) -> Floats:
        return _theory.mgf(self._repeats, t)

    def _cf(self, t: Floats) -> Complexes:
        return _theory.cf(self._repeats, t)


class _Mixed(_Total, Mixed):
    def _breakpoints(self) -> Floats:
        return edges_of(self._same_as())


class _Finite(_Total, Finite):
    def _outcomes(self) -> tuple[Floats, Floats]:
        values = edges_of(self._same_as())
        return values, self._same_as().pdf(values)


class _Drawn(_Adding, SamplerOnly):
    @statistic
    def dtype(self) -> Any:
        return np.result_type(*(dist.dtype for dist, _ in self._repeats))

    @statistic
    def minimum(self) -> float:
        return _theory.ends(self._repeats)[0]

    @statistic
    def maximum(self) -> float:
        return _theory.ends(self._repeats)[1]

    @statistic
    def _moments(self) -> tuple[float, float, float, float]:
        return _theory.four_moments(self._repeats)

    mean = property(lambda self: self._moments[0])
    std = property(lambda self: self._moments[1])
    variance = property(lambda self: self.std * self.std)
    skewness = property(lambda self: self._moments[2])
    kurtosis = property(lambda self: self._moments[3])

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        return drawn(self._repeats, source, n, self.dtype)

    def _lacks(self) -> str:
        return (
            "no table of it would be accurate, so its terms are drawn and added. "
            "Estimate it from a sample, or truncate the widest term."
        )


class ContinuousSum(Sum, _Total, Continuous):
    saved_name = "ContinuousSum"


class DiscreteSum(Sum, _Total, Discrete):
    saved_name = "DiscreteSum"


class MixedSum(Sum, _Mixed):
    saved_name = "MixedSum"


class FiniteSum(Sum, _Finite):
    saved_name = "FiniteSum"


class DrawnSum(Sum, _Drawn):
    saved_name = "DrawnSum"


class ContinuousCompound(Compound, _Total, Continuous):
    saved_name = "ContinuousCompound"


class DiscreteCompound(Compound, _Total, Discrete):
    saved_name = "DiscreteCompound"


class MixedCompound(Compound, _Mixed):
    saved_name = "MixedCompound"


class FiniteCompound(Compound, _Finite):
    saved_name = "FiniteCompound"


class DrawnCompound(Compound, _Drawn):
    saved_name = "DrawnCompound"
