"""Independent gamma draws of many shapes, which most vectors and matrices are made from."""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator

from drawwell.plugin import Floats, Positive, Source
from drawwell_gamma import Gamma
from drawwell_normal import Normal

__all__ = ["Gammas", "Shape", "gammas_by_rejection"]

_STANDARD = Normal(mu=0, sigma=1)
# Both choose an algorithm, so changing either changes streams.
_MOST_TABLES = 32
_LEAST_PLAIN = 0.1  # below this shape a draw can underflow


def _within_floats(shape: float) -> float:
    if not 1e-300 <= shape <= 1e300:
        raise ValueError(f"must be from 1e-300 to 1e300, not {shape:g}. Use a less extreme value.")
    return shape


Shape: TypeAlias = Annotated[Positive, AfterValidator(_within_floats)]
"""A parameter that gives a gamma its shape: a concentration, or degrees of freedom."""


class Gammas:
    """Gamma variables of unit scale, one for each shape. In a batch, each has a row.

    A few different shapes get a table each. Hundreds of tables would take seconds to build, so
    many shapes are drawn by rejection.
    """

    def __init__(self, shapes: ArrayLike) -> None:
        self._shapes = np.asarray(shapes, dtype=np.float64)
        distinct, which = np.unique(self._shapes, return_inverse=True)
        tabled = len(distinct) <= _MOST_TABLES
        least = _LEAST_PLAIN if tabled else 1
        self._small = self._shapes < least
        self._tables = [
            (Gamma(shape=shape + (shape < least), scale=1), np.flatnonzero(which == i))
            for i, shape in enumerate(distinct if tabled else ())
        ]

    def _raised(self, source: Source, n: int) -> Floats:
        """Draws in which each small shape is raised by 1."""
        if len(self._tables) == 1:
            return source.draw(self._tables[0][0], (len(self._shapes), n))
        draws = np.empty((len(self._shapes), n))
        if not self._tables:
            return gammas_by_rejection(
                source, np.broadcast_to((self._shapes + self._small)[:, None], draws.shape)
            )
        for dist, rows in self._tables:
            draws[rows] = source.draw(dist, (len(rows), n))
        return draws

    def logs(self, source: Source, n: int) -> Floats:
        """Logarithms of n draws of each. They are finite however small the shape."""
        logs = np.log(self._raised(source, n))
        if self._small.any():  # G(a) = G(a + 1) U^(1/a) (Stuart's theorem)
            shapes = self._shapes[self._small, None]
            logs[self._small] += np.log(source.uniforms((len(shapes), n))) / shapes
        return logs

    def relative(self, source: Source, n: int) -> Floats:
        """n draws of each, for taking ratios: a column may be scaled so as not to underflow."""
        if not self._small.any():
            return self._raised(source, n)
        logs = self.logs(source, n)
        return np.asarray(np.exp(logs - logs.max(axis=0)))


def gammas_by_rejection(source: Source, shapes: Floats) -> Floats:
    """One gamma draw of unit scale for each shape, by Marsaglia and Tsang's method.

    Parameters
    ----------
    source
        The randomness that `_draw_batch` was given.
    shapes
        Shapes of at least 1.

    Returns
    -------
    ndarray
        The draws, laid out as `shapes` is.

    Examples
    --------
    >>> from drawwell.plugin import SamplerOnly
    >>> class Stages(SamplerOnly):
    ...     def _draw_batch(self, source, n):
    ...         return gammas_by_rejection(source, 1 + source.uniforms(n))
    >>> Stages().sampler(seed=1).sample(3).shape
    (3,)
    """
    d = shapes.ravel() - 1 / 3
    z, u = source.draw(_STANDARD, len(d)), source.uniforms(len(d))
    t = z / (3 * np.sqrt(d))
    root = 1 + t
    draws: Floats = d * root * root * root
    doubtful = np.flatnonzero(u >= 1 - 0.0331 * np.square(z * z))
    s = t[doubtful]
    # Their z^2 / 2 + d (1 - v + log v), with the terms that cancel at a huge shape taken out.
    log_chance = d[doubtful] * (3 * (np.log1p(s) - s + s * s * (1 / 2 - s / 3)))
    rejected = doubtful[~(np.log(u[doubtful]) < log_chance)]
    if len(rejected):
        draws[rejected] = gammas_by_rejection(source, d[rejected] + 1 / 3)
    return draws.reshape(shapes.shape)
