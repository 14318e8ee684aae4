"""The plain route: load a row, and ask its distribution."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError, dotted, require
from drawwell._numerics.arrays import Bools, Floats
from drawwell._sampling.inversion import exact_draws, quantiles
from drawwell._varying.template import Template


class Plain:
    def __init__(self, template: Template, dtype: np.dtype[Any]) -> None:
        self._template, self._dtype = template, dtype
        self._load = lru_cache(maxsize=32, typed=True)(template.load)

    def of_row(self, u: Floats, row: Sequence[float], flip: bool, honour: bool) -> NDArray[Any]:
        """Draws for several uniforms of one row, or its `ConfigError`."""
        # Adding 0 makes -0.0 the row that the cache takes it for.
        dist, key = self._load(*(x + 0 for x in row)), dotted(*self._template.places[0])
        flip ^= honour and dist.upper_tail_first
        # Rows of whole numbers recur, so there a table pays.
        recurs = dist._dw_kind == "continuous" and all(value % 1 == 0 for value in row)
        x = (quantiles if recurs else exact_draws)(dist, u, flip)
        if self._dtype.kind == "O":
            return np.asarray(dist._dw_decoded(x) if dist.dtype.kind == "O" else x, dtype=object)
        with np.errstate(all="ignore"):
            draws: NDArray[Any] = x.astype(self._dtype)
        require(
            self._dtype.kind == "f" or (draws == x).all(),
            key,
            "gives a draw that is not a whole number below 2^63, as the other draws are. "
            "Use less extreme values.",
        )
        return draws

    def draws(
        self, u: Floats, values: Sequence[NDArray[Any]], flip: bool, honour: bool
    ) -> tuple[NDArray[Any], Bools]:
        out, bad = np.zeros(len(u), self._dtype), np.zeros(len(u), bool)
        groups: dict[tuple[float, ...], list[int]] = {}
        for i, row in enumerate(zip(*(column.tolist() for column in values), strict=True)):
            groups.setdefault(row, []).append(i)
        for row, members in groups.items():
            try:
                out[members] = self.of_row(u[members], row, flip, honour)
            except ConfigError:  # perhaps for some of its uniforms only
                bad[members] = True
                if len(members) > 1 and self._template.attempt(*row) is not None:
                    for i in members:
                        one = slice(i, i + 1)
                        out[one], bad[one] = self.draws(
                            u[one], [v[one] for v in values], flip, honour
                        )
        return out, bad
