"""Where a search for the maximum begins."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from drawwell.plugin import Floats
from drawwell_fit._family import REFUSALS
from drawwell_fit._model import ParametricModel, own_estimate
from drawwell_fit._sample import Sample
from drawwell_fit._symmetry import symmetry_of

_FACTORS = (4.0, 0.25, 30.0, 1 / 30, 1e3, 1e-3, 1e6, 1e-6)


def starts_for(model: ParametricModel, sample: Sample) -> list[Floats]:
    """One start with a finite likelihood for each shift that is worth trying."""
    found = (_start(model, sample, shift) for shift in _shifts(model, sample))
    return [start for start in found if start is not None]


def _shifts(model: ParametricModel, sample: Sample) -> list[float]:
    if not model.shifted:
        return [0.0]
    most = sample.extremes[0] - (model.family.fixed_end(0) or 0)
    if model.family.counts:
        return [most, *([0.0] if most > 0 else [])]
    return [most - sample.spacings[0], most - sample.spread]


def _start(model: ParametricModel, sample: Sample, shift: float) -> Floats | None:
    def score(vector: Floats) -> float:
        return model.loglikelihood(vector, sample.thinned)

    family = model.family
    table = dict(own_estimate(family, sample.ordered - shift))
    if table and (own := family.vector(table)) is not None:
        start = covering(model, np.append(own, shift), sample)
        if score(start) > -math.inf:
            return start
    carried = (
        v for example in family.examples[:3] for v in _carried(model, example, sample, shift)
    )
    best = max((covering(model, np.append(v, shift), sample) for v in carried), key=score)
    if score(best) == -math.inf or not symmetry_of(family).powers.any():
        for index in 2 * [i for i in model.free if i < len(family.parameters)]:
            trials = (covering(model, v, sample) for v in _varied(model, best, index))
            best = max([best, *trials], key=score)
    return best if score(best) > -math.inf else None


def _varied(model: ParametricModel, vector: Floats, index: int) -> Iterator[Floats]:
    for factor in _FACTORS:
        trial = vector.copy()
        trial[index] = (trial[index] or 1) * factor
        if model.parameters[index].whole:
            trial[index] = np.rint(trial[index])
        yield trial


def _carried(
    model: ParametricModel, example: Floats, sample: Sample, shift: float
) -> Iterator[Floats]:
    """The example, moved and stretched to lie over the data as far as the family allows."""
    example = example.copy()
    example[list(model.held)] = list(model.held.values())
    yield example
    symmetry = symmetry_of(model.family)
    if not (symmetry.locations.any() or symmetry.powers.any() or symmetry.logs.any()):
        return
    with suppress(*REFUSALS):
        dist = model.family.build(example)
        lower, middle, upper = dist.quantile([0.25, 0.5, 0.75])
        least, most = (extreme - shift for extreme in sample.extremes)
        centre = sample.median - shift
        if symmetry.locations.any() and not symmetry.locations[list(model.held)].any():
            reach = max(
                (centre - least) / (middle - dist.minimum),
                (most - centre) / (dist.maximum - middle),
            )
            for factor in (sample.spread, most - least) / (upper - lower):
                factor = max(factor, 1.05 * reach)
                yield symmetry.carried(example, factor, centre - factor * middle)
            yield symmetry.carried(example, 1, centre - middle)
        else:
            size = max(abs(least), abs(most))
            for factor in (centre / middle, size / abs(upper), 1.05 * size / dist.maximum):
                if factor > 0:
                    yield symmetry.carried(example, factor, 0)


def covering(model: ParametricModel, vector: Floats, sample: Sample) -> Floats:
    """With the held parameters at their defaults, and any end that cuts off data moved out."""
    vector = vector.copy()
    vector[list(model.held)] = list(model.held.values())
    for index, side in model.ends.items():
        limit, outward = end_limit(model, index, vector, sample), 2 * side - 1
        if outward * (vector[index] - limit) < 0:
            margin = 0 if model.parameters[index].whole else sample.spacings[side] / 2
            if side == 0:
                margin = min(margin, (limit - model.parameters[index].low) / 2)
            vector[index] = limit + outward * margin
    return vector


def end_limit(model: ParametricModel, index: int, vector: Floats, sample: Sample) -> float:
    """The value of an end's parameter at which the support just reaches the data."""
    extreme = sample.extremes[model.ends[index]]
    if index == len(vector) - 1:
        return extreme - (model.family.fixed_end(0) or 0)
    return float(extreme - vector[-1])
