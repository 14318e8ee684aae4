"""The base class of Sampler where the compiled one is not in use."""

from collections import deque
from collections.abc import Callable
from typing import Any, Self, overload

from numpy.typing import NDArray

from drawwell._sampler import Given, Size


class Cursor:
    """Hands out prepared draws one by one. Threads may share it: a deque's pops are atomic.

    The compiled one also hands out small arrays.
    """

    __slots__ = ("_draws",)

    def __init__(self) -> None:
        self._draws: deque[Any] = deque()

    @overload
    def sample(self, *, given: Given | None = None) -> Any: ...
    @overload
    def sample(
        self,
        size: Size | None = None,
        *,
        out: NDArray[Any] | None = None,
        threads: int = 1,
        given: Given | None = None,
    ) -> NDArray[Any]: ...
    def sample(self, size: Size | None = None, **options: Any) -> Any:
        """One draw, or an array of `size` draws, or as many as fill `out`."""
        if size is not None or options:
            return self._sample_many(size, **options)
        while True:
            try:
                return self._draws.popleft()
            except IndexError:
                pass  # outside the handler, a failure to refill is not chained to this
            self._refill()

    __call__ = sample

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Any:
        while True:
            try:
                return self._draws.popleft()
            except IndexError:
                pass
            self._refill_or_stop()

    def _attach(self, draws: NDArray[Any] | tuple[Any, ...]) -> None:
        self._draws = deque(draws if isinstance(draws, tuple) else draws.tolist())

    def _remaining(self) -> int:
        return len(self._draws)

    def _detach(self) -> int:
        """Withdraw the draws that have not been taken, and count them."""
        count = 0
        while self._draws:
            try:
                self._draws.pop()  # from the far end, so that those taken meanwhile leave no gap
            except IndexError:
                break
            count += 1
        return count

    def _refill(self) -> None:
        raise NotImplementedError

    def _refill_or_stop(self) -> None:
        raise NotImplementedError

    _sample_many: Callable[..., Any]
    """Gets every call that has an argument, with whatever keywords it has."""
