"""Which table a distribution gets, when, and who shares it."""

from functools import lru_cache
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from drawwell._derive.routes import Routes
from drawwell._forks import SetupLock
from drawwell._kernel.layout import Origin
from drawwell._numerics.arrays import Bools
from drawwell._protocol.univariate import Univariate

_SLOT = "_cached table"
FEW_DRAWS = 256  # of counts, which are cheaper to find one by one than to list
_PLAIN = frozenset({int, float, type(None)})
_building = SetupLock()


class KernelTable(Protocol):
    def draw(self, origin: Origin, out: NDArray[Any], flip: bool) -> list[int]:
        """Fill `out`, and return the first index of each chunk in which a draw is missing."""

    def missing(self, out: NDArray[Any]) -> Bools: ...


def _for_counts(routes: Routes, dtype: np.dtype[Any]) -> KernelTable:
    from drawwell._sampling import guide

    if (places := guide.few_values(routes)) is None:
        p = np.array([guide.RARE, 0.25, 0.45, 0.45, 0.25, guide.RARE])
        first, lower, low, high, upper, last = routes.both_sides(p, np.arange(6) > 2)
        places, unlisted = guide.likely_values(first, low, high, last), 1.0
        if len(places):
            unlisted = (routes.prob(places[:1] - 1, False) + routes.prob(places[-1:], True))[0]
        if unlisted > 2.0**-20 and max(-low, high) < 2.0**50:
            from drawwell._sampling.counts import CountTable

            if (table := CountTable(routes, low, upper - lower)).unserved < unlisted:
                return table
    return guide.GuideTable(routes, places, places.astype(dtype))


def _for_atoms(dist: Univariate) -> KernelTable:
    from drawwell._protocol.discrete import Finite
    from drawwell._sampling.guide import GuideTable

    routes = dist._dw_routes
    if isinstance(dist, Finite):
        atoms = dist._dw_atoms
        labelled = dist.dtype == object
        return GuideTable(routes, atoms.places, atoms.places if labelled else atoms.values)
    places = dist._dw_spaced()
    if places is None or (routes.support.whole and (np.diff(places) == 1).all()):
        return _for_counts(routes, dist.dtype)
    return GuideTable(routes, places, places.astype(dist.dtype))


def _for_curve(routes: Routes) -> KernelTable:
    from drawwell._sampling.cells import CellTable
    from drawwell._sampling.fitting import Fitter, series_of
    from drawwell._sampling.line import Line, is_line

    fitter, support = Fitter(routes), routes.support
    if is_line(fitter):
        return Line(support.low, support.high)
    fits = fitter.fits()
    return CellTable(series_of(fits, fitter.floor, support.low, support.high))


class Shared:
    """What is kept for a distribution, and for those equal to it. None of it changes a draw."""

    __slots__ = ("_asked", "elementwise", "table")

    def __init__(self) -> None:
        self.table: KernelTable | None = None
        self.elementwise: bool | None = None  # whether its quantile's bits ignore the batch
        self._asked = 0

    def worth_a_table(self, dist: Univariate, n: int) -> bool:
        """Given that n more draws are wanted."""
        self._asked += n
        return self._asked > FEW_DRAWS or not is_stepped(dist)

    def built(self, dist: Univariate) -> KernelTable:
        with _building, np.errstate(all="ignore"):
            if self.table is None:
                self.table = _for_atoms(dist) if is_stepped(dist) else _for_curve(dist._dw_routes)
            return self.table


def is_stepped(dist: Univariate) -> bool:
    """Whether its table gives the exact quantile, and not a polynomial."""
    if dist._dw_kind == "continuous":
        return False
    from drawwell._protocol.discrete import Finite

    return dist._dw_kind == "whole" or isinstance(dist, Finite) or dist._dw_spaced() is not None


@lru_cache(maxsize=128)
def _among_equals(_: tuple[object, ...]) -> Shared:
    return Shared()


def shared(dist: Univariate) -> Shared:
    """Equal distributions of plain numbers have the same, as when a config is loaded again."""
    own: Shared | None = dist.__dict__.get(_SLOT)
    if own is None:
        values = tuple(map(dist.__dict__.get, type(dist).__pydantic_fields__))
        plain = _PLAIN.issuperset(map(type, values))
        own = _among_equals((type(dist), repr(values))) if plain else Shared()
        return dist.__dict__.setdefault(_SLOT, own)  # type: ignore[no-any-return]
    return own


def table_of(dist: Univariate) -> KernelTable:
    own = shared(dist)
    return own.table or own.built(dist)
