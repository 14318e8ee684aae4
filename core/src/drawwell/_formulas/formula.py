"""A value for each row. What is constant is worked out at once."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core.core_schema import CoreSchema, no_info_plain_validator_function

from drawwell._errors.problems import ConfigError, Problem, listed, shown
from drawwell._errors.spelling import nearest
from drawwell._formulas.rows import Rows, first_fault
from drawwell._schema.config import WANTS_FORMULA
from drawwell._schema.context import load_context
from drawwell._schema.parameters import as_number

WHOLE, REAL, LABEL = np.dtype(np.int64), np.dtype(np.float64), np.dtype(object)
Values = NDArray[Any]


class Formula:
    """A value for each row, such as `2 * age`. Build others from it with `apply` and `choose`."""

    _dtype: np.dtype[Any] = REAL
    _shape: tuple[int, ...] = ()
    _outcomes: tuple[Any, ...] | None = None
    """Every value that it can have, if those are few and known."""
    _drawn = False
    """Whether a constant in it was drawn for this replication, and so may differ in another."""

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> CoreSchema:
        schema = {"type": ["number", "string", "object"], "title": "number or formula"}
        return no_info_plain_validator_function(
            _as_formula, metadata={"pydantic_js_functions": [lambda *_: dict(schema)]}
        )

    def _values(self, rows: Rows) -> Values:
        """One for each row, counted by the first axis; a constant gives just one."""
        raise NotImplementedError

    def apply(self, function: Callable[..., Any], *others: "Formula") -> "Formula":
        """`function(this, *others)`, where each argument is an array with a value for each row.

        A row's result may depend on that row alone. The type of the result is learnt from empty
        arrays. A NaN, or an infinity from finite values, is a bad value of its row.
        """
        parts = (self, *others)
        kind = np.asarray(function(*(np.empty((0, *p._shape), p._dtype) for p in parts))).dtype.kind
        dtype = REAL if kind == "f" else WHOLE if kind in "iub" else LABEL
        name = getattr(function, "__name__", "its function")

        def on_full_arrays(*values: Values) -> Any:
            size = max(map(len, values))
            return function(*(np.repeat(v, size // max(len(v), 1), axis=0) for v in values))

        return folded(Call(on_full_arrays, parts, dtype, partial(as_call, name)))

    def choose(self, cases: Mapping[str, "Formula"], default: "Formula | None" = None) -> "Formula":
        """In each row, the case whose key is this formula's value, or else `default`.

        A value that can occur and has no case is refused. A case is evaluated only in its own rows.
        """
        if isinstance(self, Invalid):
            return self
        if self._shape:
            raise ConfigError("cannot choose by a vector. Name a component, as in x[0].")
        places = _places(cases, self)
        options = [*cases.values(), *filter(None, [default])]
        otherwise = len(cases) if default else -1

        def pick(values: Values) -> Values:
            found = (places.get(value, otherwise) for value in values.tolist())
            return np.fromiter(found, np.intp, len(values))

        if self._outcomes is not None:
            if not default and (left := [x for x in self._outcomes if x not in places]):
                raise ConfigError(_no_case(left, list(cases)))
            if self._drawn or not isinstance(self, Constant):
                _warn_of_idle_cases(cases, places, self._outcomes)
        return chosen(self, pick, options, lambda value: _no_case([value], list(cases)))


def _as_formula(value: object) -> Formula:
    if not isinstance(value, Formula):
        raise ValueError(WANTS_FORMULA)
    return value


def _places(cases: Mapping[str, Formula], on: Formula) -> dict[Any, int]:
    """A table's keys are text, so each also stands for the number that it spells."""
    places: dict[Any, int] = {}
    for place, key in enumerate(map(str, cases)):
        try:
            number: object = {"true": 1, "false": 0}.get(key.lower())
            number = as_number(key) if number is None else number
        except ValueError:
            number = key
        if number in places and on._dtype != LABEL:
            raise ConfigError(f"has two cases for {shown(number)}. Remove one.")
        places |= {number: place, key: place}
    return places


def _no_case(values: Sequence[Any], keys: list[str]) -> str:
    spare = nearest(str(values[0]), keys, cutoff=0.75)
    fix = f"Is {shown(spare)} misspelt? If not, add" if spare else "Add"
    some = [*map(shown, values[:5]), *["more"] * (len(values) > 5)]
    return f"has no case for {listed(some)}, which can occur. {fix} a case or a default."


def _warn_of_idle_cases(
    cases: Mapping[str, Formula], places: Mapping[Any, int], outcomes: Sequence[Any]
) -> None:
    taken = {places.get(outcome) for outcome in outcomes}
    left = [str(outcome) for outcome in outcomes if outcome not in places]
    for place, key in enumerate(cases):
        if place not in taken and (guess := nearest(key, left)):
            load_context().warn(
                "", f"the case {shown(key)} cannot occur. Did you mean {shown(guess)}?"
            )


class Constant(Formula):
    def __init__(self, value: Any, drawn: bool = False) -> None:
        array = np.array([value])
        if array.dtype.kind not in "biuf":
            array = np.array([value], dtype=object)
            if not any(isinstance(entry, str) for entry in array.flat):  # whole, and past 64 bits
                array = array.astype(REAL)
        elif array.dtype != REAL:
            array = array.astype(WHOLE if array.dtype.kind in "bi" else REAL)
        self.array, self.value, self._drawn = array, array.tolist()[0], drawn
        self._dtype, self._shape = array.dtype, array.shape[1:]
        self._outcomes = None if self._shape or drawn else (self.value,)

    def _values(self, rows: Rows) -> Values:
        return self.array


