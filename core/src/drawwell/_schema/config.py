"""The keys of a config file that are drawwell's. Every other key is a sampler or a setting.

Loading validates with these models, and `drawwell schema` is generated from them.
"""

from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
)

from drawwell._errors.problems import shown
from drawwell._errors.spelling import fold
from drawwell._schema.parameters import as_number

_OPEN = ConfigDict(extra="allow", frozen=True, defer_build=True)


def label(value: object) -> str | None:
    """The name that the value of `name` or `cores` gives, if it can give one."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool | dict | list) or value is None:
        return None
    return None if isinstance(value, int) and value.bit_length() > 256 else str(value) or None


def _names_a_class(value: object) -> object:
    if label(value) is None:
        raise ValueError(f"cannot be {shown(value)}. Give the class a name in quotes.")
    return value


def _as_weight(value: object) -> float:
    number = as_number(value)
    if not isinstance(number, int | float) or not 0 <= number < 1e308:
        raise ValueError(f"must be a finite number, at least 0, not {shown(value)}. Write one.")
    return float(number)


def _as_name(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f'must be a name, not {shown(value)}. Write, say, "pcg64".')
    return value


def _tables(advice: str, *, one_will_do: bool = False) -> BeforeValidator:
    def listed(value: object) -> object:
        entries = [value] if one_will_do and isinstance(value, dict) else value
        if not isinstance(entries, list) or not all(isinstance(e, dict) for e in entries):
            raise ValueError(advice)
        return entries

    return BeforeValidator(listed)


class Arrival(BaseModel):
    """A class's own keys, or the default for all classes."""

    model_config = _OPEN

    prob: Annotated[
        float,
        PlainValidator(_as_weight),
        WithJsonSchema({"type": "number", "minimum": 0}),
        Field(description="This class's share of all arrivals."),
    ] = 1.0


class JobClass(BaseModel):
    """A class of jobs, with its own settings and its own parts of the default samplers."""

    model_config = _OPEN

    name: Annotated[
        Any,
        AfterValidator(_names_a_class),
        Field(description="The samplers are called class.<name>.<use>."),
    ] = None
    cores: Any = Field(None, description="The name of a class that has no other.")


class ConfigFile(BaseModel):
    """A drawwell config."""

    model_config = _OPEN

    seed: Annotated[
        Any,  # each engine has its own kind of seed, and checks it
        WithJsonSchema({"type": ["integer", "string", "array"], "minimum": 0}),
        Field(description="The seed."),
    ] = None
    generator: Annotated[str, BeforeValidator(_as_name), Field(description="The engine.")] = "pcg64"
    classes: Annotated[
        list[JobClass],
        _tables('is reserved for classes. Start each with [[class]], then name = "...".'),
        Field(alias="class", description="Classes of jobs."),
    ] = []
    pivot: Annotated[
        list[dict[str, Any]],
        _tables("is reserved for sweeps. Write each as a table under [[pivot]].", one_will_do=True),
        WithJsonSchema({"type": ["array", "object"]}),
        Field(description="Sweeps: each list is an axis."),
    ] = []


RESERVED = tuple(field.alias or name for name, field in ConfigFile.model_fields.items())


class Dependence(BaseModel):
    """The keys that any sampler takes, unless its distribution has one of the same name."""

    model_config = _OPEN

    per: Annotated[
        Literal["draw", "replication"],
        BeforeValidator(lambda value: fold(value) if isinstance(value, str) else value),
        Field(description="With replication, one draw serves for a whole replication."),
    ] = "draw"
    generator: Annotated[
        str, BeforeValidator(_as_name), Field(description="With per: the engine of this sampler.")
    ] = ""
    correlate: Annotated[
        dict[Any, Any], Field(description="By name, its Spearman correlation with other samplers.")
    ] = {}


DEPENDENCE = tuple(Dependence.model_fields)
WANTS_FORMULA, WANTS_CASE = (
    f"takes {what}, which only a table can give. Use drawwell.distribution."
    for what in ("a formula", "a case")
)
HOLES = {
    **dict.fromkeys(("must be a number", "must be a whole number"), "number"),
    **dict.fromkeys(("must be a list", "must be two numbers"), "list"),
    WANTS_FORMULA: "any",
    WANTS_CASE: "case",
}
"""How a loader's refusal starts where a formula may stand, and what is wanted there."""
