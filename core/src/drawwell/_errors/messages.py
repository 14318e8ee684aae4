"""Pydantic's validation errors, in words that end with what to do."""

from collections.abc import Iterator

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from drawwell._errors.problems import ConfigError, Problem, dotted, shown, under

_EXPECTED = {
    "greater_than": ("above {gt:g}", "Raise it."),
    "greater_than_equal": ("at least {ge:g}", "Raise it."),
    "less_than": ("below {lt:g}", "Lower it."),
    "less_than_equal": ("at most {le:g}", "Lower it."),
    "finite_number": ("a finite number", "Write one."),
    "float": ("a number", "Write a number."),
    "int": ("a whole number", "Write a whole number."),
    "bool": ("true or false", "Write one of those."),
    "string": ("text", "Put it in quotes."),
    "path": ("a file's name", "Put it in quotes."),
    "tuple": ("a list", "Write it in square brackets."),
    "list": ("a list", "Write it in square brackets."),
    "dict": ("a table", "Write it in braces."),
    "literal": ("{expected}", "Choose one of those."),
    "model": ("a {class_name} distribution", "Give a table that names one."),
}
_WHOLE_MESSAGES = {
    "missing": "is missing. Add it.",
    "extra_forbidden": "is not a key here. Say what it means in the keys that drawwell show lists.",
    "too_short": "needs at least {min_length} entries and has {actual_length}. Add more.",
    "too_long": "takes at most {max_length} entries and has {actual_length}. Remove some.",
}


def _message(error: ErrorDetails) -> str:
    kind, details = error["type"], error.get("ctx", {})
    if kind in _WHOLE_MESSAGES:
        return _WHOLE_MESSAGES[kind].format(**details).replace(" 1 entries", " 1 entry")
    if found := _EXPECTED.get(kind) or _EXPECTED.get(kind.partition("_")[0]):
        return f"must be {found[0].format(**details)}, not {shown(error['input'])}. {found[1]}"
    return str(details.get("error", error["msg"]))


def problems_of(failure: ValidationError) -> Iterator[Problem]:
    errors = failure.errors(include_url=False)
    parents = {error["loc"][:end] for error in errors for end in range(len(error["loc"]))}
    for error in errors:
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, ConfigError):
            yield from under(dotted(*error["loc"]), cause.problems)
        elif error["type"] != "too_short" or error["loc"] not in parents:  # bad entries drop out
            yield Problem(dotted(*error["loc"]), _message(error))
