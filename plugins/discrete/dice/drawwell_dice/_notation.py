"""From text such as "4d6kh3 + 2" to its rolls."""

import re
from typing import NamedTuple

from drawwell import ConfigError
from drawwell.plugin import require

_LONGEST, _MOST_FACES, _MOST_SPECIAL = 200, 20_000, 100
_TERM = re.compile(
    r"\s*(?P<sign>[-+])?\s*(?:(?P<count>[0-9]*)\s*d\s*(?P<sides>[0-9]+|%|f)\s*(?P<explodes>!)?\s*"
    r"(?:(?P<rule>k[hl]?|d[hl])\s*(?P<some>[0-9]*))?|(?P<number>[0-9]+))\s*"
)
_HOW = 'Write dice and whole numbers, joined by + or -, as in "3d6 + 2", "4d6kh3" or "d6!".'


class Roll(NamedTuple):
    """`dice` with faces 1 to `sides`, of which `kept` are added up, times `sign`."""

    sign: int
    dice: int
    sides: int
    kept: int
    lowest: bool
    explodes: bool


def parsed(notation: str) -> tuple[list[Roll], int]:
    """The rolls, and the number that is added to them."""
    _demand(len(notation) <= _LONGEST, f"is longer than {_LONGEST} characters. Shorten it.")
    text = notation.lower().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    rolls, constant, at = [], 0, 0
    while at < len(text) or not at:
        term = _TERM.match(text, at)
        if not term or (at and not term["sign"]):
            raise ConfigError(_unreadable(text[at:]), "notation")
        sign, at = -1 if term["sign"] == "-" else 1, term.end()
        if term["number"]:
            constant += sign * int(term["number"])
        elif (roll := _roll(term, sign)).kept:
            rolls.append(roll)
            constant -= sign * 2 * roll.kept * (term["sides"] == "f")  # its faces are -1, 0 and 1
    _demand(
        sum(roll.dice * roll.sides for roll in rolls) <= _MOST_FACES,
        f"has more than {_MOST_FACES:,} faces on all its dice. Use fewer, or a discrete uniform.",
    )
    _demand(abs(constant) < 1e15, "adds a number of over 15 digits. Use a smaller one.")
    return rolls, constant


def _roll(term: re.Match[str], sign: int) -> Roll:
    count, rule = int(term["count"] or 1), term["rule"] or ""
    sides = int({"%": "100", "f": "3"}.get(term["sides"], term["sides"]))
    some, typed = int(term["some"] or 1), f'"{"".join(term[0].split()).lstrip("+-")}"'
    _demand(sides > 0, f"{typed} has no sides. Give it at least 1.")
    _demand(not rule or some <= count, f"{typed} picks {some} of {count} dice. Roll more of them.")
    if term["explodes"]:
        _demand(sides > 1, f"{typed} would explode for ever. Give it at least 2 sides.")
        _demand(term["sides"] != "f", f"{typed} cannot explode. Remove the !.")
        _demand(not rule, f"{typed} both explodes and keeps, on which games differ. Choose one.")
    _demand(
        not (rule or term["explodes"]) or max(count, sides) <= _MOST_SPECIAL,
        f"{typed} is past the limit of {_MOST_SPECIAL} dice, and of {_MOST_SPECIAL} sides, for "
        "a roll that keeps or explodes. Use a smaller one.",
    )
    kept = count if not rule else some if rule[0] == "k" else count - some
    return Roll(sign, count, sides, kept, rule in ("kl", "dh"), bool(term["explodes"]))


def _unreadable(rest: str) -> str:
    if rest.startswith(("*", "x", "\N{MULTIPLICATION SIGN}", "/")):
        return "cannot multiply or divide. To scale the total, use the keys multiply and round."
    where = f'cannot be read from "{" ".join(rest.split())[:20]}" on' if rest else "is empty"
    return f"{where}. {_HOW}"


def _demand(condition: bool, message: str) -> None:
    require(condition, "notation", message)
