"""The ways to give a distribution's parameters: its constructor and its `with_*` methods."""

import copy
import functools
import inspect
import typing
from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
from pydantic import AliasChoices, BaseModel, ValidationError, create_model
from pydantic.fields import FieldInfo

from drawwell._errors.messages import problems_of
from drawwell._errors.problems import ConfigError
from drawwell._errors.spelling import fold
from drawwell._schema.borrowed import borrowed, meaning
from drawwell._schema.value import RULES, Value, Written, frozen, noted


class Key(NamedTuple):
    """One parameter of a form: its Python name, and its config keys, the preferred one first."""

    argument: str
    spellings: tuple[str, ...]
    field: FieldInfo

    @property
    def required(self) -> bool:
        return self.field.is_required()


class Form:
    """One set of keys. `name` is the `with_*` method, or empty for the constructor.

    `by_spelling` has every word that gives a key, folded. `borrowed` holds those that come from
    other libraries, each with the key that it gives: its value may need converting first.
    """

    def __init__(
        self,
        name: str,
        keys: tuple[Key, ...],
        build: Callable[..., Any],
        model: Callable[[], Callable[..., object]],
    ) -> None:
        self.name, self.keys, self.build, self.model = name, keys, build, model
        self.by_spelling = {fold(spelling): key for key in keys for spelling in key.spellings}
        self.borrowed: dict[str, str] = {}

    def takes(self, given: Iterable[str]) -> bool:
        return all(fold(key) in self.by_spelling for key in given)

    def missing(self, given: Iterable[str]) -> list[Key]:
        present = {self.by_spelling[fold(key)].argument for key in given}
        return [key for key in self.keys if key.required and key.argument not in present]

    def matches(self, given: Collection[str]) -> bool:
        return self.takes(given) and not self.missing(given)

    def without(self, words: Collection[str]) -> "Form":
        form = copy.copy(self)
        form.by_spelling = {s: key for s, key in self.by_spelling.items() if s not in words}
        return form

    def __str__(self) -> str:
        keys = sorted(self.keys, key=lambda key: not key.required)
        names = (("/".join(key.spellings), key.required) for key in keys)
        return ", ".join(name if required else f"[{name}]" for name, required in names) or "no keys"


def _spellings(name: str, field: FieldInfo) -> tuple[str, ...]:
    alias = field.validation_alias
    if isinstance(alias, AliasChoices):
        return tuple(map(str, alias.choices))
    return (alias if isinstance(alias, str) else name,)


def _declared(function: Callable[..., Any]) -> dict[str, tuple[Any, Any]]:
    """The annotation and default of each of a `with_*` method's parameters."""
    scope = function.__globals__ | {"Self": Any}
    declared = {}
    for name, parameter in list(inspect.signature(function).parameters.items())[1:]:
        hint = parameter.annotation
        if isinstance(hint, str):  # resolved one by one: the return type may not exist yet
            holder = type("Hint", (), {"__annotations__": {name: hint}})
            hint = typing.get_type_hints(holder, scope, scope, include_extras=True)[name]
        default = ... if parameter.default is parameter.empty else parameter.default
        declared[name] = (Any if hint is parameter.empty else hint, default)
    return declared


@functools.cache
def _arguments_model(function: Callable[..., Any]) -> type[BaseModel]:
    fields: dict[str, Any] = _declared(function)
    return create_model(function.__name__, __config__=RULES, **fields)


