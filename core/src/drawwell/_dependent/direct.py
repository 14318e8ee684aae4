"""The short way to a sampler's draws, where all that varies is what the caller gives."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from drawwell._dependent.draws import AtKey, Varied
from drawwell._dependent.evaluation import Evaluator, bad_draw
from drawwell._errors.problems import ConfigError
from drawwell._formulas.formula import Column, Values
from drawwell._sampling.scattered import Positions, uniforms_at

_AHEAD = 256
_AT_ONCE = 2**16


class Direct:
    """The same draws as its evaluator's. `keys` say where in `given` each value of a row is."""

    def __init__(self, evaluator: Evaluator, formula: Varied, keys: Sequence[str]) -> None:
        self._step, self._formula, self._keys = evaluator._steps[-1], formula, keys
        self._engine = self._step.engine
        self._sides = self._step.streams.of_model.antithetic, self._engine._honours_upper_tail
        self._start = self._end = 0
        self._draw: Callable[[int, Sequence[float]], Any]

    def one(self, position: int, given: Mapping[str, Any]) -> Any:
        """For one thread at a time."""
        if not self._start <= position < self._end:
            end = max(min(position + _AHEAD, self._engine.length), position + 1)
            u = uniforms_at(self._engine, range(position, end))
            self._draw = self._formula.varying.singly(u, *self._sides)
            self._start, self._end = position, end
        try:
            return self._draw(position - self._start, [given[key] for key in self._keys])
        except ConfigError as error:
            step, problems = self._step, self._formula.explained(error.problems)
            raise bad_draw(step.streams, step.definition, problems, position) from None

    def many(self, positions: Positions, given: Mapping[str, Values]) -> Values | None:
        """None if a row is bad. The evaluator says why."""
        varying = self._formula.varying
        out = np.empty(len(positions), varying.dtype)
        for start in range(0, len(out), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            values = [given[key][part] for key in self._keys]
            if any(v.dtype.kind == "f" and np.isnan(v.min()) for v in values):
                return None
            u = uniforms_at(self._engine, positions[part])
            if varying.draws(u, values, *self._sides, out[part])[1] is not None:
                return None
        return out


def direct(evaluator: Evaluator, keys: Mapping[str, str]) -> Direct | None:
    """`keys` has the key in `given` of each path that is given."""
    step = evaluator._steps[-1]
    if not isinstance(formula := step.link.formula, Varied) or step.definition.once:
        return None
    parts = [part.inner if isinstance(part, AtKey) else part for part in formula.parts]
    found = [keys[p.name] for p in parts if isinstance(p, Column) and p.name in keys]
    return Direct(evaluator, formula, found) if len(found) == len(parts) else None