class Invalid(Formula):
    """A constant that could not be worked out. It does no harm in a branch that is not taken."""

    _outcomes = ()

    def __init__(self, problems: list[Problem], drawn: bool) -> None:
        self.problems, self._drawn = problems, drawn

    def _values(self, rows: Rows) -> Values:
        rows.refuse(np.ones(1, dtype=bool), lambda row: self.problems)
        return np.zeros(1)


class Column(Formula):
    """The values that the rows hold under a name."""

    def __init__(self, name: str, like: Formula) -> None:
        self.name = name
        self._dtype, self._shape, self._outcomes = like._dtype, like._shape, like._outcomes

    def _values(self, rows: Rows) -> Values:
        return rows.column(self.name)


class Call(Formula):
    """`function` gives an array, or an array of whole numbers and the rows where it is wrong."""

    def __init__(
        self,
        function: Callable[..., Any],
        parts: Sequence[Formula],
        dtype: np.dtype[Any],
        spelled: Callable[..., str],
    ) -> None:
        self.function, self.parts, self.spelled, self._dtype = function, parts, spelled, dtype
        self._drawn = any(part._drawn for part in parts)

    def _values(self, rows: Rows) -> Values:
        calls = [self]  # a long sum leans to the left, further than recursion could follow
        while isinstance(first := calls[-1].parts[0], Call):
            calls.append(first)
        result = first._values(rows)
        for call in reversed(calls):
            result = call._result(rows, [result, *(p._values(rows) for p in call.parts[1:])])
        return result

    def _result(self, rows: Rows, arguments: list[Values]) -> Values:
        result = self.function(*arguments)
        result, bad = result if isinstance(result, tuple) else (np.asarray(result), None)
        if result.dtype.kind == "f" and not np.isfinite(result).all():
            bad = np.isinf(result)
            for argument in arguments:
                if argument.dtype == REAL:
                    bad = bad & np.isfinite(argument).reshape(len(argument), -1).all(axis=1)
            bad |= np.isnan(result)
        if bad is not None:
            rows.refuse(bad, partial(self._explained, arguments, result))
        return np.asarray(result, dtype=self._dtype)

    def _explained(self, arguments: list[Values], result: Values, row: int) -> list[Problem]:
        values = [argument[row % len(argument)] for argument in arguments]
        got = result[row % len(result)]
        if result.dtype != REAL:
            cause = "has no value that fits a whole number of 64 bits"
        elif math.isnan(got):
            cause = "is not a number (NaN)"
        else:
            cause = "is infinite" if not all(map(np.any, values)) else "overflows"
        spelled = self.spelled(*(f"{v:.6g}" if isinstance(v, float) else shown(v) for v in values))
        fix = "Keep its inputs in range, with truncate, min, max or a condition."
        return [Problem("", f"{spelled} {cause}. {fix}")]


def as_call(name: str, *arguments: str) -> str:
    return f"{name}({', '.join(arguments)})"


class Choice(Formula):
    """`pick` gives the number of each row's option from the values of `on`, or -1 for none."""

    def __init__(
        self,
        on: Formula,
        pick: Callable[[Values], Values],
        options: Sequence[Formula],
        lacking: Callable[[Any], str],
    ) -> None:
        self.on, self.pick, self.options, self.lacking = on, pick, options, lacking
        sound = [option for option in options if not isinstance(option, Invalid)] or options
        self._dtype = np.result_type(*(option._dtype for option in sound))
        self._drawn = any(part._drawn for part in (on, *options))
        outcomes = [option._outcomes for option in options]
        if None not in outcomes:
            self._outcomes = tuple(dict.fromkeys(chain.from_iterable(filter(None, outcomes))))

    def _values(self, rows: Rows) -> Values:
        on = np.broadcast_to(self.on._values(rows), rows.size)
        picks, result = self.pick(on), np.zeros(rows.size, self._dtype)
        rows.refuse(picks < 0, lambda row: [Problem("", self.lacking(on.item(row)))])
        for number in np.flatnonzero(np.bincount(picks + 1)[1:]).tolist():
            own, option = picks == number, self.options[number]
            values = on if option is self.on else option._values(rows.only(own))
            np.copyto(result, values, casting="unsafe", where=own)
        return result


def chosen(
    on: Formula,
    pick: Callable[[Values], Values],
    options: Sequence[Formula],
    lacking: Callable[[Any], str] = str,
) -> Formula:
    if isinstance(on, Invalid):
        return on
    if any(option._shape for option in options):
        raise ConfigError("cannot choose among vectors. Name a component, as in x[0].")
    if not isinstance(on, Constant):
        return Choice(on, pick, options, lacking)
    if (number := int(pick(on.array)[0])) < 0:
        return Invalid([Problem("", lacking(on.value))], on._drawn)
    option = copy.copy(options[number])
    option._drawn |= on._drawn
    return option


class _OneRow(Rows):
    def error(self, problems: list[Problem], row: int) -> Exception:
        return ConfigError(problems)


def folded(call: Call) -> Formula:
    """The call's value, if that is the same in every row."""
    if invalid := next((part for part in call.parts if isinstance(part, Invalid)), None):
        return invalid
    if not all(isinstance(part, Constant) for part in call.parts):
        return call
    with np.errstate(all="ignore"):
        value = call._values(rows := _OneRow(1)).tolist()[0]
    if (fault := first_fault(rows.faults)) and isinstance(fault[1], ConfigError):
        return Invalid(fault[1].problems, call._drawn)
    return Constant(value, call._drawn)
