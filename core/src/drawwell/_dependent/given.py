"""Draws at any positions, with values that the caller gives for keys, settings or samplers."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from drawwell._dependent.evaluation import Evaluator, Streams
from drawwell._dependent.links import Links, unconditional
from drawwell._dependent.scope import Scope
from drawwell._errors.problems import ConfigError, shown
from drawwell._formulas.formula import LABEL, REAL, WHOLE, Formula, Values
from drawwell._sampling.scattered import Positions

_MOST_PLANS = 32
_RECORDS = 256  # made at once for a caller who asks for one id after another


class Target(NamedTuple):
    """What a given name replaces, and how many of its value's last axes belong to one row."""

    path: str
    rank: int = 0
    labelled: bool | None = False


class Conditioner:
    """The rows of `names`. A subclass says what the names in `given` mean."""

    def __init__(self, streams: Streams, names: Sequence[str]) -> None:
        self.streams, self.names = streams, names
        self._targets: dict[tuple[str, ...], tuple[Streams, list[Target]]] = {}
        self._evaluators: dict[Any, Evaluator] = {}
        self._records: tuple[int, list[Any]] = (-2, [])

    def targets(self, given: Sequence[str]) -> tuple[Streams, list[Target]]:
        raise NotImplementedError

    def target(self, path: str) -> Target:
        scope = self.streams.scope
        if path in scope.settings:
            return Target(path, np.asarray(scope.settings[path], dtype=object).ndim, None)
        formula = unconditional(self.streams)[path].formula
        return Target(path, len(formula._shape), formula._dtype == LABEL)

    def prepared(self, given: Mapping[str, Any]) -> tuple[Evaluator, dict[str, Values], list[Any]]:
        """The evaluator, the given values by path, and the shape of the rows of each."""
        if not isinstance(given, Mapping) and not hasattr(given, "keys"):
            raise ConfigError('must be a mapping. Write, say, {"mean": [1, 2]}.', "given")
        names = tuple(given.keys())
        streams, targets = _kept(self._targets, names, lambda: self.targets(names))
        arrays = {
            t.path: _array(name, given[name], t) for name, t in zip(names, targets, strict=True)
        }
        cuts = [arrays[target.path].ndim - target.rank for target in targets]
        types = {
            p: (a.dtype, a.shape[cut:]) for (p, a), cut in zip(arrays.items(), cuts, strict=True)
        }
        key = names, tuple(types.values())
        evaluator = _kept(self._evaluators, key, lambda: self._evaluator(streams, types))
        return (
            evaluator,
            arrays,
            [a.shape[:cut] for a, cut in zip(arrays.values(), cuts, strict=True)],
        )

    def _evaluator(self, streams: Streams, types: Mapping[str, Any]) -> Evaluator:
        if not types:
            return unconditional(streams).evaluator(self.names)
        given = {path: Formula() for path in types}
        for path, formula in given.items():
            formula._dtype, formula._shape = types[path]
        scope = apart(streams.scope)
        return Links(streams._replace(scope=scope), given, unconditional(self.streams)).evaluator(
            self.names
        )

    def rows(
        self,
        shape: tuple[int, ...] | None,
        given: Mapping[str, Any],
        positions: Callable[[tuple[int, ...]], Positions],
    ) -> tuple[list[Values], tuple[int, ...]]:
        """A column for each name, and the shape of the rows, to which `shape` and all broadcast."""
        evaluator, arrays, shapes = self.prepared(given)
        try:
            whole = np.broadcast_shapes(*shapes, shape or ())
        except ValueError:
            sizes = ", ".join(f"{name} {shape}" for name, shape in zip(given, shapes, strict=True))
            rows = f", and the draws {shape}" if shape else ""
            message = (
                f"the shapes do not match: {sizes}{rows}. Give one value, or one for each draw."
            )
            raise ConfigError(message, "given") from None
        size, at = math.prod(whole), positions(whole)
        flat = {
            path: np.broadcast_to(a, whole + a.shape[len(own) :]).reshape(
                size, *a.shape[len(own) :]
            )
            for (path, a), own in zip(arrays.items(), shapes, strict=True)
        }
        return self.columns(evaluator, at, flat), whole

    def columns(
        self, evaluator: Evaluator, at: Positions, given: Mapping[str, Values]
    ) -> list[Values]:
        outs = evaluator.empty(len(at))
        if evaluator.has_blocks and len(at) > evaluator.chunk and not isinstance(at, range):
            order = np.argsort(at, kind="stable")  # so that each block is drawn once
            evaluator.fill(at[order], {path: a[order] for path, a in given.items()}, outs)
            return [out[np.argsort(order)] for out in outs]
        evaluator.fill(at, given, outs)
        return outs

    def at(self, positions: Values, given: Mapping[str, Any] | None) -> list[Any]:
        if given is None and not positions.ndim:
            return self._record(int(positions))
        outs, shape = self.rows(
            positions.shape,
            {} if given is None else given,
            lambda shape: np.broadcast_to(positions, shape).ravel(),
        )
        return [shaped(out, shape) for out in outs]

    def _record(self, position: int) -> list[Any]:
        start, columns = self._records
        count = len(columns[0]) if columns else 0
        if not start <= position < start + count:
            follows = count and position == start + count
            ahead = range(position, position + (min(4 * count, _RECORDS) if follows else 1))
            columns, fault = self.prepared({})[0].rows(ahead, {})
            if fault and not fault[0]:
                raise fault[1]
            start, columns = self._records = (
                position,
                [c[: fault[0] if fault else None] for c in columns],
            )
        row = position - start
        return [column.item(row) if column.ndim == 1 else column[row].copy() for column in columns]


def shaped(rows: Values, shape: tuple[int, ...]) -> Any:
    draws = rows.reshape(shape + rows.shape[1:])
    return draws if draws.ndim else draws.item()


def apart(scope: Scope) -> Scope:
    """A copy to change, whose problems are its own."""
    other = copy.copy(scope)
    other.definitions, other.problems, other.kept = dict(scope.definitions), {}, {}
    return other


def _kept(kept: dict[Any, Any], key: Any, make: Callable[[], Any]) -> Any:
    if (found := kept.get(key)) is None:
        if len(kept) >= _MOST_PLANS:
            kept.clear()
        found = kept[key] = make()
    return found


def _array(name: str, value: Any, target: Target) -> Values:
    def refuse(cause: str) -> ConfigError:
        return ConfigError(cause, f"given.{name}")

    if np.ma.is_masked(value):
        raise refuse("has masked values. Fill them, or leave their rows out.")
    try:
        array = np.asarray(value)
    except ValueError:
        raise refuse("has rows of different lengths. Give an even array.") from None
    if array.dtype.kind == "O" and not any(isinstance(entry, str) for entry in array.flat):
        array = np.array(array.tolist())
    if array.ndim < target.rank:
        raise refuse("must be a list for each draw. Let the last axis count its components.")
    is_text = array.dtype.kind in "UT" or any(isinstance(x, str) for x in array.flat[:64])
    if array.dtype.kind in "biuf" and not target.labelled:
        exact = array.dtype.kind in "bi" or (
            array.dtype.kind == "u" and array.max(initial=0) < 2**63
        )
        return array.astype(WHOLE if exact else REAL, copy=False)
    if target.labelled or (is_text and target.labelled is None):
        return array.astype(LABEL)
    what = "text" if is_text else shown(array.flat[0]) if array.dtype == LABEL else array.dtype
    raise refuse(f"must be numbers, not {what}. Give numbers.")
