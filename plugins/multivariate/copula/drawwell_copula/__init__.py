"""Copulas: any marginal distributions, made to depend on each other."""

from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field

from drawwell import ConfigError
from drawwell.plugin import (
    Bools,
    Floats,
    ListOf,
    Multivariate,
    Nested,
    Real,
    Register,
    Source,
    Univariate,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special.matrices import Correlations, correlation_matrix
from drawwell_copula._choice import ARCHIMEDEAN, archimedean, theta_for
from drawwell_copula._covariance import covariances
from drawwell_copula._density import Ranks, is_continuous, log_factors
from drawwell_copula._elliptical import Elliptical, correlation_for
from drawwell_copula._family import CopulaFamily
from drawwell_copula._ties import warn_of_ties
from drawwell_product import Product, require_numbers


def _family_name(value: object) -> object:
    if not isinstance(value, str):
        return value
    name = "".join(filter(str.isalpha, value.lower()))
    return {"normal": "gaussian", "studentt": "t", "student": "t"}.get(name, name)


_Marginals: TypeAlias = Annotated[ListOf[Nested[Univariate]], Field(min_length=2, max_length=2000)]
_Name: TypeAlias = Annotated[
    Literal["gaussian", "t", "clayton", "frank", "gumbel"], BeforeValidator(_family_name)
]
_Df: TypeAlias = Annotated[Real, Field(ge=0.1)] | None  # below that, t draws overflow
_PAIR = [
    {"distribution": "exponential", "mean": 5},
    {"distribution": "normal", "mean": 20, "sd": 3},
]


class Copula(Multivariate):
    """Components with the marginal distributions that you choose, and dependent ranks.

    X_i = quantile_i(U_i), where the uniforms U are joined by the `family`

    Convention: `rank_correlation` is Spearman's, and the draws have it whatever their continuous
    marginals. `correlation` is that of the underlying normal or t, not of the draws. Each is a
    matrix, or one number for every pair. `theta` is for clayton, frank and gumbel, and `df` for t.
    """

    marginals: _Marginals = keys(about="The distribution of each component.")
    family: _Name = keys(default="gaussian", about="The kind of dependence.")
    parameter: float | tuple[tuple[float, ...], ...] = keys("theta")
    df: _Df = keys(default=None, about="The degrees of freedom of the t family.")

    examples = (
        {"marginals": _PAIR, "family": "t", "correlation": [[1, -0.5], [-0.5, 1]], "df": 4},
        {"marginals": _PAIR, "family": "gaussian", "rank_correlation": 0.7},
        {"marginals": _PAIR, "family": "clayton", "theta": 2},
    )

    @classmethod
    def with_correlation(
        cls,
        marginals: _Marginals,
        correlation: Annotated[Correlations, keys(about="The underlying normal's or t's.")],
        family: _Name = "gaussian",
        df: _Df = None,
    ) -> Self:
        require(
            family not in ARCHIMEDEAN,
            "correlation",
            f"is not for a {family} copula. Give rank_correlation or theta.",
        )
        return cls(marginals=marginals, family=family, parameter=correlation, df=df)

    @classmethod
    def with_rank_correlation(
        cls,
        marginals: _Marginals,
        rank_correlation: Annotated[Correlations, keys(about="Spearman's, of the draws.")],
        family: _Name = "gaussian",
        df: _Df = None,
    ) -> Self:
        ranks = correlation_matrix(rank_correlation, "rank_correlation", len(marginals), "marginal")
        _require_df(family, df)
        require_numbers(marginals, "marginals")

        def pair(i: int, j: int) -> "Copula":
            between = theta if family in ARCHIMEDEAN else found[i, j]
            both = marginals[i], marginals[j]
            return cls(marginals=both, family=family, parameter=between, df=df)

        if family in ARCHIMEDEAN:
            theta = theta_for(family, ranks)
            warn_of_ties(marginals, ranks, pair)
            return cls(marginals=marginals, family=family, parameter=theta)
        found = correlation_for(ranks, df)
        if (least := np.linalg.eigvalsh(found)[0]) < -1e-6 * len(found):
            raise ConfigError(
                f"is beyond a {family} copula: the correlations that would give it contradict each "
                f"other (they have an eigenvalue of {least:.3g}). Move its entries a little toward "
                "0.",
                "rank_correlation",
            )
        warn_of_ties(marginals, ranks, None if df is None else pair)
        parameter = found.tolist() if isinstance(rank_correlation, tuple) else found[0, 1]
        return cls(marginals=marginals, family=family, parameter=parameter, df=df)

    @classmethod
    def with_theta(
        cls,
        marginals: _Marginals,
        theta: Annotated[Real, keys(about="The strength of the dependence.")],
        family: _Name = "gaussian",
        df: _Df = None,
    ) -> Self:
        require(
            family in ARCHIMEDEAN,
            "theta",
            f"is not for a {family} copula. Give correlation or rank_correlation, or set family to "
            "clayton, frank or gumbel.",
        )
        return cls(marginals=marginals, family=family, parameter=theta, df=df)

    def _check(self) -> None:
        require_numbers(self.marginals, "marginals")
        _require_df(self.family, self.df)
        _ = self._family  # which refuses a parameter that does not suit it

    def _labelled(self) -> dict[str, Any]:
        name = "theta" if self.family in ARCHIMEDEAN else "correlation"
        return {
            name if key == "theta" else key: value for key, value in super()._labelled().items()
        }

    @statistic
    def _family(self) -> CopulaFamily:
        size, parameter = len(self.marginals), self.parameter
        if self.family not in ARCHIMEDEAN:
            return Elliptical(
                correlation_matrix(parameter, "correlation", size, "marginal"), self.df
            )
        if isinstance(parameter, tuple):
            raise ConfigError("must be a number, not a list. Write a number.", "theta")
        return archimedean(self.family, parameter, size)

    @statistic
    def _signs(self) -> Floats:
        """Frank's copula for -theta is that for theta, with the second uniform reversed."""
        opposed = self.family == "frank" and np.less(self.parameter, 0)
        return np.array([1.0, -1.0]) if opposed else np.ones(len(self.marginals))

    @statistic
    def _independent(self) -> Product:
        return Product(components=self.marginals)

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return (len(self.marginals),)

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return self._independent.dtype

    @statistic
    def mean(self) -> Floats:
        return self._independent.mean

    @statistic
    def variance(self) -> Floats:
        return self._independent.variance

    @statistic
    def cov(self) -> Floats:
        return covariances(self._family, self.marginals, self._signs)

    @statistic
    def _continuous(self) -> bool:
        return all(map(is_continuous, self.marginals))

    @statistic
    def entropy(self) -> float:
        if self._family.singular or not self._continuous:
            raise self._missing(
                "entropy here",
                "that needs continuous marginals, none of them fixed by the others. Estimate it "
                "from a sample.",
            )
        if np.isnan(entropy := self._family.entropy()):
            raise self._missing("entropy here", "its theta is too large. Lower it.")
        return self._independent.entropy + entropy

    def _insupport(self, x: Floats) -> Bools:
        inside: Bools = self._independent.insupport(x)
        if self._continuous:
            ranks = Ranks.of(self.marginals, self._signs, x)
            inside &= self._family.allows(self._family.scores(ranks.below, ranks.above))
        return inside

    def _logpdf(self, x: Floats) -> Floats:
        if self._family.singular:
            raise self._missing(
                "density", "some of its components fix the others. Weaken the dependence."
            )
        if (factors := log_factors(self._family, Ranks.of(self.marginals, self._signs, x))) is None:
            raise self._missing(
                "density here",
                "it is an integral over the discrete marginals, and they are too many or too "
                "dependent. Estimate it from a sample.",
            )
        return np.asarray(self._independent.logpdf(x) + factors)

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        rows = zip(self.marginals, self._signs, self._family.uniforms(source, n), strict=True)
        return np.array([source.invert(dist, u if sign > 0 else 1 - u) for dist, sign, u in rows]).T


def _require_df(family: str, df: float | None) -> None:
    require(family != "t" or df is not None, "df", "is missing, and a t copula needs it. Add it.")
    require(
        family == "t" or df is None,
        "df",
        f'is not for a {family} copula. Remove it, or set family = "t".',
    )


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("copula", Copula)
