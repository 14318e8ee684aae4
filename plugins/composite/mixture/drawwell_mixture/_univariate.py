"""Mixtures of univariate distributions, which have every function that those have."""

import math
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from drawwell.plugin import (
    Bools,
    Complexes,
    Continuous,
    Discrete,
    Finite,
    Floats,
    Mixed,
    Pooled,
    Univariate,
    edges_of,
    kind_of,
    log_mass,
    statistic,
)
from drawwell.special import find_root, log_sum
from drawwell_mixture._mixture import Mixture


class _Summed(Mixture, Pooled):
    """Each function is the weighted sum of the components'."""

    @statistic
    def _dists(self) -> list[Univariate]:
        return cast("list[Univariate]", self._present)

    def _parts(self) -> list[tuple[float, Univariate]]:
        return list(zip(self._chances.tolist(), self._dists, strict=True))

    def _sum(self, name: str, x: Floats) -> Any:
        return sum(chance * getattr(dist, name)(x) for chance, dist in self._parts())

    def _log_sum(self, logs: Sequence[Floats]) -> Floats:
        return log_sum(np.stack(logs, axis=1) + np.log(self._chances))

    def _log_tail(self, x: Floats, name: str, other: str) -> Floats:
        logs = self._log_sum([getattr(dist, name)(x) for dist in self._dists])
        if (high := logs > -0.1).any():
            logs[high] = np.log1p(-self._sum(other, x[high]))
        return logs

    @statistic
    def minimum(self) -> float:
        return min(dist.minimum for dist in self._dists)

    @statistic
    def maximum(self) -> float:
        return max(dist.maximum for dist in self._dists)

    def _breakpoints(self) -> Floats:
        return np.concatenate([self._spikes(), *map(edges_of, self._dists)])

    def _spikes(self) -> Floats:
        """The flanks of components so narrow, for where they lie, that a search could miss them."""
        flanks = np.array([dist.quantile([0.1, 0.9]) for dist in self._dists], dtype=np.float64)
        return np.asarray(flanks[np.ptp(flanks, axis=1) < np.ptp(flanks) / 20].ravel())

    def _logpdf(self, x: Floats) -> Floats:
        return self._log_sum([dist.logpdf(x) for dist in self._dists])

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(self._sum("cdf", x))

    def _ccdf(self, x: Floats) -> Floats:
        return np.asarray(self._sum("ccdf", x))

    def _logcdf(self, x: Floats) -> Floats:
        return self._log_tail(x, "logcdf", "ccdf")

    def _logccdf(self, x: Floats) -> Floats:
        return self._log_tail(x, "logccdf", "cdf")

    def _insupport(self, x: Floats) -> Bools:
        return np.asarray(self._sum("insupport", x) > 0)

    def _mgf(self, t: Floats) -> Floats:
        return np.asarray(self._sum("mgf", t))

    def _cf(self, t: Floats) -> Complexes:
        return np.asarray(self._sum("cf", t))


class ContinuousMixture(_Summed, Continuous):
    """The core solves for quantiles, but for those that fall between two far-apart components."""

    saved_name = "ContinuousMixture"

    def _quantile(self, p: Floats) -> Floats:
        return self._in_valleys(p, upper=False)

    def _cquantile(self, p: Floats) -> Floats:
        return self._in_valleys(p, upper=True)

    @statistic
    def _in_order(self) -> list[tuple[float, Univariate]]:
        return sorted(self._parts(), key=lambda part: part[1].median)

    def _in_valleys(self, p: Floats, upper: bool) -> Floats:
        x, parts = np.full_like(p, np.nan), self._in_order
        for cut in range(1, len(parts)):
            level = math.fsum(chance for chance, _ in (parts[cut:] if upper else parts[:cut]))
            if (there := np.abs(p - level) <= 2 * math.ulp(max(level, 0.5 * (level > 1e-3)))).any():
                x[there] = _balance(parts[:cut], parts[cut:])
        return x


