"""`class[3]` in a pivot or an override is the class at that position, and `class.3` is so named."""

import re

from drawwell._config.tree import Entries, Section
from drawwell._errors.problems import ConfigError, shown

_INDEXED = re.compile(r"(.+?)\.?\[(-?\d{1,9})\](?=\.|$)")


def by_names(path: str, tree: Section) -> str:
    """The path, with each position in a list of tables as that entry's name."""
    start = 0
    while match := _INDEXED.match(path, start):
        stem, index = path[: match.end(1)], int(match[2])
        entries, start = _at(tree, stem), match.end()
        if isinstance(entries, Entries) and _at(tree, path[:start]) is None:
            if not 0 <= index < len(entries):
                raise ConfigError(f"has no entry [{index}]. Choose from 0 to {len(entries) - 1}.")
            head = f"{stem}.{list(entries)[index]}"
            path, start = head + path[start:], len(head)
    return path


def _at(value: object, path: str) -> object:
    """A key may hold dots itself."""
    if not isinstance(value, Section):
        return None
    if path in value:
        return value[path]
    found = (_at(value[key], path[len(key) + 1 :]) for key in value if path.startswith(f"{key}."))
    return next((inner for inner in found if inner is not None), None)


def name_at(entries: Entries, word: str) -> str | None:
    """The name of the entry that `word` would be, if it were a position."""
    is_position = word.isdecimal() and len(word) < 10 and int(word) < len(entries)
    return list(entries)[int(word)] if is_position else None


def doubt(path: str, tree: Section) -> str | None:
    """The warning for a number that is one class's name and another's position."""
    root, word, *_ = f"{path}.".split(".")
    classes = tree.get("class")
    if root != "class" or not isinstance(classes, Entries) or word not in classes:
        return None
    if (other := name_at(classes, word)) in (None, word):
        return None
    return (
        f"sets the class named {shown(word)}, not the one at position {word}, which is named "
        f"{shown(other)}. Write class[{list(classes).index(word)}] for the first, or class[{word}] "
        "for the second."
    )
