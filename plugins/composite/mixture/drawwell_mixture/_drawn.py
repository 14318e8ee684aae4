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
    Univariate,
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
        return np.result_type(*(law.dtype for law in self._present))

    def _draw_batch(self, source: Source, n: int) -> NDArray[Any]:
        picks = np.searchsorted(np.cumsum(self._chances)[:-1], source.uniforms(n))
        draws = np.empty((n, *self.event_shape), dtype=self.dtype)
        for index in np.unique(picks):
            law, rows = self._present[index], np.flatnonzero(picks == index)
            if isinstance(law, Univariate):
                draws[rows] = source.draw(law, len(rows))
            else:
                draws[rows] = law._draw_batch(source, len(rows))
        return draws


class SampledMixture(_Picking, SamplerOnly):
    saved_name = "SampledMixture"

    def _lacks(self) -> str:
        return "one of its components only draws. Estimate it from a sample."


class VectorMixture(_Picking, Multivariate):
    saved_name = "VectorMixture"

    @statistic
    def _laws(self) -> list[Multivariate]:
        return cast("list[Multivariate]", self._present)

    def _averaged(self, values: Sequence[Floats]) -> Floats:
        return np.tensordot(self._chances, np.array(values), axes=1)

    @statistic
    def _means(self) -> Floats:
        return np.array([law.mean for law in cast("list[Any]", self._laws)])

    @statistic
    def mean(self) -> Floats:
        return self._averaged(list(self._means))

    @statistic
    def variance(self) -> Floats:
        pairs = zip(self._laws, self._means - self.mean, strict=True)
        return self._averaged([law.variance + offset**2 for law, offset in pairs])

    @statistic
    def cov(self) -> Floats:
        pairs = zip(self._laws, self._means - self.mean, strict=True)
        return self._averaged([law.cov + np.outer(offset, offset) for law, offset in pairs])

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(np.any([law.insupport(x) for law in self._laws], axis=0))

    def _logpdf(self, x: Floats) -> Floats:
        logs = np.stack([law.logpdf(x) for law in self._laws], axis=1) + np.log(self._chances)
        masses = log_sum(logs[:, [law.dtype.kind == "i" for law in self._laws]])
        return np.where(masses > -np.inf, masses, log_sum(logs))


class MatrixMixture(VectorMixture, MatrixVariate):
    saved_name = "MatrixMixture"


def variant(laws: Sequence[Distribution]) -> type[Mixture]:
    if not all(isinstance(law, Multivariate) for law in laws):
        return SampledMixture
    return MatrixMixture if isinstance(laws[0], MatrixVariate) else VectorMixture
