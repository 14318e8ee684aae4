"""From syntax to a formula: what each sign and function does, and to which types."""

import math
import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import numpy as np

from drawwell._errors.problems import ConfigError, Problem, shown
from drawwell._errors.spelling import nearest
from drawwell._formulas.formula import (
    LABEL,
    REAL,
    WHOLE,
    Call,
    Constant,
    Formula,
    Invalid,
    Values,
    as_call,
    chosen,
    folded,
)
from drawwell._formulas.parsing import Syntax
from drawwell._formulas.rows import Rows
from drawwell._schema.context import load_context

CONSTANTS = {"pi": math.pi, "inf": math.inf, "true": 1, "false": 0}
_Function = Callable[..., Any]


def _on_floats(function: _Function) -> _Function:
    return lambda *values: function(*(np.asarray(value, REAL) for value in values))


def _checked(function: _Function) -> _Function:
    """Whole numbers stay exact. The same sum in floats shows where they have wrapped around."""
    return lambda *values: (function(*values), ~(np.abs(_on_floats(function)(*values)) < 2.0**63))


def _to_whole(function: _Function) -> _Function:
    def whole(x: Values) -> tuple[Values, Values]:
        return (x if x.dtype == WHOLE else function(x).astype(WHOLE)), ~(np.abs(x) < 2.0**63)

    return whole


def _expit(x: Values) -> Values:
    small = np.exp(-np.abs(x))
    return np.asarray(np.where(x < 0, small, 1) / (1 + small))


def _logit(p: Values) -> Values:
    central = abs(p - 0.5) < 0.25
    return np.asarray(np.where(central, 2 * np.arctanh(2 * p - 1), np.log(p / (1 - p))))


def _rounded(x: Values, digits: Values) -> Values:
    scale = 10.0 ** np.abs(digits := np.rint(digits))
    rounded = np.where(digits < 0, np.rint(x / scale) * scale, np.rint(x * scale) / scale)
    return np.where(np.isfinite(rounded), rounded, x)


_EXACT: dict[str, _Function] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "//": np.floor_divide,
    "%": np.mod,
    "unary -": np.negative,
    "unary +": np.positive,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
_INEXACT: dict[str, _Function] = {
    "/": np.divide,
    "**": np.power,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "logit": _logit,
    "expit": _expit,
    "sin": np.sin,
    "cos": np.cos,
}
_ROUNDING: dict[str, _Function] = {"floor": np.floor, "ceil": np.ceil, "round": np.rint}
_COMPARISONS: dict[str, _Function] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_FUNCTIONS = sorted(filter(str.isalnum, [*_EXACT, *_INEXACT, *_ROUNDING]))


def bind(syntax: Syntax, named: Callable[[str], Formula]) -> Formula:
    """`named` gives what each name stands for."""
    kind, word = syntax.kind, syntax.word
    if kind == "name":
        return named(word)
    if kind == "value":
        too_large = [Problem("", "holds a number that overflows. Write a smaller one.")]
        overflows = word == math.inf or (isinstance(word, int) and abs(word) > sys.float_info.max)
        return Invalid(too_large, False) if overflows else Constant(word)
    parts = [bind(part, named) for part in syntax.parts]
    if kind == "call":
        return _negated(parts[0]) if word == "not" else applied(word, *parts)
    if kind == "comparison":
        return _compared(word, parts)
    if kind == "index":
        return component(*parts)
    if kind == "if":
        return chosen(_number(parts[0], "if"), _is_false, parts[1:])
    result = parts[0]
    if kind == "chain":
        for sign, part in zip(word, parts[1:], strict=True):
            result = applied(sign, result, part)
        return result
    return _either(kind, [_number(part, kind) for part in parts])


def _is_false(values: Values) -> Values:
    return np.asarray(values == 0, dtype=np.intp)


