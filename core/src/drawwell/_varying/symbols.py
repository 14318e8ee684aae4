"""Numbers that record what is done with them."""

import math
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np

LARGEST = sys.float_info.max
TINY = math.ulp(0.0)


class Untraceable(BaseException):
    """Code needs more of a symbol than it can record. A plugin's `except Exception` lets it by."""


class Step(NamedTuple):
    """An elementwise function. For floats it is Python text, or a function with the same bits."""

    on_arrays: Callable[..., Any]
    on_floats: str | Callable[..., Any] | None = None

    def __call__(self, /, *arguments: Any) -> Any:
        symbols = [value for value in arguments if isinstance(value, Symbol)]
        if not symbols:
            return self.on_arrays(*arguments)
        if any(not isinstance(value, Symbol) and np.ndim(value) for value in arguments):
            raise Untraceable
        plain = tuple(value if isinstance(value, Symbol) else float(value) for value in arguments)
        return Symbol(symbols[0].tape, self, plain)

    def for_one(self, *arguments: float) -> Any:
        with np.errstate(all="ignore"):
            return self.on_arrays(*(np.array([value]) for value in arguments)).item()


def _on_one(function: np.ufunc, x: float) -> float:
    return float(function(x))


_TEXT: dict[Any, str] = {
    np.add: "{} + {}",
    np.subtract: "{} - {}",
    np.multiply: "{} * {}",
    np.divide: "{} / {}",
    np.negative: "-{}",
    np.absolute: "abs({})",
    np.less: "{} < {}",
    np.less_equal: "{} <= {}",
    np.greater: "{} > {}",
    np.greater_equal: "{} >= {}",
    np.equal: "{} == {}",
    np.not_equal: "{} != {}",
    np.bitwise_and: "{} & {}",
    np.bitwise_or: "{} | {}",
}
_DOMAINS: dict[Any, tuple[float, float]] = {  # in which a float raises no warning
    np.exp: (-708, 709),
    np.expm1: (-LARGEST, 709),
    np.log: (TINY, LARGEST),
    np.log1p: (math.nextafter(-1, 0), LARGEST),
    np.sqrt: (0, LARGEST),
    **dict.fromkeys((np.floor, np.ceil, np.rint), (-LARGEST, LARGEST)),
}
where = Step(np.where, "{1} if {0} else {2}")


def _applied(function: np.ufunc, *arguments: Any) -> Any:
    if function in (np.minimum, np.maximum):  # as a choice, since theirs of 0 or -0 is not fixed
        a, b = sorted(arguments, key=lambda value: not isinstance(value, Symbol))
        if isinstance(b, Symbol):
            (b == b).keep(True, True)  # or a NaN would be passed over
        return where(a > b if function is np.minimum else a < b, b, a)
    if function is np.power:  # NumPy takes short cuts for some exponents, but only of scalars
        base, power = arguments
        if isinstance(power, Symbol) or power not in (0.5, 1, 2):
            return np.exp(power * np.log(base))
        return np.sqrt(base) if power == 0.5 else base * (base if power == 2 else 1)
    if function in (np.bitwise_and, np.bitwise_or) and {*map(type, arguments)} != {Symbol}:
        raise Untraceable
    if function in _DOMAINS:
        return Step(function, partial(_on_one, function))(arguments[0].keep(*_DOMAINS[function]))
    result = Step(function, _TEXT.get(function))(*arguments)
    if function is np.divide and isinstance(arguments[1], Symbol):
        result.keep(-LARGEST, LARGEST)  # where a float raises
    return result


def _operator(function: np.ufunc, swapped: bool = False) -> Any:
    return lambda *pair: _applied(function, *(pair[::-1] if swapped else pair))


def attempted(tape: "list[Symbol]", trace: Callable[..., Any], *arguments: Any) -> Any:
    """What `trace` gives. If it cannot run on symbols: None, with the tape as it was."""
    bounds = [symbol.bounds for symbol in tape]
    try:
        return trace(*arguments)
    except (Untraceable, Exception):  # a real fault is met again, and raised, on the plain route
        del tape[len(bounds) :]
        for symbol, before in zip(tape, bounds, strict=True):
            symbol.bounds = before
        return None


def _refuse(*_: object, **__: object) -> NoReturn:
    raise Untraceable


class Symbol:
    """One number of a row. `value` is what it is in the example that is being followed, if any."""

    def __init__(
        self,
        tape: "list[Symbol]",
        step: Step | None = None,
        arguments: tuple[Any, ...] = (),
        value: Any = None,
    ) -> None:
        self.tape, self.step, self.arguments, self.index = tape, step, arguments, len(tape)
        self.bounds: tuple[float, float] | None = None
        self.margin: float = max((getattr(a, "margin", 0.0) for a in arguments), default=0.0)
        """For an interpolated number: the least part of it that may be left by cancellation."""
        known = [a.value if isinstance(a, Symbol) else a for a in arguments]
        self.value: Any = step.for_one(*known) if step and None not in known else value
        tape.append(self)

    def keep(self, low: float, high: float) -> "Symbol":
        """Leave to another route the rows in which this is outside [low, high], or is NaN."""
        before = self.bounds or (low, high)
        self.bounds = max(low, before[0]), min(high, before[1])
        return self

    def __bool__(self) -> bool:
        """Go the example's way, and keep only the rows that do too."""
        if self.value is None:
            raise Untraceable
        if not isinstance(self.value, bool):
            return bool(self != 0)
        self.keep(self.value, self.value)
        return self.value

    def __array_ufunc__(self, function: np.ufunc, method: str, *given: Any, **more: Any) -> Any:
        if method != "__call__" or more or function.signature or function.nout != 1:
            raise Untraceable
        return _applied(function, *given)

    def __array_function__(self, function: Any, _: Any, given: Any, more: Any) -> Any:
        return where(*given) if function is np.where and len(given) == 3 else _refuse()

    def __format__(self, spec: str) -> str:
        return ""  # only messages are formatted, and a row that needs one is loaded

    __add__, __radd__ = _operator(np.add), _operator(np.add, True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, True)
    __and__, __or__ = _operator(np.bitwise_and), _operator(np.bitwise_or)
    __neg__, __abs__ = _operator(np.negative), _operator(np.absolute)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)
    __eq__, __ne__ = _operator(np.equal), _operator(np.not_equal)
    __float__ = __int__ = __index__ = __array__ = __hash__ = _refuse
