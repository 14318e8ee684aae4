"""`arrival.prob`: a class's share of all arrivals."""

import math

from pydantic import ValidationError

from drawwell._config.merging import Given
from drawwell._config.report import Report
from drawwell._config.tree import Origin
from drawwell._errors.messages import problems_of
from drawwell._schema.config import Arrival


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
