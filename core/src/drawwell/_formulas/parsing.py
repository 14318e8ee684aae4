"""From the text of a formula to its syntax, with Python's precedence."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

from drawwell._errors.problems import ConfigError, shown

MOST_CHARACTERS, MOST_DEPTH = 10_000, 64
_TOKEN = re.compile(
    r"""\s*(?:
      (?P<number> (?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d+)? )
    | (?P<name> (?:[^\W\d]\w*|`[^`]+`)(?:\.(?:\w+|`[^`]+`))* )
    | (?P<label> '[^']*'|"[^"]*" )
    | (?P<sign> \*\*|//|[<>=!]=|\S )
    )""",
    re.VERBOSE,
)
_WORDS = ("and", "or", "not", "if", "else")
_CONDITION, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER = range(9)
_LEVELS = {
    "or": _OR,
    "and": _AND,
    **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), _COMPARISON),
    **dict.fromkeys(("+", "-"), _SUM),
    **dict.fromkeys(("*", "/", "//", "%"), _PRODUCT),
}
_TYPESET = str.maketrans("\u2212\u00d7\u00f7", "-*/")
_ADVICE = {
    ",": "Write a decimal point, and no separator of thousands.",
    "=": "To compare, write ==.",
    "&": "Write: and.",
    "|": "Write: or.",
    "!": "Write: not.",
    "?": "Write: a if condition else b.",
    "'": "Close the quotes.",
    '"': "Close the quotes.",
    "`": "Close the backticks.",
}


class Syntax(NamedTuple):
    """`kind` is value, name, call, chain, comparison, and, or, if or index.

    `word` is the value, the name, the function, or the signs between the `parts`.
    """

    kind: str
    word: Any = None
    parts: tuple["Syntax", ...] = ()

    def names(self) -> Iterator[str]:
        if self.kind == "name":
            yield self.word
        for part in self.parts:
            yield from part.names()


@lru_cache(maxsize=1024)
def parse(text: str) -> Syntax:
    if len(text) > MOST_CHARACTERS:
        raise ConfigError(
            f"is a formula of {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}. "
            "Give its parts names of their own."
        )
    parser = _Parser(text)
    syntax = parser.expression(_CONDITION, 0)
    parser.expect("")
    return syntax


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        found = _TOKEN.finditer(unicodedata.normalize("NFC", text).rstrip())
        tokens = ((str(match.lastgroup), match[0].strip()) for match in found)
        self._tokens = [("end", ""), *reversed([_plain(*token) for token in tokens])]
        self._last = ""

    @property
    def _next(self) -> str:
        kind, word = self._tokens[-1]
        return word if kind in ("sign", "end") else kind

    def _pop(self) -> str:
        self._last = self._tokens.pop()[1]
        return self._last

    def _take(self, *signs: str) -> bool:
        return self._next in signs and bool(self._pop())

    def expect(self, sign: str) -> None:
        if self._next != sign:
            operand = self._next in ("number", "name", "label", "(")
            between = "Put a sign such as * before it, or a name with spaces in backticks."
            self._refuse(between if operand else f"Add {sign}." if sign else "Remove it.")
        self._pop()

    def _refuse(self, fix: str) -> NoReturn:
        word = self._tokens[-1][1]
        cause = f"{shown(word)} cannot stand where it does" if word else "it ends too soon"
        fix = _ADVICE.get(word, fix)
        if self._last == "%" and not word:
            fix = "Write a percentage as a fraction, such as 0.05."
        elif self._text.lstrip().startswith("="):
            fix = "Remove the = at its start."
        raise ConfigError(
            f"must be a number, not {shown(self._text)}. It is no formula either: {cause}. {fix}"
        )

    def expression(self, least: int, depth: int) -> Syntax:
        """The longest expression whose operators bind at least as tightly as `least`."""
        left = self._operand(least, _deeper(depth))
        while (level := _LEVELS.get(self._next, -1)) >= least:
            signs, parts = [], [left]
            while _LEVELS.get(self._next) == level:
                signs.append(self._pop())
                parts.append(self.expression(level + 1, depth + 1))
            kind = {_OR: "or", _AND: "and", _COMPARISON: "comparison"}.get(level, "chain")
            left = Syntax(kind, tuple(signs), tuple(parts))
        if least == _CONDITION and self._take("if"):
            condition = self.expression(_OR, depth + 1)
            self.expect("else")
            return Syntax("if", None, (condition, left, self.expression(_CONDITION, depth + 1)))
        return left

    def _operand(self, least: int, depth: int) -> Syntax:
        if least <= _NOT and self._take("not"):
            return Syntax("call", "not", (self.expression(_NOT, depth),))
        if self._take("-", "+"):
            return Syntax("call", f"unary {self._last}", (self.expression(_SIGN, depth),))
        base = self._atom(depth)
        while self._take("["):
            for index in self._list("]", depth):
                base, depth = Syntax("index", None, (base, index)), _deeper(depth)
        if self._take("**", "^"):
            return Syntax("chain", ("**",), (base, self.expression(_SIGN, depth)))
        return base

    def _atom(self, depth: int) -> Syntax:
        if self._take("("):
            inner = self.expression(_CONDITION, depth)
            self.expect(")")
            return inner
        if self._next == "number":
            if re.match(r"0\d", self._tokens[-1][1]):
                self._refuse(_ADVICE[","] if self._last == "," else "Drop its leading zeros.")
            word = self._pop().replace("_", "")
            return Syntax(
                "value", int(word) if word.isdecimal() and len(word) < 20 else float(word)
            )
        if self._next == "label":
            return Syntax("value", self._pop()[1:-1])
        if self._next != "name":
            self._refuse("Add a number or a name.")
        name = self._pop().replace("`", "")
        return (
            Syntax("call", name, self._list(")", depth))
            if self._take("(")
            else Syntax("name", name)
        )

    def _list(self, closing: str, depth: int) -> tuple[Syntax, ...]:
        parts = [self.expression(_CONDITION, depth)]
        while self._take(","):
            parts.append(self.expression(_CONDITION, depth))
        self.expect(closing)
        return tuple(parts)


def _plain(kind: str, word: str) -> tuple[str, str]:
    if kind == "sign" or word in _WORDS:
        return "sign", word.translate(_TYPESET)
    return kind, word


def _deeper(depth: int) -> int:
    if depth >= MOST_DEPTH:
        raise ConfigError(
            f"is a formula that is nested too deeply: the limit is {MOST_DEPTH} levels. "
            "Give its parts names of their own."
        )
    return depth + 1
