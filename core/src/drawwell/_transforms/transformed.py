"""The distribution that users get: their distribution and their keys, with the layers inside."""

import math
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from drawwell._derive.routes import Routes
from drawwell._derive.whole import LAST_EXACT
from drawwell._errors.problems import ConfigError, require
from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Discrete, Finite
from drawwell._protocol.statistic import statistic
from drawwell._protocol.univariate import Continuous, Univariate
from drawwell._schema.parameters import Exact
from drawwell._transforms import KEYS
from drawwell._transforms.clipped import censored
from drawwell._transforms.listed import Point, moved_outcomes
from drawwell._transforms.reflected import Reflected
from drawwell._transforms.restriction import restricted
from drawwell._transforms.rounded import rounded
from drawwell._transforms.scaled import Scaled
from drawwell._transforms.steps import Interval, Rounding, Steps, checked_steps

_UNCHANGED = {key: field.default for key, field in Steps.model_fields.items()}


class Transformed(Univariate):
    """The distribution `of`, multiplied, shifted, truncated, clipped and rounded, in that order."""

    of: Univariate
    multiply: Exact = 1.0
    shift: Exact = 0.0
    truncate: Interval = (-math.inf, math.inf)
    clip: Interval = (-math.inf, math.inf)
    round: Rounding = None

    @statistic
    def upper_tail_first(self) -> bool:
        return self.of.upper_tail_first

    @property
    def _steps(self) -> Steps:
        return Steps.model_construct(**{key: getattr(self, key) for key in KEYS})

    @property
    def _dw_changes(self) -> dict[str, Any]:
        return _changes(self._steps)

    def title(self) -> str:  # type: ignore[override]
        return self.of.title()

    def _labelled(self) -> dict[str, Any]:
        labelled = self.of._labelled()
        for key, value in self._dw_changes.items():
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
    def _dw_routes(self) -> Routes:
        return self._inside._dw_routes

    @statistic
    def std(self) -> float:
        return self._inside.std

    def _dw_spaced(self) -> Floats | None:
        return self._inside._dw_spaced()


class TransformedContinuous(_Layered, Continuous):
    saved_name = "TransformedContinuous"


class TransformedDiscrete(_Layered, Discrete):
    saved_name = "TransformedDiscrete"


class TransformedMixed(_Layered):
    saved_name = "TransformedMixed"


class TransformedFinite(Transformed, Finite):
    saved_name = "TransformedFinite"

    def _outcomes(self) -> tuple[NDArray[Any], Floats]:
        if _is_listed(self.of):
            return moved_outcomes(self.of, self._steps)
        return moved_outcomes(_layers(self.of, self._steps), Steps())


_BY_KIND = {
    "continuous": TransformedContinuous,
    "whole": TransformedDiscrete,
    "mixed": TransformedMixed,
}


def transformed(dist: Univariate, **values: Any) -> Univariate:
    """`dist` after the steps that `values` give. None stands for a step that is left out."""
    changes = _changes(steps := checked_steps(values))
    if not changes:
        return dist
    require(
        dist.dtype != object,
        next(iter(changes)),
        f"needs numbers, and this {dist.title().lower()} draws labels. Remove it, or use numbers.",
    )
    with np.errstate(all="ignore"):
        if (
            steps.multiply > 0
            and "multiply" in changes
            and not (isinstance(steps.multiply, int) and _is_listed(dist))
            and (own := _in_family(dist, float(steps.multiply)))
        ):
            return transformed(own, **changes | {"multiply": None})
        if _is_listed(dist):
            if not len(moved_outcomes(dist, steps)[0]):
                scaled = Steps(multiply=steps.multiply, shift=steps.shift)
                _refuse_empty(dist, steps, moved_outcomes(dist, scaled)[0])
            return TransformedFinite(of=dist, **changes)
        layers = _layers(dist, steps)
        cls = TransformedFinite if layers._dw_is_point else _BY_KIND[layers._dw_kind]
        return cls(of=dist, **changes)


def _changes(steps: Steps) -> dict[str, Any]:
    return {key: value for key, value in steps if value != _UNCHANGED[key]}


def _is_listed(dist: Univariate) -> bool:
    return isinstance(dist, Finite) or dist._dw_is_point


def _in_family(dist: Univariate, factor: float) -> Univariate | None:
    try:
        return dist._multiplied(factor)
    except (ConfigError, ArithmeticError):
        raise ConfigError(
            f"takes the parameters of {dist.title().lower()} past what a float holds. "
            "Use a factor nearer to 1.",
            "multiply",
        ) from None


def _layers(dist: Univariate, steps: Steps) -> Univariate:
    scaled = inside = dist._inside if isinstance(dist, _Layered) else dist
    if steps.multiply < 0:
        scaled = Reflected(of=scaled)
    if steps.multiply == 0:
        scaled = Point(value=steps.shift)
    elif abs(steps.multiply) != 1 or steps.shift:
        scaled = Scaled(of=scaled, factor=abs(steps.multiply), shift=steps.shift)
    if (truncated := restricted(scaled, *map(float, steps.truncate))) is None:
        _refuse_empty(dist, steps, np.array(scaled._dw_ends()))
    result = censored(truncated, *map(float, steps.clip))
    if isinstance(scaled, Scaled) and result._dw_kind == "whole" and scaled is not inside:
        _refuse_rounding(scaled, result, steps)
    return rounded(result, steps.round)


def _refuse_rounding(scaled: Scaled, result: Univariate, steps: Steps) -> None:
    """Counts that `multiply` and `shift` take past 2^53 must land on floats, or be drawn finely."""
    if scaled.factor == 1 and abs(scaled.shift) < 2**32:  # which leaves them as exact as they were
        return
    x = result._dw_routes.both_sides(np.full(2, 1e-9), np.array([False, True]))
    if not LAST_EXACT < np.abs(x).max() < 2.0**63:
        return
    factor, shift = int(abs(steps.multiply)), int(steps.shift)
    if (factor, shift) == (scaled.factor, scaled.shift):
        if result._dw_fine or (factor == 1 and np.ptp(x) > 2**20 * np.spacing(np.abs(x).max())):
            return
        k = np.rint((x - shift) / factor)[:, None] + np.arange(-2.0, 3.0)
        images = zip(scaled.forward(k.ravel()).tolist(), k.ravel().tolist(), strict=True)
        if np.abs(k).max() < LAST_EXACT and all(y == factor * int(z) + shift for y, z in images):
            return
    raise ConfigError(
        "takes whole numbers past 2^53, where they would be rounded. Leave it out, and apply it "
        "to the draws, which are int64.",
        "shift" if abs(shift) > LAST_EXACT / 2 or factor == 1 else "multiply",
    )


def _refuse_empty(dist: Univariate, steps: Steps, reach: Floats) -> NoReturn:
    (low, high), least, most = steps.truncate, reach.min(), reach.max()
    moved = " after multiply and shift" if steps.multiply != 1 or steps.shift else ""
    span = f"are all {least:g}" if least == most else f"run from {least:g} to {most:g}"
    raise ConfigError(
        f"leaves nothing: {dist.title().lower()} has no chance of a draw in [{low:g}, {high:g}], "
        f"or too little to compute. Its draws{moved} {span}. Widen or move the interval.",
        "truncate",
    )
