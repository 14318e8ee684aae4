"""Covariance and correlation matrices: parameter types that check them, and their square roots.

Every test is made on the correlation matrix, so it does not depend on the components' units.
"""

import functools
import math
from collections.abc import Sized
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field, PlainValidator, TypeAdapter

from drawwell._errors.problems import UnsupportedError, require
from drawwell._numerics.arrays import EPSILON, Bools, Floats
from drawwell._protocol.distribution import Distribution
from drawwell._schema.parameters import MOST_ROWS, Matrix, Real

__all__ = [
    "Correlations",
    "Covariance",
    "Factored",
    "correlation_matrix",
    "is_semidefinite",
    "require_rows",
]

_Rows: TypeAlias = tuple[tuple[float, ...], ...]
_ROUNDING = 1e-6  # how far each correlation may be off: six decimals, or single precision


def _standardised(matrix: Floats) -> tuple[Floats, Floats]:
    """Standard deviations and correlations. A component that does not vary has correlations 0."""
    spread = np.sqrt(np.abs(np.diagonal(matrix, axis1=-2, axis2=-1)))
    unit = np.where(spread > 0, spread, 1)
    with np.errstate(over="ignore"):
        return spread, matrix / unit[..., :, None] / unit[..., None, :]


def _worst(excess: Floats) -> tuple[int, int] | None:
    i, j = np.unravel_index(np.argmax(excess), excess.shape)
    return (int(i), int(j)) if excess[i, j] > 0 else None


def _square(rows: _Rows) -> Floats:
    if len(rows) != len(rows[0]):
        raise ValueError(f"is {len(rows)} by {len(rows[0])}. Make it square.")
    return np.array(rows)


def _covariance(rows: _Rows) -> _Rows:
    matrix = _square(rows)
    if (diagonal := np.diag(matrix)).min() < 0:
        i = int(diagonal.argmin())
        raise ValueError(f"has {diagonal[i]:g} on its diagonal, at [{i}][{i}]. Make it 0 or more.")
    spread, correlation = _standardised(matrix)
    bound = np.outer(spread, spread)
    with np.errstate(over="ignore"):
        asymmetry = np.abs(matrix - matrix.T)
    if at := _worst(asymmetry - 2 * _ROUNDING * bound):
        i, j = at
        raise ValueError(
            f"is not symmetric: [{i}][{j}] is {matrix[i, j]:.9g} and [{j}][{i}] is "
            f"{matrix[j, i]:.9g}. Make them equal."
        )
    if at := _worst(np.abs(matrix) - bound - 2 * _ROUNDING * bound):
        i, j = at
        raise ValueError(
            f"has {matrix[i, j]:.9g} at [{i}][{j}], which makes a correlation beyond 1 in size. "
            f"Keep it within {bound[i, j]:.9g} of 0."
        )
    if (least := np.linalg.eigvalsh(correlation)[0]) < -_ROUNDING * len(matrix):
        factor = math.floor(1e6 / (1 - least)) / 1e6
        raise ValueError(
            f"is not positive semidefinite: its correlations contradict each other (they have an "
            f"eigenvalue of {least:.3g}). Check them, or multiply every entry off the diagonal by "
            f"{factor:g} or less."
        )
    if asymmetry.any():
        return tuple(map(tuple, (matrix / 2 + matrix.T / 2).tolist()))
    return rows


def _correlation(rows: _Rows) -> _Rows:
    matrix = _square(rows)
    if at := _worst(np.diag(np.abs(np.diag(matrix) - 1) - _ROUNDING)):
        raise ValueError(
            f"has {matrix[at]:.9g} on its diagonal, at [{at[0]}][{at[1]}]. Put 1 all along it."
        )
    matrix = np.clip(_covariance(rows), -1, 1)
    np.fill_diagonal(matrix, 1)
    return tuple(map(tuple, matrix.tolist()))


Covariance: TypeAlias = Annotated[Matrix, AfterValidator(_covariance)]
"""Symmetric and positive semidefinite, or off by no more than 1e-6 in each correlation."""

_Correlation: TypeAlias = Annotated[Matrix, AfterValidator(_correlation)]


@functools.cache
def _reader(of_matrix: bool) -> TypeAdapter[float | _Rows]:
    hint: Any = _Correlation if of_matrix else Annotated[Real, Field(ge=-1, le=1)]
    return TypeAdapter(hint)


def _number_or_matrix(value: object) -> float | _Rows:
    """A plain union would report the problems of both readings."""
    is_list = isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
    return _reader(is_list).validate_python(value)


Correlations: TypeAlias = Annotated[
    float | _Rows, PlainValidator(_number_or_matrix, json_schema_input_type=Real | Matrix)
]
"""A correlation matrix, or one number for every pair. `correlation_matrix` reads either."""


