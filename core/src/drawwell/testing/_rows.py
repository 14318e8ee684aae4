"""The hook for parameters that change at each draw, against one distribution for each row."""

from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError
from drawwell._sampling.inversion import exact_draws
from drawwell._schema.context import LoadContext
from drawwell._varying import Varying
from drawwell._varying.members import HOOK, has_hook
from drawwell.testing._case import Case, SkipError, expect, expect_all

_PROMISED = 1e-10
_LEVELS = np.array([1e-12, 3e-6, 0.0123, 0.217, 0.463, 0.641, 0.937, 1 - 2.0**-20])
_FACTORS = np.array([1, 0.45, 2.7])


def check_rows(case: Case) -> None:
    keys = [key for key, value in case.table.items() if type(value) in (int, float)]
    if not has_hook(case.plugin.factory) or not keys or case.dist.dtype == object:
        raise SkipError(f"it has no {HOOK}, or no numbers for one to work on")
    for changing in dict.fromkeys([*((key,) for key in keys), tuple(keys)]):
        _check(case, changing)


def _check(case: Case, keys: tuple[str, ...]) -> None:
    tables = _tables_near(case, keys)
    values = [np.repeat([table[key] for table, _ in tables], len(_LEVELS)) for key in keys]
    u = np.tile(_LEVELS, len(tables))
    varying = Varying(case.plugin, case.table, [(key,) for key in keys], LoadContext())
    for upper, name in ((False, "quantile"), (True, "cquantile")):
        wanted = np.concatenate([exact_draws(dist, _LEVELS, upper) for _, dist in tables])
        got, bad = varying.draws(u, values, upper, False)
        good = got == wanted
        if got.dtype.kind == "f":
            good |= np.abs(got - wanted) <= _PROMISED * np.abs(wanted)
        expect_all(
            good if bad is None else good | bad,  # a draw may be too large for its type
            lambda i, name=name, got=got, wanted=wanted: (  # type: ignore[misc]
                f"with {tables[i // len(_LEVELS)][0]}, {name}({u[i]:.6g}) is {wanted[i]}, and "
                f"{HOOK} gives {got[i]}. Correct it, or return NaN for such rows."
            ),
        )
        for i in np.flatnonzero(good)[::5]:
            expect(
                varying.draw(u[i].item(), [v[i].item() for v in values], upper, False) == got[i],
                f"{HOOK} gives a row another draw alone than among others. Treat each row alone.",
            )


def _tables_near(case: Case, keys: tuple[str, ...]) -> list[tuple[dict[str, Any], Any]]:
    """The table with these keys scaled, and rounded where they must be, as far as it loads."""
    found = []
    for factor in _FACTORS.tolist():
        scaled = {key: case.table[key] * factor for key in keys}
        rounded = {k: x // 1 if type(case.table[k]) is int else x for k, x in scaled.items()}
        for changes in (scaled, rounded):
            try:
                found.append((table := {**case.table, **changes}, case.load(table)))
                break
            except ConfigError:
                continue
    return found
