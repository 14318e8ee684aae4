"""What a process declares to choose its picture. It needs these attributes, and no base class."""

from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

from numpy.typing import ArrayLike

from drawwell.plugin import Floats


@runtime_checkable
class Clocked(Protocol):
    """Gaps between arrivals whose rate is a known function of the time."""

    def rate(self, t: ArrayLike) -> Any:
        """The rate of arrivals at time t."""


@runtime_checkable
class Cyclic(Protocol):
    """A clocked process whose rate repeats, unless its `cycle` is None."""

    cycle: float | None


@runtime_checkable
class Scheduled(Protocol):
    """A clocked process whose rate changes its course at known `times`."""

    times: Sequence[float]


@runtime_checkable
class Switching(Protocol):
    """Arrivals at one of several `rates`, with their generator and its stationary `probs`."""

    rates: Sequence[float]
    matrix: Sequence[Sequence[float]]
    probs: Floats


@runtime_checkable
class Labelled(Protocol):
    """A process whose draws name events, even where they are numbers."""

    labels: Sequence[Any] | None
