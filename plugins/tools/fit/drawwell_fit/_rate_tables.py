"""Telling a table of rates or counts from a list of single arrivals."""

import re
from collections.abc import Iterator

import numpy as np

from drawwell import ConfigError
from drawwell.data import Column
from drawwell.plugin import Floats
from drawwell_fit._columns import Survey
from drawwell_fit._words import LASTING, words_of

_CLOCK = r"\d\d?(?:[:.h]?\d\d)?(?: ?[ap]\.?m?\.?)?"
_PERIOD = re.compile(rf"{_CLOCK} ?(?:[-\u2013\u2014]|to) ?{_CLOCK}", re.IGNORECASE)
_TALLY = re.compile(r"\b(rates?|counts?|arrivals|calls|volume|offered|patients|visits|n|total)\b")
_OF_ONE_ARRIVAL = re.compile(rf"{LASTING.pattern}|\b(id|age|service|minutes|seconds)\b")
_USUAL_PERIODS = (0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24)  # hours
_RATE = re.compile(r"\b(rates?|lambda|counts?|volume|per|mean|avg|average)\b")


def period_column(survey: Survey) -> int | None:
    return next((i for i, c in survey.columns.items() if _PERIOD.fullmatch(c.texts[0])), None)


def check_column(survey: Survey, cells: Column) -> None:
    """That it holds neither a table's periods nor its rates."""
    if _PERIOD.fullmatch(cells.texts[0]):
        raise _refusal(cells, "starts a column of periods", cells, _beside(survey, cells))
    if cells.kind != "numbers":
        return
    words = words_of(cells.name)
    others = [c for c in survey.columns.values() if c.name != cells.name]
    periods = [c for c in others if _PERIOD.fullmatch(c.texts[0])]
    periods = [c for c in periods if len(set(c.texts)) == len(c.texts)]
    is_tally = others and _TALLY.search(words) and (np.diff(cells.numbers()) < 0).any()
    if periods or is_tally or _RATE.search(words):
        raise _refusal(cells, "is no time", next(iter(periods + others), None), [cells])


def doubts_of_steps(survey: Survey, cells: Column, hours: Floats) -> Iterator[str]:
    """Rows at even or round steps with numbers beside them are periods, and are refused."""
    beside, steps = _beside(survey, cells), np.abs(np.diff(hours)).round(5)
    if not beside or len(steps) < 2 or not np.median(steps):
        return
    headings = [words_of(column.name) for column in beside]
    has_tally, even = any(map(_TALLY.search, headings)), np.mean(steps == np.median(steps))
    is_period = cells.kind == "numbers" or np.median(steps) in _USUAL_PERIODS
    may_be_rates = is_period and not all(map(_OF_ONE_ARRIVAL.search, headings))
    are_round = cells.kind != "numbers" and steps.all() and not (steps % 0.25).any()
    if (even == 1 and may_be_rates) or (has_tally and (even > 0.7 or are_round)):
        raise _refusal(cells, "starts a column of even steps", cells, beside, may_be_counts=True)
    if even > 0.7 and len(steps) > 10:
        yield (
            "most rows are evenly spaced, but each is read as one arrival. "
            "If a column counts the arrivals in each period, name it with --weights."
        )


def _beside(survey: Survey, cells: Column) -> list[Column]:
    return [c for c in survey.columns.values() if c.kind == "numbers" and c.name != cells.name]


def _refusal(
    cells: Column,
    sign: str,
    times: Column | None,
    beside: list[Column],
    may_be_counts: bool = False,
) -> ConfigError:
    named = [c for c in beside if _TALLY.search(words_of(c.name))] or beside
    rates = (named[0].name if named else "") or "COLUMN"
    counts = f' If "{rates}" counts the arrivals of single days, add --weights "{rates}".'
    return cells.refusal(
        0,
        f"{sign}, so this is a table of rates or counts, and no list of "
        f"arrivals.{counts * may_be_counts} Rates need no fit: put them in a config as "
        'distribution = "nonstationary poisson", with file, '
        f'times = "{times.name if times else "COLUMN"}", rates = "{rates}", unit and rate_unit.',
    )
