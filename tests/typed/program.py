# mypy: warn-unused-ignores
"""What a user's type checker must accept, and with `type: ignore`, what it must refuse."""

from typing import Any, assert_type

import numpy as np
from numpy.typing import NDArray

import drawwell as dw
from drawwell.plugin import Finite, ListOf, Outcome, Weights
from drawwell_gamma import Gamma

service = dw.load("queue.toml", seed=1)["service"]
for dist in (service.distribution, dw.distribution("gamma", shape=2, mean=3)):
    assert_type(dist.quantile(0.95), float)
    assert_type(dist.cdf(1), float)
    assert_type(dist.shape, Any)  # a parameter of whichever family the table names
    assert_type(dist.cdf([1.0, 2.0]), NDArray[Any])
    assert_type(dist.quantile(np.array([0.5])), NDArray[Any])
assert_type(service.sample(10), NDArray[Any])

gamma = Gamma.with_mean(2, 3)
assert_type(gamma.mean, float)
assert_type(gamma.pdf(1.0), float)
assert_type(gamma.pdf(np.ones(3)), NDArray[Any])
assert_type(gamma.sampler().distribution, Gamma)


class Colour(Finite):
    names: ListOf[Outcome]
    weights: Weights

    dtype = str

    def _outcomes(self) -> tuple[ListOf[Outcome], Weights]:
        return self.names, self.weights


Colour(names=["red", "green"], weights=[1, 3])

Colour(names=["red"], weights=1)  # type: ignore[arg-type]
service.distribution.quantile({})  # type: ignore[call-overload]
gamma.qantile(0.5)  # type: ignore[attr-defined]
gamma.shape = 3  # type: ignore[misc]
