"""Putting the values of pivots and overrides into a tree, which itself is left as it was."""

from collections.abc import Iterable
from itertools import islice

from drawwell._config import limits
from drawwell._config.positions import name_at
from drawwell._config.report import Report
from drawwell._config.sweep import Assignment
from drawwell._config.tree import Entries, Section, is_sampler, tables_in
from drawwell._errors.problems import ConfigError, listed, shown
from drawwell._errors.spelling import fold, nearest


def assigned(tree: Section, assignments: Iterable[Assignment], report: Report) -> Section:
    editor = _Editor(tree)
    for assignment in assignments:
        try:
            editor.assign(assignment)
        except ConfigError as error:
            report.error(assignment.origin, assignment.path, str(error))
    return editor.root


class _Editor:
    """Copies each table once, when it is first changed."""

    def __init__(self, tree: Section) -> None:
        self.root = tree.copy()
        self._copies = {id(self.root): self.root}

    def assign(self, assignment: Assignment) -> None:
        parts = assignment.path.split(".")
        if len(parts) > limits.NESTING:
            raise ConfigError(limits.TOO_DEEP)
        if parts[0] == "pivot" or not all(parts):
            raise ConfigError("is not a key that can be set. Write a path such as arrival.rate.")
        if parts[0] == "class" and len(parts) > 1 and "class" not in self.root:
            raise ConfigError("reaches no sampler: there are no classes. Remove it, or add them.")
        self._put(self.root, parts, assignment, in_sampler=False)

    def _put(self, table: Section, parts: list[str], new: Assignment, in_sampler: bool) -> None:
        key, rest = _step(table, parts, in_sampler)
        old = table.get(key)
        is_inner = in_sampler and not isinstance(table, Entries)  # such as a case
        in_sampler = in_sampler or self._leads_to_sampler(table, key)
        if rest:
            self._put(self._opened(table, key, new), rest, new, in_sampler)
        elif type(new.value) is Section and self._merges(table, key):
            inner = self._opened(table, key, new)
            for name, value in new.value.items():
                entry = Assignment(new.path, value, new.value.origin_of(name))
                self._put(inner, name.split("."), entry, in_sampler)
        elif is_sampler(old) and not (is_sampler(table) or is_inner):
            raise ConfigError(f"is a sampler. Set one of its keys, as in {new.path}.mean.")
        else:
            _store(table, key, new.value, new)

    def _leads_to_sampler(self, table: Section, key: str) -> bool:
        """A class's part of a sampler, or the default part, may lack `distribution` itself."""
        if is_sampler(table.get(key)):
            return True
        classes = self.root.get("class")
        if not isinstance(classes, Entries) or type(table.get(key)) is not Section:
            return False
        if table is self.root:
            return any(type(c) is Section and is_sampler(c.get(key)) for c in classes.values())
        in_class = table.origin.where[:-1] == classes.origin.where
        return in_class and is_sampler(self.root.get(key))

    def _merges(self, table: Section, key: str) -> bool:
        """A table of settings is replaced whole; one with samplers is updated key by key."""
        old = table.get(key)
        if isinstance(table, Entries) or (table is self.root and key == "class"):
            return isinstance(old, Section)
        return self._leads_to_sampler(table, key) or any(map(is_sampler, tables_in(old)))

    def _opened(self, table: Section, key: str, new: Assignment) -> Section:
        inner = table.get(key)
        if isinstance(inner, list):
            raise ConfigError(f"{shown(key)} is a list of values. Set the whole list.")
        if not isinstance(inner, Section):
            inner = Section(new.origin)
            _store(table, key, inner, new)
        elif id(inner) not in self._copies:
            inner = table[key] = inner.copy()
        self._copies[id(inner)] = inner
        return inner


def _store(table: Section, key: str, value: object, new: Assignment) -> None:
    if key not in table:
        table.added |= {key}
    table[key], table.origins[key] = value, new.origin


def _step(table: Section, parts: list[str], in_sampler: bool) -> tuple[str, list[str]]:
    """The key that the path starts with, which may hold dots itself, and the rest of the path."""
    for end in range(len(parts), 0, -1):
        if (key := ".".join(parts[:end])) in table:
            return key, parts[end:]
    if isinstance(table, Entries):
        if name := name_at(table, parts[0]):
            fix = f"For the one at that position, write [{parts[0]}] or its name, {shown(name)}."
        elif not parts[0].isdecimal() and (guess := nearest(parts[0], table)):
            fix = f"Did you mean {shown(guess)}?"
        else:
            names = [*map(shown, islice(table, 8)), *["another"] * (len(table) > 8)]
            fix = f"Choose {listed(names, 'or')}."
        raise ConfigError(f"no entry is called {shown(parts[0])}. {fix}")
    return (in_sampler and table.spelling(fold(parts[0]))) or parts[0], parts[1:]
