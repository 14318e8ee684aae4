"""The keys that users bring from NumPy, SciPy, R and sim-tools, and which parameter each gives.

A family takes such a word only if none of its own keys is spelt so. What holds for every family
is listed here, and a class adds the rest in `borrowed_keys`.
"""

import math
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any, get_args

from drawwell._errors.problems import ConfigError, require
from drawwell._errors.spelling import fold

_SYNONYMS = {
    "sd": ("stdev", "std", "stddev", "standard_deviation", "se"),
    "variance": ("var",),
    "min": ("low", "lower", "minimum", "lower_bound"),
    "max": ("upper", "maximum", "upper_bound"),
    "location": ("loc",),
    "lambda": ("lam",),
    "trials": ("size",),
    "probs": ("prob", "pvals", "probabilities"),
    "weights": ("freq",),
    "df1": ("dfn", "dfnum"),
    "df2": ("dfd", "dfden"),
    "noncentrality": ("nc", "nonc"),
}
_SPREADS = ("variance", "var", "cv")


def declared(cls: type) -> dict[str, str]:
    """A class's `borrowed_keys`, with those of its bases."""
    tables = (vars(owner).get("borrowed_keys", {}) for owner in reversed(cls.__mro__))
    return {word: gives for table in tables for word, gives in table.items()}


def borrowed(cls: type, own: Collection[str], fields: Mapping[str, Any]) -> dict[str, str]:
    """Each word that one form borrows, with the key that it gives. `own` are the class's keys."""
    real = {key for key, field in fields.items() if _is_real(field.annotation)}
    words = {word: key for key in fields for word in _SYNONYMS.get(key, ())}
    if "max" in real:  # of whole numbers, NumPy's high is one more than the largest
        words["high"] = "max"
    if "p" in real and any(getattr(rule, "le", None) == 1 for rule in fields["p"].metadata):
        words["prob"] = "p"
    if {"mean", "sd"} <= real:
        words |= {word: "sd" for word in _SPREADS if word == "cv" or "variance" not in own}
    if "location" in real and getattr(cls, "symmetric", False) is True:
        words["median"] = "location"
    elif "scale" in real and not {"location", "mean", "mu"} & real and hasattr(cls, "quantile"):
        words["median"] = "scale"
    words |= {word: fold(gives) for word, gives in declared(cls).items()}
    return {word: key for word, key in words.items() if key in fields and fold(word) not in own}


def _is_real(hint: object) -> bool:
    """A float, also an optional one."""
    options = get_args(hint)
    if type(None) in options:
        return any(float in (option, *get_args(option)[:1]) for option in options)
    return hint is float


def is_converted(word: str, key: str) -> bool:
    """Whether the word stands for another quantity than the key that it gives."""
    return word == "median" or (word, key) in (("scale", "max"), *((w, "sd") for w in _SPREADS))


def meaning(word: str, key: str) -> str:
    """What a borrowed word gives, for people."""
    if not is_converted(word, key):
        return f"the same as {key}"
    quantity = {"median": "the median", "scale": "max - min", "cv": "sd / mean"}.get(word)
    return f"{quantity or 'the variance'}, in place of {key}"


def converted(
    word: str, value: float, others: Mapping[str, float], build: Callable[[float], Any]
) -> float:
    """The value of the key that `word` gives. `others` are the table's numbers, by every
    spelling of their keys, and `build` makes the distribution from a value on trial.
    """
    if word == "median":
        return _with_median(value, build)
    require(value >= 0, word, f"must be at least 0, not {value:g}. Raise it.")
    if word == "scale":
        return others.get("min", 0) + value
    if word != "cv":
        return math.sqrt(value)
    require(others["mean"] > 0, word, "is sd / mean, so it needs a mean above 0. Give sd instead.")
    return value * others["mean"]


def _with_median(median: float, build: Callable[[float], Any]) -> float:
    """The key is a location, a scale or the logarithm of one: the result shows which."""
    trials = [median]
    if median > 0:
        trials += [median / (build(1.0).median or math.nan), math.log(median)]
    for trial in trials:
        with suppress(ConfigError):
            if math.isclose(build(trial).median, median, rel_tol=1e-12):
                return trial
    build(1.0)  # another key may be at fault
    fix = "Check its sign, or give the distribution's own keys."
    raise ConfigError(f"cannot be {median:g} here. {fix}", "median")
