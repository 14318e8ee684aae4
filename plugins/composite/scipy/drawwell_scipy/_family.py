"""The distribution `scipy`: a family's name, with its own keys."""

import math
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import Annotated, Any, TypeAlias

from pydantic import WrapValidator

from drawwell import ConfigError
from drawwell.plugin import (
    Composite,
    Continuous,
    Discrete,
    LoadContext,
    Positive,
    Real,
    Univariate,
    keys,
    load_forms,
    require,
)
from drawwell_scipy._standard import families, is_discrete, shape_names, standard, support


def _as_shape(value: object, as_number: Any) -> object:
    """`poisson_binom` takes a list."""
    return tuple(map(as_number, value)) if isinstance(value, list | tuple) else as_number(value)


_Shape: TypeAlias = Annotated[Real, WrapValidator(_as_shape)]


class ScipyFamily(Composite):
    """Any univariate family of `scipy.stats`, with its own keys, such as `a = 2, c = 1.5`.

    X = loc + scale Z, where Z has the family's standard form

    Convention: the keys and their meanings are SciPy's, and so is the accuracy. A discrete family
    has no `scale`. `vonmises` is taken on one turn of the circle, as `vonmises_line` is.
    """

    family: str = keys(about='Its name in scipy.stats, such as "exponweib".')
    shapes: tuple[_Shape, ...] = keys(
        default=(), about="Its shape parameters in SciPy's order, in place of a key for each."
    )
    loc: Real = keys(default=0.0, about="What is added to each draw.")
    scale: Positive = keys(default=1.0, about="What each draw is first multiplied by.")

    display_name = "SciPy"
    examples = (
        {"family": "exponweib", "a": 2, "c": 1.5, "scale": 3},
        {"family": "logser", "shapes": [0.6], "loc": -1},
    )

    def _check(self) -> None:
        names = _shape_names(self.family)
        require(
            len(self.shapes) == len(names),
            "shapes",
            f"has {len(self.shapes)} entries, and {self.family} takes {len(names)}. "
            f"Give its keys: {_takes(self.family)}.",
        )
        for index, shape in enumerate(self.shapes):
            if isinstance(shape, tuple) != (self.family == "poisson_binom"):
                wanted = "number, not a list" if isinstance(shape, tuple) else "list of chances"
                raise ConfigError(f"must be a {wanted}. Write one.", f"shapes.{index}")
        if is_discrete(self.family):
            require(self.scale == 1, "scale", "is not for a discrete family. Write multiply.")
            require(self.loc % 1 == 0, "loc", "must be whole for a discrete family. Write shift.")
        low, high = support(self.family, self.shapes)
        given = ", ".join(
            f"{name} = {x}".removesuffix(".0") for name, x in zip(names, self.shapes, strict=True)
        )
        require(
            low <= high,
            "",
            f"SciPy's {self.family} does not take {given}. "
            f"Choose values in the ranges that help(scipy.stats.{self.family}) gives.",
        )

    def _variant(self) -> type[Composite]:
        return DiscreteFamily if is_discrete(self.family) else ContinuousFamily

    def _labelled(self) -> dict[str, Any]:
        shapes = dict(zip(shape_names(self.family), self.shapes, strict=True))
        moved = {"loc": self.loc} if self.loc else {}
        moved |= {"scale": self.scale} if self.scale != 1 else {}
        return {"family": self.family, **shapes, **moved}


class _Moved(ScipyFamily, Univariate):
    def _same_as(self) -> Univariate:
        shift = self.loc
        if self.family == "levy_stable" and self.shapes[0] == 1:  # here the scale also moves it
            shift += 2 / math.pi * self.shapes[1] * self.scale * math.log(self.scale)
        return standard(self.family, self.shapes).transformed(multiply=self.scale, shift=shift)


class ContinuousFamily(_Moved, Continuous):
    pass


class DiscreteFamily(_Moved, Discrete):
    pass


def _shape_names(family: object) -> list[str]:
    if isinstance(family, str) and family in families():
        return shape_names(family)
    near = get_close_matches(str(family).lower(), families(), 1)
    fix = f'Did you mean "{near[0]}"?' if near else 'Name one, such as "exponweib".'
    raise ConfigError(f'scipy.stats has no univariate family "{family}". {fix}', "family")


def _takes(family: str) -> str:
    return ", ".join([*shape_names(family), "[loc]", *["[scale]"] * (not is_discrete(family))])


def load(table: Mapping[str, Any], context: LoadContext) -> ScipyFamily:
    """A family's own keys are spelt exactly as in SciPy, where `n` and `N` differ."""
    own = {key.lower(): v for key, v in table.items() if key.lower() in ScipyFamily.model_fields}
    if "family" not in own or "shapes" in own:
        return load_forms(ScipyFamily, table)
    names = _shape_names(family := own["family"])
    problems = [
        ConfigError(f'SciPy\'s {family} takes no key "{key}". It takes: {_takes(family)}.', key)
        for key in table
        if key not in names and key.lower() not in own
    ]
    if problems:
        raise ConfigError([problem for error in problems for problem in error.problems])
    if missing := [name for name in names if name not in table]:
        raise ConfigError(f"SciPy's {family} needs {' and '.join(missing)}. Add what is missing.")
    rest = {key: value for key, value in table.items() if key not in names}
    try:
        return load_forms(ScipyFamily, rest | {"shapes": [table[name] for name in names]})
    except ConfigError as error:
        typed = {f"shapes.{index}": name for index, name in enumerate(names)}
        raise ConfigError(
            [replace(p, path=typed.get(p.path, p.path)) for p in error.problems]
        ) from None
