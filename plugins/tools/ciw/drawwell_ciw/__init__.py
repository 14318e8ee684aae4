"""drawwell's samplers as distributions for Ciw."""

import math
from typing import Any, Self

import ciw

from drawwell import Sampler, UnsupportedError

__all__ = ["Drawn"]


def _theory(name: str) -> property:
    def figure(self: "Drawn") -> float:
        try:
            return float(getattr(self.sampler.distribution, name))
        except UnsupportedError:
            return math.nan

    return property(figure, doc=f"The distribution's {name}, or NaN if it has none.")


class Drawn(ciw.dists.Distribution):  # type: ignore[misc]
    """A sampler of times or batch sizes, as a distribution for Ciw.

    Ciw copies a network's distributions for each node and simulation. The copies of this one share
    its sampler, so that no two of them repeat each other's draws.

    Parameters
    ----------
    sampler
        A model's sampler, or one from `Distribution.sampler`.

    Examples
    --------
    >>> Drawn(dw.distribution("deterministic", value=2.5).sampler()).sample()
    2.5
    """

    mean, variance, median = _theory("mean"), _theory("variance"), _theory("median")
    lower_limit, upper_limit = _theory("minimum"), _theory("maximum")

    def __init__(self, sampler: Sampler[Any]) -> None:
        if not isinstance(sampler, Sampler):
            raise TypeError(
                f"Drawn takes a sampler, not {type(sampler).__name__}. Pass model[name], or "
                "distribution.sampler(name, seed)."
            )
        self.sampler = sampler

    def sample(self, t: float | None = None, ind: object = None) -> Any:
        """The sampler's next draw, whatever the time and the individual are."""
        return self.sampler.sample()

    def __deepcopy__(self, memo: object) -> Self:
        return type(self)(self.sampler)

    def __repr__(self) -> str:
        return f"Drawn({self.sampler.name!r})"
