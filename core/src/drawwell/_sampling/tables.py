"""Which table a law gets, and who shares it."""

import threading
from functools import lru_cache

import numpy as np

from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate
from drawwell._sampling.cells import CellTable
from drawwell._sampling.guide import GuideTable, likely_values

Table = CellTable | GuideTable
_SLOT = "_cached table"
_building = threading.RLock()


def _build(law: Univariate) -> Table:
    routes = law._routes
    with np.errstate(all="ignore"):
        if isinstance(law, Finite):
            atoms = law._atoms
            labelled = law.dtype == object
            return GuideTable(routes, atoms.places, atoms.places if labelled else atoms.values)
        if (places := law._spaced()) is not None:
            return GuideTable(routes, places, places.astype(law.dtype))
        if law._kind == "whole":
            places = likely_values(routes)
            return GuideTable(routes, places, places.astype(law.dtype))
        return CellTable(routes)


_build_shared = lru_cache(maxsize=128)(_build)


def table_of(law: Univariate) -> Table:
    """Built once. Equal laws of plain numbers share it, as when a config is loaded many times."""
    if _SLOT not in law.__dict__:
        with _building:
            if _SLOT not in law.__dict__:
                plain = all(type(value) in (int, float) for _, value in law)
                law.__dict__[_SLOT] = _build_shared(law) if plain else _build(law)
    table: Table = law.__dict__[_SLOT]
    return table
