"""Which table a distribution gets, and who shares it."""

import threading
from functools import lru_cache

import numpy as np

from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Univariate
from drawwell._sampling.cells import CellTable
from drawwell._sampling.guide import GuideTable, likely_values

KernelTable = CellTable | GuideTable
_SLOT = "_cached table"
_building = threading.RLock()


def _build(dist: Univariate) -> KernelTable:
    routes = dist._dw_routes
    with np.errstate(all="ignore"):
        if isinstance(dist, Finite):
            atoms = dist._dw_atoms
            labelled = dist.dtype == object
            return GuideTable(routes, atoms.places, atoms.places if labelled else atoms.values)
        if (places := dist._dw_spaced()) is not None:
            return GuideTable(routes, places, places.astype(dist.dtype))
        if dist._dw_kind == "whole":
            places = likely_values(routes)
            return GuideTable(routes, places, places.astype(dist.dtype))
        return CellTable(routes)


_build_shared = lru_cache(maxsize=128)(_build)


def table_of(dist: Univariate) -> KernelTable:
    """Built once. Equal distributions of plain numbers share it, as when a config is reloaded."""
    if _SLOT not in dist.__dict__:
        with _building:
            if _SLOT not in dist.__dict__:
                plain = all(type(value) in (int, float) for _, value in dist)
                dist.__dict__[_SLOT] = _build_shared(dist) if plain else _build(dist)
    table: KernelTable = dist.__dict__[_SLOT]
    return table
