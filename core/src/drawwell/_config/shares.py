"""`arrival.prob`: a class's share of all arrivals."""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from drawwell._config.merging import Given
from drawwell._config.report import Report
from drawwell._config.tree import Origin
from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError
from drawwell._protocol.discrete import Finite
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.drawn import SamplerOnly
from drawwell._protocol.process import Process
from drawwell._protocol.source import Source
from drawwell._protocol.univariate import Univariate
from drawwell._schema.config import Arrival


class Never(Finite):
    """The gap before an arrival that has no share."""

    saved_name = "Never"
    variance = 0.0

    def _outcomes(self) -> tuple[list[float], list[float]]:
        return [math.inf], [1.0]


class Stretched(SamplerOnly):
    """The gaps of a plugin that only draws, each times a factor."""

    saved_name = "Stretched"
    gaps: Distribution
    factor: float

    def _draw_batch(self, source: Source, n: int, /) -> ArrayLike:
        return source.draw(self.gaps, n).astype(np.float64) * self.factor


def normalised(
    probs: dict[str, Given], classes: dict[str, Origin], report: Report
) -> dict[str, float]:
    """Each class's share; nothing, if something is wrong."""
    weights = {}
    for name, origin in classes.items():
        if (given := probs.get(name)) is None:
            message = "has no arrival.prob, and other classes do. Give it to all or to none."
            report.error(origin, f"class.{name}", message)
            continue
        try:
            weights[name] = Arrival(prob=given.value).prob
        except ValidationError as failure:
            report.error(given.origin, given.path, next(problems_of(failure)).message)
    if len(weights) < len(classes):
        return {}
    if not (largest := max(weights.values())):
        first = next(iter(probs.values()))
        report.error(first.origin, first.path, "every class's prob is 0. Make one positive.")
        return {}
    scale = math.ldexp(1, math.frexp(largest)[1] - 1)  # exact, and the sum cannot overflow
    total = math.fsum(weight / scale for weight in weights.values())
    return {name: weight / scale / total for name, weight in weights.items()}


def with_share(dist: Distribution, share: float) -> Distribution:
    """The gaps between those arrivals that make up `share` of the whole."""
    if dist.event_shape or dist.dtype == object:
        raise ConfigError(f"{dist.title()} does not give gaps between arrivals. Remove prob.")
    if share == 1:
        return dist
    if share == 0:
        return Never()
    if isinstance(dist, Process):
        if (thinned := dist._thinned(share)) is None:
            raise ConfigError(
                f"{dist.title()} is a process without rates that a share could scale. "
                "Remove prob, and give each class its own arrival."
            )
        return thinned
    if isinstance(dist, Univariate):
        # Most families scale themselves, and the transforms are slow to import.
        with suppress(ConfigError, ArithmeticError), np.errstate(all="ignore"):
            if 1 / share < math.inf and (own := dist._multiplied(1 / share)):
                return own
        return dist.transformed(multiply=1 / share)
    return Stretched(gaps=dist, factor=1 / share)
