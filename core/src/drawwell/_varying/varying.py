"""One draw for each row of values."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Bools, Floats
from drawwell._registry.discovery import Plugin
from drawwell._schema.context import LoadContext
from drawwell._varying.outline import Outline
from drawwell._varying.plain import Plain
from drawwell._varying.template import Place, Template

if TYPE_CHECKING:
    from drawwell._varying.planning import Planner, Route

_CHUNK = 2**15  # a program's arrays then stay in the cache


class Varying:
    """A family with some numbers of its table left open. Threads may share one.

    `table` holds the keys as typed, without `distribution`, and anything at the `places`. What is
    wrong whatever the rows hold is a `ConfigError` here. With `flip` a draw is `cquantile(u)`, and
    `honour_upper_tail` flips again for a family with `upper_tail_first`.
    """

    def __init__(
        self,
        plugin: Plugin,
        table: Mapping[str, Any],
        places: Sequence[Place],
        context: LoadContext,
    ) -> None:
        self._given = plugin, table, places, context
        self._outline = Outline(Template(*self._given))
        self.dtype = self._outline.dtype
        self._plain = Plain(self._outline.whole, self.dtype)
        self._upper_first = bool(
            getattr(self._outline.example or plugin.factory, "upper_tail_first", False)
        )
        self._planned: dict[bool, list[Route]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Varying, self._given

    @cached_property
    def _planner(self) -> "Planner":
        from drawwell._varying.planning import Planner

        return Planner(self._outline)

    def _routes(self, upper: bool) -> "list[Route]":
        if upper not in self._planned:
            self._planned[upper] = self._planner.routes(upper)
        return self._planned[upper]

    def draws(
        self,
        u: Floats,
        values: Sequence[NDArray[Any]],
        flip: bool,
        honour_upper_tail: bool,
        out: NDArray[Any] | None = None,
    ) -> tuple[NDArray[Any], Bools | None]:
        """The draws, and which rows have bad values, if any do. Their draws are arbitrary."""
        out = np.empty(len(u), self.dtype) if out is None else out
        routes = self._routes(flip ^ (honour_upper_tail and self._upper_first))
        with np.errstate(all="ignore"):
            left = _run(routes, [u, *values], out)
        if not len(left):
            return out, None
        bad, rest = np.zeros(len(u), bool), [column[left] for column in values]
        out[left], bad[left] = self._plain.draws(u[left], rest, flip, honour_upper_tail)
        return out, bad if bad.any() else None

    def draw(self, u: float, values: Sequence[float], flip: bool, honour_upper_tail: bool) -> Any:
        """The same bits for one row. A bad row raises the `ConfigError` that loading it does."""
        uniform = np.array([u])
        for program, labels in self._routes(flip ^ (honour_upper_tail and self._upper_first)):
            if (x := program.on_floats(*program.ahead(uniform), *values)) is not None:
                return self._converter(labels)(x)
        return self._plain.of_row(uniform, values, flip, honour_upper_tail).item()

    def singly(
        self, u: Floats, flip: bool, honour_upper_tail: bool
    ) -> Callable[[int, Sequence[float]], Any]:
        """`draw` for `u[i]`, with what needs only the uniforms done for all of them at once."""

        def slowly(i: int, values: Sequence[float]) -> Any:
            return self.draw(u.item(i), values, flip, honour_upper_tail)

        if not (routes := self._routes(flip ^ (honour_upper_tail and self._upper_first))):
            return slowly
        program, labels = routes[0]
        try:
            early, run, convert = program.ahead(u), program.on_floats, self._converter(labels)
        except ConfigError:  # for a draw that may never be asked for
            return slowly

        def quickly(i: int, values: Sequence[float]) -> Any:
            x = run(early[i], *values)
            return slowly(i, values) if x is None else convert(x)

        return quickly

    def _converter(self, labels: Any) -> Callable[[float], Any]:
        if labels is not None:
            return lambda x: labels[int(x)]
        return int if self.dtype.kind == "i" else float


def _run(
    routes: "Sequence[Route]", columns: Sequence[NDArray[Any]], out: NDArray[Any]
) -> NDArray[np.intp]:
    """Fill `out`, but for the rows that no program answers, which are returned."""
    if not routes:
        return np.arange(len(out))
    (program, labels), lefts = routes[0], []
    for start in range(0, len(out), _CHUNK):
        part = slice(start, start + _CHUNK)
        x, left = program.on_arrays([np.asarray(c[part], dtype=np.float64) for c in columns])
        out[part] = x if labels is None else labels.take(x.astype(np.intp), mode="clip")
        if left is not None:
            lefts.append(start + np.flatnonzero(left))
    if not lefts:
        return np.empty(0, np.intp)
    rows = np.concatenate(lefts)
    rest = np.empty(len(rows), out.dtype)
    unanswered = _run(routes[1:], [column[rows] for column in columns], rest)
    out[rows] = rest
    return rows[unanswered]
