"""What symbols recorded, run on arrays or on floats."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from drawwell._numerics.arrays import Bools, Floats
from drawwell._varying.symbols import Step, Symbol


class Program:
    """The steps that lead to `result`, or to bounds. A tape starts with its inputs."""

    def __init__(self, result: Symbol) -> None:
        last_use = {result.index: len(result.tape)}
        self._steps: list[Symbol] = []
        for symbol in reversed(result.tape):
            if symbol.index in last_use or symbol.bounds or not symbol.step:
                self._steps.append(symbol)
                for used in (symbol, *symbol.arguments):
                    if isinstance(used, Symbol):
                        last_use.setdefault(used.index, symbol.index)
        self._steps.reverse()
        self._spent: dict[int, list[int]] = {}
        for index, user in last_use.items():
            self._spent.setdefault(user, []).append(index)
        self._result = result.index
        self.branches = tuple(s.value for s in self._steps if s.bounds and type(s.value) is bool)
        """Which way the example went at each comparison."""

    def on_arrays(self, inputs: Sequence[Floats]) -> tuple[Floats, Bools | None]:
        """The results, and which rows went out of bounds, if any did."""
        known: dict[int, Any] = dict(enumerate(inputs))
        left = None
        for symbol in self._steps:
            if symbol.step:
                known[symbol.index] = _applied(symbol.step, symbol, known)
            if symbol.bounds and (out := _outside(known[symbol.index], *symbol.bounds)) is not None:
                left = out if left is None else left | out
            for index in self._spent.get(symbol.index, ()):
                del known[index]
        return known[self._result], left

    @cached_property
    def _early(self) -> dict[int, Symbol]:
        """The uniform, and the steps that need nothing else."""
        early = {0: self._steps[0]}
        for symbol in self._steps:
            needs = (a.index for a in symbol.arguments if isinstance(a, Symbol))
            if symbol.step and all(index in early for index in needs):
                early[symbol.index] = symbol
        return early

    @np.errstate(all="ignore")
    def ahead(self, u: Floats) -> list[tuple[Any, ...]]:
        """For each uniform, what can be known before the rest of its row."""
        known: dict[int, Any] = {0: u}
        for index, symbol in self._early.items():
            if symbol.step:
                known[index] = _applied(symbol.step, symbol, known)
        return list(zip(*(column.tolist() for column in known.values()), strict=True))

    @cached_property
    def on_floats(self) -> Callable[..., float | None]:
        """From an entry of `ahead` and the row's values to its result, or None.

        Its text holds only operators and numbered names.
        """
        scope: dict[str, Any] = {}

        def name(value: object) -> str:
            if isinstance(value, Symbol):
                return f"x{value.index}"
            scope[constant := f"c{len(scope)}"] = value
            return constant

        lines = [f"{', '.join(map(name, self._early.values()))}, = early"]
        inputs = ["early", *(name(symbol) for symbol in self._steps[1:] if not symbol.step)]
        for symbol in self._steps:
            own, given = name(symbol), [name(value) for value in symbol.arguments]
            if symbol.index in self._early:
                pass
            elif not (step := symbol.step):
                lines.append(f"{own} = float({own})")
            elif isinstance(step.on_floats, str):
                lines.append(f"{own} = {step.on_floats.format(*given)}")
            else:
                lines.append(f"{own} = {name(step.on_floats or step.for_one)}({', '.join(given)})")
            if symbol.bounds:
                low, high = map(name, symbol.bounds)
                lines.append(f"if not {low} <= {own} <= {high}: return None")
        body = "\n  ".join([*lines, f"return x{self._result}"])
        exec(
            f"def run({', '.join(inputs)}):\n try:\n  {body}\n except ArithmeticError: pass", scope
        )
        run: Callable[..., float | None] = scope["run"]
        return run


def _applied(step: Step, symbol: Symbol, known: dict[int, Any]) -> Any:
    return step.on_arrays(
        *[known[a.index] if isinstance(a, Symbol) else a for a in symbol.arguments]
    )


def _outside(x: Any, low: float, high: float) -> Bools | None:
    if x.dtype == np.bool_:
        return None if (x.all() if low else not x.any()) else x != bool(low)
    if low <= np.minimum.reduce(x) and (high == math.inf or np.maximum.reduce(x) <= high):
        return None
    outside: Bools = ~((low <= x) & (x <= high))
    return outside
