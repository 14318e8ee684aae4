"""Distributions whose density is a straight line between each pair of edges."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from drawwell._bases.four_moments import FourMoments
from drawwell._numerics.arrays import Complexes, Floats, rescaled
from drawwell._protocol.statistic import statistic

Side = Literal["left", "right"]


@dataclass(frozen=True)
class _Pieces:
    """The pieces that have weight, in order. `below[i]` is the chance of the first i."""

    start: Floats
    end: Floats
    weight: Floats
    tilt: Floats

    @cached_property
    def width(self) -> Floats:
        return self.end - self.start

    @cached_property
    def middle(self) -> Floats:
        return self.start + self.width / 2

    @cached_property
    def mass(self) -> Floats:
        return self.weight / float(self.weight.sum())

    @cached_property
    def below(self) -> Floats:
        totals = np.append(0, np.cumsum(self.weight))
        return np.asarray(totals / float(totals[-1]))

    @cached_property
    def mirrored(self) -> "_Pieces":
        """Those of -X, so that the upper tail is summed from its own end."""
        return _Pieces(-self.end[::-1], -self.start[::-1], self.weight[::-1], -self.tilt[::-1])

    def tail(self, x: Floats, side: Side) -> Floats:
        i = np.searchsorted(self.start, x, side) - 1
        u, tilt = np.fmin((x - self.start[i]) / self.width[i], 1), self.tilt[i]
        return np.where(
            u == 1, self.below[i + 1], self.below[i] + self.mass[i] * u * (1 - tilt + tilt * u)
        )

    def inverse(self, p: Floats, side: Side) -> Floats:
        i = np.searchsorted(self.below, p, side) - 1
        share, tilt = np.minimum((p - self.below[i]) / self.mass[i], 1), self.tilt[i]
        u = 2 * share / (1 - tilt + np.sqrt((1 - tilt) ** 2 + 4 * tilt * share))
        return np.where(u >= 1, self.end[i], self.start[i] + u * self.width[i])


class Piecewise(FourMoments):
    """A distribution made of straight pieces. Write `_pieces`.

    A piece of no width is an atom. If there can be none, name `Continuous` as a second base.
    """

    def _pieces(self) -> tuple[ArrayLike, ArrayLike, ArrayLike]:
        """The sorted edges, and each piece's weight and tilt. The weights need not add up to 1.

        Across a piece the density runs from 1 - tilt to 1 + tilt times its average there.
        """
        raise NotImplementedError

    @statistic
    def _dw_parts(self) -> _Pieces:
        edges, weights, tilts = (np.asarray(part, dtype=np.float64) for part in self._pieces())
        if edges[0] == edges[-1]:
            return _Pieces(edges[:1], edges[:1], np.ones(1), np.zeros(1))
        weights = rescaled(weights)
        columns = np.broadcast_arrays(edges[:-1], edges[1:], weights, tilts)
        return _Pieces(*(column[weights > 0] for column in columns))

    @statistic
    def minimum(self) -> float:
        return float(self._dw_parts.start[0])

    @statistic
    def maximum(self) -> float:
        return float(self._dw_parts.end[-1])

    def _breakpoints(self) -> Floats:
        return np.append(self._dw_parts.start, self._dw_parts.end)

    def _four_moments(self) -> tuple[float, float, float, float]:
        """Three Gauss points on each piece are exact for its line times a fourth power."""
        parts, span = self._dw_parts, self.maximum - self.minimum
        nodes, weights = (column[:, None] for column in np.polynomial.legendre.leggauss(3))
        masses = parts.mass * weights / 2 * (1 + parts.tilt * nodes)
        mean = float(parts.mass @ (parts.middle + parts.tilt * parts.width / 6))
        x = (parts.start - mean + parts.width / 2 * (1 + nodes)) / span
        x -= np.sum(masses * x)
        second, third, fourth = (np.sum(masses * x**order) for order in (2, 3, 4))
        return mean, span * np.sqrt(second), third / second**1.5, fourth / second**2 - 3

    @statistic
    def modes(self) -> tuple[float, ...]:
        """The heaviest atoms, if any. A level top is given by its middle."""
        parts = self._dw_parts
        atoms = parts.width == 0
        heights = atoms if atoms.any() else (1 + np.abs(parts.tilt)) / parts.width
        top = parts.mass * heights >= np.max(parts.mass * heights) * (1 - 1e-12)
        level = top & (parts.tilt == 0)
        peaks = np.where(parts.tilt > 0, parts.end, parts.start)
        return tuple(np.unique(parts.middle[level] if level.any() else peaks[top]).tolist())

    @statistic
    def entropy(self) -> float:
        parts = self._dw_parts
        if not parts.width.all():
            return super().entropy
        low, high = (np.nan_to_num(g**2 * np.log(g)) for g in (1 - parts.tilt, 1 + parts.tilt))
        lost_to_tilt = np.where(parts.tilt == 0, 0, (high - low) / (4 * parts.tilt) - 0.5)
        return float(parts.mass @ (np.log(parts.width) - np.log(parts.mass) - lost_to_tilt))

    def _pdf(self, x: Floats, /) -> Floats:
        """At an atom, its mass."""
        parts = self._dw_parts
        i = np.searchsorted(parts.start, x, "right") - 1
        before = np.maximum(i - 1, 0)
        i = np.where(parts.start[before] == x, before, i)
        tilt, width = parts.tilt[i], parts.width[i]
        line = (1 - tilt) * (parts.end[i] - x) / width + (1 + tilt) * (x - parts.start[i]) / width
        return np.where(x > parts.end[i], 0, parts.mass[i] * np.where(width > 0, line / width, 1))

    def _cdf(self, x: Floats, /) -> Floats:
        return self._dw_parts.tail(x, "right")

    def _ccdf(self, x: Floats, /) -> Floats:
        return self._dw_parts.mirrored.tail(-x, "left")

    def _quantile(self, p: Floats, /) -> Floats:
        return self._dw_parts.inverse(p, "left")

    def _cquantile(self, p: Floats, /) -> Floats:
        return 0 - self._dw_parts.mirrored.inverse(p, "right")

    def _mgf(self, t: Floats, /) -> Floats:
        from scipy.special import exprel, gammainc

        def at(t: float) -> float:
            parts, t = self._dw_parts if t > 0 else self._dw_parts.mirrored, abs(t)
            s = t * parts.width  # each piece is measured down from its end, so nothing overflows
            ramp = np.where(s > 1e-17, 2 * gammainc(2, s) / s / s, 1)
            shares = (1 + parts.tilt) * exprel(-s) - parts.tilt * ramp
            return float(parts.mass @ (np.exp(t * parts.end) * shares))

        return np.array([at(value) for value in t])

    def _cf(self, t: Floats, /) -> Complexes:
        from scipy.special import spherical_jn

        def at(t: float) -> complex:
            parts = self._dw_parts
            even, odd = spherical_jn([[0], [1]], abs(t) * parts.width / 2)
            shares = even + 1j * np.sign(t) * parts.tilt * odd
            return complex(parts.mass @ (np.exp(1j * t * parts.middle) * shares))

        return np.array([at(value) for value in t])
