"""Engines by name, and the samplers that run on them."""

from drawwell._errors.problems import ConfigError, shown
from drawwell._protocol.distribution import Distribution
from drawwell._registry.discovery import Plugin, Registry
from drawwell._sampling.sampler import StreamSampler
from drawwell._streams.engines import Ars, Engine, Lecuyer, Pcg64
from drawwell._streams.stream_set import StreamSet

engines = Registry(
    "engines", "generator", lambda cls: isinstance(cls, type) and issubclass(cls, Engine)
)
engines.local |= {
    name: Plugin(name, cls) for name, cls in (("pcg64", Pcg64), ("ars", Ars), ("lecuyer", Lecuyer))
}


def streams_for(
    generator: object, seed: object, replication: object, antithetic: bool
) -> StreamSet:
    if not isinstance(generator, str):
        raise ConfigError(
            f'must be a name, not {shown(generator)}. Pass, say, "pcg64".', "generator"
        )
    try:
        plugin = engines.local.get(generator) or engines.find(
            generator.replace("'", "").replace("\N{RIGHT SINGLE QUOTATION MARK}", "")
        )
    except ConfigError as error:
        raise ConfigError(str(error), "generator") from error.__cause__
    return StreamSet(plugin.name, plugin.factory, seed, replication, antithetic)


def lone_sampler(
    dist: Distribution, name: str, seed: object, replication: int, generator: str, antithetic: bool
) -> StreamSampler:
    streams = streams_for(generator, seed, replication, antithetic)
    return StreamSampler(dist, name, streams, streams.next_index())
