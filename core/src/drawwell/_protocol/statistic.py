"""Properties that are computed once."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

defining = threading.local()
"""`defining.names` are annotated in the class that pydantic is building at this moment."""


class _Statistic(property):
    """Pydantic leaves a property alone, even one with a private name."""

    def __init__(self, compute: Callable[[Any], Any]) -> None:
        super().__init__(compute)
        self._compute, self._name = compute, compute.__name__
        self._quietly = np.errstate(all="ignore")(compute)
        self._slot = f"_cached {compute.__qualname__}"
        self.__doc__ = compute.__doc__

    def __reduce__(self) -> tuple[Any, ...]:
        return statistic, (self._compute,)  # a notebook's class goes to workers by value

    def __get__(self, owner: Any, cls: type | None = None) -> Any:
        if owner is None:
            # Hidden for that moment, a statistic is not mistaken for the default of a parameter
            # with the same name, such as `mode`. That parameter then serves as the statistic.
            if self._name in getattr(defining, "names", ()):
                raise AttributeError(self._name)
            return self
        kept = owner.__dict__
        if self._slot not in kept:
            value = kept[self._name] if self._name in kept else self._quietly(owner)
            if isinstance(value, np.ndarray):  # shared between callers, so it must not change
                value = value.view()
                value.flags.writeable = False
            kept.setdefault(self._slot, value.item() if isinstance(value, np.generic) else value)
        return kept[self._slot]


def statistic(compute: Callable[[Any], T]) -> T:
    """Declare a property that is computed on first use and kept: a moment, or any constant.

    Parameters
    ----------
    compute
        The method that computes it.

    Returns
    -------
    property
        A read-only attribute.

    Examples
    --------
    >>> class Decay(Continuous):
    ...     @statistic
    ...     def mean(self):
    ...         return 1.0
    >>> Decay().mean
    1.0
    """
    return _Statistic(compute)  # type: ignore[return-value]
