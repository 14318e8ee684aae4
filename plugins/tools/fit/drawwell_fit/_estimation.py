"""One family's maximum-likelihood estimate, or the reason why there is none."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

import numpy as np

import drawwell as dw
from drawwell.plugin import Floats, Univariate
from drawwell_fit._family import NotConvergedError, ParametricFamily, UnsuitedError
from drawwell_fit._model import ParametricModel, models_of, own_estimate
from drawwell_fit._sample import Sample
from drawwell_fit._search import Search, Summit
from drawwell_fit._starts import covering, end_limit, starts_for
from drawwell_fit._uncertainty import standard_errors

# A refit starts near its maximum. One that needs more is creeping along a ridge, for little gain.
_REFIT_EVALUATIONS = 150


@dataclass(frozen=True)
class Estimate:
    """`dist` is loaded from `spec`, and `loglikelihood` is that very distribution's."""

    model: ParametricModel
    summit: Summit
    spec: dict[str, Any]
    dist: Univariate
    loglikelihood: float

    @property
    def parameters(self) -> int:
        return len(self.model.free)

    @property
    def note(self) -> str | None:
        ends = " and ".join(("lower", "upper")[side] for side in sorted(self.summit.poles))
        note = (
            f"its likelihood has no maximum, as the density is infinite at the {ends} end, which "
            "was held half a spacing beyond the data"
        )
        return note if ends else None

    def bic(self, size: int) -> float:
        return self.parameters * math.log(size) - 2 * self.loglikelihood

    def refitted(self, sample: Sample) -> Univariate:
        """The same model's fit to a sample drawn from it, to no more digits than matter."""
        if not (summit := _closed_form(self.model, sample)):
            start = covering(self.model, self.summit.vector, sample)
            summit = Search(self.model, sample, _REFIT_EVALUATIONS, 0.01).rough_from(start)
        return load(self.model.spec(summit.vector))

    def standard_errors(self, sample: Sample) -> dict[str, Any]:
        """A whole parameter has none, and neither has a kink or an end that the data pin down."""
        model, vector = self.model, self.summit.vector

        def is_smooth(index: int) -> bool:
            if model.parameters[index].whole or index in model.family.kinks:
                return False
            if (side := model.ends.get(index)) is None:
                return True
            gap = abs(vector[index] - end_limit(model, index, vector, sample))
            return side not in self.summit.poles and gap > 1e-3 * sample.spacings[side]

        loglikelihood = partial(model.loglikelihood, sample=sample)
        return standard_errors(loglikelihood, model.spec, vector, [*filter(is_smooth, model.free)])


def estimate(family: ParametricFamily, sample: Sample, shift: bool, evaluations: int) -> Estimate:
    found: list[Estimate] = []
    failures: list[Exception] = []
    for model in models_of(family, sample, shift):
        try:
            found.append(_estimate(model, sample, evaluations))
        except (UnsuitedError, NotConvergedError) as failure:
            failures.append(failure)
    if not found:
        raise failures[-1]
    return min(found, key=lambda estimate: estimate.bic(sample.size))


def load(spec: dict[str, Any]) -> Univariate:
    return cast(Univariate, dw.distribution(spec))


def _closed_form(model: ParametricModel, sample: Sample) -> Summit | None:
    """The family's own fit, where that is of this very model and likelihood."""
    if sample.censored or model.shifted or (model.starts_at_zero and sample.zero_limit):
        return None
    if not sample.is_listable:
        return None
    own = own_estimate(model.family, sample.ordered)
    if not isinstance(own, Univariate) or (vector := model.family.vector(dict(own))) is None:
        return None
    vector, loglikelihood = np.append(vector, 0), model.score(own, sample)
    as_held = all(vector[index] == value for index, value in model.held.items())
    loosened = any(model.parameters[index].optional for index in model.ends)
    usable = as_held and not loosened and math.isfinite(loglikelihood)
    return Summit(vector, loglikelihood) if usable else None


def _searched(model: ParametricModel, sample: Sample, evaluations: int) -> Summit:
    starts = starts_for(model, sample)
    if not starts:
        raise UnsuitedError("rules out some of the values, with all the parameters that were tried")
    summit = Search(model, sample, evaluations).best_from(starts)
    if summit.loglikelihood == -math.inf:
        raise NotConvergedError("no parameters were found that allow every value")
    return summit


def _estimate(model: ParametricModel, sample: Sample, evaluations: int) -> Estimate:
    summit = _closed_form(model, sample) or _searched(model, sample, evaluations)
    spec = model.spec(summit.vector)
    dist = load(spec)
    if model.shifted and dist.minimum > sample.extremes[0]:  # by the rounding of their sum
        spec["shift"] -= 2 * float(np.spacing(max(abs(spec["shift"]), abs(dist.minimum))))
        dist = load(spec)
    if not model.family.counts and (spike := _spike(dist, model, sample)) is not None:
        raise NotConvergedError(f"its likelihood grows without bound, by a spike at {spike:g}")
    if not summit.converged:
        raise NotConvergedError("its likelihood was still rising when the search ended")
    loglikelihood = model.score(dist, sample)
    if not math.isfinite(loglikelihood):
        raise NotConvergedError("its best parameters are too extreme for floats")
    return Estimate(model, summit, spec, dist, loglikelihood)


def _spike(dist: Univariate, model: ParametricModel, sample: Sample) -> float | None:
    """The value, if any, whose density is far above the mean density between its neighbours."""
    values: Floats = sample.exact.values[bool(model.starts_at_zero and sample.zero_limit) :]
    if len(values) < 2:
        return None
    logs = dist.logpdf(values)
    top = int(np.argmax(logs))
    x = float(values[top])
    reach = np.abs(np.delete(values, top) - x).min() / 2
    for origin in {0.0, model.fixed_end(0) or 0.0} - {x}:  # data may span many powers of ten
        reach = min(reach, abs(x - origin) / 2)
    below, above = dist.cdf([x - reach, x + reach])
    resolved = above - below > 1e-9
    return x if resolved and logs[top] > math.log(10 * (above - below) / reach) else None
