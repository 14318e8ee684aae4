"""How bad input is reported."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Problem:
    """One thing wrong with a config: the dotted `path` to it, and the cause with its fix."""

    path: str
    message: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{self.path}: {self.message}" if self.path else self.message
        return f"{place}  {text}" if place else text


class ConfigError(ValueError):
    """Bad parameters or a bad config. `problems` lists everything that is wrong."""

    def __init__(self, problems: str | Iterable[Problem], path: str = "") -> None:
        found = [Problem(path, problems)] if isinstance(problems, str) else problems
        self.problems: list[Problem] = list(found)
        super().__init__(self.problems)

    def __str__(self) -> str:
        count = [f"{len(self.problems)} problems"] if len(self.problems) > 1 else []
        return "\n".join([*map(str, self.problems), *count])


class ConfigWarning(UserWarning):
    """A config loads, but perhaps does not say what its author meant."""


class UnsupportedError(AttributeError):
    """A distribution was asked for a function or statistic that it does not have."""


def require(condition: object, key: str, message: str) -> None:
    """Refuse a parameter, with a `ConfigError`, unless a condition holds.

    Parameters
    ----------
    condition
        What must be true.
    key
        The parameter to blame.
    message
        What follows the key in the error. It should end with the fix.

    Examples
    --------
    >>> require(3 < 2, "max", "must be above min. Swap them.")
    Traceback (most recent call last):
    drawwell._errors.problems.ConfigError: max: must be above min. Swap them.
    """
    if not condition:
        raise ConfigError(message, key)


def dotted(*parts: object) -> str:
    return ".".join(str(part) for part in parts if part != "")


def under(path: str, problems: Iterable[Problem]) -> list[Problem]:
    """The same problems, seen from the table that holds theirs at `path`."""
    return [replace(problem, path=dotted(path, problem.path)) for problem in problems]


def shown(value: object) -> str:
    """A user's value for a message: as TOML spells it, short, with control characters escaped."""
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, int) and value.bit_length() > 1024:
        return "a number of over 300 digits"
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def listed(words: Iterable[str], last: str = "and") -> str:
    *most, final = words
    return f"{', '.join(most)} {last} {final}" if most else final
