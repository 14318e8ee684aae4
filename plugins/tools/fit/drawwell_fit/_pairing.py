"""Which of a table's columns hold the parts of one timestamp."""

import re
from typing import TypeAlias

from drawwell import ConfigError
from drawwell.data import Column
from drawwell.plugin import load_context
from drawwell_fit._columns import Survey
from drawwell_fit._timestamps import role_of
from drawwell_fit._words import DATE_WORDS, LASTING, TIME_WORDS, words_of

Parts: TypeAlias = dict[str, str | int | None]
"""Columns by what they hold: "main" has a time or all of it; "day", "month", "year", "minute"."""

_BIRTH = re.compile(r"birth|\bdob\b|\bborn\b")
_CALENDAR = re.compile(r"(.*?) ?\b(year|month|day)(?: of (?:the )?month)?")
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)(s|rs?|(s|nes|rs|ur)?day)?\.?|", re.IGNORECASE)


def _stem(column: Column) -> str:
    words = (w for w in words_of(column.name).split() if w not in DATE_WORDS | TIME_WORDS)
    return re.sub(
        "(date|time)$", "", " ".join(word for word in words if word not in ("of", "month"))
    )


def _is_numbered_time(column: Column) -> bool:
    words = words_of(column.name)
    is_headed = set(words.split()) & TIME_WORDS or words.endswith("time")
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
    return _calendar(survey).get("day")


def parts_of(survey: Survey, key: str | int | None, option: str) -> Parts:
    """That column, with those that complete it. "day+time" names two."""
    if isinstance(key, str) and key.count("+") == 1 and key not in survey.table.names:
        return dict(zip(("day", "main"), key.split("+"), strict=True))
    if key is None or len(survey.table.names) == 1 or not (position := survey.position(key)):
        return {"main": key}
    own, role = survey.columns[position], role_of(survey.columns[position])
    calendar = _calendar(survey, _stem(own))
    if role == "date" or position in calendar.values():
        day: Parts = {**calendar} if position in calendar.values() else {"day": key}
        twins = (i for i, c in survey.columns.items() if i != position and _stem(c) == _stem(own))
        time = next((i for i in twins if _is_time(survey.columns[i])), None)
        if time is None:
            return day if "month" in day else {"main": key}
        return day | {"main": time} | _minutes(survey, time)
    if role != "time" and not (_is_numbered_time(own) and _are_small(own)):
        return {"main": key}
    return _day_of(survey, position, option) | {"main": key} | _minutes(survey, position)


def _is_time(column: Column) -> bool:
    return role_of(column) == "time" or _is_numbered_time(column)


def _calendar(survey: Survey, stem: str = "") -> dict[str, int]:
    """Columns headed as a month, its day and perhaps its year: of several sets, this stem's."""
    found: dict[str, dict[str, int]] = {}
    for position, column in survey.columns.items():
        part = _CALENDAR.fullmatch(words_of(column.name))
        if part and not _BIRTH.search(part[1]) and (part[2] != "day" or _are_days(column)):
            own = " ".join(word for word in part[1].split() if word not in DATE_WORDS)
            found.setdefault(own, {})[part[2]] = position
    whole = {own: parts for own, parts in found.items() if parts.keys() >= {"month", "day"}}
    return whole.get(stem) or next(iter(whole.values()), {})


def _are_days(column: Column) -> bool:
    return all(re.fullmatch(r"[0-2]?\d|3[01]|", text) for text in set(column.texts))


def _minutes(survey: Survey, position: int) -> Parts:
    """The column of minutes, beside one of hours."""
    words = words_of(survey.columns[position].name)
    wanted = {re.sub(r"\b(hour|hr)$", word, words) for word in ("minute", "min")} - {words}
    found = (i for i, column in survey.columns.items() if words_of(column.name) in wanted)
    minutes = next(found, None) if survey.columns[position].kind == "numbers" else None
    return {"minute": minutes} if minutes else {}


def _day_of(survey: Survey, position: int, option: str) -> Parts:
    """For a column of times: that of their dates, or else that of their weekdays, if any."""
    own = survey.columns[position]
    calendar = _calendar(survey, _stem(own))
    others = {i: c for i, c in survey.columns.items() if i not in (position, *calendar.values())}
    dates = [i for i, c in others.items() if role_of(c) == "date"]
    dates = [i for i in dates if not _BIRTH.search(words_of(others[i].name))]
    for stem in (_stem(own), ""):
        if len(named := [i for i in dates if _stem(others[i]) == stem]) == 1:
            return {"day": named[0]}
    if calendar:
        return {**calendar}
    if not dates:
        weekdays = [i for i, c in others.items() if all(map(_WEEKDAY.fullmatch, set(c.texts)))]
        return {"day": weekdays[0]} if weekdays else {}
    example = f'"{others[dates[0]].name or dates[0]}+{own.name or position}"'
    if len(dates) > 1:
        raise ConfigError(
            f"{survey.label(position)} holds times of day, whose dates may be in "
            f"{survey.choices(dates)}. Name both columns, as in {example}.",
            option,
        )
    if _stem(own):
        doubt = f"{survey.label(position)} is read with the dates in {survey.label(dates[0])}."
        load_context().warn(option, f"{doubt} To confirm that, name both: {example}.")
    return {"day": dates[0]}


def split(parts: Parts, use: str) -> tuple[Parts, Parts]:
    """Those that every row needs, and the date beside a time, which people write once a day."""
    named = {f"{use} {part}": key for part, key in parts.items()}
    is_once = "day" in parts and "month" not in parts
    return named, {f"{use} day": named.pop(f"{use} day")} if is_once else {}


def gathered(columns: dict[str, Column], use: str) -> dict[str, Column]:
    """The columns of those parts, once they are read."""
    own = (name for name in columns if name.startswith(f"{use} "))
    return {name.removeprefix(f"{use} "): columns[name] for name in own}
