"""One draw for each row of values."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Floats
from drawwell._registry.discovery import Plugin
from drawwell._schema.context import LoadContext
from drawwell._varying.template import Place, Template


class Varying:
    """A family with some numbers of its table left open. Threads may share one.

    `table` holds the keys as typed, without `distribution`, and anything at the `places`. What is
    wrong whatever the rows hold is a `ConfigError` here.
    """

    def __init__(
        self,
        plugin: Plugin,
        table: Mapping[str, Any],
        places: Sequence[Place],
        context: LoadContext,
    ) -> None:
        self._template = Template(plugin, table, places, context)
        self.dtype = self._template.dtype

    def draws(
        self, u: Floats, values: Sequence[NDArray[Any]], flip: bool, honour_upper_tail: bool
    ) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
        """The draws, and which rows have bad values, if any do. Their draws are arbitrary."""
        out, bad = np.zeros(len(u), self.dtype), np.zeros(len(u), bool)
        for i, row in enumerate(zip(*(column.tolist() for column in values), strict=True)):
            try:
                out[i] = self.draw(u[i], row, flip, honour_upper_tail)
            except ConfigError:
                bad[i] = True
        return out, bad if bad.any() else None

    def draw(self, u: float, values: Sequence[float], flip: bool, honour_upper_tail: bool) -> Any:
        """The same bits for one row. A bad row raises the `ConfigError` that loading it does."""
        dist = self._template.load(values)
        upper = (u > 0.5) ^ flip ^ (honour_upper_tail and dist.upper_tail_first)
        x = (dist.cquantile if upper else dist.quantile)(np.array([min(u, 1 - u)]))
        return x.astype(self.dtype).tolist()[0]
