"""Each input's part in the variance of some outputs."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drawwell import ConfigError, ConfigWarning, Model
from drawwell.plugin import Floats, Scenarios, require
from drawwell_report._indices import Indices, ranks_of

ROWS, _FEWEST_ROWS, _MOST_ROWS = 2**16, 2**8, 2**20
_ROUGH = 0.05
_UNBOUNDED = "is inf or NaN in some rows, so it has no variance. Limit it, as with min or max."
Rows = dict[str, NDArray[Any]]


@dataclass
class Study:
    """What drives one output. The inputs are sorted by their total index."""

    inputs: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def sensitivity(
    model: Model, output: str | Callable[[Rows], ArrayLike], *, n: int = ROWS
) -> list[dict[str, Any]]:
    """Each input's rank correlation with an output, and its first-order and total Sobol index.

    An input is a sampler's own randomness, so the indices hold for dependent inputs too.

    Parameters
    ----------
    model
        The model. None of its samplers moves.
    output
        A sampler's name, or a function from an array for each name to one number for each row.
    n
        The rows in each evaluation, from 256 to 2^20, rounded up to a power of two. The model is
        evaluated once for each input, and twice more.

    Returns
    -------
    list[dict]
        For each input, from the largest `total` down: `name`, `rank_correlation`, `first_order`,
        `total`, `first_order_error` and `total_error`. A figure that does not exist is None.

    Examples
    --------
    >>> normal = {"distribution": "normal", "mean": 0, "sd": 1}
    >>> model = dw.load({"a": normal, "b": normal}, seed=1)
    >>> inputs = sensitivity(model, lambda rows: rows["a"] + 2 * rows["b"])
    >>> [(row["name"], round(row["total"], 1)) for row in inputs]
    [('b', 0.8), ('a', 0.2)]
    """
    require(isinstance(model, Model), "model", "is not a model. Pass what drawwell.load gives.")
    study = study_of(Scenarios(model), list(model), output, checked_rows(n, "n"))
    for note in study.notes:
        warnings.warn(note, ConfigWarning, stacklevel=2)
    return study.inputs


def checked_rows(n: object, key: str) -> int:
    if not (isinstance(n, Real) and _FEWEST_ROWS <= float(n) <= _MOST_ROWS):
        fix = f"Give a number of rows from {_FEWEST_ROWS} to {_MOST_ROWS:,}."
        raise ConfigError(
            f"cannot be {f'{n:.15g}' if isinstance(n, float) else repr(n)}. {fix}", key
        )
    return 1 << (int(float(n)) - 1).bit_length()


def study_of(
    scenarios: Scenarios,
    names: Sequence[str],
    output: str | Callable[[Rows], ArrayLike],
    n: int,
    advance: Callable[[int], None] = lambda done: None,
) -> Study:
    """Of one of the `names`, or of a function of them all."""
    if isinstance(output, str):
        found = studies(scenarios, [output], n, advance)[output]
    else:
        require(callable(output), "output", "is neither a name nor a function. Pass one of those.")
        reach = {"output": list(dict.fromkeys(x for name in names for x in scenarios.inputs(name)))}

        def evaluate(wanted: Sequence[str], redrawn: Sequence[str]) -> Rows:
            return {"output": _returned(output(scenarios.rows(names, n, redrawn)), n)}

        found = _studies(scenarios, reach, evaluate, n, advance)["output"]
    if isinstance(found, str):
        raise ConfigError(found, output if isinstance(output, str) else "output")
    return found


def studies(
    scenarios: Scenarios, outputs: Sequence[str], n: int, advance: Callable[[int], None]
) -> dict[str, Study | str]:
    """For each output, its study or the reason that it has none. `advance` counts their inputs."""
    reach = {name: scenarios.inputs(name) for name in outputs}
    return _studies(
        scenarios, reach, lambda wanted, redrawn: scenarios.rows(wanted, n, redrawn), n, advance
    )


def _returned(values: ArrayLike, n: int) -> NDArray[Any]:
    array = np.asarray(values)
    if array.shape != (n,) or array.dtype.kind not in "biuf":
        raise ConfigError(
            f"returned {array.dtype} of shape {array.shape} for {n} rows. "
            "Return an array with one number for each row.",
            "output",
        )
    return array


def _studies(
    scenarios: Scenarios,
    reach: Mapping[str, Sequence[str]],
    evaluate: Callable[[Sequence[str], Sequence[str]], Rows],
    n: int,
    advance: Callable[[int], None],
) -> dict[str, Study | str]:
    inputs = list(dict.fromkeys(name for names in reach.values() for name in names))
    a, b = evaluate(list(reach), ()), evaluate(list(reach), inputs)
    refused = {name: why for name in reach if (why := _why_not(name, a[name], b[name]))}
    live = {name: Indices(_floats(a[name]), _floats(b[name])) for name in reach.keys() - refused}
    found = {name: Study() for name in live}
    for name in inputs:
        if reached := [output for output in live if name in reach[output]]:
            own, mixed = scenarios.own(name, n), evaluate(reached, [name])
            ranks = ranks_of(own)
        for output in reached:
            if not np.isfinite(mixed[output]).all():
                refused[output] = _UNBOUNDED
                del live[output]
                continue
            figures: dict[str, Any] = live[output].sobol(_floats(mixed[output]))
            if not figures["total"] and _replays(scenarios, name, own):
                figures = dict.fromkeys(figures)
                found[output].notes.append(
                    f"{name} gives the same values in every replication, so it has no Sobol index."
                )
            correlation = live[output].rank_correlation(ranks)
            found[output].inputs.append({"name": name, "rank_correlation": correlation} | figures)
        advance(sum(name in names for names in reach.values()))
    for study in found.values():
        _conclude(study, scenarios.held)
    return {name: refused.get(name) or found[name] for name in reach}


def _floats(values: NDArray[Any]) -> Floats:
    return values.astype(np.float64, copy=False)


def _why_not(name: str, a: NDArray[Any], b: NDArray[Any]) -> str | None:
    name = name if name.replace(".", "_").isidentifier() else f"`{name}`"
    if a.ndim > 1:
        first = ", ".join("0" * (a.ndim - 1))
        return f'has several components. Study a formula of them, such as "{name}[{first}]".'
    if a.dtype == object:
        return f'gives labels. Study a formula that gives a number, such as "{name} == {a[0]!r}".'
    if not (np.isfinite(a).all() and np.isfinite(b).all()):
        return _UNBOUNDED
    if (a == a[0]).all() and (b == a[0]).all():
        same = f"is {a[0]:.15g} in all {2 * len(a):,} rows, so there is no variance to explain."
        return f"{same} If it changes only rarely, take more rows."
    if (a == b).all():
        return "gives the same values in every replication. Study one that has a random input."
    return None


def _replays(scenarios: Scenarios, name: str, own: NDArray[Any]) -> bool:
    again = scenarios.rows([name], len(own), [name])[name]
    return np.array_equal(own, again) and bool((own != own[0]).any())


def _conclude(study: Study, held: Sequence[str]) -> None:
    study.inputs.sort(key=lambda row: -(row["total"] or 0))
    errors = (row[key] or 0 for row in study.inputs for key in ("first_order_error", "total_error"))
    if max(errors, default=0) > _ROUGH:
        study.notes.append(
            "These indices are rough. Take more rows; if the errors stay large, a few extreme rows "
            "hold the variance, and the rank correlations are the better guide."
        )
    if held:
        study.notes.append(
            f"{', '.join(held)}: held at one replication's value, because a vector, a matrix or "
            "a process cannot take new parameters in each row."
        )
