"""Checks of the ways to give parameters, and of the refusal of bad ones."""

import math
import pathlib
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from drawwell._errors.problems import ConfigError
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.parameters import ManyPercentiles
from drawwell.testing._case import SEED, Case, FaultError, Keys, SkipError, expect
from drawwell.testing._functions import expect_inverse
from drawwell.testing._ruler import Ruler
from drawwell.testing._simulate import taken

_STATISTIC_OF = {
    "mean": "mean",
    "sd": "std",
    "std": "std",
    "variance": "variance",
    "median": "median",
}


def _fits(form: Form, table: Keys) -> bool:
    keys = [form.by_spelling.get(fold(key)) for key in table]
    return None not in keys and all(key in keys for key in form.keys if key.required)


def check_examples(factory: type[Distribution], tables: Sequence[Keys]) -> None:
    for form in forms_of(factory):
        needs_a_file = any(key.field.annotation is pathlib.Path for key in form.keys)
        expect(
            needs_a_file or any(_fits(form, table) for table in tables),
            f"no table has the keys {form}. Add one to the class's examples.",
        )


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def check_forms(case: Case) -> None:
    dist = case.dist
    form = next((form for form in forms_of(type(dist)) if _fits(form, case.table)), None)
    for key, value in case.table.items() if form else ():
        assert form is not None
        argument = form.by_spelling[fold(key)].argument
        if fold(key) == "percentiles" and isinstance(dist, Univariate):
            p, x = np.array(TypeAdapter(ManyPercentiles).validate_python(value)).T
            _expect_given(dist, key, x, dist.quantile(p))
        elif name := _STATISTIC_OF.get(fold(key)):
            # Of a vector, a parameter called sd may be that of a step, a radius or the noise.
            own = not isinstance(dist, Univariate) and argument in type(dist).model_fields
            if not own and hasattr(dist, name) and np.asarray(value).dtype.kind in "iuf":
                _expect_given(dist, key, value, getattr(dist, name))
        elif _is_number(value) and _is_number(kept := getattr(dist, argument, None)):
            _expect_given(dist, key, value, kept)
    expect(
        str(dist).startswith(dist.title()) or type(dist).__str__ is not Distribution.__str__,
        "its text form does not begin with its name. Check display_name.",
    )


def _expect_given(dist: Distribution, key: str, asked: Any, got: Any) -> None:
    asked, got = np.asarray(asked, dtype=np.float64), np.asarray(got, dtype=np.float64)
    scale = np.abs(asked).max() or np.max(np.nan_to_num(getattr(dist, "std", 0), posinf=0))
    expect(
        np.all((got == asked) | (np.abs(got - asked) <= 1e-8 * scale)),
        f"it was asked for {key} = {asked.tolist()}, and has {got.tolist()}. Correct that form.",
    )


def _altered(table: Keys) -> Iterator[tuple[str, Any, bool]]:
    """Each key with other values, and whether those must be refused."""
    for key, value in table.items():
        if _is_number(value):
            yield key, math.nan, True
            yield key, True, True
            for other in (-1 - abs(value), 0, *([1.5] if 0 < value < 1 else [])):
                yield key, other, False
        elif isinstance(value, list | tuple) and value and all(map(_is_number, value)):
            yield key, [math.nan, *value[1:]], True
            yield key, [-1 - abs(value[0]), *value[1:]], False


def check_refusals(case: Case) -> None:
    if not case.ordinary:
        raise SkipError("only the examples are altered")
    for key, value, invalid in [("no such key", 1, True), *_altered(case.table)]:
        fix = "Narrow the parameter's type, or refuse it in _check."
        try:
            with warnings.catch_warnings(action="ignore"):
                dist = case.load({**case.table, key: value})
        except ConfigError:
            continue
        except Exception as error:
            raise FaultError(f"{key} = {value} raises {error!r}, not ConfigError. {fix}") from error
        expect(not invalid, f"{key} = {value} is accepted. {fix}")
        try:
            _expect_a_dist(dist)
        except Exception as error:
            cause = str(error).split(". ")[0]
            raise FaultError(f"{key} = {value} is accepted, but then {cause}. {fix}") from error


def _expect_a_dist(dist: Distribution) -> None:
    """A quick look, for parameters that are out of the ordinary but may well be valid."""
    if not isinstance(dist, Univariate):
        taken(dist.sampler("kit", SEED), 2)
        return
    low, high = dist._dw_ends()
    expect(low <= high, f"the support runs from {low} to {high}")
    ruler = Ruler(dist)
    p, x = np.array([0.5, 0.25]), np.array([ruler.median, ruler.quantiles[False][3]])
    expect(ruler.spread >= 0 and x[0] >= x[1], "the quantiles fall")
    expect_inverse(ruler, "the quantile", p, x, False)
