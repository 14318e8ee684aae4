"""One table of parameters under test, and what the checks share about it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from drawwell._protocol.distribution import Distribution
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell._registry.discovery import Plugin
from drawwell._sampling.readers import Inverting
from drawwell._sampling.sampler import StreamSampler
from drawwell.testing._mesh import Mesh
from drawwell.testing._ruler import Ruler
from drawwell.testing._simulate import taken

Keys = Mapping[str, Any]
SEED = 20240229


class FaultError(Exception):
    """The plugin breaks a promise. The message says where, and what to look at."""


class SkipError(Exception):
    """A check has nothing to judge. The message says why."""


def expect(condition: object, message: str) -> None:
    if not condition:
        raise FaultError(message)


def expect_all(good: NDArray[np.bool_], message: Callable[[int], str]) -> None:
    """`message` is given the first index that is not good."""
    if not good.all():
        raise FaultError(message(int(np.argmin(good))))


@dataclass
class Case:
    """`load` builds a distribution from a table. An `ordinary` table is one of the `examples`."""

    load: Callable[[Keys], Distribution]
    table: Keys
    ordinary: bool
    plugin: Plugin

    @cached_property
    def dist(self) -> Distribution:
        return self.load(self.table)

    def sampler(self, name: str = "kit") -> StreamSampler:
        return cast("StreamSampler", self.dist.sampler(name, SEED))

    @cached_property
    def inverted(self) -> bool:
        return isinstance(self.sampler()._reader, Inverting)

    @cached_property
    def draws(self) -> NDArray[Any]:
        """Whole blocks, and fewer of large draws: the kit is meant to run with every test."""
        most = 4096 if self.inverted else 16384 if isinstance(self.dist, Process) else 8192
        values = math.prod(self.dist.event_shape)
        return taken(self.sampler(), min(most, max(2**17 // values, 64)))

    @cached_property
    def ruler(self) -> Ruler:
        if not isinstance(self.dist, Univariate):
            raise SkipError("it has no cdf")
        return Ruler(self.dist)

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.ruler)
