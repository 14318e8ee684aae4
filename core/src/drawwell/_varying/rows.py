"""The ways to invert many probabilities that the hook is offered."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from drawwell._protocol.discrete import Discrete
from drawwell._protocol.univariate import Univariate
from drawwell._varying import interpolated, tabled
from drawwell._varying.counts import counts
from drawwell._varying.symbols import Symbol


class Rows:
    """The hook's `Rows`, for symbols or arrays. `shared` keeps tables from one call to the next.

    With `exact`, a fixed distribution is inverted without its table.
    """

    def __init__(self, p: Any, upper: bool, shared: dict[Hashable, Any], exact: bool) -> None:
        self.p, self.upper, self._shared, self._exact = p, upper, shared, exact
        self.labels: Any = None
        """What the draws stand for, if they are the places of labels."""

    def quantile(self, family: Any, /, **parameters: Any) -> Any:
        cls = getattr(family, "_dw_class", family)
        opened = {k: v for k, v in parameters.items() if isinstance(v, Symbol | np.ndarray)}
        fixed = {k: v for k, v in parameters.items() if k not in opened}
        key = (cls, *opened, *fixed.items())
        if not opened:
            return self.of_fixed(self._kept(key, lambda: cls(**fixed)))
        if len(opened) > 1:
            return self.p * np.nan
        ((name, value),) = opened.items()
        return self.of_one(
            key, lambda x: cls(**fixed, **{name: x}), issubclass(cls, Discrete), value
        )

    def at(self, p: Any, upper: bool) -> "Rows":
        return Rows(p, upper, self._shared, self._exact)

    def count(self, mean: Any, excess: Any = 0.0) -> Any:
        return counts(self.upper, self.p, mean, excess)

    def of_fixed(self, dist: Univariate) -> Any:
        if dist._dw_kind != "continuous":
            return tabled.tabled(dist, self.upper)(self.p)
        if self._exact:
            return tabled.exact(dist, self.upper)(self.p)
        return _rough(tabled.tabled(dist, self.upper)(self.p), tabled.MARGIN)

    def of_one(self, key: Hashable, make: interpolated.Members, whole: bool, value: Any) -> Any:
        kind = interpolated.Levels if whole else interpolated.Surface
        x = interpolated.interpolated(self._kept(key, lambda: kind(make)), self.upper)(
            self.p, value
        )
        return x if whole else _rough(x, interpolated.MARGIN)

    def _kept(self, key: Hashable, make: Callable[[], Any]) -> Any:
        return self._shared[key] if key in self._shared else self._shared.setdefault(key, make())


def _rough(x: Any, margin: float) -> Any:
    if isinstance(x, Symbol):
        x.margin = margin
    return x
