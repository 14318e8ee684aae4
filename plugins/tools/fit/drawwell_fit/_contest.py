"""Every candidate's fit to one sample, in order of BIC."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from drawwell import ConfigError, Problem, command
from drawwell_fit._bootstrap import p_value
from drawwell_fit._candidates import Candidates
from drawwell_fit._estimation import Estimate, estimate, load
from drawwell_fit._family import NotConvergedError, UnsuitedError, family_of
from drawwell_fit._goodness import Verdict, distances, verdict
from drawwell_fit._mixtures import ZERO, Blend, blends, mixture_of
from drawwell_fit._results import POOR, Fit, Unfitted
from drawwell_fit._sample import Sample

_TESTED = 3
_MERGED = 1e-3  # the gap between two cdfs
_EVALUATIONS, _NAMED_EVALUATIONS = 10_000, 50_000
_MOST_CURVED = 20_000  # distinct values, past which a thinned sample gives the standard errors


class Entry(NamedTuple):
    """`found` was fitted to `sample`. With an atom at zero, those are of the other values."""

    fit: Fit
    found: Estimate | Blend
    sample: Sample

    @classmethod
    def of(cls, found: Estimate | Blend, sample: Sample) -> Self:
        curved = sample if len(sample.counts) <= _MOST_CURVED else sample.thinned
        statistics = distances(found.dist, sample, found.model.family.counts)
        fit = Fit(
            found.spec,
            found.dist,
            **_scores(found.parameters, found.loglikelihood, sample),
            ks=statistics["ks"],
            ad=statistics.get("ad"),
            chi_squared=statistics.get("chi_squared"),
            note=found.note,
            standard_errors=found.standard_errors(curved),
        )
        return cls(fit, found, sample)

    @property
    def verdict(self) -> Verdict:
        found = self.found
        return verdict(found.dist, self.sample, found.model.family.counts, found.parameters)

    def with_zeros(self, whole: Sample) -> Self:
        """The atom is spread below `zero_limit`, as a family's mass there is, to compare them."""
        fit, zeros = self.fit, float(whole.exact.counts[0])
        share = zeros / float(whole.counts.sum())
        gain = zeros * math.log(share / whole.zero_limit) + self.sample.size * math.log1p(-share)
        error = math.sqrt(share * (1 - share) / whole.size)
        spec = mixture_of(ZERO, fit.spec, share)
        errors = {"components": [{"value": None}, fit.standard_errors], "weights": [error] * 2}
        wrapped = replace(
            fit,
            spec=spec,
            distribution=load(spec),
            **_scores(fit.parameters + 1, fit.loglikelihood + gain, whole),
            ks=fit.ks and fit.ks * (1 - share),
            standard_errors=errors,
        )
        return self._replace(fit=wrapped)


def _scores(parameters: int, loglikelihood: float, sample: Sample) -> dict[str, Any]:
    return {
        "parameters": parameters,
        "loglikelihood": loglikelihood,
        "aic": 2 * parameters - 2 * loglikelihood,
        "bic": parameters * math.log(sample.size) - 2 * loglikelihood,
    }


@dataclass
class Contest:
    """Families of one kind, counts or continuous: a mass and a density cannot be compared."""

    sample: Sample
    candidates: Candidates
    is_named: bool
    shift: bool
    progress: bool
    counts: bool = False
    entries: list[Entry] = field(default_factory=list)
    failed: list[Unfitted] = field(default_factory=list)
    unsuited: list[Unfitted] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_doubtful: bool = False
    """Whether no single family fits well."""

    def held(self, counts: bool) -> Self:
        """A fresh contest of that kind. Unless families were named, mixtures join if need be."""
        own = replace(self, counts=counts, entries=[], failed=[], unsuited=[], warnings=[])
        own._fit_families()
        own.is_doubtful = bool(own.entries) and own.entries[0].verdict != "fits"
        if own.is_doubtful and not own.is_named:
            own._fit_mixtures()
        return own

    def _bar(self, total: int, text: str) -> AbstractContextManager[Callable[[int], None]]:
        return command.progress(total, text) if self.progress else nullcontext(lambda done: None)

    def _fit_families(self) -> None:
        evaluations = _NAMED_EVALUATIONS if self.is_named else _EVALUATIONS
        with self._bar(len(self.candidates), "fitting") as advance:
            for name, factory in self.candidates.items():
                try:
                    family = family_of(name, factory)
                    if family.counts == self.counts:
                        found = estimate(family, self.sample, self.shift, evaluations)
                        self._enter(Entry.of(found, self.sample))
                    elif self.is_named:
                        kind = "gives only whole numbers" if family.counts else "is continuous"
                        raise UnsuitedError(f"{kind}, unlike the values as they were fitted")
                except UnsuitedError as reason:
                    self.unsuited.append(Unfitted(name, f"it {reason}"))
                except NotConvergedError as reason:
                    self.failed.append(Unfitted(name, str(reason)))
                except Exception as error:  # a plugin's fault must not stop the others
                    self.failed.append(Unfitted(name, f"it raised {type(error).__name__}: {error}"))
                advance(1)

    def _enter(self, *entries: Entry) -> None:
        self.entries += entries
        self.entries.sort(key=lambda entry: round(entry.fit.bic, 4))

    def _fit_mixtures(self) -> None:
        sample, exact = self.sample, self.sample.exact
        if not self.counts and sample.zero_limit and len(exact.values) > 2:
            rest = replace(sample, exact=exact.only(exact.values > 0))
            entries = replace(self, sample=rest).held(False).entries
            positive = [entry for entry in entries if entry.found.dist.minimum >= 0][:_TESTED]
            self._enter(*(entry.with_zeros(sample) for entry in positive))
            if self.entries[0].sample is rest:
                return
        self._enter(*(Entry.of(blend, sample) for blend in blends(sample, self.counts)))

    def refusal(self) -> ConfigError:
        fix = 'Choose another family, or draw from the values themselves with "empirical".'
        if not self.is_named:
            return ConfigError(f"no installed family could be fitted. {fix}")
        return ConfigError(
            Problem("family", f"{name} cannot be fitted: {reason}. {fix}")
            for name, reason in (*self.unsuited, *self.failed)
        )

    def tested(self, runs: int, seed: int, until_one_fits: bool) -> list[Fit]:
        """Samples like the data cannot be drawn if those are intervals, or cannot be listed."""
        fits = [entry.fit for entry in self.entries]
        can_be_drawn = self.sample.is_listable and not self.sample.has_intervals
        best = self.entries[: _TESTED if runs and can_be_drawn else 0]
        with self._bar(len(best), "testing") as advance:
            for rank, (fit, found, sample) in enumerate(best):
                if until_one_fits and any((f.p_value or 0) > POOR for f in fits[:rank]):
                    break
                try:
                    limits = [f.p_value for f in fits[:rank] if self._is_limit(f, fit)]
                    p = limits[0] if limits else p_value(found, sample, runs, seed)
                    fits[rank] = replace(fit, p_value=p)
                except Exception as error:
                    self.warnings.append(f"{fit.family} has no p-value: it raised {error!r}.")
                advance(1)
        return fits

    def _is_limit(self, simpler: Fit, fit: Fit) -> bool:
        """Whether a fit has merged with a simpler one. There, each refit is a long search."""
        x = self.sample.thinned.recorded.values
        gap = np.abs(simpler.distribution.cdf(x) - fit.distribution.cdf(x)).max()
        return simpler.parameters < fit.parameters and bool(gap < _MERGED)
