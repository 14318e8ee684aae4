"""What every kind of distribution has: validated parameters, forms, a text form and samplers."""

import inspect
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import (
    BaseModel,
    BeforeValidator,
    GetCoreSchemaHandler,
    ValidationError,
    WithJsonSchema,
)
from pydantic_core import CoreSchema

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError, UnsupportedError
from drawwell._protocol.services import services
from drawwell._protocol.statistic import defining, statistic
from drawwell._protocol.theory import FUNCTIONS, STATISTICS, Theory
from drawwell._sampler import Sampler, SeedGiven
from drawwell._schema.forms import name_constructor, validated
from drawwell._schema.parameters import SAMPLER_TABLE
from drawwell._schema.sealed import seal
from drawwell._schema.value import RULES, Value, Written, note_of, noted

if TYPE_CHECKING:
    from drawwell._protocol.source import Source


@cache
def _spaced(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)


class Distribution(Theory, Value):
    """A probability distribution: a frozen value that holds its parameters and no state."""

    model_config = RULES
    display_name: ClassVar[str | None] = None
    saved_name: ClassVar[str | None] = None
    """What saved states call this very class, if not its name: set it when you rename a class."""
    examples: ClassVar[Sequence[Mapping[str, Any]]] = ()
    """Tables of ordinary parameters, one for each form: for the docs and the conformance kit."""
    borrowed_keys: ClassVar[Mapping[str, str]] = {}
    """Other libraries' words: each with the key that it gives, or a sentence that asks which."""
    added_keys: ClassVar[Sequence[str]] = ()
    """Keys newer than the plugin's first release. They never change a config that loaded then."""
    _dw_inherits_transforms: ClassVar[bool] = True
    """Whether a default's `shift` and the like reach a class of this kind, or are dropped."""

    def __init__(self, /, **parameters: Any) -> None:
        try:
            super().__init__(**parameters)
        except ValidationError as failure:
            raise ConfigError(problems_of(failure)) from None
        with np.errstate(all="ignore"):
            self._check()
        seal(self.__dict__)

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name, member in list(vars(cls).items()):
            if name.startswith("with_") and isinstance(member, classmethod):
                setattr(cls, name, classmethod(validated(member.__func__)))
            elif name == "dtype" and not isinstance(member, property):
                setattr(cls, name, _drawable(member))
            elif name == "event_shape" and not isinstance(member, property):
                setattr(cls, name, tuple(np.ravel(member).tolist()))
            elif name in FUNCTIONS and hasattr(cls, f"_{name}") and hasattr(super(cls, cls), name):
                raise TypeError(
                    f"{cls.__name__} defines {name}, which the core provides. Rename it to _{name}."
                )
        defining.names = set(inspect.get_annotations(cls)) & set(STATISTICS)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        defining.names = ()
        # A parameter named like a statistic would come first, where this class annotates that.
        owners = (owner for owner in reversed(cls.__mro__) if owner is not Distribution)
        fields = cls.__pydantic_fields__
        for name in dict.fromkeys(n for owner in owners for n in inspect.get_annotations(owner)):
            if name in fields:
                fields[name] = fields.pop(name)
        name_constructor(cls)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        """In a field of any model it is read from a table, and written as one."""
        is_field = handler.field_name is not None or Theory in cls.__bases__
        return services().field_schema(cls) if is_field else handler(source)

    def _check(self) -> None:
        """Override to refuse, with `require`, parameters that are each valid but not together."""

    @statistic
    def event_shape(self) -> tuple[int, ...]:
        """The shape of one draw."""
        return ()

    @statistic
    def dtype(self) -> Any:
        """The type of the draws: float64, int64, or object for labels."""
        return np.dtype(np.float64)

    def _draw(self, source: "Source", /) -> Any:
        """One draw by an algorithm of one's own. Without one, univariate draws are quantiles."""
        raise NotImplementedError

    def _draw_batch(self, source: "Source", n: int, /) -> ArrayLike:
        """n draws at once, counted by the first axis."""
        return [self._draw(source) for _ in range(n)]

    @classmethod
    def title(cls) -> str:
        """The name that people read: `display_name`, or the class's name with spaces."""
        return cls.display_name or _spaced(cls.__name__)

    def sampler(
        self,
        name: str = "x",
        seed: SeedGiven = None,
        replication: int = 0,
        *,
        generator: str = "pcg64",
        antithetic: bool = False,
    ) -> Sampler[Self]:
        """A stream of draws that depends only on the seed, the name and the replication.

        Parameters
        ----------
        name
            With the seed and the replication, it chooses the stream.
        seed
            A whole number or a list of them. By default, a fresh one is taken.
        replication
            Which of the seed's independent runs this is, from 0.
        generator
            The name of the engine that gives the uniforms.
        antithetic
            Whether to draw from 1 - u in place of each uniform u.

        Returns
        -------
        Sampler
            The stream, at its first draw.

        Examples
        --------
        >>> dw.distribution("exponential", mean=2).sampler("gap", seed=1).sample(3).shape
        (3,)
        """
        return services().sampler(self, name, seed, replication, generator, antithetic)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A validated copy, with the parameters or config keys in `update` changed."""
        changed: Self = services().updated(self, update) if update else self.__copy__()
        return changed

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        """The parameters by their Python names, so that `dict(d)` rebuilds `d`."""
        return ((name, self.__dict__[name]) for name in type(self).__pydantic_fields__)

    def _labelled(self) -> dict[str, Any]:
        """The parameters that the text form shows, by their preferred keys."""
        fields = type(self).model_fields
        return {
            str(getattr(fields[name].validation_alias, "choices", [name])[0]): value
            for name, value in self
            if value is not None
        }

    def _summary(self) -> dict[str, Any]:
        """The statistics that the text form shows."""
        return {name: getattr(self, name) for name in ("mean", "variance") if hasattr(self, name)}

    def __str__(self) -> str:
        parts = (
            " ; ".join(f"{key}={brief(value)}" for key, value in values.items())
            for values in (self._labelled(), self._summary())
        )
        return f"{self.title()} ({' => '.join(filter(None, parts))})"

    def _repr_html_(self) -> str:
        return services().html(self)

    # Pydantic compares, copies and pickles all of __dict__, the cached statistics included.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and dict(other) == dict(self)

    def __hash__(self) -> int:
        return hash((type(self), *self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), dict(self), note_of(self))

    def __copy__(self) -> Self:
        return _rebuild(type(self), dict(self), note_of(self))

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self.__copy__()

    def __dir__(self) -> list[str]:
        hidden = {name for name in dir(BaseModel) if not name.startswith("__")} - {"model_copy"}
        names = {*dir(type(self)), *type(self).model_fields} - hidden
        return sorted(name for name in names if not name.startswith("_dw_"))

    if not TYPE_CHECKING:
        # So that a subclass may write `minimum = 0` without an annotation.
        minimum: ClassVar
        maximum: ClassVar
        mean: ClassVar
        variance: ClassVar
        std: ClassVar
        cov: ClassVar
        cor: ClassVar
        modes: ClassVar
        median: ClassVar
        mode: ClassVar
        skewness: ClassVar
        kurtosis: ClassVar
        entropy: ClassVar
        event_shape: ClassVar
        dtype: ClassVar

        def __getattr__(self, name: str) -> Any:
            if isinstance(member := getattr(type(self), name, None), property):
                return member.__get__(self)  # raises its own error again, which says more
            if name in STATISTICS or name in FUNCTIONS:
                raise UnsupportedError(f"{self.title()} has no {name}: {self._lacks()}")
            return super().__getattr__(name)

    def _lacks(self) -> str:
        """The reason that an `UnsupportedError` gives."""
        return "it is not defined for this kind of distribution."


if TYPE_CHECKING:

    class AnyDistribution(Distribution):
        """One that a table names, so that a checker cannot know its parameters and its extras."""

        def __getattr__(self, name: str) -> Any: ...
else:
    AnyDistribution = Distribution

D = TypeVar("D", bound=Distribution)
T = TypeVar("T")
Nested: TypeAlias = Annotated[
    T, BeforeValidator(lambda value: services().nested(value)), WithJsonSchema(SAMPLER_TABLE)
]
"""A parameter that is another distribution, written as its table."""


def _drawable(given: Any) -> np.dtype[Any]:
    """The one of the three types of draws that holds what `given` does."""
    kind = np.dtype(given).kind
    return np.dtype(np.float64 if kind == "f" else np.int64 if kind in "iub" else object)


def _rebuild(cls: type[D], parameters: dict[str, Any], written: Written | None = None) -> D:
    rebuilt: D = cls.model_construct(**parameters)
    seal(rebuilt.__dict__)
    return noted(rebuilt, written)


def brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, tuple | list):
        more = [f"... {len(value)} in all"] if len(value) > 8 else []
        return f"[{', '.join([*map(brief, value[: 6 if more else 8]), *more])}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.6g}" if isinstance(value, float) else str(value)
