"""The names of the theory, and their types as an editor sees them on any distribution."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._numerics.elementwise import Out

STATISTICS = (
    *("mean", "variance", "std", "median", "mode", "modes", "skewness", "kurtosis", "entropy"),
    *("minimum", "maximum", "cov", "cor"),
)
FUNCTIONS = (
    *("pdf", "logpdf", "loglikelihood", "cdf", "ccdf", "logcdf", "logccdf", "quantile"),
    *("cquantile", "invlogcdf", "invlogccdf", "insupport", "mgf", "cf"),
)
R_co = TypeVar("R_co", covariant=True)


class Function(Protocol[R_co]):
    """A scalar gives a scalar, and an array an array."""

    @overload
    def __call__(self, x: float | str | np.number[Any], /, out: None = None) -> R_co: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, x: ArrayLike, /, out: Out = None) -> NDArray[Any]: ...
    @overload
    def __call__(self, **named: ArrayLike | None) -> Any: ...


def vectorised(scalar: type[R_co]) -> Callable[[Callable[..., Any]], Function[R_co]]:
    """Gives a method the type of a `Function`, and changes nothing else."""
    return lambda method: cast("Function[R_co]", method)


class Theory:
    """A config may name any kind, so its type has all that any kind has."""

    __slots__ = ()
    if TYPE_CHECKING:
        # Floats, or arrays for vectors and matrices.
        mean: Any
        variance: Any
        std: Any
        median: Any
        mode: Any
        modes: Any
        skewness: Any
        kurtosis: Any
        entropy: Any
        minimum: Any
        maximum: Any
        cov: Any
        cor: Any
        pdf: Function[float]
        logpdf: Function[float]
        cdf: Function[float]
        ccdf: Function[float]
        logcdf: Function[float]
        logccdf: Function[float]
        quantile: Function[float]
        cquantile: Function[float]
        invlogcdf: Function[float]
        invlogccdf: Function[float]
        insupport: Function[bool]
        mgf: Function[float]
        cf: Function[complex]

        def loglikelihood(self, x: ArrayLike) -> float: ...
        def transformed(
            self,
            *,
            multiply: float | None = None,
            shift: float | None = None,
            truncate: Sequence[float] | None = None,
            clip: Sequence[float] | None = None,
            round: bool | Literal["nearest", "up", "down"] | None = None,
        ) -> Any: ...
