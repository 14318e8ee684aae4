"""The Erlang distribution."""

from typing import Annotated, Self

from drawwell.plugin import Continuous, Positive, PositiveCount, Register, hookimpl, keys
from drawwell_gamma import Gamma


class Erlang(Continuous):
    """The time to pass through `shape` exponential stages: a gamma whose shape is whole.

    f(x) = x^(shape - 1) exp(-x / scale) / ((shape - 1)! scale^shape), for x >= 0

    Convention: `scale` and `rate` = 1 / scale are those of one stage; `mean` is that of them all.
    """

    shape: PositiveCount = keys("shape", "k", about="The number of stages.")
    scale: Positive = keys(about="The mean time of one stage.")

    borrowed_keys = {"a": "shape", "theta": "scale"}
    examples = ({"shape": 3, "scale": 2}, {"k": 2, "rate": 0.5}, {"k": 4, "mean": 10})

    @classmethod
    def with_rate(
        cls, shape: PositiveCount, rate: Annotated[Positive, keys(about="The rate of one stage.")]
    ) -> Self:
        # The gamma warns if this is mistaken for a rate of arrivals.
        return cls(shape=shape, scale=Gamma.with_rate(shape, rate).scale)

    @classmethod
    def with_mean(cls, shape: PositiveCount, mean: Positive) -> Self:
        return cls(shape=shape, scale=mean / shape)

    def _same_as(self) -> Gamma:
        return Gamma(shape=self.shape, scale=self.scale)

    def _multiplied(self, factor: float) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * factor)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("erlang", Erlang)
