"""The arguments and options that commands share, and what they mean."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import Annotated, Any, TypeAlias

import tomli
import typer

from drawwell._cli.terminal import say
from drawwell._config.experiments import Experiments, Plan
from drawwell._config.model import Model, unknown_name
from drawwell._config.reading import read
from drawwell._errors.problems import ConfigError, Problem, shown
from drawwell._schema.parameters import as_number

File: TypeAlias = Annotated[str, typer.Argument(metavar="FILE", help="A config, in TOML or JSON.")]
Names: TypeAlias = Annotated[
    list[str] | None,
    typer.Argument(metavar="NAME", help="Only these samplers. * matches any text."),
]
Experiment: TypeAlias = Annotated[
    int | None, typer.Option("--experiment", metavar="E", help="One experiment, counted from 0.")
]
Set: TypeAlias = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a dotted key. May be repeated."),
]
Seed: TypeAlias = Annotated[
    str | None, typer.Option("--seed", metavar="S", help="Wins over the config's seed.")
]
Exceeds: TypeAlias = Annotated[
    list[float] | None,
    typer.Option("--exceeds", metavar="X", help="Give the chance of over X. May be repeated."),
]
Json: TypeAlias = Annotated[bool, typer.Option("--json", help="Report in JSON.")]


def count_of(text: str, option: str, least: int = 0) -> int:
    """People write 1e6 and 1_000_000."""
    try:
        number = as_number(text)
    except ValueError:
        number = None
    if not isinstance(number, int | float) or not least <= number < 2**63 or number % 1:
        fix = f"Give a whole number from {least} to below 2^63, such as 1000 or 1e6."
        raise ConfigError(f"cannot be {shown(text)}. {fix}", option)
    return int(number)


def _overrides(assignments: Iterable[str]) -> dict[str, Any]:
    """A value is read as in TOML; what is not TOML is text, so that shells need no more quotes."""
    overrides = {}
    for assignment in assignments:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not (key and equals):
            fix = "Write, say, --set arrival.rate=2"
            raise ConfigError(f"{shown(assignment)} is not KEY=VALUE. {fix}", "--set")
        try:
            overrides[key] = tomli.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            if text.startswith(("[", "{")):
                fix = "Write it as in a TOML file, with any text in quotes."
                raise ConfigError(f"{shown(text)} is no list or table. {fix}", "--set") from None
            overrides[key] = text
    return overrides


def plan_for(file: str, assignments: Sequence[str] | None, seed: str | None) -> Plan:
    words: Any = seed and re.split(r"[,\s]+", seed.strip("[] "))  # the engine checks them
    given: Any = words if words and len(words) == 6 else seed
    return Plan(read(file), given, _overrides(assignments or ()))


def experiments_of(plan: Plan, experiment: int | None) -> range:
    if experiment is None:
        return range(len(plan.sweep))
    return range(index := plan.checked(experiment), index + 1)


def one_model(plan: Plan, experiment: int | None) -> Model:
    model = plan.model(plan.checked(experiment or 0), 0)
    if experiment is None and (count := len(plan.sweep)) > 1:
        say(f"This is experiment 0 of {count}. Choose another with --experiment, 0 to {count - 1}.")
    return model


def load_model(
    file: str,
    experiment: int | None = None,
    assignments: Sequence[str] | None = None,
    seed: str | None = None,
) -> Model:
    """The model that a command's shared options ask for.

    If there are several experiments and none is chosen, gives the first and tells the user so.
    A seed that nobody gave is told too.

    Parameters
    ----------
    file, experiment, assignments, seed
        The values of `File`, `Experiment`, `Set` and `Seed`.

    Returns
    -------
    Model
        The loaded config.

    Examples
    --------
    >>> with open("gap.toml", "w") as file:
    ...     print('gap = { distribution = "exponential", mean = 2 }', file=file)
    >>> load_model("gap.toml", None, ["gap.mean=5"], "1")["gap"].distribution.mean
    5.0
    """
    plan = plan_for(file, assignments, seed)
    model = one_model(plan, experiment)
    tell_seed(plan, model)
    return model


def load_experiments(
    file: str, assignments: Sequence[str] | None = None, seed: str | None = None
) -> tuple[Sequence[Model], str]:
    """Every experiment that a command's shared options ask for, and the config's text.

    Parameters
    ----------
    file, assignments, seed
        The values of `File`, `Set` and `Seed`.

    Returns
    -------
    tuple[Sequence[Model], str]
        The models, as `drawwell.experiments` gives them, and the text that they were read from.

    Examples
    --------
    >>> with open("load.toml", "w") as file:
    ...     print("load = 1", "[[pivot]]", "load = [1, 2]", sep=chr(10), file=file)
    >>> len(load_experiments("load.toml", None, "1")[0])
    2
    """
    plan = plan_for(file, assignments, seed)
    tell_seed(plan, plan.model(0, 0))
    return Experiments(plan, 0, range(len(plan.sweep))), plan.document.text


def matching(model: Model, pattern: str) -> list[str]:
    if pattern in model:
        return [pattern]
    return [name for name in model if fnmatchcase(name, pattern.replace("[", "[[]"))]


def select(model: Model, names: Sequence[str] | None) -> list[str]:
    """The names of the samplers that a command's `Names` ask for.

    Parameters
    ----------
    model
        The loaded config.
    names
        Names or patterns. With none, every sampler is chosen.

    Returns
    -------
    list[str]
        Each name once.

    Examples
    --------
    >>> select(dw.load({"gap": {"distribution": "exponential", "mean": 2}}), ["g*"])
    ['gap']
    """
    if not model:
        fix = 'Add a table such as: gap = { distribution = "...", mean = 1 }'
        raise ConfigError(f"the config has no samplers. {fix}")
    found = {pattern: matching(model, pattern) for pattern in names or ["*"]}
    if unknown := [pattern for pattern, matches in found.items() if not matches]:
        raise ConfigError(Problem("", unknown_name(pattern, model)) for pattern in unknown)
    return list(dict.fromkeys(name for matches in found.values() for name in matches))


def tell_seed(plan: Plan, model: Model) -> None:
    if model.seed == plan.fresh_seed:
        say(f"seed {model.seed} (to repeat this run: --seed {model.seed})")
