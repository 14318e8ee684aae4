"""Dates and times of day, as people and databases write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError
from drawwell._registry.origin import pip_install

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]

DAY = 86_400_000_000  # microseconds
_FIX = "Write it as 2025-03-14 09:30."
_NO_YEAR = datetime(4, 1, 1)  # a leap year, which no record has
_TICK = timedelta(microseconds=1)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"

_NAMED = re.compile(rf"(?<![a-z/]){_MONTH}(?![a-z])|/{_MONTH}/")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T](?:[01]\d|2[0-3]):\d\d")
_EASTERN = re.compile(r"(\d{4}) ?[年년] ?(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日일]")
_PACKED = re.compile(r"^((?:19|20)\d\d)([01]\d)([0-3]\d)(?!\d(?:\d\d)?\b)")
_NUMERIC = re.compile(
    r"(?<![\d:./-])(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d?)(?!\d|:\d\d\b(?!:))"
)
_WORDED = re.compile(rf"(?<![\d:])\d\d?([-/]?){_MONTH}\1(?:\d{{4}}|\d\d)(?!\d)")  # Oracle and SAS
_CLOCK = re.compile(
    r"(?<![\d.])(?P<h>\d\d?)"
    r"(?:(?::| ?h ?|\.)(?P<m>[0-5]\d)(?:[:.](?P<s>[0-5]\d)(?:[.,:](?P<part>\d+))?)?(?!\d)"
    r"|(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])(?:\.?m)?\b\.?)?"
    r"(?: ?(?:utc|gmt)?(?P<sign>[-+])(?P<ahead>[01]\d)(?::?(?P<more>[0134][05]))?\b(?!:))?"
)
_FILLER = re.compile(
    r"\b(?:at|uhr|h|hrs|z|utc|gmt|[a-z]{1,2}[sd]t|[cew]et)\b"
    r"|\b[a-z]{3,}/[a-z_]+$|^[ ,.:;_t-]+(?=\d|$)"
)


class UnreadableError(Exception):
    """Its arguments are a cell's index, what is wrong with it, and the key that can fix that."""


class Parts(NamedTuple):
    """A cell's date as written, if any, and its time of day, if any, in microseconds."""

    date: str
    clock: int | None
    offset: int = 0


def stamps_of(cells: Sequence[str], order: DateOrder | None, utc: bool) -> NDArray[Any]:
    """Each distinct date is read once. An empty cell gives NaT."""
    ticks = np.full(len(cells), np.iinfo(np.int64).min)
    days: dict[str, int] = {}  # each with its number, from 1
    numbers = np.zeros(len(cells), dtype=np.intp)
    for index, cell in enumerate(cells):
        if cell:
            if (parts := _iso_parts(cell) or parts_of(cell)) is None:
                raise UnreadableError(index, f"is not a date or a time. {_FIX}", "file")
            ticks[index] = (parts.clock or 0) - utc * parts.offset
            numbers[index] = days.setdefault(parts.date, len(days) + 1)

    def refusal(day: str, message: str, key: str = "file") -> UnreadableError:
        return UnreadableError(int(np.argmax(numbers == days[day])), message, key)

    if (shown := order or _shown_order(days)) in days:
        raise refusal(shown, "may have the day or the month first. Write the year first.", "dates")
    undated = [day for day in days if not day or _weekday(day) is not None]
    if 0 < len(undated) < len(days):
        raise refusal(undated[0], f"has no full date, as others have. {_FIX}")
    starts = [0]
    for day in days:
        if (start := (_weekday(day) or 0) if undated else _days_since_1970(day, shown)) is None:
            raise refusal(day, f"is not a date. {_FIX}")
        starts.append(start)
    return np.asarray(ticks + DAY * np.array(starts)[numbers]).view(
        "m8[us]" if undated else "M8[us]"
    )


