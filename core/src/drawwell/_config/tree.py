"""A config in memory: tables that know where each of their keys came from."""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import Any, NamedTuple, Self

from drawwell._config import limits
from drawwell._errors.problems import ConfigError, dotted
from drawwell._errors.spelling import fold
from drawwell._schema.config import label

Where = tuple[str | int, ...]
_CONTAINERS = (Mapping, list, tuple)

_NO_KEYS = frozenset[str]()  # shared, since each empty one takes 216 bytes


class Rank(IntEnum):
    """Within one table, a key of a higher rank wins."""

    FILE = 0
    PIVOT = 1
    OVERRIDE = 2


class Origin(NamedTuple):
    """`where` holds the keys and list positions that lead to a value in the file."""

    rank: Rank
    where: Where

    def child(self, key: str | int) -> "Origin":
        return Origin(self.rank, (*self.where, key))


class Section(dict[str, Any]):
    """`added` names the keys that only a pivot or an override has put here."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self.origins: dict[str, Origin] = {}
        self.added = _NO_KEYS

    def origin_of(self, key: str) -> Origin:
        return self.origins.get(key) or self.origin.child(key)

    def spelling(self, word: str) -> str | None:
        """The key that is `word`, however it is typed."""
        return next((key for key in self if fold(key) == word), None)

    def value(self, word: str) -> Any:
        return None if (key := self.spelling(word)) is None else self[key]

    def copy(self) -> Self:
        twin = type(self)(self.origin)
        twin.update(self)
        vars(twin).update(vars(self), origins=dict(self.origins))
        return twin


class Entries(Section):
    """A list that holds tables, keyed by their names, which no pivot changes.

    `repeats` are the keys of entries whose own `name` an earlier one has; `cores` is as read.
    """

    repeats: frozenset[str] = frozenset()
    cores: Mapping[str, object] = {}


def is_sampler(value: object) -> bool:
    return type(value) is Section and value.spelling("distribution") is not None


def tables_in(value: object) -> Iterator[Section]:
    if isinstance(value, Section):
        yield value
        for entry in value.values():
            yield from tables_in(entry)


def plain(value: Any) -> Any:
    """A copy in ordinary dicts and lists."""
    if isinstance(value, Entries | list):
        entries = value.values() if isinstance(value, Entries) else value
        return [plain(entry) if isinstance(entry, dict | list) else entry for entry in entries]
    return {key: plain(entry) for key, entry in value.items()} if type(value) is Section else value


def grown(value: object, origin: Origin) -> Any:
    """Mappings as `Section`, and lists that hold any as `Entries`. Refuses what is past a limit."""
    budget = limits.KEYS

    def grow(value: Any, origin: Origin) -> Any:
        nonlocal budget
        if len(origin.where) > limits.NESTING:
            raise ConfigError(limits.TOO_DEEP, dotted(*origin.where[:3]))
        budget -= len(value) if isinstance(value, Mapping) else 1
        if budget < 0:
            raise ConfigError(limits.TOO_MANY_KEYS)
        if isinstance(value, Mapping):
            table = Section(origin)
            for key, entry in value.items():
                inner = isinstance(entry, _CONTAINERS)
                table[str(key)] = grow(entry, origin.child(str(key))) if inner else entry
            return table
        if not any(issubclass(kind, _CONTAINERS) for kind in set(map(type, value))):
            return list(value)
        entries = [
            grow(entry, origin.child(index)) if isinstance(entry, _CONTAINERS) else entry
            for index, entry in enumerate(value)
        ]
        return _named(entries, origin) if any(isinstance(e, Section) for e in entries) else entries

    return grow(value, origin) if isinstance(value, _CONTAINERS) else value


def _named(entries: list[Any], origin: Origin) -> Entries:
    tables = [entry if type(entry) is Section else Section(origin) for entry in entries]
    names = [label(table.value("name")) for table in tables]
    reserved, seen = set(names), Counter[str]()
    named, repeats, cores = Entries(origin), set(), {}
    for index, (entry, table, name) in enumerate(zip(entries, tables, names, strict=True)):
        key = stem = name or label(table.value("cores")) or str(index)
        while key in named or (key != name and key in reserved):
            seen[stem] += 1
            key = f"{stem}_{seen[stem] + 1}"
        if name and key != name:
            repeats.add(key)
        named[key], named.origins[key] = entry, origin.child(index)
        cores[key] = table.value("cores")
    named.repeats, named.cores = frozenset(repeats), cores
    return named