def _balance(left: list[tuple[float, Univariate]], right: list[tuple[float, Univariate]]) -> float:
    """Where as much of `right` lies below as of `left` above. There the cdf is flat in floats."""
    end = max(dist.maximum for _, dist in left)
    if end <= min(dist.minimum for _, dist in right):
        return end

    def excess(x: float) -> float:
        below = np.array([math.log(chance) + dist.logcdf(x) for chance, dist in right])
        above = np.array([math.log(chance) + dist.logccdf(x) for chance, dist in left])
        return float(log_sum(below) - log_sum(above))

    return find_root(excess, left[-1][1].median, right[0][1].median)


class DiscreteMixture(_Summed, Discrete):
    saved_name = "DiscreteMixture"

    @statistic
    def minimum(self) -> float:
        return _as_whole(super().minimum)

    @statistic
    def maximum(self) -> float:
        return _as_whole(super().maximum)

    def _breakpoints(self) -> Floats:
        ends = np.ravel([(dist.minimum, dist.maximum) for dist in self._dists])
        points = np.concatenate([self._spikes(), ends, *(dist.breakpoints for dist in self._dists)])
        return np.append(points, points + 1)


def _as_whole(end: float) -> float:
    return int(end) if math.isfinite(end) else end


class MixedMixture(_Summed, Mixed):
    saved_name = "MixedMixture"

    def _logpdf(self, x: Floats) -> Floats:
        masses = self._log_sum([log_mass(dist, x) for dist in self._dists])
        return np.where(masses > -np.inf, masses, super()._logpdf(x))

    def _quantile(self, p: Floats) -> Floats:
        return self._between_atoms(p, upper=False)

    def _cquantile(self, p: Floats) -> Floats:
        return self._between_atoms(p, upper=True)

    @statistic
    def _smooth(self) -> tuple[float, Univariate] | None:
        """The continuous components as one, after their chance, if the others are all finite."""
        parts = [part for part in self._parts() if kind_of(part[1]) is Continuous]
        if not parts or any(kind_of(dist) in (Discrete, Mixed) for dist in self._dists):
            return None
        chances, dists = zip(*parts, strict=True)
        dist = dists[0] if len(dists) == 1 else Mixture(components=dists, weights=chances)
        return math.fsum(chances), cast("Univariate", dist)

    @statistic
    def _jumps(self) -> tuple[Floats, Floats]:
        places = edges_of(self)
        masses = np.exp(log_mass(self, places))
        return places[masses > 0], masses[masses > 0]

    def _between_atoms(self, p: Floats, upper: bool) -> Floats:
        """Take away the atoms that p has passed. Just beyond one, the cdf itself is too coarse."""
        if self._smooth is None:
            return np.full_like(p, np.nan)
        (chance, dist), (places, masses) = self._smooth, self._jumps
        step = -1 if upper else 1
        own, other = (dist.quantile, dist.cquantile)[::step]
        passed = np.cumsum(np.append(0, masses[::step]))
        levels = passed[1:] + chance * (dist.ccdf if upper else dist.cdf)(places[::step])
        rest = np.clip(p - passed[np.searchsorted(levels, p, "right")], 0, chance)
        x, near = np.empty_like(p), rest <= chance / 2
        x[near], x[~near] = own(rest[near] / chance), other((chance - rest[~near]) / chance)
        return x


class FiniteMixture(Mixture, Finite):
    saved_name = "FiniteMixture"

    def _outcomes(self) -> tuple[list[Any], Floats]:
        outcomes, weights = [], []
        for chance, dist in zip(
            self._chances, cast("list[Univariate]", self._present), strict=True
        ):
            own = dist.outcomes if isinstance(dist, Finite) else edges_of(dist)
            outcomes += own.tolist()
            weights.append(chance * dist.pdf(own))
        return outcomes, np.concatenate(weights)


def variant(dists: Sequence[Univariate]) -> type[Mixture]:
    kinds = (FiniteMixture, ContinuousMixture, DiscreteMixture, MixedMixture)
    return next(cls for cls in kinds if issubclass(cls, kind_of(*dists)))
