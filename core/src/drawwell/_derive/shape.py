"""Entropy, modes and the two transforms: what needs the density at every point."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from drawwell._derive.ends import PowerEnd
from drawwell._derive.routes import Routes
from drawwell._derive.tails import LOG_TINY
from drawwell._numerics.arrays import Floats, log_sum
from drawwell._numerics.peaks import climb, polish, summits
from drawwell._numerics.quadrature import NODES, Panels, lobatto, log_integral, refine

_MOST_TERMS = 2**22
_AT_ONCE = 2**14  # terms, to bound the memory


class Shape:
    def __init__(self, routes: Routes) -> None:
        self._routes, self._whole = routes, routes.support.whole

    @cached_property
    def _panels(self) -> Panels:
        routes = self._routes
        if routes.has_density:
            return routes.density.panels
        p = np.ldexp(1.0, -np.arange(1, 45))
        points = (routes.inverse(p, upper) for upper in (False, True))
        edges = routes.support.within(*points, routes.support.breakpoints)
        edges = np.append(edges, edges[-1] + 1) if self._whole else edges
        owner = np.zeros(len(edges) - 1, dtype=np.int64)
        panels = refine(
            routes.logpdf, edges[:-1], edges[1:], whole=self._whole, owner=owner, log_floor=-25
        )
        return panels[np.argsort(panels.start)]

    def _slivers(self) -> list[tuple[PowerEnd, float]]:
        """The finite ends that the panels stop short of, each with its mass."""
        if not self._routes.has_density:
            return []
        density = self._routes.density
        return [
            (sliver, float(np.exp(sliver.log_mass(density.edges[[-side]]))[0]))
            for side, sliver in enumerate(density.beyond)
            if isinstance(sliver, PowerEnd)
        ]

    @cached_property
    def _quantile_rule(self) -> tuple[Floats, Floats]:
        """Points and weights that average over the quantiles, an octave of chance at a time."""
        nodes, weights = np.polynomial.legendre.leggauss(NODES)
        octaves = np.ldexp(1.0, -np.arange(2, 62))[:, None]
        p = (octaves * (nodes + 3) / 2).ravel()
        x = np.concatenate([self._routes.inverse(p, upper) for upper in (False, True)])
        return x, np.tile((octaves * weights / 2).ravel(), 2)

    def entropy(self) -> float:
        panels = self._panels
        total = -np.nansum(np.exp(panels.log_weight + panels.log_f) * panels.log_f)
        for sliver, mass in self._slivers():
            total -= mass * (sliver.log_edge - sliver.power / (sliver.power + 1))
        return float(total)

    def modes(self) -> tuple[float, ...]:
        """Every point at which the density is highest; of a level stretch, its first point."""
        routes, panels = self._routes, self._panels
        if poles := [sliver.end for sliver, _ in self._slivers() if sliver.power < 0]:
            return tuple(poles)
        support = routes.support
        nodes = panels.x if self._whole else panels.x[:, :-1]  # the last is the next one's first
        x = support.within(nodes.ravel(), [support.low, support.high], support.breakpoints)
        logs = routes.logpdf(x)
        tie = 1e-12 if routes.has_density else 1e-8
        places = []
        for index in summits(np.where(logs >= logs.max() - tie, logs.max(), logs), 16):
            if logs[index] < logs.max() - 0.1:
                break
            place = x[index]
            if self._whole or (0 < index < len(x) - 1 and place not in support.breakpoints):
                place, _ = climb(routes.logpdf, x, index, 0, whole=self._whole)
                if not self._whole:
                    _, width = climb(routes.logpdf, x, index, 1e-2, whole=False)
                    place = polish(routes.logpdf, place, width / 8)
            places += [place - 1, place, place + 1] if self._whole else [place]
        found = support.within(places)
        heights = routes.logpdf(found)
        return tuple(found[heights >= heights.max() - tie].tolist())

    def mgf(self, t: float) -> float:
        routes, panels = self._routes, self._panels
        edges = np.append(panels.start, panels.end[-1])
        rest = [np.log(mass) + t * sliver.end for sliver, mass in self._slivers()]
        least = -np.inf if "logpdf" in routes.given else LOG_TINY if routes.has_density else -25
        logs = routes.logpdf(edges)
        known = np.flatnonzero(logs > least)[:: 1 if t > 0 else -1]
        if np.isinf(routes.support.end(t > 0)) and len(known) > 1:
            before, last = known[-2:]
            rise = t * (edges[last] - edges[before]) + logs[last] - logs[before]
            if not rise < -1e-9 * abs(t * (edges[last] - edges[before])):
                return np.inf
            edges = edges[: last + 1] if t > 0 else edges[last:]
            fall = -rise / abs(edges[last] - edges[before])  # beyond, a geometric tail
            fall = (-np.expm1(-fall) if t > 0 else np.expm1(fall)) if self._whole else fall
            rest.append(t * edges[last] + logs[last] - np.log(fall))
        if routes.density_misses_mass:
            x, weights = self._quantile_rule
            return float(weights @ np.exp(t * x))
        main = log_integral(lambda x: t * x + routes.logpdf(x), edges, whole=self._whole)
        return float(np.exp(log_sum(np.array([main, *rest]))))

    def cf(self, t: float) -> complex:
        if self._routes.density_misses_mass:
            x, weights = self._quantile_rule
            return complex(np.nansum(weights * np.exp(1j * t * x)))
        panels = self._panels[self._panels.log_mass > -45]
        total = self._summed(panels, t) if self._whole else self._filon(panels, t)
        return total + sum(mass * np.exp(1j * t * sliver.end) for sliver, mass in self._slivers())

    @staticmethod
    def _filon(panels: Panels, t: float) -> complex:
        """Each panel's Legendre series times exp(itx), integrated exactly: any t will do."""
        from scipy.special import spherical_jn

        half, n = (panels.end - panels.start)[:, None] / 2, np.arange(NODES)
        series = np.exp(panels.log_f + np.log(2 * half)) @ lobatto()[1].T
        waves = np.sqrt(2 * n + 1) * (1j * np.sign(t)) ** n * spherical_jn(n, abs(t) * half)
        return complex(np.sum(series * waves * np.exp(1j * t * (panels.start[:, None] + half))))

    def _summed(self, panels: Panels, t: float) -> complex:
        """Term by term; a longer tail than that is smooth, and is summed by parts."""
        t = float(np.angle(np.exp(1j * t)))
        order = np.argsort(panels.end - panels.start, kind="stable")
        direct = np.cumsum((panels.end - panels.start)[order]) <= _MOST_TERMS
        short, long = panels[order[direct]], panels[order[~direct]]
        spans = (np.arange(a, b) for a, b in zip(short.start, short.end, strict=True))
        k = np.concatenate([np.empty(0), *spans])
        parts = np.array_split(k, 1 + len(k) // _AT_ONCE)
        total = complex(sum(np.sum(self._routes.pdf(k) * np.exp(1j * t * k)) for k in parts))
        if len(long.start):  # Poisson's summation formula: the integral, and the aliases' end terms
            last = replace(long, end=long.end - 1)
            alias = 0.5 - 0.5j / np.tan(t / 2) + 1j / t if abs(t) > 1e-5 else 0.5 + 1j * t / 12
            ends = np.exp(long.log_f[:, [0, -1]] + 1j * t * long.x[:, [0, -1]])
            total += self._filon(last, t) + np.sum(ends[:, 0] * np.conj(alias) + ends[:, 1] * alias)
        return total
