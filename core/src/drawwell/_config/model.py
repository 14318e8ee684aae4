"""The samplers and settings of one experiment."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from drawwell._errors.problems import ConfigError, shown
from drawwell._errors.spelling import nearest
from drawwell._protocol.distribution import AnyDistribution
from drawwell._sampler import Given, Sampler, Seed
from drawwell._sampling.sampler import StreamSampler
from drawwell._sampling.scattered import positions_of
from drawwell._streams import state as states
from drawwell._streams.engines import Pcg64
from drawwell._streams.stream_set import StreamSet

if TYPE_CHECKING:
    from drawwell._dependent.of_model import ModelRows
    from drawwell._dependent.scope import Scope


class Model(Mapping[str, Sampler[AnyDistribution]]):
    """A read-only mapping from name to sampler. Get one from `load` or `experiments`.

    `settings` is all that the config holds for the host program, and `classes` the same for each
    class, by name. `pivot` holds the values that the pivots set in this `experiment`.
    """

    def __init__(
        self,
        samplers: dict[str, StreamSampler],
        streams: StreamSet,
        settings: dict[str, Any],
        classes: dict[str, dict[str, Any]],
        experiment: int,
        pivot: dict[str, Any],
        scope: "Scope | None" = None,
    ) -> None:
        self._scope = scope  # if it has formulas
        self._rows: ModelRows | None = None
        self._samplers, self._streams = samplers, streams
        self.settings, self.classes = settings, classes
        self.experiment, self.pivot = experiment, pivot
        self._own_streams = streams._used  # those after them go to clones

    def __getitem__(self, name: str) -> Sampler[AnyDistribution]:
        try:
            return self._samplers[name]  # type: ignore[return-value]
        except KeyError:
            raise _UnknownNameError(name, self) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._samplers)

    def __len__(self) -> int:
        return len(self._samplers)

    def __repr__(self) -> str:
        names = [*list(self)[:8], *(["..."] if len(self) > 8 else [])]
        return f"<Model seed={self.seed} replication={self.replication}: {', '.join(names)}>"

    def _repr_html_(self) -> str:
        from drawwell._display import model_html

        run = {"seed": self.seed, "replication": self.replication, **self.pivot}
        heading = ", ".join(f"{key} = {value}" for key, value in run.items())
        dists = {name: sampler.distribution for name, sampler in self._samplers.items()}
        return model_html(heading, dists, self.settings)

    @property
    def seed(self) -> Seed:
        """The seed that was given, or else the one that was taken for it."""
        return self._streams.seed

    @property
    def replication(self) -> int:
        """Which of the seed's independent runs this is, from 0."""
        return self._streams.replication

    def replicate(self, replication: int) -> "Model":
        """The same model in another replication, with every stream at its start.

        It gives the draws that `load` gives with this seed and that replication, but reads and
        validates nothing again, and shares its tables with this model.

        Parameters
        ----------
        replication : int
            Which of the seed's independent runs, from 0.

        Returns
        -------
        Model
            A new model. This one does not move.

        Examples
        --------
        >>> import drawwell as dw
        >>> model = dw.load({"service": {"distribution": "exponential", "mean": 2}}, seed=1)
        >>> means = [model.replicate(r)["service"].sample(1000).mean() for r in range(50)]
        >>> len(set(means))
        50
        """
        streams = self._streams.replicated(replication, self._own_streams)
        samplers = self._samplers.copy()
        for name, sampler in samplers.items():
            samplers[name] = sampler._on(streams)
        settings = _copied(self.settings) if self.settings else {}
        classes = _copied(self.classes) if self.classes else {}
        pivot = _copied(self.pivot) if self.pivot else {}
        return Model(samplers, streams, settings, classes, self.experiment, pivot, self._scope)

    def at(self, ids: ArrayLike, step: ArrayLike = 0, given: Given | None = None) -> dict[str, Any]:
        """Every sampler's draws at positions `ids + step * 2**32`. No sampler moves.

        Parameters
        ----------
        ids
            Whole numbers from 0, such as those of patients: one, or an array.
        step
            A time step, which gives each id fresh draws. The ids must then be below 2^32.
        given
            By name, values that replace a setting or a sampler's draws: one, or one for each id.

        Returns
        -------
        dict
            An array for each name, ready for a data frame. One id gives one record.

        Examples
        --------
        >>> age = {"distribution": "uniform", "min": 18, "max": 90}
        >>> fee = {"distribution": "formula", "value": "2 * age"}
        >>> dw.load({"age": age, "fee": fee}, seed=1).at(7, given={"age": 40})
        {'age': 40, 'fee': 80}
        """
        columns = self._conditioner().at(positions_of(ids, step), given)
        return dict(zip(self._samplers, columns, strict=True))

    def _conditioner(self) -> "ModelRows":
        if self._rows is None or self._rows.streams.of_model is not self._streams:
            from drawwell._dependent.of_model import ModelRows

            settings = {**self.settings, "class": self.classes}
            self._rows = ModelRows(self._samplers, self._streams, self._scope, settings)
        return self._rows

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_rows": None}

    def rng(self, name: str) -> "np.random.Generator":
        """NumPy's own generator on the `pcg64` stream of a name, from its start.

        Parameters
        ----------
        name
            Any name. That of a sampler gives the very bits behind its draws, so take another.

        Returns
        -------
        numpy.random.Generator
            It depends on the seed, the replication and the name. Saved states do not hold it.

        Examples
        --------
        >>> model = dw.load({}, seed=1)
        >>> sorted(model.rng("deck").permutation(4).tolist())
        [0, 1, 2, 3]
        """
        if not isinstance(name, str):
            raise ConfigError(f"must be text, not {shown(name)}. Put it in quotes.", "name")
        key = Pcg64(self.seed, name, 0, self.replication)._key
        state, increment = (int.from_bytes(half, "little") for half in (key[:16], key[16:]))
        # Seeded by the key too, so that `spawn` gives children that depend on the name.
        bits = np.random.PCG64DXSM(int.from_bytes(key))
        bits.state = {**bits.state, "state": {"state": state, "inc": increment | 1}}
        return np.random.Generator(bits)

    @property
    def state(self) -> dict[str, Any]:
        """Every sampler's state, ready for JSON. Assigning it restores all of them or none."""
        samplers = {name: sampler.state for name, sampler in self._samplers.items()}
        return {"version": states.VERSION, "samplers": samplers}

    @state.setter
    def state(self, saved: Mapping[str, Any]) -> None:
        theirs = states.check_version(saved).get("samplers")
        if not isinstance(theirs, Mapping):
            raise ConfigError("this is not a model's state. Pass what model.state gave.", "state")
        if odd := sorted(map(shown, self._samplers.keys() ^ theirs.keys())):
            raise ConfigError(
                f"it is from another model: only one of the two has the sampler {odd[0]}. "
                "Load the config that saved it.",
                "state",
            )
        stream_sets = [sampler._checked(theirs[name]) for name, sampler in self._samplers.items()]
        if len({streams.seed for streams in stream_sets}) > 1:
            raise states.damaged("its samplers have different seeds")
        self._streams = stream_sets[0] if stream_sets else self._streams
        for name, sampler in self._samplers.items():
            sampler._restore(theirs[name], self._streams)


def _copied(value: Any) -> Any:
    """Its tables and lists anew, so that one run cannot change another's settings."""
    if isinstance(value, dict):
        return {key: _copied(entry) for key, entry in value.items()}
    return [_copied(entry) for entry in value] if isinstance(value, list) else value


def unknown_name(name: object, names: Iterable[str]) -> str:
    guess = nearest(str(name), names)
    fix = f"Did you mean {shown(guess)}?" if guess else "To see the names, run: drawwell describe"
    return f"no sampler is called {shown(name)}. {fix}"


class _UnknownNameError(KeyError):
    """Looks for the nearest name only when shown, since `in` and `get` come this way too."""

    def __init__(self, name: object, model: Model | None = None) -> None:
        super().__init__(name)
        self._model = model

    def __str__(self) -> str:
        return super().__str__() if self._model is None else unknown_name(self.args[0], self._model)
