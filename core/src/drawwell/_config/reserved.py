"""The reserved keys of a config, validated by the models of `_schema/config.py`."""

from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from drawwell._config.report import Report
from drawwell._config.tree import Entries, Section, plain, tables_in
from drawwell._errors.messages import problems_of
from drawwell._errors.problems import shown
from drawwell._errors.spelling import fold, is_slip
from drawwell._registry.engines import engines
from drawwell._schema.config import RESERVED, ConfigFile, JobClass

_DEFAULTS = ConfigFile.model_construct()


def validated(tree: Section, report: Report, *keys: str) -> ConfigFile:
    """Those of `keys` that are sound. The others are reported, and keep their defaults."""
    given = {key: _outline(key, tree[key]) for key in keys if key in tree}
    if not given:
        return _DEFAULTS
    try:
        return ConfigFile.model_validate(given)
    except ValidationError as failure:
        problems = list(problems_of(failure))
    for problem in problems:
        key, *rest = problem.path.split(".")
        origin, path = tree.origin_of(key), key
        if rest:  # in a class, which the user knows by its name
            name, table = list(tree[key].items())[int(rest[0])]
            typed = table.spelling(rest[1])
            origin, path = table.origin_of(typed), f"{key}.{name}.{typed}"
        else:
            del given[key]
        report.error(origin, path, problem.message)
    return ConfigFile.model_construct(**given)


def _outline(key: str, value: Any) -> Any:
    """Of a class only the keys that the model knows, since there may be many thousands."""
    if key != "class" or not isinstance(value, Entries):
        return plain(value)
    own = JobClass.model_fields
    return [
        {word: entry.value(word) for word in own if entry.spelling(word)}
        if type(entry) is Section
        else None
        for entry in value.values()
    ]


def report_near_misses(tree: Section, report: Report) -> None:
    """`sed = 7` is a slip. `speed = 7`, `seeds = [1, 2]` and `generators = 4` are settings."""
    for key, value in tree.items():
        meant = _resembled(key)
        if meant and meant not in tree and _would_suit(meant, key, value):
            message = f"is kept as a setting, and drawwell ignores it. Did you mean {shown(meant)}?"
            report.warn(tree.origin_of(key), key, message)


# Words of their own, one slip from a reserved key.
_WORDS = {
    *("speed", "steed", "seek", "seen", "seem", "seep", "seer", "sees", "see", "feed", "need"),
    *("deed", "weed", "reed", "heed", "send", "shed", "sled", "sped", "used", "seeds", "pilot"),
    *("glass", "clash", "clasp", "claws", "clans", "klass", "divot"),
}


@lru_cache(maxsize=4096)
def _resembled(key: str) -> str | None:
    word = fold(key)
    if word in _WORDS or any(map(str.isdigit, word)):
        return None
    plural = {"classes": "class"}.get(word)
    return plural or next((known for known in RESERVED if is_slip(word, known)), None)


def _would_suit(meant: str, key: str, value: object) -> bool:
    if meant == "seed":
        return type(value) is int and value >= 0
    if meant == "generator":
        return isinstance(value, str) and fold(value) in map(fold, engines.names())
    if not isinstance(value, Section) or (meant == "class" and type(value) is Section):
        return False
    if meant == "pivot":
        return any(isinstance(v, list) for table in tables_in(value) for v in table.values())
    uses = (entry for entry in value.values() if type(entry) is Section)
    # Samplers in any list are loaded. Only parts of a default are lost.
    return any(
        type(part) is Section and not part.spelling("distribution")
        for entry in uses
        for use, part in entry.items()
        if fold(use) in ("arrival", "service")
    ) or (fold(key) != "classes" and bool(value))
