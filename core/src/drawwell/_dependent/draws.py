"""The formulas that draw: each takes the uniform of the sampler whose rows it is given."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError, Problem
from drawwell._formulas.formula import Constant, Formula, Values
from drawwell._formulas.rows import Rows
from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Finite
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._varying import Varying

_MOST_OUTCOMES = 10_000


class DrawnRows(Rows):
    """The rows of one sampler."""

    def draws(self, dist: Distribution) -> Values:
        raise NotImplementedError

    def uniforms(self) -> tuple[Floats, bool, bool]:
        """With whether they are antithetic, and whether the engine honours `upper_tail_first`."""
        raise NotImplementedError


class Ordinary(Formula):
    """The draws of a distribution whose parameters are the same in every row."""

    def __init__(self, dist: Distribution, drawn: bool = False) -> None:
        self.dist, self._drawn = dist, drawn
        self._dtype, self._shape = np.dtype(dist.dtype), dist.event_shape
        self._outcomes = _outcomes_of(dist)

    def _values(self, rows: Rows) -> Values:
        assert isinstance(rows, DrawnRows)
        return rows.draws(self.dist)


def _outcomes_of(dist: Distribution) -> tuple[Any, ...] | None:
    if isinstance(dist, Finite):
        return tuple(dist.outcomes.tolist()) if len(dist.outcomes) <= _MOST_OUTCOMES else None
    if dist.dtype == object:
        return labels_in(tuple(value for _, value in dist)) or None
    if (
        isinstance(dist, Univariate)
        and dist.dtype.kind == "i"
        and dist.maximum - dist.minimum < 100
    ):
        counts = np.arange(dist.minimum, dist.maximum + 1, dtype=np.int64)
        return tuple(counts[dist.insupport(counts)].tolist())
    return None


def labels_in(value: object) -> tuple[Any, ...]:
    """Labels are among the parameters, in lists that hold text."""
    if isinstance(value, Distribution):
        return labels_in(tuple(parameter for _, parameter in value))
    entries = value.values() if isinstance(value, dict) else value
    if not isinstance(value, tuple | list | dict):
        return ()
    lists = (entry for entry in entries if isinstance(entry, tuple | list | dict | Distribution))  # type: ignore[attr-defined]
    found = (x if _holds_text(x) else labels_in(x) for x in lists)
    return tuple(dict.fromkeys(label for labels in found for label in labels))


def _holds_text(value: object) -> bool:
    return isinstance(value, tuple | list) and any(isinstance(entry, str) for entry in value)


class Varied(Formula):
    """Quantiles under parameters that change from row to row."""

    def __init__(
        self,
        varying: Varying,
        parts: Sequence[Formula],
        labels: tuple[Any, ...],
        explained: Callable[[list[Problem]], list[Problem]],
    ) -> None:
        self.varying, self.parts, self.explained = varying, parts, explained
        self._dtype = varying.dtype
        self._outcomes = labels if varying.dtype == object and labels else None

    def _values(self, rows: Rows) -> Values:
        assert isinstance(rows, DrawnRows)
        values = [_full(part._values(rows), rows.size) for part in self.parts]
        u, flip, honour = rows.uniforms()
        if (wanted := rows.wanted) is None:
            draws, bad = self.varying.draws(u, values, flip, honour)
        else:
            draws, bad = np.zeros(rows.size, self._dtype), np.zeros(rows.size, dtype=bool)
            some = self.varying.draws(u[wanted], [v[wanted] for v in values], flip, honour)
            draws[wanted], bad[wanted] = some[0], False if some[1] is None else some[1]

        def explain(row: int) -> list[Problem]:
            try:
                self.varying.draw(u.item(row), [v.item(row) for v in values], flip, honour)
            except ConfigError as error:
                return self.explained(error.problems)
            return [Problem("", "cannot be drawn with these values. Use less extreme ones.")]

        if bad is not None:
            rows.refuse(bad, explain)
        return draws


def _full(values: Values, size: int) -> Values:
    return values if len(values) == size else np.repeat(values, size, axis=0)


class AtKey(Formula):
    """A formula that says, when one of its values is bad, at which key it stands."""

    def __init__(self, key: str, inner: Formula) -> None:
        self.key, self.inner, self._drawn = key, inner, inner._drawn
        self._dtype, self._shape, self._outcomes = inner._dtype, inner._shape, inner._outcomes

    def _values(self, rows: Rows) -> Values:
        return self.inner._values(rows.within(self.key))


class Fixed(Finite):
    """What a formula gives when it is the same in every row."""

    saved_name = "Fixed"
    display_name = "Fixed value"

    value: Any

    def _outcomes(self) -> tuple[list[Any], list[float]]:
        return [self.value], [1.0]


class Settled(Constant):
    """A constant that a plugin's formula came to. `table` has its own constants written out."""

    def __init__(self, constant: Constant, table: Mapping[str, Any]) -> None:
        vars(self).update(vars(constant))
        self.table = table
