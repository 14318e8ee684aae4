"""Mixtures that have no quantile: each draw picks a component, which then draws."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import (
    Bools,
    Distribution,
    Floats,
    MatrixVariate,
    Multivariate,
    SamplerOnly,
    Source,
    statistic,
)
from drawwell.special import log_sum
from drawwell_mixture._mixture import Mixture


class _Picking(Mixture):
    @statistic
    def event_shape(self) -> tuple[int, ...]:
        return self.components[0].event_shape

    @statistic
    def dtype(self) -> np.dtype[Any]:
        return np.result_type(*(dist.dtype for dist in self._present))

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        picks = np.searchsorted(np.cumsum(self._chances)[:-1], source.uniforms(n))
        draws = np.empty((n, *self.event_shape), dtype=self.dtype)
        for index in np.unique(picks):
            dist, rows = self._present[index], np.flatnonzero(picks == index)
            draws[rows] = source.draw(dist, len(rows))
        return draws


class SampledMixture(_Picking, SamplerOnly):
    saved_name = "SampledMixture"

    def _lacks(self) -> str:
        return "one of its components only draws. Estimate it from a sample."


class VectorMixture(_Picking, Multivariate):
    saved_name = "VectorMixture"

    @statistic
    def _dists(self) -> list[Multivariate]:
        return cast("list[Multivariate]", self._present)

    def _averaged(self, values: Sequence[Floats]) -> Floats:
        return np.tensordot(self._chances, np.array(values), axes=1)

    @statistic
    def _means(self) -> Floats:
        return np.array([dist.mean for dist in cast("list[Any]", self._dists)])

    @statistic
    def mean(self) -> Floats:
        return self._averaged(list(self._means))

    @statistic
    def variance(self) -> Floats:
        pairs = zip(self._dists, self._means - self.mean, strict=True)
        return self._averaged([dist.variance + offset**2 for dist, offset in pairs])

    @statistic
    def cov(self) -> Floats:
        pairs = zip(self._dists, self._means - self.mean, strict=True)
        return self._averaged([dist.cov + np.outer(offset, offset) for dist, offset in pairs])

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(np.any([dist.insupport(x) for dist in self._dists], axis=0))

    def _logpdf(self, x: Floats) -> Floats:
        logs = np.stack([dist.logpdf(x) for dist in self._dists], axis=1) + np.log(self._chances)
        masses = log_sum(logs[:, [dist.dtype.kind == "i" for dist in self._dists]])
        return np.where(masses > -np.inf, masses, log_sum(logs))


class MatrixMixture(VectorMixture, MatrixVariate):
    saved_name = "MatrixMixture"


def variant(dists: Sequence[Distribution]) -> type[Mixture]:
    if not all(isinstance(dist, Multivariate) for dist in dists):
        return SampledMixture
    return MatrixMixture if isinstance(dists[0], MatrixVariate) else VectorMixture
