"""Whether whole numbers are counts, or measurements that were rounded."""

import re

import numpy as np

from drawwell_fit._contest import Contest
from drawwell_fit._sample import Sample
from drawwell_fit._words import words_of

_FINE = 10  # distinct whole numbers, from which they may be measurements that were rounded
_WIDE = 8  # a standard deviation beside which rounding is negligible
_COUNTED = re.compile(r"\b(counts?|n|num|number|per|calls|arrivals|visits|demand|qty|quantity)\b")
_TIMED = re.compile(
    r"\b(sec(ond)?s?|min(ute)?s?|h(ou)?rs?|days|weeks|months|years|time|duration|los|stay|wait)\b"
)
_IF_COUNTS = "If draws must be whole, fit them as counts (--counts)."


def decided(contest: Contest, counts: bool | None, heading: str) -> Contest:
    """The contest of the kind that was asked for, or else of the kind that suits the values."""
    sample = contest.sample
    if counts is not None or not sample.whole or (sample.censored and not contest.is_named):
        return contest.held(bool(counts))
    if (reason := _why_measured(sample, heading)) and (measured := contest.held(False)).entries:
        if not contest.is_named or measured.unsuited:
            measured.warnings.append(
                f"the values are whole numbers, but {reason}, so they are fitted as measurements "
                f"that were rounded. {_IF_COUNTS}"
            )
        return measured
    counted = contest.held(True)
    if counted.entries and not (counted.is_doubtful and len(sample.exact.values) >= _FINE):
        return counted
    measured = contest.held(False)
    if not counted.entries:
        return measured if measured.entries else counted
    if sample.censored or not measured.entries:
        return counted
    if _rounded_bic(measured) >= counted.entries[0].fit.bic - 6:
        return counted
    measured.warnings.append(
        "the values are whole numbers, but fit far better as measurements that were rounded. "
        + _IF_COUNTS
    )
    return measured


def _why_measured(sample: Sample, heading: str) -> str:
    """Counts of independent events have a variance near their mean, however large that is."""
    (mean, sd), distinct = sample.moments, len(sample.recorded.values)
    if _COUNTED.search(words := words_of(heading)):
        return ""
    if distinct >= min(_FINE, sample.size / 2) and sd >= _WIDE and sd**2 > 2 * abs(mean):
        return "spread widely"
    return "their heading names a time" if distinct >= _FINE and _TIMED.search(words) else ""


def _rounded_bic(contest: Contest) -> float:
    """The best fit's, were its draws rounded to whole numbers."""
    best, (x, counts) = contest.entries[0].fit, contest.sample.exact
    dist = best.distribution
    chances = np.maximum(
        dist.cdf(x + 0.5) - dist.cdf(x - 0.5), dist.ccdf(x - 0.5) - dist.ccdf(x + 0.5)
    )
    logs = np.where(chances > 1e-9, np.log(chances), dist.logpdf(x))  # else digits are lost
    return float(best.bic + 2 * (best.loglikelihood - np.sum(counts * logs)))
