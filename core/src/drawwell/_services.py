"""The services of `_protocol/services.py`. What a first draw does not need is imported on use."""

from collections.abc import Mapping
from typing import Any

from drawwell._protocol.distribution import Distribution
from drawwell._protocol.services import Conditioned
from drawwell._protocol.univariate import Univariate
from drawwell._registry.distributions import nested
from drawwell._registry.engines import lone_sampler as sampler
from drawwell._registry.fields import field_schema
from drawwell._sampling.sampler import StreamSampler

__all__ = [
    "conditioned",
    "dependent",
    "field_schema",
    "html",
    "nested",
    "sampler",
    "transformed",
    "updated",
]


def transformed(dist: Univariate, steps: Mapping[str, Any]) -> Univariate:
    from drawwell._transforms.transformed import transformed

    return transformed(dist, **steps)


def updated(dist: Distribution, update: Mapping[str, Any]) -> Distribution:
    from drawwell._registry.spec import updated

    return updated(dist, update)


def dependent(table: Mapping[str, Any]) -> Distribution:
    from drawwell._dependent.sampler import lone_distribution

    return lone_distribution(table)


def html(dist: Distribution) -> str:
    from drawwell._display import distribution_html

    return distribution_html(dist)


def conditioned(sampler: StreamSampler) -> Conditioned:
    from drawwell._dependent.of_sampler import SamplerRows

    return SamplerRows(sampler)
