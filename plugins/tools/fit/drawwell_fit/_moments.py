"""Moments in one column, or in two: the date in one, and the time of day in another."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import accumulate
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell import ConfigError
from drawwell.data import Column, TimeUnit
from drawwell.plugin import load_context
from drawwell_fit._columns import Survey
from drawwell_fit._inputs import length_of
from drawwell_fit._words import LASTING, words_of

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
Role: TypeAlias = Literal["date", "time", "both", "none"]

_MIDNIGHT = re.compile(r"[ T](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? ?AM)$", re.IGNORECASE)
_DUMMY_DATE = re.compile(r"^(1899-12-3[01]|1900-01-01|12/30/1899|30/12/1899)[ T]")
_DATE_WORDS = {"date", "dates", "day", "dt", "datum", "fecha", "jour", "tag"}
_TIME_WORDS = {"time", "times", "hour", "hr", "tm", "zeit", "uhrzeit", "hora", "heure"}
_BIRTH = re.compile(r"birth|\bdob\b|\bborn\b")
_NO_CALENDAR = date(4, 1, 1)  # day 0 of days that are only numbered
_SPREADSHEET = date(1899, 12, 30)


def role_of(column: Column) -> Role:
    filled = [text for text in column.texts if text]
    if column.kind == "timestamps":
        if all(map(_DUMMY_DATE.match, filled)):
            return "time"
        return "date" if all(map(_MIDNIGHT.search, filled)) else "both"
    if column.kind == "numbers":
        return "date" if _numbered_dates(column) else "none"
    return "date" if column.kind == "dates" else "time" if column.kind == "times" else "none"


def _numbered_dates(column: Column) -> dict[str, str]:
    """20250314; and under a heading that says so, 250314, a spreadsheet's 45730, or day 3."""
    texts, words = set(column.texts) - {""}, set(words_of(column.name).split())
    is_headed = bool(words & _DATE_WORDS) or column.name.lower().endswith("date")
    year = r"((?:19|20)?\d\d)" if is_headed else r"((?:19|20)\d\d)"
    packed = re.compile(rf"{year}(0[1-9]|1[0-2])([0-2]\d|3[01])")
    if all(map(packed.fullmatch, texts)):
        century = {text: "" if len(text) == 8 else "19" if text >= "7" else "20" for text in texts}
        return {text: century[text] + packed.sub(r"\1-\2-\3", text) for text in texts}
    if not is_headed or not all(text.isdecimal() and len(text) < 6 for text in texts):
        return {}
    is_serial = min(map(int, texts)) > 20_000
    if not is_serial and not words <= {"day", "no", "number"}:
        return {}
    first = _SPREADSHEET if is_serial else _NO_CALENDAR
    return {text: (first + timedelta(int(text))).isoformat() for text in texts}


def _stem(column: Column) -> str:
    words = (w for w in words_of(column.name).split() if w not in _DATE_WORDS | _TIME_WORDS)
    return re.sub("(date|time)$", "", " ".join(word for word in words if word != "of"))


def _is_numbered_time(column: Column) -> bool:
    words = words_of(column.name)
    is_headed = set(words.split()) & _TIME_WORDS or words.endswith("time")
    return column.kind == "numbers" and bool(is_headed) and not LASTING.search(words)


def _are_small(column: Column) -> bool:
    """Whether numbers can be times of day, and are no Unix times or a spreadsheet's dates."""
    return all(re.fullmatch(r"\d{0,4}([.,]\d+)?|[0-7]\d{4}|8[0-6]\d{3}", t) for t in column.texts)


def clock_column(survey: Survey) -> int | None:
    """The column that says when, if that is plain."""
    usable = {
        i: role_of(column)
        for i, column in survey.columns.items()
        if not _BIRTH.search(words := words_of(column.name)) and not LASTING.search(words)
    }
    for roles in (("both", "time"), ("date",)):
        if len(found := [i for i, role in usable.items() if role in roles]) > 1:
            message = f"several columns hold times. Choose {survey.choices(found)}."
            raise ConfigError(message, "--column")
        if found:
            return found[0]
    return None


