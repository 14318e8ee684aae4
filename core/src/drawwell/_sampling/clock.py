"""A clock that turns work into time, at a rate that is constant or linear piece by piece.

Work is the integral of the rate. Unit exponentials as work give a Poisson process's gaps. A gap
within one piece is its work over the mean of the rates at its ends, never a difference of two
times, so late gaps are as precise as early ones.

The kernel's table has a row for each piece that holds any work: its start, the work before it,
1 / its highest rate, its first rate over that highest, and the slope of that ratio's square against
work. The guide says from which row to look for each stretch of work.
"""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from drawwell import _kernel
from drawwell._kernel.sequential import moments
from drawwell._numerics.arrays import Floats
from drawwell._numerics.elementwise import elementwise

Place = Sequence[float]


class PiecewiseClock:
    """Piece i begins at `starts[i]`, the first at 0, and its rate goes from `rates[i]` to
    `end_rates[i]` (by default the same). The pieces repeat every `cycle`, or the last never ends.

    A place on the clock is two numbers, fit for a process's memory. `start` is time 0.

    Examples
    --------
    Appointments every half hour, from 8 to 18. Unit exponentials as work give Poisson arrivals.

    >>> clock = PiecewiseClock(starts=[0, 8, 18], rates=[0, 2, 0], cycle=24)
    >>> gaps, place = clock.advance(clock.start, np.ones(3))
    >>> gaps.tolist(), clock.time(place)
    ([8.5, 0.5, 0.5], 9.5)
    """

    start: ClassVar[Place] = (0.0, 0.0)

    def __init__(
        self,
        starts: ArrayLike,
        rates: ArrayLike,
        end_rates: ArrayLike | None = None,
        cycle: float | None = None,
    ) -> None:
        edges = np.append(np.asarray(starts, dtype=float), math.inf if cycle is None else cycle)
        first, last = (
            np.array(given, dtype=float)
            for given in (rates, rates if end_rates is None else end_rates)
        )
        with np.errstate(all="ignore"):
            widths = np.diff(edges)
            _demand(edges[0] == 0 and len(widths), "starts that begin with 0")
            _demand((widths > 0).all(), "starts that rise, and stay below the cycle")
            for given in (first, last):
                sound = given.shape == widths.shape and ((given >= 0) & (given < math.inf)).all()
                _demand(sound, "a finite rate of 0 or more for each start")
            _demand(edges[-1] < math.inf or first[-1] == last[-1], "a last rate that is constant")
            self._edges, self._first, self._last = edges, first, last
            self._cycle = float(edges[-1]) if edges[-1] < math.inf else 0.0
            capacity = np.where(widths < math.inf, (first / 2 + last / 2) * widths, math.inf)
            self._before = np.append(0, np.cumsum(capacity))
            sound = (self._before[edges < math.inf] < math.inf).all()
            _demand(sound, "smaller rates or shorter pieces")
            self._lay_out(capacity)

    def _lay_out(self, capacity: Floats) -> None:
        peak = np.maximum(self._first, self._last)
        first, last = (np.where(peak > 0, rate / peak, 1) for rate in (self._first, self._last))
        slope = np.clip((last * last - first * first) / capacity, -1e308, 1e308)
        rows = np.stack([self._edges[:-1], self._before[:-1], 1 / peak, first, slope], axis=1)
        rows, total = rows[capacity > 0], self._before[-1]
        if not len(rows):  # nothing ever arrives: one endless piece at rate 0
            rows, total = np.array([[0, 0, math.inf, 1, 0]]), math.inf
        self._table = np.vstack([rows, [0, total, 0, 0, 0]])
        size, reach = min(max(32 * len(rows), 1024), 2**22), total if self._cycle else rows[-1, 1]
        scale = min(size / np.float64(reach), 1e300)
        # A little low, so that rounding in the kernel cannot carry it past a piece.
        levels = np.arange(size + 2) / scale * (1 - 1e-12) if scale else np.zeros(1)
        guide = (np.searchsorted(rows[:, 1], levels, "right") - 1).astype(np.int32)
        self._layout = guide, scale, self._cycle, bool(rows[:, 4].any() or rows[:, 3].min() < 1)

    def advance(self, place: Place, work: Floats) -> tuple[Floats, Place]:
        """The time that each amount of work takes, in turn, and the place after the last.

        Work must be positive and finite. It takes for ever (inf) once the rate is 0 for good.
        """
        work = np.ascontiguousarray(work, dtype=np.float64).reshape(-1)
        gaps, tick = np.empty(len(work)), _kernel.active().tick
        cycles, done = tick(self._checked(place), work, gaps, self._table, *self._layout)
        return gaps, [min(cycles, 1e308), done]

    def time(self, place: Place) -> float:
        """The time at a place. Raises ValueError for one that is not on this clock."""
        cycles, done = self._checked(place)
        if not (cycles or done):
            return 0.0
        with np.errstate(all="ignore"):
            _, start, offset, _ = moments(self._table, np.array([done]))
        return cycles * self._cycle + float(start[0] + np.fmin(offset[0], np.inf))

    def _checked(self, place: Place) -> tuple[float, float]:
        cycles, done = place
        whole = 0 <= cycles <= (1e308 if self._cycle else 0) and cycles % 1 == 0
        sound = whole and 0 <= done <= 1e308 and done < self._table.item(-1, 1)
        _demand(sound, "a place that `start` or `advance` gave")
        return float(cycles), float(done)

    def rate(self, t: ArrayLike) -> Any:
        """The rate at each time; 0 before time 0."""
        return elementwise(lambda t: self._at(t)[0], np.asarray(t, dtype=np.float64), None)

    def work(self, t: ArrayLike) -> Any:
        """The integral of the rate from 0 to each time."""
        return elementwise(lambda t: self._at(t)[1], np.asarray(t, dtype=np.float64), None)

    def _at(self, t: Floats) -> tuple[Floats, Floats]:
        edges, before, within = self._edges, self._before, np.maximum(t, 0)
        if self._cycle:
            cycles, within = np.divmod(within, self._cycle)
        piece = np.minimum(np.searchsorted(edges, within, "right"), len(edges) - 1) - 1
        first, last, offset = self._first[piece], self._last[piece], within - edges[piece]
        share = offset / (edges[piece + 1] - edges[piece])
        rate = np.where(first == last, first, first * (1 - share) + last * share)
        work = before[piece] + np.where(first + rate > 0, (first / 2 + rate / 2) * offset, 0)
        if self._cycle:
            work = np.where(t < math.inf, work + cycles * before[-1], math.inf if before[-1] else 0)
        return np.where(t < 0, 0, rate), work


def _demand(condition: object, wanted: str) -> None:
    if not condition:
        raise ValueError(f"a clock cannot take that. Give {wanted}.")
