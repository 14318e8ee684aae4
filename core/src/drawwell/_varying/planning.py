"""Which programs serve a table, in the order in which a row tries them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from drawwell._numerics.arrays import Floats
from drawwell._schema.context import loading
from drawwell._transforms.scaled import on_lattice
from drawwell._transforms.steps import ROUNDED
from drawwell._varying.members import draw
from drawwell._varying.outline import Outline
from drawwell._varying.program import Program
from drawwell._varying.rows import Rows
from drawwell._varying.symbols import TINY, Step, Symbol, Untraceable, attempted, where
from drawwell._varying.template import Template
from drawwell._varying.tracing import traced
from drawwell._varying.truncation import truncated
from drawwell._varying.validation import LARGEST, MOST_WHOLE

_MOST_TRIALS, _MOST_EXAMPLES = 40, 6


class Route(NamedTuple):
    """`labels` are what a program's results stand for, if they are places in a list."""

    program: Program
    labels: Any


class Planner:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._shared: dict[Hashable, Any] = {}

    def routes(self, upper: bool) -> list[Route]:
        """Programs for each way through the family's code that an example takes."""
        found: dict[Hashable, list[Route]] = {}
        with np.errstate(all="ignore"), loading(self._outline.whole.context):
            for row in self._examples():
                if routes := self._rough_then_exact(row, upper):
                    found.setdefault(routes[0].program.branches, routes)
                if not routes or not routes[0].program.branches:
                    break
            return list(chain(*found.values())) or self._rough_then_exact(None, upper)

    def _examples(self) -> Iterator[list[float]]:
        outline, family = self._outline, self._outline.family
        if outline.example is not None and family.places and not family.plugin.loader:
            yield outline.row
            trials = islice(family.trials(), _MOST_TRIALS)
            yield from islice((row for row in trials if family.attempt(*row)), _MOST_EXAMPLES)

    def _rough_then_exact(self, row: Sequence[float] | None, upper: bool) -> list[Route]:
        """With tables; then without them, for the rows in which their error would show."""
        routes, limit = [], MOST_WHOLE if self._outline.dtype.kind == "i" else 1e300
        for exact in (False, True):
            tape: list[Symbol] = []
            rows = Rows(Symbol(tape), upper, self._shared, exact)
            if not isinstance(x := attempted(tape, self._draw, rows, row), Symbol):
                break
            guarded = _guard_digits(x)
            if not (exact and guarded):
                routes.append(Route(Program(x.keep(-limit, limit)), rows.labels))
            if not guarded:
                break
        return routes

    def _draw(self, rows: Rows, row: Sequence[float] | None) -> Any:
        """`row` is an example of the family's values. Without one, every row is loaded."""
        outline, family, tape = self._outline, self._outline.family, rows.p.tape
        example = dict(zip(family.places, map(float, row), strict=True)) if row else {}
        at = {place: Symbol(tape, value=example.get(place)) for place in outline.whole.places}
        values, steps = [at[place] for place in family.places], outline.steps(at.values())
        member = None if values else outline.example
        if row:
            member = traced(family.plugin.factory, family.filled(values))
        elif values:
            Step(partial(_loads, family))(*values).keep(True, True)
        factor, shift = steps.pop("multiply"), steps.pop("shift")
        ends, limits, way = steps.pop("truncate"), steps.pop("clip"), steps.pop("round")
        for number in (factor, shift):
            if isinstance(number, Symbol):
                number.keep(-LARGEST, LARGEST)

        def drawn(rows: Rows) -> Any:
            x = attempted(tape, draw, member, rows) if member else None
            return self._as_a_whole(rows, family, at, outline.family_dtype) if x is None else x

        if steps.keys() & outline.typed.keys():  # a key that only the plain route knows
            raise Untraceable
        if "truncate" in outline.typed:
            x = attempted(tape, _truncated, member, rows, factor, shift, ends) if member else None
            if x is None:
                inner = outline.whole.without(
                    outline.typed.get(key, "") for key in ("clip", "round")
                )
                x = self._as_a_whole(rows, inner, at, outline.unrounded_dtype)
        elif isinstance(factor, Symbol):
            x = where(factor < 0, drawn(rows.at(rows.p, not rows.upper)), drawn(rows))
            x = x * factor + shift
        else:
            x = drawn(rows if factor >= 0 else rows.at(rows.p, not rows.upper))
            x = _moved(x, factor, shift, outline.family_dtype.kind == "i")
        if (outline.dtype.kind == "O") != (rows.labels is not None):
            raise Untraceable
        if way and outline.example is not None and outline.example._dw_kind == "continuous":
            abs(x).keep(TINY, math.inf)  # a draw that underflows has lost its side of 0
        x = _clipped(x, *limits)
        return ROUNDED[way](x) if way else x

    def _as_a_whole(self, rows: Rows, template: Template, at: Any, dtype: np.dtype[Any]) -> Any:
        """Knowing nothing of the family but how to load it."""
        if len(template.places) > 1 or dtype.kind == "O":
            raise Untraceable
        if template.places:
            return rows.of_one("whole", template.load, dtype.kind == "i", at[template.places[0]])
        if (dist := template.attempt()) is None:
            raise Untraceable
        return rows.of_fixed(self._shared.setdefault("whole", dist))


def _loads(template: Template, *columns: Floats) -> Any:
    if len(columns) > 1:
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return np.array([template.attempt(*row) is not None for row in rows])
    distinct, back = np.unique(columns[0], return_inverse=True)
    return np.array([template.attempt(value) is not None for value in distinct.tolist()])[back]


def _truncated(member: Any, rows: Rows, factor: Any, shift: Any, ends: Any) -> Any:
    if isinstance(factor, Symbol) or isinstance(shift, Symbol) or factor != 1 or shift:
        raise Untraceable  # moving the ends back would round them
    return truncated(member, rows, *ends)


def _moved(x: Any, factor: float, shift: Any, whole: bool) -> Any:
    if isinstance(shift, Symbol):
        return (x if factor == 1 else x * factor) + shift
    if whole and not (factor.is_integer() and shift.is_integer()):
        return Step(lambda k: on_lattice(k, factor, shift))(x)
    x = x if factor == 1 else x * factor
    return x + shift if shift else x


def _clipped(x: Symbol, low: Any, high: Any) -> Any:
    if isinstance(low, Symbol) or isinstance(high, Symbol):
        (high - low).keep(0, math.inf)  # NaN if both are the same infinity
    for end, limit, default in ((low, np.maximum, -math.inf), (high, np.minimum, math.inf)):
        if isinstance(end, Symbol) or end != default:
            x = limit(x.keep(-1e300, 1e300), end)
    return x


def _guard_digits(result: Symbol) -> bool:
    """Keep out the rows where a sum or `exp` magnifies the error of a table. Can there be any?"""
    guarded, reached = False, {result.index}
    for x in result.tape[result.index :: -1]:
        rough = [a for a in x.arguments if isinstance(a, Symbol) and a.margin]
        if x.index not in reached or not rough or not x.step:
            continue
        if x.step.on_arrays is np.exp:  # beyond it only the absolute error counts
            rough[0].keep(-1 / x.margin, 1 / x.margin)
            guarded = True
            continue
        reached.update(term.index for term in rough)
        if x.step.on_arrays in (np.add, np.subtract):
            (abs(x) - x.margin * abs(rough[0])).keep(0, math.inf)
            guarded = True
    return guarded
