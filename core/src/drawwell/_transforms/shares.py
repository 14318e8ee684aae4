"""The gaps between those arrivals that make up a share of all."""

import math
from contextlib import suppress

import numpy as np

from drawwell._errors.problems import ConfigError
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._schema.value import Written, noted


def with_share(dist: Distribution, share: float) -> Distribution:
    """The gaps between those arrivals that make up `share` of the whole."""
    return (
        dist
        if share == 1 and _gives_gaps(dist)
        else noted(_shared(dist, share), Written({}, portion=(dist, share)))
    )


def _gives_gaps(dist: Distribution) -> bool:
    return not dist.event_shape and dist.dtype != object


def _shared(dist: Distribution, share: float) -> Distribution:
    if not _gives_gaps(dist):
        raise ConfigError(f"{dist.title()} does not give gaps between arrivals. Remove prob.")
    if share == 0:
        from drawwell._transforms.gaps import Never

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
    from drawwell._transforms.gaps import Stretched

    return Stretched(gaps=dist, factor=1 / share)
