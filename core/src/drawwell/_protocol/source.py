"""The randomness that a plugin's own drawing algorithm is given."""

from typing import Any, Protocol

from numpy.typing import NDArray

from drawwell._numerics.arrays import Floats
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.univariate import Univariate
from drawwell._sampler import Size


class Source(Protocol):
    """A stream of uniforms, and of any univariate distribution's quantiles of them."""

    def uniform(self) -> float:
        """The next uniform, strictly between 0 and 1."""

    def uniforms(self, size: Size) -> Floats:
        """The next uniforms, as an array."""

    def draw(self, distribution: Distribution, size: Size) -> NDArray[Any]:
        """Draws of any kind but a process. A univariate one is inverted, one uniform a draw.

        Keep `distribution` in a `@statistic`: its table is built once and lives as long as it does.
        """

    def invert(self, distribution: Univariate, u: Floats) -> NDArray[Any]:
        """The quantiles of `u`, from the same table. It takes nothing from the stream."""
