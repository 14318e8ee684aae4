"""Whole timestamps, from a file's columns that each hold all of one or a part."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import accumulate
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell import ConfigError
from drawwell.data import Column, TimeUnit
from drawwell.plugin import Floats
from drawwell_fit._inputs import length_of
from drawwell_fit._words import DATE_WORDS, words_of

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
Role: TypeAlias = Literal["date", "time", "both", "none"]

_MIDNIGHT = re.compile(r"[ T](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? ?AM)$", re.IGNORECASE)
_DUMMY_DATE = re.compile(r"^(1899-12-3[01]|1900-01-01|12/30/1899|30/12/1899)[ T]")
_PACKED = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])([01]\d|2[0-3])([0-5]\d){1,2}")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NO_YEAR = "0004"  # a leap year, which no record has
_NO_CALENDAR = date(int(_NO_YEAR), 1, 1)  # day 0 of days that are only numbered
_SPREADSHEET = date(1899, 12, 30)


def role_of(column: Column) -> Role:
    filled = [text for text in column.texts if text]
    if column.kind == "timestamps":
        if all(map(_DUMMY_DATE.match, filled)):
            return "time"
        return "date" if all(map(_MIDNIGHT.search, filled)) else "both"
    if column.kind == "numbers":
        if all(map(_PACKED.fullmatch, filled)):
            return "both"
        return "date" if _numbered_dates(column) else "none"
    return "date" if column.kind == "dates" else "time" if column.kind == "times" else "none"


def _numbered_dates(column: Column) -> dict[str, str]:
    """20250314; and under a heading that says so, 250314, a spreadsheet's 45730, or day 3."""
    texts, words = set(column.texts) - {""}, set(words_of(column.name).split())
    is_headed = bool(words & DATE_WORDS) or column.name.lower().endswith("date")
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


def joined(parts: Mapping[str, Column], unit: TimeUnit | None, packed: bool) -> Column:
    """One column in which each cell is a whole timestamp, as far as these parts give one."""
    if "main" not in parts:
        return _calendar(parts)
    time, day = parts["main"], _calendar(parts) if "month" in parts else parts.get("day")
    if day is None and time.kind == "numbers":
        if dates := _numbered_dates(time):
            return time.with_texts([dates[text] for text in time.texts])
        if role_of(time) == "both":
            return time.with_texts([f"{text[:8]}T{text[8:]}" for text in time.texts])
    texts: Sequence[str] = time.texts
    if "minute" in parts:
        texts = [f"{h}:{m:0>2}" for h, m in zip(texts, parts["minute"].texts, strict=True)]
    elif time.kind == "numbers" and (day or packed):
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


def _calendar(parts: Mapping[str, Column]) -> Column:
    """Dates, from a column of days, one of months, and perhaps one of years."""
    days = parts["day"]
    years = parts["year"].texts if "year" in parts else [_NO_YEAR] * len(days.texts)
    dates = (
        f"{'20' * (len(year) == 2)}{year}-{_month(month)}-{day}"
        for year, month, day in zip(years, parts["month"].texts, days.texts, strict=True)
    )
    return days.with_texts([*dates])


def _month(text: str) -> int | str:
    return _MONTHS.index(name) + 1 if (name := text[:3].lower()) in _MONTHS else text


def _filled(day: Column) -> Sequence[str]:
    """People write a date once, on the first row of its day."""
    written = [text for text in day.texts if text]
    if len(written) == len(day.texts):
        return day.texts
    if not day.texts[0] or len(set(written)) < len(written):
        raise day.refusal(day.texts.index(""), "is no date. Fill it in, or delete the row.")
    return [*accumulate(day.texts[1:], lambda last, text: text or last, initial=day.texts[0])]


def stamps(columns: Sequence[Column], order: DateOrder | None, utc: bool) -> list[NDArray[Any]]:
    """Where one column leaves the order of day and month in doubt, another may settle it."""
    try:
        return [column.timestamps(order, utc=utc) for column in columns]
    except ConfigError as error:
        if (problem := error.problems[0]).path != "dates":
            raise
    readings = []
    for each in ("dmy", "mdy"):
        with suppress(ConfigError):
            readings.append([column.timestamps(each, utc=utc) for column in columns])
    if len(readings) == 1:
        return readings[0]
    fault = problem.message.rpartition(". ")[0]
    raise ConfigError(f"{fault}. Add --dates dmy or --dates mdy.", "file")


def tick_of(x: Floats) -> np.timedelta64 | None:
    """What numbers count, if they look like Unix times or a spreadsheet's dates."""
    for per_second, code in ((1, "s"), (1e3, "ms"), (1e6, "us"), (1e9, "ns")):
        if x.min() / per_second > 3e8 and x.max() / per_second < 5e9:
            return np.array(1, f"m8[{code}]")[()]  # type: ignore[return-value]
    return (
        np.timedelta64(1, "D") if x.min() > 30_000 and x.max() < 60_000 and (x % 1).any() else None
    )
