"""The maximum of one model's likelihood."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter

import numpy as np

from drawwell.plugin import Floats
from drawwell_fit._coordinates import Coordinates, Margins
from drawwell_fit._descent import Descent
from drawwell_fit._family import NotConvergedError, end_of
from drawwell_fit._model import ParametricModel
from drawwell_fit._sample import Sample
from drawwell_fit._starts import covering, end_limit

_HEIGHT = attrgetter("loglikelihood")
_MOST_HOPS = 30
_CREEP = 0.003  # of log-likelihood: far below what could change a ranking


@dataclass(frozen=True)
class Summit:
    """`poles` are the sides at which an end was held off, because the density is infinite there."""

    vector: Floats
    loglikelihood: float
    converged: bool = True
    poles: tuple[int, ...] = ()


class Search:
    """`tolerance` is the log-likelihood that may be left ungained.

    It is given up after so many `evaluations` of the likelihood, and so alike on every machine.
    """

    def __init__(
        self, model: ParametricModel, sample: Sample, evaluations: int, tolerance: float = 1e-7
    ) -> None:
        self.model, self.sample, self.tolerance = model, sample, tolerance
        self._allowed, self._spent = evaluations, 0
        self._real_ends = {i: s for i, s in model.ends.items() if not model.parameters[i].whole}
        self._probes: Floats | None = None
        self._highest: dict[bool, Summit] = {}  # by whether it is of the whole sample

    def rough_from(self, start: Floats) -> Summit:
        """As `best_from`, but a search that is given up yields the highest point that it saw."""
        try:
            return self.best_from([start])
        except NotConvergedError:
            if not self._highest:
                raise
            return self._highest[max(self._highest)]

    def best_from(self, starts: list[Floats]) -> Summit:
        """With an infinite density at an end, the likelihood rises for ever as that nears the data.

        Such an end is kept half a spacing away. Any other may touch the extreme value.
        """
        held = self._poles(starts[0])
        summit = self._climbed(starts, held)
        if (poles := self._poles(summit.vector)) < held:
            released = self._climbed([summit.vector], poles)
            if self._poles(released.vector) <= poles:
                summit, held = released, poles
        elif poles != held:
            held |= poles
            summit = self._climbed(starts, held)
        for index, side in self._real_ends.items():
            if side not in held:
                summit = self._touching(summit, index)
        return replace(summit, poles=tuple(sorted(held & self._poles(summit.vector))))

    def _climbed(self, starts: list[Floats], held: set[int]) -> Summit:
        low, high = (gap / 2 * (side in held) for side, gap in enumerate(self.sample.spacings))
        return max((self._over_wholes(start, (low, high)) for start in starts), key=_HEIGHT)

    def _at(self, vector: Floats) -> Summit:
        return Summit(vector, self._height(vector, self.sample))

    def _height(self, vector: Floats, sample: Sample) -> float:
        self._spent += 1
        if self._spent > self._allowed:
            raise NotConvergedError(f"the search was stopped after {self._allowed:,} evaluations")
        height, is_whole = self.model.loglikelihood(vector, sample), sample is self.sample
        highest = self._highest.get(is_whole)
        if height > (highest.loglikelihood if highest else -math.inf):
            self._highest[is_whole] = Summit(vector, height, converged=False)
        return height

    def _poles(self, vector: Floats) -> set[int]:
        return {side for side in self._real_ends.values() if self._has_pole(vector, side)}

    def _has_pole(self, vector: Floats, side: int) -> bool:
        dist = self.model.family.build(vector[:-1])
        end = end_of(dist, side)
        near = max(1e-9 * min(self.sample.spread, abs(end) or math.inf), 1e3 * np.spacing(abs(end)))
        nearer, farther = dist.logpdf(end + (1 - 2 * side) * near * np.array([0.01, 1]))
        return bool(nearer > farther + 1e-3)

    def _touching(self, summit: Summit, index: int) -> Summit:
        """With an end at the extreme value itself, where that is no worse but for rounding."""
        vector = summit.vector.copy()
        vector[index] = end_limit(self.model, index, vector, self.sample)
        height, touching = summit.loglikelihood, self._at(vector).loglikelihood
        if touching >= height - 1e-14 * (abs(height) + self.sample.size):
            return replace(summit, vector=vector, loglikelihood=touching)
        return summit

    def _over_wholes(self, start: Floats, margins: Margins) -> Summit:
        """A pattern search over the whole parameters, with the others at their best for each."""
        wholes = [index for index in self.model.free if self.model.parameters[index].whole]
        best = self._over_kinks(start, margins)
        if not wholes:
            return best
        every = itertools.product((1, -1, 0), repeat=len(wholes))
        moves = sorted((m for m in every if 0 < np.count_nonzero(m) <= 2), key=np.count_nonzero)
        stride, seen = 1 + int(np.abs(start[wholes]).min()) // 8, {tuple(start[wholes])}
        while stride:
            changes = []
            for move in moves:
                trial = best.vector.copy()
                trial[wholes] += stride * np.array(move)
                trial = covering(self.model, trial, self.sample)
                if tuple(trial[wholes]) in seen:
                    continue
                seen.add(tuple(trial[wholes]))
                found = self._over_kinks(trial, margins)
                changes.append(found.loglikelihood - best.loglikelihood)
                if changes[-1] > self.tolerance:
                    best, stride = found, 4 * stride
                    moves.sort(key=move.__ne__)
                    break
            stride //= 2
            # Long strides that change next to nothing are heading for a limit, or astride the top.
            if stride > 30 and changes and np.abs(changes).max() < max(_CREEP, self.tolerance):
                break
        return best

    def _over_kinks(self, start: Floats, margins: Margins) -> Summit:
        """Where a parameter is a kink of the density, every value makes a kink in the likelihood.

        So it hops from value to value, with the others at their best for each.
        """
        kinks = [index for index in self.model.family.kinks if index in self.model.free]
        best = self._over_reals(start, margins, kinks)
        if not kinks or best.loglikelihood == -math.inf:
            return best
        size, seen = len(self.sample.ended.values), set()
        hops = np.unique(np.geomspace(1, size, 12).astype(int))
        for _ in range(_MOST_HOPS):
            before = best
            for index in kinks:
                trials = sorted(self._hopped(best, index, [*hops, *-hops]), key=_HEIGHT)
                for trial in trials[-2 if size > 500 else -4 :][::-1]:
                    if (place := (*trial.vector[kinks],)) not in seen:
                        seen.add(place)
                        found = self._over_reals(trial.vector, margins, kinks, near=True)
                        best = max(best, found, key=_HEIGHT)
            if best.loglikelihood <= before.loglikelihood + self.tolerance:
                break
        between = (trial for index in kinks for trial in self._hopped(best, index, [-0.01, 0.01]))
        if any(trial.loglikelihood > best.loglikelihood + 1e-10 for trial in between):
            return self._over_reals(best.vector, margins)
        return best

    def _hopped(self, summit: Summit, index: int, hops: Sequence[float]) -> Iterator[Summit]:
        """With one parameter moved by so many ranks among the values. Whole hops land on them."""
        values = self.sample.ended.values - summit.vector[-1]
        ranks = np.arange(len(values))
        rank = np.interp(summit.vector[index], values, ranks)
        targets = [round(rank) + hop if hop % 1 == 0 else rank + hop for hop in hops]
        for value in np.unique(np.interp(targets, ranks, values)):
            vector = summit.vector.copy()
            vector[index] = value
            for end, side in self._real_ends.items():
                if rank == ranks[-side]:  # an end that touches the kink needs room once that leaves
                    vector[end] -= (value - values[-side]) / 10
            yield self._at(vector)

    def _over_reals(
        self, start: Floats, margins: Margins, pinned: Sequence[int] = (), near: bool = False
    ) -> Summit:
        """On a thinned sample first, which leaves a step or two to take on the whole one.

        A start that is `near` the last maximum has that one's curvature instead.
        """
        if self._height(start, self.sample.thinned) == -math.inf:
            return Summit(start, -math.inf)
        coordinates = Coordinates(self.model, self.sample, start, margins, pinned)
        size = self.sample.size
        # Steps of a thirtieth of a standard error, as far as rounding allows.
        descent = Descent.at(coordinates.origin, rise=min(max(1e-3 / size, 1e-10), 1e-6))
        creep = max(_CREEP, self.tolerance) / size
        if near and self._probes is not None:
            descent.probes = self._probes
        elif self.sample.thinned is not self.sample:
            rough = partial(self._loss, coordinates, self.sample.thinned)
            descent.run(rough, creep, 10 * creep)
        loss = partial(self._loss, coordinates, self.sample)
        converged = descent.run(loss, max(self.tolerance / size, 1e-13), creep)
        self._probes = descent.probes
        return Summit(coordinates.vector(descent.point), -descent.value * size, converged)

    def _loss(self, coordinates: Coordinates, sample: Sample, point: Floats) -> float:
        return -self._height(coordinates.vector(point), sample) / self.sample.size