def _either(word: str, parts: Sequence[Formula]) -> Formula:
    """As in Python, the first part that settles it. Halved, so that a long run is not deep."""
    if len(parts) == 1:
        return parts[0]
    first, rest = (
        _either(word, half) for half in (parts[: len(parts) // 2], parts[len(parts) // 2 :])
    )
    return chosen(first, _is_false, (first, rest) if word == "or" else (rest, first))


def _number(part: Formula, word: str) -> Formula:
    word = word.removeprefix("unary ")
    if part._shape:
        raise ConfigError(
            f"{word} needs a number, and gets a vector. Name a component, as in x[0]."
        )
    if part._dtype == LABEL:
        which = f"the text {shown(part.value)}" if isinstance(part, Constant) else "a label"
        raise ConfigError(
            f"{word} needs a number, and gets {which}. Give a number, or compare the label with ==."
        )
    return part


def applied(word: str, *parts: Formula) -> Formula:
    """The sign or function `word` of these parts."""
    _check_call(word, len(parts))
    whole = all(_number(part, word)._dtype == WHOLE for part in parts)
    spelled = partial(as_call, word) if word.isalnum() else lambda *x: f" {word} ".join(x)
    if len(parts) == 2 and word == "round":
        return folded(Call(_on_floats(_rounded), parts, REAL, spelled))
    in_floats = Call(_on_floats((_EXACT | _INEXACT | _ROUNDING)[word]), parts, REAL, spelled)
    if word in _ROUNDING or (whole and word in _EXACT):
        function = _to_whole(_ROUNDING[word]) if word in _ROUNDING else _checked(_EXACT[word])
        if not isinstance(exact := folded(Call(function, parts, WHOLE, spelled)), Invalid):
            return exact
    return folded(in_floats)


_WRITTEN_AS = {
    **dict.fromkeys(("if", "ifelse", "where"), "a if condition else b"),
    **dict.fromkeys(("pow", "power"), "a ** b"),
    **dict.fromkeys(("logistic", "sigmoid", "plogis"), "expit"),
    "LOG": "log10, or log for the natural logarithm",  # a spreadsheet's is to base 10
    "ceiling": "ceil",
    "ln": "log",
    "log2": "log(x) / log(2)",
    "mod": "a % b",
    "sum": "a + b",
}


def _check_call(word: str, count: int) -> None:
    if word not in _EXACT | _INEXACT | _ROUNDING:
        # Only the same letters, since a near name (sinh, sign) is another function.
        slips = (name for name in _FUNCTIONS if sorted(name) == sorted(word.lower()))
        meant = _WRITTEN_AS.get(word) or _WRITTEN_AS.get(word.lower()) or next(slips, None)
        fix = f"Write: {meant}." if meant else f"Use ** or {', '.join(_FUNCTIONS)}."
        raise ConfigError(f"no function is called {shown(word)}. {fix}")
    if word in ("min", "max") and count < 2:
        raise ConfigError(f"{word} takes two numbers or more. Add one.")
    if word in _FUNCTIONS and count > {"min": count, "max": count, "round": 2}.get(word, 1):
        raise ConfigError(f"{word} cannot take {count} numbers. Give it one, with a decimal point.")


def _truth(function: _Function, parts: Sequence[Formula]) -> Formula:
    call = Call(function, parts, WHOLE, str)
    call._outcomes = (0, 1)
    return folded(call)


def _negated(part: Formula) -> Formula:
    return _truth(np.logical_not, [_number(part, "not")])


def _compared(signs: Sequence[str], parts: Sequence[Formula]) -> Formula:
    for sign, pair in zip(signs, pairwise(parts), strict=True):
        if sign in ("==", "!=") and all(p._dtype == LABEL and not p._shape for p in pair):
            _warn_if_never_equal(*pair)
        elif sign in ("==", "!=") and any(map(_has_numbers_among_labels, pair)):
            continue
        elif not any(isinstance(part, Invalid) for part in pair):
            for part in pair:
                _number(part, sign)

    def hold(*values: Values) -> Values:
        tests = zip(signs, pairwise(values), strict=True)
        return np.asarray(reduce(np.logical_and, (_COMPARISONS[s](*pair) for s, pair in tests)))

    return _truth(hold, parts)


def _has_numbers_among_labels(part: Formula) -> bool:
    return part._dtype == LABEL and not all(isinstance(x, str) for x in part._outcomes or ())


def _warn_if_never_equal(*pair: Formula) -> None:
    for label, other in (pair, pair[::-1]):
        known = not isinstance(other, Constant) and other._outcomes
        if isinstance(label, Constant) and known and label.value not in known:
            guess = nearest(str(label.value), map(str, known))
            fix = f"Did you mean {shown(guess)}?" if guess else "Check its spelling."
            load_context().warn("", f"the label {shown(label.value)} cannot occur there. {fix}")


class _Component(Call):
    def _result(self, rows: Rows, arguments: list[Values]) -> Values:
        (vectors, index), size = arguments, arguments[0].shape[1]
        sound = (index == np.floor(index)) & (-size <= index) & (index < size)
        fix = f"Give a whole number from 0 to {size - 1}."
        rows.refuse(
            ~sound,
            lambda row: [Problem("", f"there is no component {index[row % len(index)]:g}. {fix}")],
        )
        picked: Values = vectors[np.arange(len(vectors)), np.where(sound, index, 0).astype(WHOLE)]
        return picked


def component(vector: Formula, index: Formula) -> Formula:
    if isinstance(vector, Invalid):
        return vector
    if not vector._shape:
        raise ConfigError("takes a component of a single value. Remove the square brackets.")
    if isinstance(_number(index, "[ ]"), Constant):  # a wrong one shows without any row
        anything = Constant(np.zeros(vector._shape[0]))
        if isinstance(wrong := folded(_Component(str, (anything, index), REAL, str)), Invalid):
            return wrong
    call = _Component(str, (vector, index), vector._dtype, str)
    call._shape = vector._shape[1:]
    return folded(call)
