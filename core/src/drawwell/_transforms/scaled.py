"""The distribution of factor * X + shift, for a positive factor."""

import math
from fractions import Fraction

import numpy as np

from drawwell._bases.atoms import likely_atoms
from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Bools, Complexes, FineDraws, Floats
from drawwell._protocol.mixed import log_mass
from drawwell._protocol.statistic import statistic
from drawwell._transforms.layer import DirectRoutes, Kind, Layer
from drawwell._transforms.near_zero import sharpened


def on_lattice(k: Floats, factor: float, shift: float) -> Floats:
    """factor * k + shift, rounded once if those are simple fractions: 3 times 0.1 is 0.3."""
    step, start = (Fraction(value).limit_denominator(10**6) for value in (factor, shift))
    scale = math.lcm(step.denominator, start.denominator)
    if (float(step), float(start)) != (factor, shift) or max(abs(step), abs(start)) > 2**53 / scale:
        return factor * k + shift
    return (float(step * scale) * k + float(start * scale)) / scale


class Scaled(Layer):
    factor: float
    shift: float

    @statistic
    def _dw_kind(self) -> Kind:
        stays_whole = self.factor.is_integer() and self.shift.is_integer()
        return "mixed" if self.of._dw_kind == "whole" and not stays_whole else self.of._dw_kind

    def forward(self, z: Floats) -> Floats:
        if self.of._dw_kind == "whole":
            return on_lattice(z, self.factor, self.shift)
        return self.factor * z + self.shift

    def backward(self, x: Floats) -> Floats:
        """The inverse of `forward`, which rounding never carries past an atom, a kink or an end."""
        z = (x - self.shift) / self.factor
        if self.of._dw_kind == "whole":
            k = np.rint(z)
            image = self.forward(k)
            return np.where(image == x, k, k + np.where(image < x, 0.5, -0.5))
        marks, images = self._marks
        after = np.searchsorted(images[:-1], x, "right")
        low, high = marks[after - 1], marks[after]
        z = np.clip(z, np.nextafter(low, np.inf), np.nextafter(high, -np.inf))
        return np.where(images[after - 1] == x, low, np.where(np.isinf(x), x, z))

    @statistic
    def _marks(self) -> tuple[Floats, Floats]:
        marks = np.unique([-np.inf, *self.of._dw_ends(), *self.of.breakpoints, np.inf])
        return marks, self.forward(marks)

    @statistic
    def _dw_routes(self) -> Routes:
        return sharpened(_ScaledRoutes(self), self.shift)

    def _breakpoints(self) -> Floats:
        spaced = self._lattice and (self.factor != 1 or self._dw_kind == "mixed")
        return likely_atoms(self) if spaced else self._marks[1]

    @property
    def _lattice(self) -> bool:
        return self.of._dw_kind == "whole"

    def _dw_spaced(self) -> Floats | None:
        return self.forward(likely_atoms(self.of)) if self._lattice else None

    def _fine_draws(self) -> FineDraws | None:
        fine, factor, shift = self.of._dw_fine, int(self.factor), int(self.shift)
        if fine is None or not max(map(abs, self._dw_ends())) < 2.0**63:
            return None
        return lambda u, spare: factor * fine(u, spare) + shift

    def _insupport(self, x: Floats, /) -> Bools:
        return np.asarray(self.of.insupport(self.backward(x)))

    def _mgf(self, t: Floats, /) -> Floats:
        inner = np.asarray(self.of.mgf(self.factor * t))
        return np.where(np.isinf(inner), inner, np.exp(self.shift * t) * inner)

    def _cf(self, t: Floats, /) -> Complexes:
        return np.asarray(np.exp(1j * self.shift * t) * self.of.cf(self.factor * t))

    def _image(self, z: float) -> float:
        image: float = self._dw_outcome(self.forward(np.array([z], dtype=np.float64))[0])
        return image

    @statistic
    def minimum(self) -> float:
        return self._image(self.of.minimum)

    @statistic
    def maximum(self) -> float:
        return self._image(self.of.maximum)

    @statistic
    def mean(self) -> float:
        return self.factor * self.of.mean + self.shift

    @statistic
    def variance(self) -> float:
        return self.factor * self.of.variance * self.factor

    @statistic
    def std(self) -> float:
        return self.factor * self.of.std

    @statistic
    def skewness(self) -> float:
        return self.of.skewness

    @statistic
    def kurtosis(self) -> float:
        return self.of.kurtosis

    @statistic
    def entropy(self) -> float:
        return self.of.entropy + (math.log(self.factor) if self._dw_kind == "continuous" else 0)

    @statistic
    def modes(self) -> tuple[float, ...]:
        return tuple(map(self._image, self.of.modes))


class _ScaledRoutes(DirectRoutes):
    def __init__(self, dist: Scaled) -> None:
        inner = dist.of._dw_routes
        super().__init__(inner, dist._support(dist.forward(inner.support.hints)))
        self._dist = dist

    def _stretch(self, z: Floats) -> Floats | float:
        """A density is spread by the factor, and an atom keeps its mass."""
        of, factor = self._dist.of, self._dist.factor
        if of._dw_kind == "mixed":
            return np.where(log_mass(of, z) > -np.inf, 1.0, factor)
        return factor if of._dw_kind == "continuous" else 1.0

    def pdf(self, x: Floats) -> Floats:
        z = self._dist.backward(x)
        return self.inner.pdf(z) / self._stretch(z)

    def logpdf(self, x: Floats) -> Floats:
        z = self._dist.backward(x)
        return self.inner.logpdf(z) - np.log(self._stretch(z))

    def prob(self, x: Floats, upper: bool) -> Floats:
        return self.inner.prob(self._dist.backward(x), upper)

    def log_prob(self, x: Floats, upper: bool, deep: bool = True) -> Floats:
        return self.inner.log_prob(self._dist.backward(x), upper, deep)

    def inverse(self, p: Floats, upper: bool) -> Floats:
        return self._dist.forward(self.inner.inverse(p, upper))

    def log_inverse(self, log_p: Floats, upper: bool) -> Floats:
        return self._dist.forward(self.inner.log_inverse(log_p, upper))
