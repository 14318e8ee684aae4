"""The log-logistic distribution."""

from typing import Self

from drawwell.plugin import (
    Continuous,
    Percentiles,
    Positive,
    Register,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell.special import log_ratio, scaled_exp
from drawwell.special import scipy_special as special
from drawwell_burr import Burr


class LogLogistic(Continuous):
    """A positive quantity whose logarithm is logistic: like a lognormal, with a heavier tail.

    P(X <= x) = 1 / (1 + (x / scale)^-shape), for x >= 0

    Convention: `scale` is the median. SciPy calls this `fisk`.
    """

    scale: Positive = keys(about="The median.")
    shape: Positive = keys(about="The power of the tail: smaller is heavier.")

    borrowed_keys = {"c": "shape"}
    examples = ({"scale": 4, "shape": 5}, {"percentiles": {10: 3.0, 90: 12.0}})

    @classmethod
    def with_percentiles(cls, percentiles: Percentiles) -> Self:
        (p, x), (q, y) = percentiles
        require(x > 0, "percentiles", "must be positive, as every draw is. Check them.")
        shape = (special.logit(q) - special.logit(p)) / float(log_ratio(y, x))
        return cls(scale=float(scaled_exp(-special.logit(p) / shape, x)), shape=shape)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(scale=self.scale * factor, shape=self.shape)

    def _same_as(self) -> Burr:
        return Burr(c=self.shape, k=1, scale=self.scale)

    @statistic
    def median(self) -> float:
        return self.scale


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("log logistic", LogLogistic, aliases=["fisk"])
