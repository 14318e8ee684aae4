"""Runs a plugin's own code for scalars on symbols."""

import copy
import inspect
import math
from collections.abc import Callable, Mapping
from functools import partial, reduce
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any

import numpy as np

from drawwell._numerics.scaling import log_ratio, scaled_exp
from drawwell._protocol.distribution import Distribution
from drawwell._registry.loader import load_among
from drawwell._schema.borrowed import converted
from drawwell._schema.forms import Form, forms_of
from drawwell._schema.parameters import as_real
from drawwell._varying.symbols import Step, Untraceable
from drawwell._varying.validation import LARGEST, holds_symbols, validated
from drawwell.special import gamma_tail
from drawwell.special import scipy_special as special


def _either(plain: Callable[..., Any], traced: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *given, **more: (traced if holds_symbols(given) else plain)(*given, **more)


_ON_SYMBOLS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("exp", "expm1", "log1p", "sqrt", "floor", "hypot")},
    "log": lambda x: np.log(x),  # with a base, NumPy's would take it for `out`
    "isclose": lambda a, b, rel_tol=1e-9: abs(a - b) <= rel_tol * np.maximum(abs(a), abs(b)),
    "isfinite": lambda x: abs(x) < math.inf,
    "lgamma": lambda x: special.gammaln(x.keep(0, math.inf)).keep(-1, 1e300),
}
_MATH = SimpleNamespace(
    **vars(math) | {name: _either(getattr(math, name), f) for name, f in _ON_SYMBOLS.items()}
)
_BUILT_IN = {
    "float": _either(float, lambda x: x),
    "min": _either(min, lambda *x: reduce(np.minimum, x if len(x) > 1 else x[0])),
    "max": _either(max, lambda *x: reduce(np.maximum, x if len(x) > 1 else x[0])),
}
_REPLACED = {
    id(math): _MATH,
    id(as_real): _either(as_real, lambda x: x.keep(-LARGEST, LARGEST)),
    id(converted): lambda *given: _symbolic(converted)(*given),
    id(scaled_exp): _either(scaled_exp, lambda z, scale: np.exp(z) * scale),
    id(gamma_tail): lambda a, x, upper=False: Step(partial(gamma_tail, upper=upper))(a, x),
    id(log_ratio): _either(log_ratio, Step(log_ratio).__call__),
}


def _symbolic(function: Any) -> Any:
    """A copy of a function, in a copy of its module where `math` and classes take symbols."""
    function = inspect.unwrap(function)
    scope: dict[str, Any] = dict(_BUILT_IN)

    def moved(f: Any) -> FunctionType:
        twin = FunctionType(f.__code__, scope, f.__name__, f.__defaults__, f.__closure__)
        twin.__kwdefaults__ = f.__kwdefaults__
        return twin

    for name, value in list(function.__globals__.items()):
        if isinstance(value, FunctionType) and value.__globals__ is function.__globals__:
            scope[name] = moved(value)
        elif isinstance(value, type) and issubclass(value, Distribution):
            scope[name] = Family(value)
        else:
            scope[name] = _REPLACED.get(id(value), value)
    return moved(function)


class Family:
    """Stands in for a class of distribution, and its `with_*` methods."""

    def __init__(self, cls: Any) -> None:
        self._dw_class = cls

    def __call__(self, **given: Any) -> Any:
        cls = self._dw_class
        if not holds_symbols(given):
            return cls(**given)
        if cls.__init__ is not Distribution.__init__ or cls.__new__ is not object.__new__:
            raise Untraceable
        member = Member(cls, validated(cls, given))
        member._check()
        return member

    def __getattr__(self, name: str) -> Any:
        for form in forms_of(self._dw_class):
            if form.name == name:
                return partial(self._dw_built, form)
        return getattr(self._dw_class, name)

    def _dw_built(self, form: Form, /, *values: Any, **given: Any) -> Any:
        given |= dict(zip((key.argument for key in form.keys), values, strict=False))
        if not form.name:
            return self(**given)
        method = getattr(self._dw_class, form.name).__func__
        return _symbolic(method)(self, **validated(form.model(), given))


class Member:
    """Stands in for a distribution, some of whose parameters are symbols."""

    def __init__(self, cls: Any, fields: Mapping[str, Any]) -> None:
        vars(self).update(fields)
        self._dw_class, self._dw_fields = cls, fields

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._dw_class, name)
        if isinstance(found, property):
            return _symbolic(found.fget)(self)
        written = inspect.getattr_static(self._dw_class, name)
        return MethodType(_symbolic(found), self) if isinstance(written, FunctionType) else found


def traced(factory: Any, table: Mapping[str, Any]) -> Any:
    """What loading `table` gives: a `Member`, or a distribution if no symbol reaches it."""
    family, forms = Family(factory), []
    for form in forms_of(factory):
        forms.append(twin := copy.copy(form))
        twin.build = partial(family._dw_built, form)
    return _symbolic(load_among)(factory, table, tuple(forms))
