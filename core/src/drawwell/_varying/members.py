"""The draw of a family whose parameters are symbols, from whatever the family says of itself."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from drawwell._bases.mapped import LocationScale, Mapped
from drawwell._derive.tails import CANCELS, INVERSE, LOG_INVERSE
from drawwell._protocol.discrete import Finite
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._varying.outcomes import of_outcomes
from drawwell._varying.rows import Rows
from drawwell._varying.symbols import Step, Symbol, Untraceable, attempted
from drawwell._varying.tracing import Member
from drawwell._varying.validation import holds_symbols

HOOK = "_quantile_by_row"


def has_hook(cls: type) -> bool:
    return HOOK in vars(cls)  # never an inherited one, since a subclass may be another family


def writes(member: Any, name: str) -> bool:
    return getattr(member._dw_class, f"_{name}") is not getattr(Univariate, f"_{name}")


def draw(member: Any, rows: Rows) -> Any:
    if not isinstance(member, Member):
        return rows.of_fixed(member)
    cls, tape = member._dw_class, rows.p.tape
    if has_hook(cls):
        x = attempted(tape, getattr(member, HOOK), rows)
        return _on_real_arrays(member, rows) if x is None else x
    if issubclass(cls, Finite):
        return of_outcomes(rows, *member._outcomes())
    if issubclass(cls, Mapped):
        return member._forward(
            draw(member._base(), rows.at(rows.p, rows.upper ^ member.decreasing))
        )
    if issubclass(cls, LocationScale):
        z = rows.quantile(cls, **{**member._dw_fields, "location": 0.0, "scale": 1.0})
        return member.location + member.scale * z
    if (x := attempted(tape, _by_inverses, member, rows)) is not None:
        return x
    if (same := member._same_as()) is None:
        raise Untraceable
    return draw(same, rows)


def _by_inverses(member: Any, rows: Rows) -> Any:
    """The author's own quantile, where it is arithmetic. Each side is asked as the core asks it."""
    if not issubclass(member._dw_class, Continuous):
        raise Untraceable
    far = rows.p > 0.5
    p = np.where(far, 1 - rows.p, rows.p)
    x = np.where(far, _inverse(member, p, not rows.upper), _inverse(member, p, rows.upper))
    for end, side in ((member.minimum, 1), (member.maximum, -1)):
        if isinstance(end, Symbol) or np.isfinite(end):
            (side * (x - end)).keep(0, np.inf)
    return x


def _inverse(member: Any, p: Any, upper: bool) -> Any:
    ways: tuple[tuple[str, Callable[[], Any]], ...] = (
        (INVERSE[upper], lambda: p),
        (LOG_INVERSE[upper], lambda: np.log(p)),
        (LOG_INVERSE[not upper], lambda: np.log1p(-p)),
        (INVERSE[not upper], lambda: 1 - p.keep(CANCELS, 1)),
    )
    for name, argument in ways:
        if writes(member, name):
            return getattr(member, f"_{name}")(argument())
    raise Untraceable


def _on_real_arrays(member: Any, rows: Rows) -> Any:
    """A hook that does more than arithmetic is one step."""
    opened = {k: v for k, v in member._dw_fields.items() if isinstance(v, Symbol)}
    fixed = {k: v for k, v in member._dw_fields.items() if k not in opened}
    if holds_symbols(fixed):
        raise Untraceable
    step = Step(partial(_hook, member._dw_class, rows, fixed, opened))
    return step(rows.p, *opened.values())


def _hook(
    cls: Any, rows: Rows, fixed: Any, opened: Mapping[str, Symbol], p: Any, *columns: Any
) -> Any:
    """It sees only values that each parameter allows: the example's replace the others."""
    fields = {}
    for (name, symbol), column in zip(opened.items(), columns, strict=True):
        low, high = symbol.bounds or (-np.inf, np.inf)
        fields[name] = np.where((low <= column) & (column <= high), column, symbol.value)
    x = getattr(cls.model_construct(**fixed, **fields), HOOK)(rows.at(p.copy(), rows.upper))
    return np.asarray(x, dtype=np.float64)
