"""Pivots and overrides: which values each experiment sets."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Any, NamedTuple

from drawwell._config import limits
from drawwell._config.positions import by_names, doubt
from drawwell._config.report import Report
from drawwell._config.reserved import validated
from drawwell._config.tree import Entries, Origin, Rank, Section, grown, plain
from drawwell._errors.problems import ConfigError, dotted
from drawwell._errors.spelling import fold


class Assignment(NamedTuple):
    path: str
    value: Any
    origin: Origin


Axis = list[Assignment]


def _leaves(table: Section, prefix: str = "") -> Iterator[Assignment]:
    for key, value in table.items():
        if type(value) is Section:
            yield from _leaves(value, dotted(prefix, key))
        else:
            yield Assignment(dotted(prefix, key), value, table.origin_of(key))


def _named(assignments: Iterable[Assignment], report: Report) -> Iterator[Assignment]:
    tree = report.document.tree
    for new in assignments:
        for leaf in _leaves(new.value, new.path) if type(new.value) is Section else [new]:
            if message := doubt(leaf.path, tree):
                report.warn(leaf.origin, leaf.path, message)
        try:
            yield new._replace(path=by_names(new.path, tree))
        except ConfigError as error:
            report.error(new.origin, new.path, str(error))


def _axes(pivot: Section, report: Report) -> list[Axis]:
    """A key with one value is an axis of one point."""
    axes: dict[str, Axis] = {}
    for path, value, origin in _named(_leaves(pivot), report):
        if path in axes:
            report.error(origin, path, "is in this pivot twice. Remove one.")
        elif not isinstance(value, Entries | list):
            axes[path] = [Assignment(path, value, origin)]
        elif points := list(value.values() if isinstance(value, Entries) else value):
            axes[path] = [Assignment(path, v, origin.child(i)) for i, v in enumerate(points)]
        else:
            report.error(origin, path, "is an empty list, so it gives no experiment. Add values.")
    return _in_file_order(list(axes.values()), report)


def _in_file_order(axes: list[Axis], report: Report) -> list[Axis]:
    """A parser groups `a.x` and `a.y`, even if another key stands between them."""
    if len({axis[0].path.partition(".")[0] for axis in axes}) == len(axes):
        return axes  # and the lines, which are slow to find, are not needed
    return sorted(axes, key=lambda axis: report.document.line(axis[0].origin) or 0)


def _pivots(tree: Section, report: Report) -> list[Section]:
    if not validated(tree, report, "pivot").pivot:
        return []
    tables = tree["pivot"].values() if isinstance(tree["pivot"], Entries) else [tree["pivot"]]
    return [grown(plain(table), Origin(Rank.PIVOT, table.origin.where)) for table in tables]


def _overrides(overrides: Mapping[str, Any] | None) -> list[Assignment]:
    if not isinstance(overrides, Mapping | None):
        raise ConfigError('must be a mapping. Write, say, {"arrival.rate": 2}.', "overrides")
    table = grown(overrides or {}, Origin(Rank.OVERRIDE, ()))
    return [Assignment(path, value, table.origin_of(path)) for path, value in table.items()]


def _key(path: str) -> str:
    """Only the last part can be a parameter, whose spelling is free."""
    parent, _, last = path.rpartition(".")
    return dotted(parent, fold(last))


class Sweep:
    def __init__(self, tree: Section, overrides: Mapping[str, Any] | None, report: Report) -> None:
        self.overrides = list(_named(_overrides(overrides), report))
        self.pivots = [_axes(pivot, report) for pivot in _pivots(tree, report)] or [[]]
        self.warnings = list(report.warnings)
        taken = {_key(path) for path, _, _ in self.overrides}
        whole = set()
        for path, value, _ in self.overrides:
            if type(value) is Section:
                taken |= {_key(leaf.path) for leaf in _leaves(value, path)}
            else:
                whole.add(f"{path}.")
        self.drop(lambda first: _key(first.path) in taken or first.path.startswith(tuple(whole)))

    def drop(self, replaced: Callable[[Assignment], bool]) -> None:
        """Remove the axes whose first point an override has replaced."""
        self.pivots = [[axis for axis in axes if not replaced(axis[0])] for axes in self.pivots]
        self._ends = list(accumulate(math.prod(map(len, axes)) for axes in self.pivots))

    def check_size(self, report: Report) -> None:
        if self._ends[-1] > limits.EXPERIMENTS:
            message = (
                f"gives more experiments than the limit of {limits.EXPERIMENTS:,}. Cut a list."
            )
            report.error(report.document.tree.origin_of("pivot"), "pivot", message)
            report.conclude()

    def __len__(self) -> int:
        return self._ends[-1]

    def point(self, index: int) -> list[Assignment]:
        """What the pivots set in one experiment. The last axis runs fastest."""
        number = bisect_right(self._ends, index)
        index -= self._ends[number - 1] if number else 0
        chosen = []
        for axis in reversed(self.pivots[number]):
            index, place = divmod(index, len(axis))
            chosen.append(axis[place])
        return chosen[::-1]
