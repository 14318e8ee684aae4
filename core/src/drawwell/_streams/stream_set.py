"""The streams of one model, or of a lone sampler and its clones."""

import threading
from typing import Any

from drawwell._errors.problems import ConfigError, shown
from drawwell._streams.engines import Engine, whole_number


class StreamSet:
    """What those streams share, and the count by which ordered engines hand them out."""

    def __init__(
        self,
        generator: str,
        engine: type[Engine],
        seed: object,
        replication: object,
        antithetic: bool,
    ) -> None:
        if antithetic not in (False, True):
            raise ConfigError(f"cannot be {shown(antithetic)}. Give true or false.", "antithetic")
        self.generator, self.engine, self.antithetic = generator, engine, bool(antithetic)
        self.seed = engine.checked_seed(seed)
        self.seed_was_given = seed is not None
        self.replication = whole_number(replication, "replication", engine.replications)
        self._used = 0

    _lock = threading.Lock()

    def next_index(self) -> int:
        with self._lock:
            self._used += 1
            return self._used - 1

    def stream(self, name: str, index: int) -> Engine:
        return self.engine(self.seed, name, index, self.replication)

    def reseeded(self, seed: Any) -> "StreamSet":
        other = StreamSet(self.generator, self.engine, seed, self.replication, self.antithetic)
        other._used, other.seed_was_given = self._used, self.seed_was_given
        return other

    def replicated(self, replication: object, used: int) -> "StreamSet":
        """The same streams in another replication, of which `used` are handed out."""
        other = object.__new__(StreamSet)
        other.generator, other.engine, other.antithetic = (
            self.generator,
            self.engine,
            self.antithetic,
        )
        other.seed, other.seed_was_given = self.seed, self.seed_was_given
        other.replication = whole_number(replication, "replication", self.engine.replications)
        other._used = used
        return other