def with_partner(survey: Survey, key: str | int | None, option: str) -> list[str | int | None]:
    """The column alone, or the date's and the time's. "day+time" names two."""
    if isinstance(key, str) and key.count("+") == 1 and key not in survey.table.names:
        return [*key.split("+")]
    if key is None or len(survey.table.names) == 1 or not (position := survey.position(key)):
        return [key]
    own, role = survey.columns[position], role_of(survey.columns[position])
    others = {i: c for i, c in survey.columns.items() if i != position}
    if role == "date":
        twins = (i for i, c in others.items() if _stem(c) == _stem(own))
        times = [i for i in twins if role_of(others[i]) == "time" or _is_numbered_time(others[i])]
        return [key, *times[:1]]
    if role != "time" and not (_is_numbered_time(own) and _are_small(own)):
        return [key]
    dates = [i for i, c in others.items() if role_of(c) == "date"]
    dates = [i for i in dates if not _BIRTH.search(words_of(others[i].name))]
    for stem in (_stem(own), ""):
        if len(named := [i for i in dates if _stem(others[i]) == stem]) == 1:
            return [named[0], key]
    example = f'"{others[dates[0]].name or dates[0]}+{own.name or position}"' if dates else ""
    if len(dates) > 1:
        raise ConfigError(
            f"{survey.label(position)} holds times of day, whose dates may be in "
            f"{survey.choices(dates)}. Name both columns, as in {example}.",
            option,
        )
    if dates and _stem(own):
        doubt = f"{survey.label(position)} is read with the dates in {survey.label(dates[0])}."
        load_context().warn(option, f"{doubt} To confirm that, name both: {example}.")
    return [*dates, key]


def _clocks(column: Column, unit: TimeUnit | None) -> dict[str, str]:
    """Numbers as times of day: 0930, a share of a day, or so many of the unit from midnight."""
    by_text = dict(zip(column.texts, column.numbers(), strict=True))
    texts = [text for text in by_text if text]
    x = np.array([by_text[text] for text in texts])
    is_packed = x.max() <= 2400 and x.max() > 24 and not (x % 1).any() and (x % 100 < 60).all()
    if is_packed and not unit:
        seconds = x // 100 * 3600 + x % 100 * 60
    elif x.max() <= 24:
        seconds = x * (86_400 if x.max() < 1 else 3600)
    else:
        seconds = x * (length_of(unit) / np.timedelta64(1, "s") if unit else np.inf)
    if x.min() < 0 or seconds.max() > 86_400:
        return {}
    whole = np.rint(seconds).astype(int).tolist()
    return {
        t: f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}"
        for t, s in zip(texts, whole, strict=True)
    }


def are_packed(*columns: Column) -> bool:
    """Whether they hold times as 0930: by a leading zero, or by many and none past 59 minutes."""
    texts = {text for column in columns for text in column.texts}
    if not all(re.fullmatch(r"([01]?\d|2[0-3])?[0-5]\d|\d|2400", text) for text in texts):
        return False
    return (
        any(re.fullmatch(r"0\d\d\d", t) for t in texts)
        or len({t[-2:] for t in texts if len(t) > 2}) > 15
    )


def joined(day: Column | None, time: Column, unit: TimeUnit | None, packed: bool) -> Column:
    """One column in which each cell is a whole timestamp, as far as these two give one."""
    if day is None and time.kind == "numbers" and (dates := _numbered_dates(time)):
        return time.with_texts([dates[text] for text in time.texts])
    texts: Sequence[str] = time.texts
    if time.kind == "numbers" and (day or packed):
        if not (clocks := _clocks(time, None if packed else unit)):
            fix = "Write it as 09:30 or, if it counts from midnight, add its --unit."
            raise time.refusal(int(np.argmax(time.numbers())), f"is no time of day. {fix}")
        texts = [clocks[text] for text in texts]
    elif role_of(time) == "time":
        texts = [_DUMMY_DATE.sub("", text) for text in texts]
    if day is None:
        return time if texts is time.texts else time.with_texts(texts)
    dates = _numbered_dates(day) if day.kind == "numbers" else {}
    dates = dates or {text: _MIDNIGHT.sub("", text) for text in set(day.texts)}
    return time.with_texts([f"{dates[d]} {t}" for d, t in zip(_filled(day), texts, strict=True)])


def _filled(day: Column) -> Sequence[str]:
    """People write a date once, on the first row of its day."""
    written = [text for text in day.texts if text]
    if len(written) == len(day.texts):
        return day.texts
    if not day.texts[0] or len(set(written)) < len(written):
        raise day.refusal(day.texts.index(""), "is no date. Fill it in, or delete the row.")
    return [*accumulate(day.texts[1:], lambda last, text: text or last, initial=day.texts[0])]


def stamps(column: Column, order: DateOrder | None, utc: bool = False) -> NDArray[Any]:
    try:
        return column.timestamps(order, utc=utc)
    except ConfigError as error:
        if (problem := error.problems[0]).path != "dates":
            raise
        fault = problem.message.rpartition(". ")[0]
        raise ConfigError(f"{fault}. Add --dates dmy or --dates mdy.", "file") from None
