"""P-values that allow for the parameters having been estimated.

Samples are drawn from the fit, rounded and cut short as the data were, and each is fitted again.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np

import drawwell as dw
from drawwell.plugin import Floats
from drawwell_fit._estimation import Estimate
from drawwell_fit._family import REFUSALS, NotConvergedError
from drawwell_fit._goodness import survival, tested
from drawwell_fit._mixtures import Blend
from drawwell_fit._sample import Sample

# Once this many samples fit as badly as the data, more would change no verdict. From Besag and
# Clifford's sequential Monte Carlo p-value.
_ENOUGH = 15
# Past this size the statistics of untied values have all but reached their limiting distributions.
_LARGEST = 2000


def p_value(fitted: Estimate | Blend, sample: Sample, runs: int, seed: int) -> float | None:
    """None if most of the samples could not be fitted."""
    statistic = partial(tested, counts=fitted.model.family.counts, step=sample.step)
    observed = statistic(fitted.dist, sample)
    done = worse = 0
    for _, drawn in zip(range(runs), _samples(fitted, sample, seed), strict=False):
        with suppress(NotConvergedError, IndexError, *REFUSALS):
            # Fitting brings a cdf nearer to its sample, so one this near already needs none.
            if 2 * statistic(fitted.dist, drawn) + 1 > observed:
                worse += statistic(fitted.refitted(drawn), drawn) >= observed - 1e-9
            done += 1
        if worse == _ENOUGH:
            return worse / done
    return (worse + 1) / (done + 1) if 2 * done > runs else None


def _samples(fitted: Estimate | Blend, sample: Sample, seed: int) -> Iterator[Sample]:
    family, dist = fitted.model.family, fitted.dist
    step = 0.0 if family.counts else sample.step
    coarse = family.counts or step * math.sqrt(sample.size) > 0.05 * sample.spread
    size = sample.size if coarse else min(sample.size, _LARGEST)
    draws = dist.sampler(family.name, seed)
    limits = _limits(sample, seed, size)
    while True:
        x = np.asarray(draws.sample(size), dtype=np.float64)
        if step:
            x = _rounded(x, sample, fitted)
        if sample.censored:
            limit = next(limits)
            yield Sample.of(np.minimum(x, limit), x > limit)
        else:
            yield Sample.of(x)


def _rounded(x: Floats, sample: Sample, fitted: Estimate | Blend) -> Floats:
    """To the data's grid, but for draws that would land where the distribution has no density."""
    origin, step, dist = sample.extremes[0], sample.step, fitted.dist
    rounded = origin + step * np.rint((x - origin) / step)
    rounded[np.abs(rounded) < step / 1000] = 0
    inside = (dist.minimum < rounded) & (rounded < dist.maximum)
    inside |= (rounded == 0) & fitted.model.starts_at_zero
    inside |= (sample.extremes[0] <= rounded) & (rounded <= sample.extremes[1] + step / 1000)
    return np.where(inside, rounded, x)


def _limits(sample: Sample, seed: int, size: int) -> Iterator[Floats]:
    """When each observation would be cut short, from Kaplan and Meier's estimate of that."""
    chances = -np.diff(survival(sample.cut, sample.exact), prepend=1, append=0)
    times = np.append(sample.cut.values, np.inf)
    places = dw.distribution("empirical", values=np.arange(len(times)), weights=chances)
    sampler = places.sampler("censoring", seed)
    while True:
        yield times[sampler.sample(size)]
