"""The distribution of min(max(X, low), high)."""

import math
from functools import cached_property

import numpy as np

from drawwell._bases.atoms import likely_atoms
from drawwell._bases.pooled import Pooled
from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Bools, Complexes, FineDraws, Floats
from drawwell._protocol.mixed import log_mass
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate
from drawwell._transforms.layer import Bounded, DirectRoutes, Kind, just_below
from drawwell._transforms.listed import Point
from drawwell._transforms.restriction import restricted
from drawwell._transforms.window import log_between


def censored(dist: Univariate, low: float, high: float) -> Univariate:
    if low <= dist.minimum and dist.maximum <= high:
        return dist
    low, high = np.clip(dist._dw_ends(), low, high).tolist()
    return Point(value=low) if low == high else Clipped(of=dist, low=low, high=high)


class Clipped(Bounded, Pooled):
    """An atom at each end that bites, and the truncated distribution between them."""

    @statistic
    def _dw_kind(self) -> Kind:
        whole = all(math.isinf(end) or end.is_integer() for end in (self.low, self.high))
        return "whole" if self.of._dw_kind == "whole" and whole else "mixed"

    @statistic
    def _dw_routes(self) -> Routes:
        return _ClippedRoutes(self)

    @statistic
    def log_atoms(self) -> Floats:
        """The log of the mass at each end."""
        routes, top = self.of._dw_routes, just_below(self.of, np.array([self.high]))
        return np.append(routes.log_prob(np.array([self.low]), False), routes.log_prob(top, True))

    @statistic
    def _between(self) -> tuple[float, Univariate | None]:
        """The chance of a draw strictly between the ends, and its distribution."""
        low, high = self.low, self.high
        if self.of._dw_kind != "continuous":
            low = math.nextafter(low, math.inf) if self.log_atoms[0] > -np.inf else low
            high = math.nextafter(high, -math.inf) if self.log_atoms[1] > -np.inf else high
        top = just_below(self.of, np.array([self.high]))
        chance = float(np.exp(log_between(self.of._dw_routes, self.low, top))[0])
        return chance, restricted(self.of, low, high)

    def _parts(self) -> list[tuple[float, Univariate]]:
        ends = zip(np.exp(self.log_atoms).tolist(), (self.low, self.high), strict=True)
        parts: list[tuple[float, Univariate]] = [(p, Point(value=end)) for p, end in ends if p > 0]
        chance, between = self._between
        return parts if between is None else [*parts, (chance, between)]

    def _breakpoints(self) -> Floats:
        if self.of._dw_kind == "whole" and self._dw_kind == "mixed":
            return likely_atoms(self.of)
        return self.of.breakpoints

    def _dw_spaced(self) -> Floats | None:
        if self.of._dw_kind != "whole" and self.of._dw_spaced() is None:
            return None
        return np.unique(np.clip(likely_atoms(self.of), self.low, self.high))

    def _fine_draws(self) -> FineDraws | None:
        fine = self.of._dw_fine
        return fine and (lambda u, spare: np.clip(fine(u, spare), int(self.low), int(self.high)))

    def _insupport(self, x: Floats, /) -> Bools:
        return np.asarray(self.of.insupport(x) | (x == self.low) | (x == self.high))

    def _mgf(self, t: Floats, /) -> Floats:
        return np.asarray(sum(p * dist.mgf(t) for p, dist in self._parts()))

    def _cf(self, t: Floats, /) -> Complexes:
        return np.asarray(sum(p * dist.cf(t) for p, dist in self._parts()))

    @statistic
    def entropy(self) -> float:
        """The parts do not overlap, so it is that of the choice of a part, plus theirs."""
        _, between = self._between
        if between is not None and between._dw_kind == "continuous":
            return math.nan
        return math.fsum(p * (dist.entropy - math.log(p)) for p, dist in self._parts() if p > 0)

    @statistic
    def modes(self) -> tuple[float, ...]:
        places = np.unique([mode for _, dist in self._parts() for mode in dist.modes]).astype(float)
        logs = log_mass(self, places)
        return tuple(map(self._dw_outcome, places[logs >= logs.max() - 1e-14]))


class _ClippedRoutes(DirectRoutes):
    def __init__(self, dist: Clipped) -> None:
        super().__init__(dist.of._dw_routes, dist._support(dist.of._dw_routes.support.hints))
        self._dist, self._log_atoms = dist, dist.log_atoms

    def _with_atoms(self, values: Floats, x: Floats, atoms: Floats, nothing: float) -> Floats:
        low, high = self.support.low, self.support.high
        for end, log_atom, atom in zip((low, high), self._log_atoms, atoms, strict=True):
            if log_atom > -np.inf:
                values = np.where(x == end, atom, values)
        return np.where((x < low) | (x > high), nothing, values)

    def pdf(self, x: Floats) -> Floats:
        return self._with_atoms(self.inner.pdf(x), x, np.exp(self._log_atoms), 0)

    def logpdf(self, x: Floats) -> Floats:
        return self._with_atoms(self.inner.logpdf(x), x, self._log_atoms, -np.inf)

    def _opened(self, x: Floats) -> Floats:
        """The point at which the unclipped distribution has the same tails."""
        return np.where(x < self.support.low, -np.inf, np.where(x >= self.support.high, np.inf, x))

    def prob(self, x: Floats, upper: bool) -> Floats:
        return self.inner.prob(self._opened(x), upper)

    def log_prob(self, x: Floats, upper: bool, deep: bool = True) -> Floats:
        return self.inner.log_prob(self._opened(x), upper, deep)

    def inverse(self, p: Floats, upper: bool) -> Floats:
        low, high = self.support.low, self.support.high
        x = np.clip(self.inner.inverse(p, upper), low, high)
        if (near := (low < x) & (x < high) & (np.abs(x) < self._nearly_zero)).any():
            # The whole distribution's quantile has few digits here. Count from the atom instead.
            top = high <= 0
            level = self.inner.prob(np.array([high if top else low]), upper)
            chance, between = self._dist._between
            if between is not None:
                x[near] = between._dw_routes.inverse(np.abs(p[near] - level) / chance, top)
        return x

    @cached_property
    def _nearly_zero(self) -> float:
        """If the cut is at or near zero: the size below which a quantile has cancelled."""
        own, whole = self.support, self.inner.support
        if whole.kind != "continuous" or own.low < 0 < own.high or not whole.low < 0 < whole.high:
            return 0.0
        quartiles = self.inner.inverse(np.array([0.25, 0.75]), False)
        return float(np.abs(quartiles).max() / 100)

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        return np.clip(self.inner.log_inverse(log_p, upper), self.support.low, self.support.high)
