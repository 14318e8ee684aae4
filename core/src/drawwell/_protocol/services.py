"""What a distribution needs from the rooms above it, which it may not import.

A distribution hands out samplers, transforms itself, and holds other tables inside it.
`drawwell/__init__.py` connects the module that does these things.
"""

from collections.abc import Mapping
from typing import Any, Protocol, TypeVar

from pydantic_core import CoreSchema

from drawwell._sampler import Given, Sampler, SeedGiven

D = TypeVar("D")
U = TypeVar("U")


class Conditioned(Protocol):
    """A sampler's draws for `given` values."""

    def sample(self, sampler: Any, shape: Any, given: Given, out: Any = None) -> Any: ...

    def at(self, positions: Any, given: Given | None) -> list[Any]: ...


class Services(Protocol[D, U]):
    """`D` is the class of all distributions, and `U` that of the univariate ones."""

    def sampler(
        self,
        dist: D,
        name: str,
        seed: SeedGiven,
        replication: int,
        generator: str,
        antithetic: bool,
    ) -> Sampler[D]: ...

    def transformed(self, dist: U, steps: Mapping[str, Any]) -> U: ...

    def updated(self, dist: D, update: Mapping[str, Any]) -> D: ...

    def nested(self, value: object) -> object: ...

    def dependent(self, table: Mapping[str, Any]) -> D: ...

    def html(self, dist: D) -> str: ...

    def conditioned(self, sampler: Any) -> Conditioned: ...

    def field_schema(self, cls: type[D]) -> CoreSchema: ...


_connected: list[Services[Any, Any]] = []


def connect(provider: Services[D, U]) -> None:
    _connected[:] = [provider]


def services() -> Services[Any, Any]:
    return _connected[0]
