"""Fitting many families to one sample, and ranking them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, overload

from numpy.typing import ArrayLike, NDArray

from drawwell import ConfigError
from drawwell.data import TimeUnit
from drawwell.plugin import load_context, require
from drawwell_exponential import Exponential
from drawwell_fit._candidates import Candidates, installed, named
from drawwell_fit._contest import Contest
from drawwell_fit._diagnostics import cautions
from drawwell_fit._estimation import load
from drawwell_fit._family import quietly
from drawwell_fit._inputs import check_count, column_of, observations, texts_of, unmasked
from drawwell_fit._observations import Observations, groups_of
from drawwell_fit._results import Fit, Ranking
from drawwell_fit._sample import Sample
from drawwell_fit._whole_numbers import decided

_Result = TypeVar("_Result")
_Families = str | Iterable[str] | None


@overload
def fit(
    values: ArrayLike | None = None, families: _Families = None, *, by: None = None, **options: Any
) -> Ranking: ...
@overload
def fit(
    values: ArrayLike | None = None, families: _Families = None, *, by: ArrayLike, **options: Any
) -> dict[str, Ranking]: ...
def fit(  # type: ignore[misc]
    values: ArrayLike | None = None,
    families: _Families = None,
    *,
    shift: bool = False,
    censored: ArrayLike | None = None,
    counts: bool | None = None,
    bootstrap: int = 199,
    seed: int = 0,
    progress: bool = False,
    event: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    start: ArrayLike | None = None,
    end: ArrayLike | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    unit: TimeUnit | None = None,
    by: ArrayLike | None = None,
) -> Ranking | dict[str, Ranking]:
    """Fit each family by maximum likelihood, and rank the fits by BIC.

    Parameters
    ----------
    values
        The observations: a list, an array or a data frame's column, as the other columns are.
    families
        Names of distributions. By default, all that are installed and suit the values.
    shift
        Whether a family's least value is estimated too.
    censored
        True for each value that was cut short.
    counts
        Whether the values are counts, where that should not be guessed.
    bootstrap
        The most simulated samples behind the p-value of each of the best three.
    seed
        The seed of those samples.
    progress
        Whether to show bars on a terminal.
    event
        In place of `censored`, true for each value whose end was seen.
    weights
        How often each value was seen.
    start, end
        In place of `values`, when each duration began and ended.
    lower, upper
        In place of `values`, the bounds between which each lies, with NaN for none.
    unit
        The unit in which durations are counted.
    by
        Labels, for a fit to each one's values.

    Returns
    -------
    Ranking
        The fits, the best first. With `by`, a dict that has a ranking for each label.

    Examples
    --------
    >>> round(fit([0.5, 1.5, 2.5, 3.5, 7.0], "exponential", bootstrap=0).best.distribution.mean, 6)
    3.0
    """
    sources = {"values": values, "start": start, "end": end, "lower": lower, "upper": upper}
    given = unmasked(**sources, censored=censored, event=event, weights=weights, by=by)
    by = given.pop("by", None)
    rows = observations(unit, given)
    method = Method.of(families, shift, counts, bootstrap, seed, progress)
    if by is None:
        return method.ranking(rows)
    labels, size = texts_of(column_of(by, "by")), len(rows.lower)
    require(len(labels) == size, "by", f"has {len(labels)} entries. Give {size}, one a value.")
    if "" in labels:
        raise ConfigError(f"has no label in entry {labels.index('') + 1}. Give it one.", "by")
    return for_each(labels, lambda _, kept: method.ranking(rows.only(kept)))


def for_each(
    labels: Sequence[str], fitted: Callable[[str, NDArray[Any]], _Result]
) -> dict[str, _Result]:
    """By label, the result for its rows. One group that cannot be fitted does not stop the rest."""
    results, failures = {}, {}
    for label, rows in groups_of(labels):
        try:
            results[label] = fitted(label, rows)
        except ConfigError as error:
            failures[label] = error
    if not results:
        raise next(iter(failures.values()))
    for label, failure in failures.items():
        load_context().warn("by", f'"{label}" is left out: {failure.problems[0]}')
    return results


@dataclass(frozen=True)
class Method:
    """How to fit, whatever the data."""

    chosen: Candidates | None
    shift: bool
    counts: bool | None
    bootstrap: int
    seed: int
    progress: bool
    until_one_fits: bool = False
    """Whether a runner-up is tested only if the better fits are rejected."""

    @classmethod
    def of(
        cls,
        families: _Families,
        shift: bool,
        counts: bool | None,
        bootstrap: int,
        seed: int,
        progress: bool,
    ) -> "Method":
        check_count(bootstrap, "bootstrap")
        check_count(seed, "seed")
        chosen = named([families] if isinstance(families, str) else families) if families else None
        return cls(chosen, shift, counts, bootstrap, seed, progress)

    def ranking(self, rows: Observations) -> Ranking:
        sample, chosen = rows.sample(), self.chosen
        require(sample.whole or not self.counts, "counts", "needs whole numbers. Leave it out.")
        if not sample.censored and len(sample.exact.values) == 1:
            return _all_equal(sample)
        is_lone = not chosen and sample.censored and sample.ended.counts.sum() == 1
        if is_lone and sample.recorded.values[0] > 0:  # one failure gives a rate, and no shape
            candidates: Candidates = {"exponential": Exponential}
        else:
            candidates = chosen or installed()
        with quietly():
            blank = Contest(sample, candidates, bool(chosen), self.shift, self.progress)
            counts = False if self.counts is None and rows.are_durations else self.counts
            contest = decided(blank, counts, rows.heading)
            if not contest.entries:
                raise contest.refusal()
            fits = contest.tested(self.bootstrap, self.seed, self.until_one_fits)
            has_atom = contest.entries[0].sample is not sample
            doubts = cautions(rows, sample, contest.counts or has_atom)
            return Ranking(
                tuple(fits),
                sample.size,
                contest.counts,
                round(sample.counts[len(sample.exact.counts) :].sum()),
                tuple(contest.failed),
                tuple(contest.unsuited),
                (*contest.warnings, *rows.warnings, *doubts),
                *sample.moments,
                _rejected=all(entry.verdict == "rejected" for entry in contest.entries[:3]),
            )


def _all_equal(sample: Sample) -> Ranking:
    value = sample.extremes[0]
    exact = int(value) if value.is_integer() and abs(value) < 2**53 else value
    spec = {"distribution": "deterministic", "value": exact}
    only = Fit(spec, load(spec), 1, 0.0, aic=2.0, bic=math.log(sample.size), ks=0.0)
    why = "there is one value" if sample.size == 1 else f"all {sample.size:,} values are equal"
    warning = f"{why}, so the fit is deterministic. If they should vary, measure more finely."
    return Ranking((only,), sample.size, sample.whole, warnings=(warning,), mean=value, sd=0.0)
