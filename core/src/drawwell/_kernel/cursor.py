"""The base class of Sampler where the compiled one is not in use."""

from collections.abc import Callable, Iterator
from operator import length_hint
from typing import Any, Self, overload

from numpy.typing import NDArray

from drawwell._sampler import Size


class Cursor:
    """Hands out prepared draws one by one. Each step is atomic, so threads may share it."""

    __slots__ = ("_draws",)

    def __init__(self) -> None:
        self._draws: Iterator[Any] = iter(())

    @overload
    def sample(self) -> Any: ...
    @overload
    def sample(
        self, size: Size | None = None, *, out: NDArray[Any] | None = None, threads: int = 1
    ) -> NDArray[Any]: ...
    def sample(self, size: Size | None = None, **options: Any) -> Any:
        """One draw, or an array of `size` draws, or as many as fill `out`."""
        if size is not None or options:
            return self._sample_many(size, **options)
        while True:
            for draw in self._draws:
                return draw
            self._refill()

    __call__ = sample

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Any:
        while True:
            for draw in self._draws:
                return draw
            self._refill_or_stop()

    def _attach(self, draws: NDArray[Any] | tuple[Any, ...]) -> None:
        self._draws = iter(draws if isinstance(draws, tuple) else draws.tolist())

    def _remaining(self) -> int:
        return length_hint(self._draws)

    def _detach(self) -> int:
        """Withdraw the draws that have not been taken, and count them."""
        return len(list(self._draws))

    def _refill(self) -> None:
        raise NotImplementedError

    def _refill_or_stop(self) -> None:
        raise NotImplementedError

    _sample_many: Callable[..., Any]
    """Gets every call that has an argument, with whatever keywords it has."""