def correlation_matrix(given: float | _Rows, key: str, size: int, counted: str) -> Floats:
    """The matrix that a parameter of the type `Correlations` stands for.

    Parameters
    ----------
    given
        The parameter's value: a matrix, or one number for every pair.
    key
        The parameter to blame in an error.
    size
        How many rows it must have.
    counted
        What a row stands for, in an error's words.

    Returns
    -------
    ndarray
        The correlation matrix.

    Examples
    --------
    >>> correlation_matrix(0.5, "correlation", 2, "component").tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
    if isinstance(given, tuple):
        require_rows(given, key, size, counted)
        return np.array(given)
    require(size <= MOST_ROWS, key, f"joins {size} components. Use at most {MOST_ROWS}.")
    least = -1 / max(size - 1, 1)
    require(
        given >= least - _ROUNDING,
        key,
        f"cannot be {given:g} for every pair of {size} components. Raise it to {least:.6g} or "
        "more.",
    )
    return np.where(np.eye(size, dtype=bool), 1.0, given)


def require_rows(matrix: Sized, key: str, size: int, counted: str) -> None:
    """Refuse a square matrix of the wrong size, with a `ConfigError`.

    Parameters
    ----------
    matrix
        The parameter's value.
    key
        The parameter to blame in an error.
    size
        How many rows it must have.
    counted
        What a row stands for, in an error's words.

    Examples
    --------
    >>> require_rows([[1.0]], "cov", 1, "mean")
    """
    require(
        len(matrix) == size,
        key,
        f"is {len(matrix)} by {len(matrix)}, and needs a row and a column for each {counted}. "
        f"Make it {size} by {size}.",
    )


class Factored:
    """A valid covariance matrix, singular or not, as `root @ root.T`.

    `root` is the symmetric square root of the correlation matrix, with each row times its standard
    deviation. It is unique, so it does not depend on how eigenvectors are chosen, and it keeps its
    digits whatever the units. `log_det` is over the eigenvalues that are not 0; `rank` counts them.
    """

    def __init__(self, matrix: ArrayLike) -> None:
        self.matrix: Floats = np.asarray(matrix, dtype=np.float64)
        spread, correlation = _standardised(self.matrix)
        values, vectors = np.linalg.eigh(correlation)
        kept = values > 4 * EPSILON * len(values) * values[-1]
        values, vectors = values[kept], vectors[:, kept] * (spread > 0)[:, None]
        # What rounding made negative was dropped, so the variances are restored.
        scale = spread / np.sqrt(np.where(spread > 0, vectors**2 @ values, 1))
        self._vectors, self._varies = vectors, spread > 0
        self._scale = np.where(self._varies, scale, 1)
        self.rank = len(values)
        self.singular = self.rank < len(spread)
        self.root: Floats = scale[:, None] * ((vectors * np.sqrt(values)) @ vectors.T)
        self.inverse_root: Floats = (vectors / np.sqrt(values)) @ vectors.T / self._scale
        if self.rank < self._varies.sum():
            stretch = np.abs(np.diag(np.linalg.qr(scale[:, None] * vectors, mode="r")))
        else:
            stretch = scale[self._varies]
        self.log_det = float(np.log(values).sum() + 2 * np.log(stretch).sum())

    def require_density(self, law: Distribution, key: str) -> None:
        """For a distribution with no density or entropy if this matrix, its `key`, is singular."""
        if self.singular:
            raise UnsupportedError(
                f"{law.title()} has no density and no entropy: its {key} is singular. "
                "Leave out the components that the others fix."
            )

    def whitened(self, x: Floats) -> Floats:
        """The shortest z with `root @ z == x`, for each vector x along the last axis."""
        return x @ self.inverse_root.T

    def spans(self, x: Floats, centre: Floats) -> Bools:
        """Whether each vector along the last axis is, to rounding, `centre + root @ z`."""
        if not self.singular:
            return np.ones(x.shape[:-1], dtype=bool)
        offset = (x - centre) / self._scale
        miss = np.abs(offset - offset @ self._vectors @ self._vectors.T)
        size = (1e-8 * np.abs(offset) + 64 * EPSILON * np.abs(centre) / self._scale) * self._varies
        allowed = np.where(
            self._varies,
            1e-8 + size.sum(axis=-1, keepdims=True),
            4 * EPSILON * (1 + np.abs(centre)),
        )
        return np.asarray((miss <= allowed).all(axis=-1))


def is_semidefinite(x: Floats) -> Bools:
    """For each of a batch of matrices, whether it is symmetric with no negative eigenvalue.

    Parameters
    ----------
    x
        Square matrices, counted by the first axis.

    Returns
    -------
    ndarray
        One boolean for each.

    Examples
    --------
    >>> print(is_semidefinite(np.array([[[1.0, 0], [0, 1]], [[1, 2], [2, 1]]])))
    [ True False]
    """
    scaled = np.clip(_standardised(x)[1], -2, 2)
    symmetric = (np.abs(scaled - scaled.swapaxes(1, 2)) <= 1e-9).all(axis=(1, 2))
    return np.asarray(symmetric & (np.linalg.eigvalsh(scaled)[:, 0] >= -1e-9))
