"""A family with a choice of free parameters, and its likelihood."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from drawwell.plugin import Floats, Univariate
from drawwell_fit._family import REFUSALS, ParametricFamily, UnsuitedError
from drawwell_fit._parameters import Parameter, key_of
from drawwell_fit._sample import Sample


@dataclass(frozen=True)
class ParametricModel:
    """Its vectors are the family's with one more entry, the shift. `free` are indices into them."""

    family: ParametricFamily
    free: tuple[int, ...]

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return (*self.family.parameters, Parameter("shift", whole=self.family.counts))

    @property
    def shifted(self) -> bool:
        return len(self.family.parameters) in self.free

    @cached_property
    def ends(self) -> dict[int, int]:
        """The free parameters that set an end of the support, each with its side."""
        ends = {index: side for index, side in self.family.ends.items() if index in self.free}
        if self.shifted and self.family.fixed_end(0) is not None:
            ends[len(self.family.parameters)] = 0
        return ends

    @cached_property
    def held(self) -> dict[int, float]:
        """The optional parameters that keep their defaults."""
        fields = self.family.factory.model_fields
        return {
            index: parameter.within({parameter.name: fields[parameter.name].default})
            for index, parameter in enumerate(self.family.parameters)
            if parameter.optional and index not in self.free and not parameter.share
        }

    def fixed_end(self, side: int) -> float | None:
        for index, value in self.held.items():
            if self.family.ends.get(index) == side:
                return value
        return None if self.shifted else self.family.fixed_end(side)

    @cached_property
    def starts_at_zero(self) -> bool:
        return not self.family.counts and self.fixed_end(0) == 0

    def loglikelihood(self, vector: Floats, sample: Sample) -> float:
        """-inf for parameters that the family refuses, and for an infinite density."""
        try:
            return self.score(self.family.build(vector[:-1]), sample, vector[-1])
        except REFUSALS:
            return -math.inf

    def score(self, dist: Univariate, sample: Sample, shift: float = 0.0) -> float:
        if dist.minimum == dist.maximum:
            return -math.inf
        total = float(np.sum(self.logs(dist, sample, shift) * sample.counts))
        return total if math.isfinite(total) else -math.inf

    def logs(self, dist: Univariate, sample: Sample, shift: float = 0.0) -> Floats:
        """The log-likelihood of each observation that `sample.counts` counts."""
        logs: Floats = dist.logpdf(sample.exact.values - shift)
        if self.starts_at_zero and (limit := sample.zero_limit):
            # The density at 0 is mostly 0 or infinite, so its mean near 0 stands in for it.
            logs[0] = dist.logcdf(limit) - math.log(limit)
        if len(sample.cut.values):
            logs = np.append(logs, dist.logccdf(sample.cut.values - shift))
        if sample.has_intervals:
            lows, highs, _ = sample.between
            logs = np.append(logs, _log_between(dist, lows - shift, highs - shift))
        return logs

    def spec(self, vector: Floats) -> dict[str, Any]:
        """The sampler table."""
        family, fields = self.family, self.family.factory.model_fields
        held = {family.parameters[index].name for index in self.held}
        table = family.table(vector[:-1])
        spec = {key_of(name, fields[name]): table[name] for name in table if name not in held}
        if self.shifted:
            spec["shift"] = round(vector[-1]) if family.counts else float(vector[-1])
        return {"distribution": family.name, **spec}


def _log_between(dist: Univariate, lows: Floats, highs: Floats) -> Floats:
    """By the nearer tail, where the difference keeps its digits."""
    outer, inner = dist.logcdf(highs), dist.logcdf(lows)
    if (far := inner > math.log(0.5)).any():
        outer[far], inner[far] = dist.logccdf(lows[far]), dist.logccdf(highs[far])
    return np.where(outer > -np.inf, outer + np.log(-np.expm1(inner - outer)), -np.inf)


def models_of(family: ParametricFamily, sample: Sample, shift: bool) -> list[ParametricModel]:
    """The ways to fit a family to these data. The one with the best BIC will stand for it."""
    free = _usually_free(family, sample)
    optional_ends = {i for i in family.ends if family.parameters[i].optional} - set(free)
    usual = ParametricModel(family, free)
    loose = ParametricModel(family, tuple(sorted({*free, *optional_ends})))
    bounded = math.isfinite(family.example.minimum), math.isfinite(family.example.maximum)
    if optional_ends and (shift or _beyond(usual, sample)):
        models = [loose]
    elif optional_ends and all(bounded):
        models = [usual, loose]
    elif shift and _takes_a_shift(family):
        models = [ParametricModel(family, (*free, len(family.parameters)))]
    else:
        models = [usual]
    if reason := _beyond(models[0], sample):
        raise UnsuitedError(reason)
    least = len(models[0].free)
    settled = len(sample.exact.values) + len(sample.between.counts)
    if sample.size <= least or settled < least:
        raise UnsuitedError(f"has {least} parameters, which so few values cannot settle")
    return [model for model in models if len(model.free) <= settled]


def _usually_free(family: ParametricFamily, sample: Sample) -> tuple[int, ...]:
    """Optional ones too, unless whole, an end of the support, or left out by `_estimate`."""
    optional = any(parameter.optional for parameter in family.parameters)
    own = dict(own_estimate(family, sample.ordered)) if optional else {}
    return tuple(
        index
        for index, p in enumerate(family.parameters)
        if not (p.share and p.entry == 0)
        if not (p.optional and (p.whole or index in family.ends or (own and p.name not in own)))
    )


def own_estimate(family: ParametricFamily, x: Floats) -> Univariate | Mapping[str, Any]:
    try:
        return family.factory._estimate(x.copy()) or {}
    except REFUSALS:
        return {}


def _takes_a_shift(family: ParametricFamily) -> bool:
    """It starts somewhere, and has no parameter yet that moves it bodily."""
    if "shift" in (key_of(*field) for field in family.factory.model_fields.items()):
        return False
    if family.counts:
        return family.fixed_end(0) not in (None, -math.inf) and family.fixed_end(1) != 1
    has_start = family.fixed_end(0) not in (None, -math.inf) or 0 in family.ends.values()
    return has_start and family.fixed_end(1) == math.inf


def _beyond(model: ParametricModel, sample: Sample) -> str:
    """Why the data lie outside every support that the model can have, if they do."""
    (least, most), low, high = sample.extremes, model.fixed_end(0), model.fixed_end(1)
    if low is not None and least < low:
        return f"gives no values below {low:g}"
    if high is not None and (most > high or (most == high and not model.family.counts)):
        return f"gives no values above {high:g}" if most > high else f"stays below {high:g}"
    for index, side in model.ends.items():
        if side == 0 and not model.shifted and least <= (bound := model.parameters[index].low):
            return f"gives only values above {bound:g}"
    return ""
