"""A parser's complaint, as the slip that most likely caused it."""

import re
import unicodedata

from drawwell._config.lines import TOKEN
from drawwell._errors.problems import Problem, shown

_CURLY = "\u201c\u201d\u201e\u201f\u2018\u2019\u201a\u00ab\u00bb"
_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*"|'[^']*'|#.*""")
_AFTER_A_KEY = re.compile(r"[ \t]*[=.\]]")
_REPEATED = ("Cannot overwrite", "Cannot declare", "Duplicate", "Cannot mutate", "Cannot redefine")
_LIST_OF_DECIMAL_COMMAS = re.compile(r"^[^#\n]*?(\[ *-?\d+,\d+(?:, +-?\d+,\d+)+ *\])", re.MULTILINE)


def with_names_quoted(text: str) -> str:
    """TOML wants quotes around a key that is not in ASCII. People write it without."""

    def quoted(token: re.Match[str]) -> str:
        word = token[0]
        if word.isascii() or not _AFTER_A_KEY.match(text, token.end()):
            return word
        is_name = all(c in "-_" or unicodedata.category(c)[0] in "LMN" for c in word)
        return f'"{word}"' if is_name else word

    return TOKEN.sub(quoted, text)


def explained(message: str, text: str, position: int) -> Problem:
    """Works on the line where the parser stopped, with its strings and comment blanked out."""
    position = min(position, len(text.rstrip()))
    start = max(text.rfind("\n", 0, position) + 1, position - 200)
    line = text[start : position + 200].partition("\n")[0]
    bare = _QUOTED.sub(lambda match: " " * len(match[0]), line)
    if not text.strip():
        cause = "is empty. Write the config into it."
    elif message.startswith("Illegal trailing") or (
        text[position : position + 1] in ("]", "}") and text[:position].rstrip().endswith(",")
    ):
        cause = "JSON allows no comma after the last entry. Remove it."
    else:
        cause = _cause(message, line, bare, position - start)
    return Problem("", cause, line=text.count("\n", 0, position) + 1)


def _cause(message: str, line: str, bare: str, column: int) -> str:
    if message.startswith(_REPEATED):
        named = re.findall(r"'([^']*)'", message)
        key = ".".join(named) or re.split(r"[=\]]", line.strip(" \t["))[0].strip()
        return f"the key {shown(key)} is repeated: it is defined above already. Remove one."
    if line.lstrip().startswith("```"):
        return "is a Markdown fence, copied along with the config. Remove it, and the closing one."
    if line[column:].startswith(("//", "/*", "#")) and not message.startswith("Invalid value"):
        return "has a comment. JSON has none, and in TOML they start with #. Remove or fix it."
    if any(quote in bare for quote in _CURLY):
        return 'has curly quotes, as word processors type them. Use straight ones: "'
    for comma in re.finditer(r"(?<![\d.])-?\d+,\d+", bare):
        if comma.start() <= column <= comma.end() + 2:
            return (
                f"{comma[0]} has a comma, which can mark decimals or thousands. "
                "Write a decimal point, and no separator of thousands."
            )
    if "\\" in line and re.search("escape|hex", message, re.IGNORECASE):
        return "has a backslash in quotes, where it starts an escape. In a path, write / instead."
    if not (found := line[column : column + 1]).isascii():
        if unicodedata.category(found)[0] in "LM":
            return "has a word that is not in ASCII outside quotes. Put it in straight quotes."
        name = unicodedata.name(found, f"U+{ord(found):04X}").lower()
        return f"has the character {name}, which is not allowed there. Retype it in plain ASCII."
    if number := re.search(r"[=:\[,]\s*([-+]?(?:\.\d+|\d+\.(?!\d)|0\d+|[\d.]+ ?%))", bare):
        return f"{number[1]} is not written as a number must be. Write, say, 0.5, 5.0 or 5."
    if message.startswith(("Invalid value", "Expecting value")):
        if word := re.match(r"[^\W\d][\w ./-]*", line[column:]):
            if (text := word[0].strip()).lower() in ("true", "false", "inf"):
                return f"{text} is not a value. Write {text.lower()}."
            return f"{text} is text without quotes. Write {shown(text)}."
        return "lacks a value. Write one, or remove the key."
    return f"cannot be read: {message[:1].lower()}{message[1:]}. Correct this line."


def doubts(text: str) -> list[Problem]:
    """What parses, but is hardly what was meant: in `[0,5, 0,5]` a parser sees four numbers."""
    if not (match := _LIST_OF_DECIMAL_COMMAS.search(text)):
        return []
    message = (
        f"{shown(match[1])} is read as {match[1].count(',') + 1} whole numbers. "
        "If those are decimal commas, write points."
    )
    return [Problem("", message, line=text.count("\n", 0, match.start(1)) + 1)]
