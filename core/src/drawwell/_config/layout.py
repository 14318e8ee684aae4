"""Sorting a tree into samplers, classes and the host program's settings."""

from functools import lru_cache
from typing import Any, NamedTuple

from drawwell._config import limits
from drawwell._config.report import Report
from drawwell._config.reserved import report_near_misses, validated
from drawwell._config.tree import Entries, Section, is_sampler, plain, tables_in
from drawwell._errors.problems import ConfigError, Problem, dotted, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._protocol.distribution import Distribution
from drawwell._registry.distributions import distributions
from drawwell._registry.first_party import first_party
from drawwell._schema.config import RESERVED
from drawwell._schema.parameters import as_number

_ONLY_SAMPLERS = object()


class Slot(NamedTuple):
    """A sampler to be: its tables by their paths, a default before a class's own."""

    name: str
    use: str
    tables: list[tuple[str, Section]]
    of_class: str | None = None
    order: tuple[Any, ...] = (1,)


class Layout:
    """`slots` are in file order. `others` holds every table of settings, by its path."""

    def __init__(self, tree: Section, report: Report) -> None:
        self._report = report
        self.slots: dict[str, Slot] = {}
        self.others: list[tuple[str, Section]] = []
        self.classes: dict[str, dict[str, Any]] = {}
        classes = self._checked_classes(tree)
        tables = [tree, *classes.values()] if classes else []
        uses = {key for table in tables for key, value in table.items() if is_sampler(value)}
        defaults = {
            key: value
            for key, value in tree.items()
            if key in uses and key not in RESERVED and type(value) is Section
        }
        self._check_count(len(defaults) * len(classes))
        for name, table in classes.items():
            self._class(name, table, uses, defaults, _size(classes.cores[name]))
        report_near_misses(tree, report)
        self.settings = self._settings(tree, "", {*RESERVED, *defaults})

    def _checked_classes(self, tree: Section) -> Entries:
        if not validated(tree, self._report, "class").classes:
            return Entries(tree.origin)
        classes: Entries = tree["class"]
        for name in classes.repeats:
            self._check_name(classes, name, f"class.{name}")
        return classes

    def _check_name(self, entries: Entries, key: str, path: str) -> None:
        if key in entries.repeats:
            message = f"an earlier entry has the name {shown(entries[key].value('name'))} too."
            self._report.error(entries.origin_of(key), path, f"{message} Rename one.")

    def _check_count(self, count: int) -> None:
        if count > limits.SAMPLERS:
            file = self._report.document.file
            raise ConfigError([Problem("", limits.TOO_MANY_SAMPLERS, file)])

    def _class(
        self, name: str, table: Section, uses: set[str], defaults: dict[str, Section], cores: float
    ) -> None:
        for use in dict.fromkeys([*defaults, *(key for key in table if key in uses)]):
            path = f"class.{name}.{use}"
            tables = [(use, defaults[use])] if use in defaults else []
            if type(own := table.get(use)) is Section:
                tables.append((path, own))
            elif use in table:
                message = f"must be a table, not {shown(own)}. Write, say, {use}.mean = 1."
                self._report.error(table.origin_of(use), path, message)
                continue
            queueing = fold(use) in ("arrival", "service")
            order = (0, cores, name, fold(use)) if queueing else (1,)
            self._add(Slot(path, use, tables, name, order))
        self.classes[name] = self._settings(table, f"class.{name}", uses)

    def _add(self, slot: Slot) -> None:
        origin = slot.tables[-1][1].origin
        if self.slots.setdefault(slot.name, slot) is not slot:
            self._report.error(origin, slot.name, "two samplers have this name. Rename one.")
        self._check_count(len(self.slots))

    def _settings(self, table: Section, path: str, skipped: set[str]) -> dict[str, Any]:
        self.others.append((path, table))
        kept = {}
        for key, value in table.items():
            if key not in skipped:
                found = self._sorted(table, key, dotted(path, key))
                if found is not _ONLY_SAMPLERS:
                    kept[key] = found
                if isinstance(value, str) and (advice := _misplaced(key, value)):
                    self._report.error(table.origin_of(key), dotted(path, key), advice)
        return kept

    def _sorted(self, table: Section, key: str, path: str) -> Any:
        """Take the samplers out of one value, and give what is left of it."""
        value = table[key]
        if isinstance(value, Distribution):
            message = 'is a distribution. Give its table, as in {"distribution": "...", ...}.'
            self._report.error(table.origin_of(key), path, message)
        if not isinstance(value, Section):
            return plain(value)
        if isinstance(value, Entries):
            return [self._entry(value, name, f"{path}.{name}") for name in value]
        if is_sampler(value):
            self._add(Slot(path, key, [(path, value)]))
            return _ONLY_SAMPLERS
        return self._settings(value, path, set()) or (_ONLY_SAMPLERS if value else {})

    def _entry(self, entries: Entries, name: str, path: str) -> Any:
        entry = entries[name]
        if name in entries.repeats and any(map(is_sampler, tables_in(entry))):
            self._check_name(entries, name, path)
        if not is_sampler(entry):
            left = self._sorted(entries, name, path)
            return {} if left is _ONLY_SAMPLERS else left
        table = entry.copy()
        naming = {key: plain(table.pop(key)) for key in entry if fold(key) in ("name", "cores")}
        self._add(Slot(path, name, [(path, table)]))
        return naming


def _size(cores: object) -> float:
    try:
        number = as_number(cores)
    except ValueError:
        return 0
    return number if isinstance(number, int | float) else 0


def _misplaced(key: str, value: str) -> str | None:
    """A host's `distributor = "Acme"` or `contribution = "normal"` is none of our business."""
    likeness = _likeness(key)
    if likeness == "same":
        return f'must be in a table that names the sampler. Write, say, service.{key} = "...".'
    if likeness == "typo" or (likeness == "near" and _is_distribution(value)):
        return f'{shown(key)} is not a key. Did you mean "distribution"?'
    return None


@lru_cache(maxsize=4096)
def _likeness(key: str) -> str | None:
    word, right = fold(key), "distribution"
    if word == right:
        return "same"
    if not 4 <= len(word) <= 18 or len(set(word) & set(right)) < 4:
        return None
    if nearest(word, [right], cutoff=0.9) and word != f"re{right}":
        return "typo"
    return "near" if right.startswith(word) or nearest(word, [right], cutoff=0.8) else None


def _is_distribution(name: str) -> bool:
    return fold(name) in map(fold, [*distributions.names(), *first_party("distributions")])
