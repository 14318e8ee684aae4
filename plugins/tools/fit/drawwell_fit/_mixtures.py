"""Mixtures of two, for data that no single family fits."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from drawwell.plugin import Floats, Univariate
from drawwell.special import scipy_special as special
from drawwell_exponential import Exponential
from drawwell_fit._coordinates import Coordinates
from drawwell_fit._descent import Descent
from drawwell_fit._estimation import estimate, load
from drawwell_fit._family import REFUSALS, NotConvergedError, UnsuitedError, family_of
from drawwell_fit._model import ParametricModel, models_of
from drawwell_fit._sample import Sample
from drawwell_fit._uncertainty import standard_errors
from drawwell_gamma import Gamma
from drawwell_lognormal import Lognormal
from drawwell_negative_binomial import NegativeBinomial
from drawwell_normal import Normal
from drawwell_poisson import Poisson
from drawwell_weibull import Weibull

ZERO = {"distribution": "deterministic", "value": 0}

_COUNTS: dict[str, type[Univariate]] = {"poisson": Poisson, "negative binomial": NegativeBinomial}
_CONTINUOUS: dict[str, type[Univariate]] = {
    "exponential": Exponential,
    "gamma": Gamma,
    "lognormal": Lognormal,
    "normal": Normal,
    "weibull": Weibull,
}
_SPLITS = (0.08, 0.25, 0.5, 0.75, 0.92)
_FEWEST = 5  # values for a component
_FAILURES = (UnsuitedError, NotConvergedError, *REFUSALS)


def mixture_of(first: dict[str, Any], second: dict[str, Any], share: float) -> dict[str, Any]:
    return {"distribution": "mixture", "components": [first, second], "weights": [share, 1 - share]}


@dataclass(frozen=True)
class Blend:
    """Two of one family or, for counts, an atom at zero and one.

    `vector` holds each component's vector, and then the share of the first.
    """

    model: ParametricModel
    vector: Floats
    has_atom: bool = False
    loglikelihood: float = -math.inf
    note = None

    @property
    def parameters(self) -> int:
        return len(self.model.free) * (2 - self.has_atom) + 1

    @cached_property
    def spec(self) -> dict[str, Any]:
        return self._spec(self.vector)

    @cached_property
    def dist(self) -> Univariate:
        return load(self.spec)

    def _parts(self, vector: Floats) -> list[Floats]:
        return list(vector[:-1].reshape(2 - self.has_atom, -1))

    def _spec(self, vector: Floats) -> dict[str, Any]:
        first, second = [ZERO] * self.has_atom + [*map(self.model.spec, self._parts(vector))]
        return mixture_of(first, second, float(vector[-1]))

    def score(self, vector: Floats, sample: Sample) -> float:
        model, share = self.model, vector[-1]
        try:
            logs = [model.logs(model.family.build(v[:-1]), sample) for v in self._parts(vector)]
        except REFUSALS:
            return -math.inf
        if self.has_atom:
            logs.insert(0, np.where(np.arange(len(sample.counts)) == 0, 0, -np.inf))
        mixed = np.logaddexp(np.log(share) + logs[0], np.log1p(-share) + logs[1])
        total = float(np.sum(mixed * sample.counts))
        return total if math.isfinite(total) else -math.inf

    def climbed(self, sample: Sample, tolerance: float) -> Self:
        """The nearest maximum, to within `tolerance` of log-likelihood."""
        frames = [Coordinates(self.model, sample, v, (0, 0), ()) for v in self._parts(self.vector)]
        size = sample.size

        def vector(point: Floats) -> Floats:
            parts = map(Coordinates.vector, frames, point[:-1].reshape(len(frames), -1))
            return np.concatenate([*parts, special.expit(point[-1:])])

        origin = np.concatenate([*(f.origin for f in frames), special.logit(self.vector[-1:])])
        descent = Descent.at(origin, rise=min(max(1e-3 / size, 1e-10), 1e-6))
        descent.run(
            lambda point: -self.score(vector(point), sample) / size,
            max(tolerance / size, 1e-13),
            max(tolerance, 0.01) / size,
        )
        return replace(self, vector=vector(descent.point), loglikelihood=-descent.value * size)

    def refitted(self, sample: Sample) -> Univariate:
        if self.has_atom and sample.extremes[0] > 0:
            raise NotConvergedError("there are no zeros")
        return self.climbed(sample.thinned, 0.01).dist

    def standard_errors(self, sample: Sample) -> dict[str, Any]:
        parts = self._parts(np.arange(len(self.vector), dtype=np.float64))
        smooth = [int(part[index]) for part in parts for index in self.model.free]
        score = partial(self.score, sample=sample)
        return standard_errors(score, self._spec, self.vector, [*smooth, len(self.vector) - 1])

    def is_sound(self, sample: Sample) -> bool:
        """A component that closes in on one value gains without bound, and describes nothing."""
        share, family = self.vector[-1], self.model.family
        if self.loglikelihood == -math.inf or min(share, 1 - share) * sample.size < _FEWEST:
            return False
        x = sample.ended.values
        ranges = (family.build(v[:-1]).quantile([0.01, 0.99]) for v in self._parts(self.vector))
        return family.counts or all(np.sum((low <= x) & (x <= high)) >= 3 for low, high in ranges)


def blends(sample: Sample, counts: bool) -> Iterator[Blend]:
    """The best three. They are chosen on a thinned sample, and finished on the whole one."""
    rough, found = sample.thinned, []
    for name, factory in (_COUNTS if counts else _CONTINUOUS).items():
        with suppress(*_FAILURES):
            (model,) = models_of(family_of(name, factory), sample, shift=False)
            for starts in (_with_atom(model, rough), _split(model, rough)):
                likeliest = sorted(starts, key=lambda start: -start.score(start.vector, rough))
                climbed = (start.climbed(rough, 0.01) for start in likeliest[:2])
                sound = [blend for blend in climbed if blend.is_sound(sample)]
                found += sorted(sound, key=lambda blend: blend.loglikelihood)[-1:]
    found.sort(key=lambda b: b.parameters * math.log(sample.size) - 2 * b.loglikelihood)
    for blend in found[:3]:
        if (blend := blend.climbed(sample, 1e-6)).is_sound(sample):
            yield blend


def _alone(model: ParametricModel, sample: Sample, low: float, high: float) -> tuple[Floats, float]:
    """The family's fit to the values in a range, and their share of all."""
    part = sample.recorded.only((low < sample.recorded.values) & (sample.recorded.values <= high))
    if not len(part.values):
        raise UnsuitedError("has no values there")
    found = estimate(model.family, Sample(part, part.only(part.counts < 0)), False, 1000)
    return found.summit.vector, float(part.counts.sum() / sample.counts.sum())


def _with_atom(model: ParametricModel, sample: Sample) -> Iterator[Blend]:
    if model.family.counts and sample.extremes[0] == 0:
        with suppress(*_FAILURES):
            vector, share = _alone(model, sample, 0, math.inf)
            yield Blend(model, np.append(vector, 0.8 * (1 - share)), has_atom=True)


def _split(model: ParametricModel, sample: Sample) -> Iterator[Blend]:
    for cut in np.unique(sample.at(sample.size * np.array(_SPLITS))):
        with suppress(*_FAILURES):
            low, share = _alone(model, sample, -math.inf, cut)
            high, _ = _alone(model, sample, cut, math.inf)
            yield Blend(model, np.concatenate([low, high, [share]]))