def _iso_parts(cell: str) -> Parts | None:
    """The quick way, for the commonest spelling."""
    if _ISO.match(cell):
        with suppress(ValueError):
            at = time.fromisoformat(cell[11:])
            clock = 1_000_000 * (3600 * at.hour + 60 * at.minute + at.second) + at.microsecond
            return Parts(cell[:10], clock, offset // _TICK if (offset := at.utcoffset()) else 0)
    return None


def parts_of(cell: str) -> Parts | None:
    """None if it is no date, no time of day, and not both."""
    text = " ".join(cell[:100].lower().lstrip("'").split())
    text = _PACKED.sub(r"\1-\2-\3 ", text if text.isascii() else _EASTERN.sub(r"\1-\2-\3 ", text))
    text = text.replace("noon", "12:00").replace("midnight", "0:00")
    day = ""
    if found := (_WORDED if _NAMED.search(text) else _NUMERIC).search(text):
        day, text = found[0], f"{text[: found.start()]} {text[found.end() :]}"
        text = re.sub(r"^[ .,:;_t-]+(?=\d)", "", text)
        text = re.sub(r"^(\d\d?)(\d\d)(\d\d)?(?=z?$|[-+])", _with_colons, text)
    clock, offset = None, 0
    if found := _CLOCK.search(text):
        if (clock := _microseconds(found)) is None:
            return None
        if found["sign"]:
            minutes = 60 * int(found["ahead"]) + int(found["more"] or 0)
            offset = int(f"{found['sign']}{60_000_000 * minutes}")
        text = f"{text[: found.start()]} {text[found.end() :]}"
    rest = _FILLER.sub("", text).strip(" ,.-()")
    if day:
        return Parts(day, clock, offset) if not rest or _weekday(rest) is not None else None
    worded = _NAMED.search(rest) and re.search(r"\d", rest)
    if worded or _weekday(rest) is not None or (not rest and clock is not None):
        return Parts(rest, clock, offset)
    return None


def _with_colons(found: re.Match[str]) -> str:
    return ":".join(filter(None, found.groups()))


def _microseconds(found: re.Match[str]) -> int | None:
    hour, minute, second = (int(found[name] or 0) for name in "hms")
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    clock = 1_000_000 * (3600 * hour + 60 * minute + second)
    clock += int((found["part"] or "").ljust(6, "0")[:6])
    return clock if clock <= DAY else None


def _weekday(word: str) -> int | None:
    named = (i for i, name in enumerate(_WEEKDAYS) if len(word) > 1 and name.startswith(word))
    return next(named, None)


def _shown_order(dates: Iterable[str]) -> DateOrder | str:
    """The only order in which every date is valid, or else the first date that is in doubt."""
    found = [d for text in dates if (d := _NUMERIC.fullmatch(text)) and len(d[1]) <= 2]
    if any(int(d[1]) > 31 for d in found):
        return "ymd"
    if any(int(d[1]) > 12 for d in found):
        return "dmy"
    if any(int(d[3]) > 12 for d in found):
        return "mdy"
    # With dots between its parts, the day comes first.
    return next((d[0] for d in found if d[2] != "." and int(d[1]) != int(d[3])), "dmy")


def _days_since_1970(text: str, order: str) -> int | None:
    try:
        found = _NUMERIC.fullmatch(text)
        day = _numeric(found, order) if found else _worded(text, order)
    except ConfigError:
        raise
    except (ValueError, OverflowError):
        return None
    return (day - date(1970, 1, 1)).days


def _numeric(found: re.Match[str], order: str) -> date:
    letters = "ymd" if len(found[1]) > 2 else order
    year, month, day = (found.group(1, 3, 4)[letters.index(letter)] for letter in "ymd")
    century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
    return date(century + int(year), int(month), int(day))


def _worded(text: str, order: str) -> date:
    try:
        from dateutil import parser
    except ImportError:
        fix = f"Run: {pip_install(['python-dateutil'])}"
        raise ConfigError(f"reading the names of months needs a package. {fix}", "file") from None
    spaced = re.sub(r"(?<=\d)(?!st|nd|rd|th)(?=[a-z])|(?<=[a-z])(?=\d)", " ", text)
    return parser.parse(spaced, default=_NO_YEAR, ignoretz=True, yearfirst=order == "ymd").date()
