"""A sampler as its user sees it. `_sampling` implements it."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Generic, Protocol, Self, TypeAlias, overload

from numpy.typing import ArrayLike, NDArray
from typing_extensions import TypeVar

D_co = TypeVar("D_co", covariant=True, default=Any)
Seed: TypeAlias = int | tuple[int, ...]
Size: TypeAlias = int | tuple[int, ...]
Given: TypeAlias = Mapping[str, Any]


class SeedSequence(Protocol):
    """Stands for NumPy's class, so that a first draw need not import `numpy.random`."""

    def generate_state(self, n_words: int, /) -> Any: ...


SeedGiven: TypeAlias = int | Sequence[int] | SeedSequence | None


class Sampler(Generic[D_co]):
    """Draws that depend only on seed, name, replication and position. Threads may share one.

    Get one from `Distribution.sampler` or from a model. Calling it, or `next`, is `sample`.

    A copy repeats the original's draws, so workers of joblib or multiprocessing that are sent one
    sampler all draw the same. Give each its own replication, with `Model.replicate`.
    """

    __slots__ = ()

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
    @abstractmethod
    def sample(
        self,
        size: Size | None = None,
        *,
        out: NDArray[Any] | None = None,
        threads: int = 1,
        given: Given | None = None,
    ) -> Any:
        """One draw, or an array of `size` draws, or as many as fill `out`."""

    __call__ = sample

    @abstractmethod
    def __iter__(self) -> Self: ...

    @abstractmethod
    def __next__(self) -> Any: ...

    @abstractmethod
    def at(self, ids: ArrayLike, step: ArrayLike = 0, given: Given | None = None) -> Any:
        """The draws at positions `ids + step * 2**32`. The sampler does not move.

        Parameters
        ----------
        ids
            Whole numbers from 0, such as those of agents: one, or an array.
        step
            A time step, which gives each id a fresh draw. The ids must then be below 2^32.
        given
            As for `sample`.

        Returns
        -------
        One draw, or an array in the shape of `ids`.

        Examples
        --------
        >>> infected = dw.distribution("bernoulli", p=0.5).sampler("infected", seed=1)
        >>> infected.at([7, 3, 12], step=5, given={"p": [0, 1, 0]}).tolist()
        [0, 1, 0]
        """

    @abstractmethod
    def skip(self, n: int) -> None:
        """Move on as if n draws had been taken: at once, except that a process must make them."""

    @abstractmethod
    def reset(self) -> None:
        """Go back to the first draw."""

    @abstractmethod
    def clone(self, name: str) -> "Sampler[D_co]":
        """The same distribution on the stream of another name, from its start."""

    @property
    @abstractmethod
    def distribution(self) -> D_co:
        """The distribution of the draws, with its theory."""

    @property
    @abstractmethod
    def name(self) -> str:
        """With the seed and the replication, it chooses the stream."""

    @property
    @abstractmethod
    def seed(self) -> Seed:
        """The seed that was given, or else the one that was taken for it."""

    @property
    @abstractmethod
    def replication(self) -> int:
        """Which of the seed's independent runs this is, from 0."""

    @property
    @abstractmethod
    def per(self) -> str:
        """How often it takes a new value: at each "draw", or in each "replication"."""

    @property
    @abstractmethod
    def position(self) -> int:
        """How many draws have been taken or skipped."""

    @property
    @abstractmethod
    def status(self) -> Mapping[str, Any]:
        """Where a process stands after the draws so far, in its plugin's own terms."""

    @property
    @abstractmethod
    def state(self) -> dict[str, Any]:
        """Small, versioned and ready for JSON. Assign it to the same sampler to resume."""

    @state.setter
    @abstractmethod
    def state(self, saved: Mapping[str, Any]) -> None: ...
