"""Processes: draws that depend on the ones before."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import UnsupportedError
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.source import Source


class Process(Distribution):
    """Draws that depend on the ones before. Write `_start`, and `_step` or `_steps`.

    The memory goes into saved states, so it is made of JSON's types.
    """

    _dw_inherits_transforms = False

    def _start(self, source: Source, /) -> Any:
        """The memory before the first draw."""
        raise UnsupportedError(f"{self.title()} cannot be drawn from. Add _start.")

    def _step(self, memory: Any, source: Source, /) -> tuple[Any, Any]:
        """One draw, and the memory after it."""
        raise UnsupportedError(f"{self.title()} cannot be drawn from. Add _step or _steps.")

    def _steps(self, memory: Any, source: Source, n: int, /) -> tuple[NDArray[Any], Any]:
        """The next n draws, fewer if the process ends, and the memory after them.

        Asking for fewer from the same memory and source must give the first of the same draws.
        """
        draws = []
        for _ in range(n):
            draw, memory = self._step(memory, source)
            draws.append(draw)
        return np.array(draws, dtype=object if self.dtype == object else None), memory

    def _status(self, memory: Any, /) -> Mapping[str, Any]:
        """What `Sampler.status` tells of this memory."""
        return {"memory": memory}

    def _check_memory(self, memory: Any, /) -> None:
        """Override to raise ValueError for a memory, from a saved state, that cannot occur."""

    def _thinned(self, share: float, /) -> "Process | None":
        """For gaps between arrivals: the process with rates times `share`, on the same clock."""
        return None

    def _expected(self) -> Mapping[str, tuple[float, Callable[[NDArray[Any]], float]]]:
        """Long-run figures by name, each with a function that estimates it from a run of draws."""
        numeric = hasattr(self, "mean") and not self.event_shape and self.dtype != object
        return {"mean": (getattr(self, "mean"), np.mean)} if numeric else {}  # noqa: B009

    def _lacks(self) -> str:
        return "it is a process, and its plugin does not give one. Estimate it from a sample."
