"""Atoms that are neither whole numbers nor a list, such as a wait that is often 0."""

import math

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._derive.stepped import ROUNDING, SteppedRoutes
from drawwell._numerics.arrays import LOG_HALF, Complexes, Floats, log1mexp
from drawwell._protocol.discrete import Finite
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Univariate


class Mixed(Univariate):
    """A distribution with atoms, and perhaps a density between them.

    Write a cdf, and `_pdf` or `_logpdf` with the mass at each atom and the density elsewhere. List
    the atoms inside the support in `_breakpoints`.
    """

    @statistic
    def _dw_routes(self) -> Routes:
        routes = super()._dw_routes
        return (
            routes
            if self._dw_is_point
            else SteppedRoutes(routes.title, routes.given, routes.support)
        )

    @statistic
    def _dw_masses(self) -> tuple[Floats, Floats]:
        """The atoms, and the mass of each."""
        places = self._dw_routes.support.within(self.breakpoints, list(self._dw_ends()))
        masses = np.exp(log_mass(self, places))
        return places[masses > 0], masses[masses > 0]

    @statistic
    def _dw_only_atoms(self) -> bool:
        return math.fsum(self._dw_masses[1]) > 1 - 1e-13

    @statistic
    def entropy(self) -> float:
        masses = self._dw_masses[1]
        return float(0 - np.sum(masses * np.log(masses))) if self._dw_only_atoms else math.nan

    @statistic
    def modes(self) -> tuple[float, ...]:
        places, masses = self._dw_masses
        if not len(places):
            return super().modes
        return tuple(places[masses >= masses.max() * (1 - ROUNDING)].tolist())

    def _mgf(self, t: Floats, /) -> Floats:
        places, masses = self._dw_masses
        atoms = np.array([masses @ np.exp(s * places) for s in t])
        return atoms if self._dw_only_atoms else atoms + super()._mgf(t)

    def _cf(self, t: Floats, /) -> Complexes:
        places, masses = self._dw_masses
        atoms = np.array([masses @ np.exp(1j * s * places) for s in t])
        return atoms if self._dw_only_atoms else atoms + super()._cf(t)


def log_mass(law: Univariate, x: Floats) -> Floats:
    """The log of the chance that a draw is exactly x: -inf where `logpdf` gives a density.

    Parameters
    ----------
    law
        A distribution of one number.
    x
        The points, as a flat array.

    Returns
    -------
    ndarray
        The logarithms.

    Examples
    --------
    >>> clipped = dw.distribution("uniform", min=0, max=4, clip=[1, 4])
    >>> np.exp(log_mass(clipped, np.array([1.0, 2.0])))
    array([0.25, 0.  ])
    """
    routes = law._dw_routes
    with np.errstate(all="ignore"):
        if law._dw_kind == "whole" or law._dw_is_point or isinstance(law, Finite):
            return routes.logpdf(x)
        if law._dw_kind == "continuous":
            return np.full(len(x), -np.inf)
        before = np.nextafter(x, -np.inf)
        below, above = routes.log_prob(x, False), routes.log_prob(before, True)
        tail = np.minimum(below, above)
        rest = np.where(below < above, routes.log_prob(before, False), routes.log_prob(x, True))
        jump, logs = tail + log1mexp(np.minimum(rest - tail, 0)), routes.logpdf(x)
        return np.where(np.abs(jump - logs) < -LOG_HALF, logs, -np.inf)