def validated(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make a `with_*` method check its arguments, as the constructor does."""
    code = function.__code__
    positional = code.co_varnames[1 : code.co_argcount]

    @functools.wraps(function)
    def checked(cls: type, /, *values: object, **named: object) -> Any:
        given = dict(zip(positional, values, strict=False))
        if len(values) > len(positional) or given.keys() & named.keys():
            raise TypeError(f"{function.__qualname__} takes {', '.join(positional)}, once each")
        try:
            arguments = _arguments_model(function)(**given, **named)
        except ValidationError as failure:
            raise ConfigError(problems_of(failure)) from None
        with np.errstate(all="ignore"):
            return noted(
                function(cls, **vars(arguments)), Written(frozen(given | named), factory=cls)
            )

    return checked


def _method_form(cls: type[Value], name: str, inherited: dict[str, Key]) -> Form:
    method = getattr(cls, name)
    function = inspect.unwrap(method.__func__)
    keys = []
    for argument, (hint, default) in _declared(function).items():
        if default is ...:
            field = FieldInfo.from_annotation(hint)
        else:
            field = FieldInfo.from_annotated_attribute(hint, default)
        named_by_field = field.validation_alias is None and argument in inherited
        spellings = inherited[argument].spellings if named_by_field else _spellings(argument, field)
        keys.append(Key(argument, spellings, field))
    return Form(name, tuple(keys), method, functools.partial(_arguments_model, function))


def _method_names(cls: type[Value]) -> dict[str, None]:
    return dict.fromkeys(
        name
        for owner in reversed(cls.__mro__)
        for name, member in vars(owner).items()
        if name.startswith("with_") and isinstance(member, classmethod)
    )


@functools.cache
def forms_of(cls: type[Value]) -> tuple[Form, ...]:
    """The forms of a class, with the words that each borrows."""
    forms = _own_forms(cls)
    own = {spelling for form in forms for spelling in form.by_spelling}
    for form in forms:
        form.borrowed = borrowed(cls, own, {s: key.field for s, key in form.by_spelling.items()})
        form.by_spelling |= {fold(w): form.by_spelling[key] for w, key in form.borrowed.items()}
    return forms


def loc_shifts(cls: type[Value]) -> bool:
    """Whether `loc` beside `scale` is a shift, as in SciPy: the family has no location itself."""
    keys = {s: key for form in forms_of(cls) for s, key in form.by_spelling.items()}
    return "loc" not in keys and "scale" in keys and keys["scale"].field.annotation is float


def borrowed_words(cls: type[Value]) -> dict[str, str]:
    """Every word that the class borrows, with what it means."""
    words = {
        word: meaning(word, next(s for s in form.by_spelling[key].spellings if fold(s) == key))
        for form in reversed(forms_of(cls))
        for word, key in form.borrowed.items()
    }
    return words | ({"loc": "the same as shift, beside scale"} if loc_shifts(cls) else {})


def _own_forms(cls: type[Value]) -> tuple[Form, ...]:
    """The constructor, then each `with_*` method. One with the constructor's keys replaces it."""
    fields = {name: Key(name, _spellings(name, f), f) for name, f in cls.model_fields.items()}
    methods = [_method_form(cls, name, fields) for name in _method_names(cls)]
    constructor = Form("", tuple(fields.values()), cls, lambda: cls)
    if any(
        form.by_spelling.keys() >= constructor.by_spelling.keys()
        and _needs(form) == _needs(constructor)
        for form in methods
    ):
        return tuple(methods)
    return (constructor, *methods)


def _needs(form: Form) -> set[str]:
    return {key.spellings[0] for key in form.keys if key.required}


class _Constructor:
    """The constructor under a `with_*` name, with its parameters in order."""

    def __get__(self, instance: object, cls: type[Value]) -> Callable[..., Any]:
        def construct(*values: object, **named: object) -> Any:
            """The constructor, which here takes its parameters by position too."""
            given = dict(zip(cls.model_fields, values, strict=False))
            if len(values) > len(given):
                raise TypeError(f"{cls.__name__} takes {', '.join(cls.model_fields)}, once each")
            return cls(**given, **named)

        return construct


def name_constructor(cls: type[Value]) -> None:
    """Beside `with_mean`, give an exponential `with_rate`: one for each key that others lack."""
    methods = (getattr(cls, name) for name in _method_names(cls))
    codes = [inspect.unwrap(method.__func__).__code__ for method in methods]
    others = [code.co_varnames[: code.co_argcount + code.co_kwonlyargcount] for code in codes]
    for name, field in cls.model_fields.items():
        if any(name not in arguments for arguments in others):
            for spelling in {name, *_spellings(name, field)}:
                if spelling.isidentifier() and not hasattr(cls, f"with_{spelling}"):
                    setattr(cls, f"with_{spelling}", _Constructor())
