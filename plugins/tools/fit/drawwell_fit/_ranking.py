"""Fitting many families to one sample, and ranking them."""

import math
from collections.abc import Iterable

from numpy.typing import ArrayLike

from drawwell.plugin import require
from drawwell_fit._candidates import installed, named
from drawwell_fit._contest import Contest
from drawwell_fit._diagnostics import cautions
from drawwell_fit._estimation import load
from drawwell_fit._family import quietly
from drawwell_fit._inputs import check_count, checked_flags, checked_values
from drawwell_fit._results import Fit, Ranking
from drawwell_fit._sample import Sample


def fit(
    values: ArrayLike,
    families: str | Iterable[str] | None = None,
    *,
    shift: bool = False,
    censored: ArrayLike | None = None,
    counts: bool | None = None,
    bootstrap: int = 199,
    seed: int = 0,
    progress: bool = False,
) -> Ranking:
    """Fit each family by maximum likelihood, and rank the fits by BIC.

    Parameters
    ----------
    values
        The observations.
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

    Returns
    -------
    Ranking
        The fits, the best first.

    Examples
    --------
    >>> round(fit([0.5, 1.5, 2.5, 3.5, 7.0], "exponential", bootstrap=0).best.distribution.mean, 6)
    3.0
    """
    x = checked_values(values)
    sample = Sample.of(x, checked_flags(censored, len(x)))
    check_count(bootstrap, "bootstrap")
    check_count(seed, "seed")
    require(sample.whole or not counts, "counts", "needs whole numbers. Leave it out.")
    chosen = named([families] if isinstance(families, str) else families) if families else None
    if x.min() == x.max():
        return _all_equal(sample)
    with quietly():
        contest = Contest(sample, chosen or installed(), shift, progress)
        contest = contest.decided(counts, is_named=bool(chosen))
        fits = contest.tested(bootstrap, seed)
        warnings = (*contest.warnings, *cautions(x, sample, contest.counts))
    if censored is not None and not sample.censored:
        warnings += ("no value is marked as cut short. Mark each one that was with a 1.",)
    return Ranking(
        tuple(fits),
        sample.size,
        contest.counts,
        round(sample.cut.counts.sum()),
        tuple(contest.failed),
        tuple(contest.unsuited),
        warnings,
    )


def _all_equal(sample: Sample) -> Ranking:
    require(
        not sample.censored,
        "censored",
        "leaves nothing to estimate from, as all the values are equal. Collect others.",
    )
    value = sample.extremes[0]
    exact = int(value) if value.is_integer() and abs(value) < 2**53 else value
    spec = {"distribution": "deterministic", "value": exact}
    only = Fit(spec, load(spec), 1, 0.0, aic=2.0, bic=math.log(sample.size), ks=0.0)
    why = "there is one value" if sample.size == 1 else f"all {sample.size:,} values are equal"
    warning = f"{why}, so the fit is deterministic. If they should vary, measure more finely."
    return Ranking((only,), sample.size, sample.whole, warnings=(warning,))
