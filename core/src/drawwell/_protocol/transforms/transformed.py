"""The distribution that users get: their law and their keys, with the layers inside."""

import math
from typing import Any, NoReturn

import numpy as np

from drawwell._derive.routes import Routes
from drawwell._numerics.arrays import Floats
from drawwell._protocol.continuous import Continuous
from drawwell._protocol.discrete import Discrete, Finite
from drawwell._protocol.problems import ConfigError, require
from drawwell._protocol.statistic import statistic
from drawwell._protocol.transforms import KEYS
from drawwell._protocol.transforms.clipped import censored
from drawwell._protocol.transforms.listed import Point, moved_outcomes
from drawwell._protocol.transforms.reflected import Reflected
from drawwell._protocol.transforms.restriction import restricted
from drawwell._protocol.transforms.scaled import Scaled
from drawwell._protocol.transforms.steps import Interval, Steps, checked_steps
from drawwell._protocol.univariate import Univariate

_UNCHANGED = {key: field.default for key, field in Steps.model_fields.items()}


class Transformed(Univariate):
    """The law `of`, multiplied, shifted, truncated and clipped, in that order."""

    of: Univariate
    multiply: float = 1.0
    shift: float = 0.0
    truncate: Interval = (-math.inf, math.inf)
    clip: Interval = (-math.inf, math.inf)

    @statistic
    def upper_tail_first(self) -> bool:
        return self.of.upper_tail_first

    @property
    def _steps(self) -> Steps:
        return Steps.model_construct(**{key: getattr(self, key) for key in KEYS})

    def title(self) -> str:  # type: ignore[override]
        return self.of.title()

    def _labelled(self) -> dict[str, Any]:
        labelled = self.of._labelled()
        for key, value in _changes(self._steps).items():
            while key in labelled:
                key = f"then {key}"
            labelled[key] = value
        return labelled


class _Layered(Transformed):
    def _same_as(self) -> Univariate:
        return self._inside

    @statistic
    def _inside(self) -> Univariate:
        return _layers(self.of, self._steps)

    @statistic
    def _routes(self) -> Routes:
        return self._inside._routes

    @statistic
    def std(self) -> float:
        return self._inside.std

    def _spaced(self) -> Floats | None:
        return self._inside._spaced()


class TransformedContinuous(_Layered, Continuous):
    saved_name = "TransformedContinuous"


class TransformedDiscrete(_Layered, Discrete):
    saved_name = "TransformedDiscrete"


class TransformedMixed(_Layered):
    saved_name = "TransformedMixed"


class TransformedFinite(Transformed, Finite):
    saved_name = "TransformedFinite"

    def _outcomes(self) -> tuple[Floats, Floats]:
        if _is_listed(self.of):
            return moved_outcomes(self.of, self._steps)
        return moved_outcomes(_layers(self.of, self._steps), Steps())


_BY_KIND = {
    "continuous": TransformedContinuous,
    "whole": TransformedDiscrete,
    "mixed": TransformedMixed,
}


def transformed(law: Univariate, **values: Any) -> Univariate:
    """`law` after the steps that `values` give. None stands for a step that is left out."""
    changes = _changes(steps := checked_steps(values))
    if not changes:
        return law
    require(
        law.dtype != object,
        next(iter(changes)),
        f"needs numbers, and this {law.title().lower()} draws labels. Remove it, or use numbers.",
    )
    with np.errstate(all="ignore"):
        if (
            steps.multiply > 0
            and "multiply" in changes
            and (own := _in_family(law, steps.multiply))
        ):
            return transformed(own, **changes | {"multiply": None})
        if _is_listed(law):
            if not len(moved_outcomes(law, steps)[0]):
                scaled = Steps(multiply=steps.multiply, shift=steps.shift)
                _refuse_empty(law, steps, moved_outcomes(law, scaled)[0])
            return TransformedFinite(of=law, **changes)
        layers = _layers(law, steps)
        cls = TransformedFinite if layers._is_point else _BY_KIND[layers._kind]
        return cls(of=law, **changes)


def _changes(steps: Steps) -> dict[str, Any]:
    return {key: value for key, value in steps if value != _UNCHANGED[key]}


def _is_listed(law: Univariate) -> bool:
    return isinstance(law, Finite) or law._is_point


def _in_family(law: Univariate, factor: float) -> Univariate | None:
    try:
        return law._multiplied(factor)
    except (ConfigError, ArithmeticError):
        raise ConfigError(
            f"takes the parameters of {law.title().lower()} past what a float holds. "
            "Use a factor nearer to 1.",
            "multiply",
        ) from None


def _layers(law: Univariate, steps: Steps) -> Univariate:
    scaled = law._inside if isinstance(law, _Layered) else law
    if steps.multiply < 0:
        scaled = Reflected(of=scaled)
    if steps.multiply == 0:
        scaled = Point(value=steps.shift)
    elif abs(steps.multiply) != 1 or steps.shift:
        scaled = Scaled(of=scaled, factor=abs(steps.multiply), shift=steps.shift)
    if (truncated := restricted(scaled, *steps.truncate)) is None:
        _refuse_empty(law, steps, np.array(scaled._ends()))
    return censored(truncated, *steps.clip)


def _refuse_empty(law: Univariate, steps: Steps, reach: Floats) -> NoReturn:
    (low, high), least, most = steps.truncate, reach.min(), reach.max()
    moved = " after multiply and shift" if steps.multiply != 1 or steps.shift else ""
    span = f"are all {least:g}" if least == most else f"run from {least:g} to {most:g}"
    raise ConfigError(
        f"leaves nothing: {law.title().lower()} has no chance of a draw in [{low:g}, {high:g}], "
        f"or too little to compute. Its draws{moved} {span}. Widen or move the interval.",
        "truncate",
    )
