"""Every candidate's fit to one sample, in order of BIC."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from drawwell import ConfigError, Problem, command
from drawwell.special import scipy_special as special
from drawwell_fit._bootstrap import p_value
from drawwell_fit._candidates import Candidates
from drawwell_fit._estimation import Estimate, estimate
from drawwell_fit._family import NotConvergedError, UnsuitedError, family_of
from drawwell_fit._goodness import cell_tops, distances
from drawwell_fit._results import POOR, Fit, Unfitted
from drawwell_fit._sample import Sample

_TESTED = 3
_SECONDS, _NAMED_SECONDS = 10, 120
_FINE = 10  # distinct whole numbers, from which they may be measurements that were rounded


@dataclass
class Contest:
    """Families of one kind, counts or continuous: a mass and a density cannot be compared."""

    sample: Sample
    candidates: Candidates
    shift: bool
    progress: bool
    counts: bool = False
    entries: list[tuple[Fit, Estimate]] = field(default_factory=list)
    failed: list[Unfitted] = field(default_factory=list)
    unsuited: list[Unfitted] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def decided(self, counts: bool | None, is_named: bool) -> Self:
        """Whole numbers are counts, unless no count fits and a continuous family does better."""
        sample = self.sample
        durations = sample.censored and not is_named
        self._run(sample.whole and not durations if counts is None else counts, is_named)
        if counts is None and self.counts and self._may_be_rounded():
            rival = replace(self, warnings=[])
            rival._run(False, is_named)
            if rival.entries and (not self.entries or rival._rounded_bic() < self._best.bic - 6):
                if self.entries:
                    rival.warnings.append(
                        "the values are whole numbers, but fit far better as measurements that "
                        "were rounded. If draws must be whole, fit them as counts (--counts)."
                    )
                return rival
        if not self.entries:
            raise self._refusal(is_named)
        return self

    @property
    def _best(self) -> Fit:
        return self.entries[0][0]

    def _bar(self, total: int, text: str) -> AbstractContextManager[Callable[[int], None]]:
        return command.progress(total, text) if self.progress else nullcontext(lambda done: None)

    def _run(self, counts: bool, is_named: bool) -> None:
        self.counts, self.entries, self.failed, self.unsuited = counts, [], [], []
        seconds = _NAMED_SECONDS if is_named else _SECONDS
        with self._bar(len(self.candidates), "fitting") as advance:
            for name, factory in self.candidates.items():
                try:
                    family = family_of(name, factory)
                    if family.counts == counts:
                        found = estimate(family, self.sample, self.shift, seconds)
                        self.entries.append((_described(found, self.sample), found))
                    elif is_named:
                        kind = "gives only whole numbers" if family.counts else "is continuous"
                        raise UnsuitedError(f"{kind}, unlike the values as they were fitted")
                except UnsuitedError as reason:
                    self.unsuited.append(Unfitted(name, f"it {reason}"))
                except NotConvergedError as reason:
                    self.failed.append(Unfitted(name, str(reason)))
                except Exception as error:  # a plugin's fault must not stop the others
                    self.failed.append(Unfitted(name, f"it raised {type(error).__name__}: {error}"))
                advance(1)
        self.entries.sort(key=lambda entry: round(entry[0].bic, 4))

    def _may_be_rounded(self) -> bool:
        if not self.entries:
            return True
        if len(self.sample.exact.values) < _FINE or self._best.chi_squared is None:
            return False
        freedom = max(len(cell_tops(self.sample)) - self._best.parameters, 1)
        return bool(special.chdtrc(freedom, self._best.chi_squared) < POOR)

    def _rounded_bic(self) -> float:
        """The best fit's, were its draws rounded to whole numbers."""
        best, (x, counts) = self._best, self.sample.exact
        dist = best.distribution
        chances = np.maximum(
            dist.cdf(x + 0.5) - dist.cdf(x - 0.5), dist.ccdf(x - 0.5) - dist.ccdf(x + 0.5)
        )
        logs = np.where(chances > 1e-9, np.log(chances), dist.logpdf(x))  # else digits are lost
        return float(best.bic + 2 * (best.loglikelihood - np.sum(counts * logs)))

    def _refusal(self, is_named: bool) -> ConfigError:
        fix = 'Choose another family, or draw from the values themselves with "empirical".'
        if not is_named:
            return ConfigError(f"no installed family could be fitted. {fix}")
        return ConfigError(
            Problem("family", f"{name} cannot be fitted: {reason}. {fix}")
            for name, reason in (*self.unsuited, *self.failed)
        )

    def tested(self, runs: int, seed: int) -> list[Fit]:
        fits, best = [fit for fit, _ in self.entries], self.entries[: _TESTED if runs else 0]
        with self._bar(len(best), "testing") as advance:
            for rank, (fit, found) in enumerate(best):
                try:
                    fits[rank] = replace(fit, p_value=p_value(found, self.sample, runs, seed))
                except Exception as error:
                    self.warnings.append(f"{fit.family} has no p-value: it raised {error!r}.")
                advance(1)
        return fits


def _described(found: Estimate, sample: Sample) -> Fit:
    count, statistics = (
        len(found.model.free),
        distances(found.dist, sample, found.model.family.counts),
    )
    ends = " and ".join(("lower", "upper")[side] for side in sorted(found.summit.poles))
    note = (
        f"its likelihood has no maximum, as the density is infinite at the {ends} end, which was "
        "held half a spacing beyond the data"
    )
    return Fit(
        found.spec,
        found.dist,
        count,
        found.loglikelihood,
        aic=2 * count - 2 * found.loglikelihood,
        bic=found.bic(sample.size),
        ks=statistics["ks"],
        ad=statistics.get("ad"),
        chi_squared=statistics.get("chi_squared"),
        note=note if ends else None,
    )
