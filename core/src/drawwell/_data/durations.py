"""Lengths of time, as people, spreadsheets and programs write them."""

import re
from typing import Literal, TypeAlias

TimeUnit: TypeAlias = Literal["second", "minute", "hour", "day", "week"]
SECONDS: dict[TimeUnit, int] = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
SECONDS["week"] = 7 * 86400

_WORDS = {
    0.001: "ms msec millisecond milliseconds",
    1: "s sec secs second seconds",
    60: "m min mins minute minutes",
    3600: "h hr hrs hour hours",
    86400: "d day days",
    604800: "w wk wks week weeks",
}
_LENGTHS = {word: seconds for seconds, words in _WORDS.items() for word in words.split()}
# 1,500 may hold thousands, so a comma is a decimal mark only before one or two digits.
_TERM = re.compile(r"(\d{1,15}(?:\.\d+|,\d\d?)?) ?([a-z]+)\.?,? ?")
# The days are those of pandas and Python ("1 days "), Oracle ("+01 ") and .NET ("1.").
_CLOCK = re.compile(
    r"(?:(?P<days>[-+]?\d{1,9})(?: ?d(?:ays?)?,? \+?|[ .:]))?"
    r"(?P<sign>-?)(?P<h>\d{1,9}):(?P<m>[0-5]\d):(?P<s>[0-5]\d(?:[.,]\d+)?)"
)
TWO_PARTS = re.compile(r"(\d{1,9}):([0-5]\d(?:[.,]\d+)?)")


def seconds_in(cell: str, first_part: int | None = None) -> float | None:
    """None if it is no duration. `first_part` is the seconds that the 2 of "2:35" counts."""
    text = cell.lower().lstrip("'")
    if clock := _CLOCK.fullmatch(text):
        days, sign, hours, minutes, seconds = clock.groups()
        rest = 3600 * int(hours) + 60 * int(minutes) + _number(seconds)
        return 86400 * int(days or 0) + (-rest if sign else rest)
    if parts := TWO_PARTS.fullmatch(text):
        first_part = first_part or (None if parts[2].isdigit() else 60)  # only seconds are split
        return first_part and first_part * int(parts[1]) + first_part // 60 * _number(parts[2])
    if iso := re.fullmatch(r"p([\d.wd]*)(?:t([\d.hms]+))?", text):
        text = iso[1] + (iso[2] or "")
    text = re.sub(r"^(\d+ ?h) ?([0-5]\d)$", r"\1\2m", text)  # 1h30
    total, place = 0.0, 0
    while (term := _TERM.match(text, place)) and term[2] in _LENGTHS:
        total, place = total + _number(term[1]) * _LENGTHS[term[2]], term.end()
    return total if 0 < place == len(text) else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def first_part_named(heading: str) -> int | None:
    """What a heading such as "talk (m:ss)" says the first of two parts counts, in seconds."""
    found = re.search(r"\b(?:(h+|hrs?|hours?)\]?:m|(m+|mins?|minutes?)\]?:s)", heading.lower())
    return None if not found else 3600 if found[1] else 60


def unit_named(heading: str) -> float | None:
    """The seconds in the unit of a heading such as "Wait (min)" or "stay_days"."""
    text = re.sub("(?<=[a-z])(?=[A-Z])", " ", heading).lower()
    words = re.findall("[a-z]+", text)
    if "per" in words or "/" in text:
        return None
    # A lone letter is a unit only in brackets, and "m" there is the metre.
    words = re.findall(r"[(\[]([a-z]+)\.?[)\]]", text) or [w for w in words if len(w) > 1]
    named = {_LENGTHS[word] for word in words if word in _LENGTHS and word != "m"}
    return named.pop() if len(named) == 1 else None
