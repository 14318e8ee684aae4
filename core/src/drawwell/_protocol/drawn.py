"""Kinds that bring their own drawing algorithm: sampler-only, vector and matrix."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell._errors.problems import UnsupportedError
from drawwell._numerics.arrays import Bools, Floats
from drawwell._numerics.elementwise import Out, delivered, observed, on_array, with_gaps
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.statistic import statistic

Index: TypeAlias = tuple[NDArray[np.intp], ...]
"""Components of a vector or matrix, one array for each axis, so that `self.mean[index]` works."""

_MOST_COVARYING = 4096  # their covariance matrix takes 128 MiB


class SamplerOnly(Distribution):
    """Independent draws with no theory. Write `_draw` or `_draw_batch`."""

    def _lacks(self) -> str:
        return "its plugin only draws. Estimate it from a sample."


class Multivariate(Distribution):
    """A distribution of vectors. Write `event_shape`, `_draw` or `_draw_batch`, and `_logpdf`.

    `cov`, `variance`, `std` and `cor` follow from `_covariance`, or else from a `cov` statistic.
    """

    _dw_inherits_transforms = False

    def _logpdf(self, x: Floats, /) -> Floats:
        """Given a batch of finite points that `_insupport` accepts; the first axis counts them."""
        if type(self)._pdf is Multivariate._pdf:
            raise self._missing("density")
        return np.log(self._pdf(x))

    def _pdf(self, x: Floats, /) -> Floats:
        """The density, in place of `_logpdf`, which keeps more digits in the tails."""
        return np.exp(self._logpdf(x))

    def _loglikelihood(self, x: Floats, /) -> float:
        """The sum of the log density over a batch in the support, if there is a quicker way."""
        return float(np.sum(self.logpdf(x)))

    def _insupport(self, x: Floats, /) -> Bools:
        """Given a batch of finite points. By default the support is wherever the density is."""
        return np.ones(len(x), dtype=bool)

    def _covariance(self, a: Index, b: Index, /) -> Floats:
        """The covariances of components `a` with components `b`; the indices broadcast."""
        raise self._missing("cov")

    def _missing(self, what: str, reason: str = "") -> UnsupportedError:
        """The error for something that is lacking. A `reason` should end with what to do."""
        return UnsupportedError(f"{self.title()} has no {what}: {reason or self._lacks()}")

    def _lacks(self) -> str:
        return "its plugin does not give one. Estimate it from a sample."

    @statistic
    def cov(self) -> Floats:
        """Between components; those of a matrix are counted row by row."""
        if (size := math.prod(self.event_shape)) > _MOST_COVARYING:
            raise self._missing(
                "cov",
                f"it has {size} components, and the limit is {_MOST_COVARYING}. Use variance.",
            )
        index = np.unravel_index(np.arange(size), self.event_shape)
        return self._covariance(tuple(axis[:, None] for axis in index), index)

    @statistic
    def variance(self) -> Floats:
        """Of each component, in the shape of a draw."""
        if type(self)._covariance is Multivariate._covariance:
            return np.diag(self.cov).reshape(self.event_shape)
        index = tuple(np.indices(self.event_shape))
        return self._covariance(index, index)

    @statistic
    def std(self) -> Floats:
        """Of each component, in the shape of a draw."""
        return np.sqrt(self.variance)

    @statistic
    def cor(self) -> Floats:
        """The correlations, laid out as `cov` is."""
        spread = np.sqrt(np.diag(self.cov))
        cor = np.clip(self.cov / spread / spread[:, None], -1, 1)
        np.fill_diagonal(cor, np.where(np.isnan(np.diag(cor)), np.nan, 1))
        return cor

    def _dw_batch(self, x: ArrayLike) -> tuple[Floats, tuple[int, ...]]:
        if self.dtype == object:
            raise self._missing("density", "it draws labels. Give it numbers in their place.")
        points, event = with_gaps(x), tuple(self.event_shape)
        if points.shape[-len(event) :] != event:
            raise ValueError(
                f"{self.title()} takes points of shape {event}, and got shape {points.shape}. "
                "In a batch, let the first axis count the points."
            )
        return points.reshape(-1, *event), points.shape[: -len(event)]

    def _dw_allowed(self, points: Floats) -> Bools:
        inside: Bools = np.all(np.isfinite(points), axis=tuple(range(1, points.ndim)))
        if inside.any():
            inside[inside] = self._insupport(points[inside])
        return inside

    def logpdf(self, x: ArrayLike, out: Out = None) -> Any:  # type: ignore[override]
        """The log density at one point, or at each of a batch."""
        points, batch = self._dw_batch(x)
        with np.errstate(all="ignore"):
            missing = np.any(np.isnan(points), axis=tuple(range(1, points.ndim)))
            logs, inside = np.where(missing, np.nan, -np.inf), self._dw_allowed(points)
            if inside.any():
                values = np.asarray(on_array(self._logpdf, points[inside]), dtype=np.float64)
                if values.shape != (inside.sum(),):
                    raise ValueError(
                        f"{type(self).__name__}._logpdf returned shape {values.shape} for "
                        f"{inside.sum()} points. Return one value for each point."
                    )
                logs[inside] = np.where(np.isnan(values), -np.inf, values)
        return delivered(logs.reshape(batch), out)

    def pdf(self, x: ArrayLike, out: Out = None) -> Any:  # type: ignore[override]
        """The density at one point, or at each of a batch."""
        with np.errstate(over="ignore"):
            return delivered(np.asarray(np.exp(self.logpdf(x))), out)

    def loglikelihood(self, x: ArrayLike) -> float:
        """The sum of `logpdf` over a batch."""
        points, _ = self._dw_batch(observed(x, tuple(self.event_shape)))
        with np.errstate(all="ignore"):
            written = type(self)._loglikelihood is not Multivariate._loglikelihood
            if written and len(points) and self._dw_allowed(points).all():
                return float(self._loglikelihood(points.copy()))
            return float(np.sum(self.logpdf(points)))

    def insupport(self, x: ArrayLike, out: Out = None) -> Any:  # type: ignore[override]
        """Whether one point, or each of a batch, is a possible draw."""
        if type(self)._insupport is Multivariate._insupport:
            return delivered(np.asarray(self.logpdf(x) > -np.inf), out)
        points, batch = self._dw_batch(x)
        with np.errstate(all="ignore"):
            return delivered(self._dw_allowed(points).reshape(batch), out)


class MatrixVariate(Multivariate):
    """A distribution of matrices: as `Multivariate`, with two axes in `event_shape`."""
