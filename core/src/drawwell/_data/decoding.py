"""From the bytes of a text file, however it was saved, to its text."""

import codecs
import re

from drawwell._errors.problems import ConfigError, Problem, shown
from drawwell._schema.context import load_context

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it is tried first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(rb"#[^\r\n]{0,20}?coding[:=][ \t]*([-\w]{1,30})")
_FIX = "Save it as text in UTF-8."


def decode(data: bytes) -> str:
    """The text, with every line ending as a line feed and no byte-order mark.

    Bytes that are no Unicode are read in the code page that a first line `# coding: cp1251` names,
    or else as Windows-1252, with a warning: nothing in such a file tells one page from another.
    """
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = None
    if encoding and text is None:
        raise ConfigError(f"is not a text file, or is damaged. {_FIX}")
    if control := re.search("[\0-\x08]", data.decode("latin-1") if text is None else text):
        line = control.string.count("\n", 0, control.start()) + 1
        message = f"is not a text file, or is damaged: it holds a control character. {_FIX}"
        raise ConfigError([Problem("", message, line=line)])
    if text is None:
        text = _legacy(data.removeprefix(codecs.BOM_UTF8))
    # Ctrl-Z ends a file that DOS tools wrote.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero half of every ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    stray = 1 + len(data[:4096]) // 200  # so few zeros are damage to a narrow file
    if max(even, odd) > max(4 * min(even, odd), stray):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy(data: bytes) -> str:
    if declared := _DECLARED.match(data):
        name = declared[1].decode()
        try:
            return data.decode(name)
        except (LookupError, UnicodeError):
            message = f"is not in the encoding {shown(name)} that it names. {_FIX}"
            raise ConfigError([Problem("", message, line=1)]) from None
    text = data.decode("cp1252", "replace")
    before = re.split("[^\0-\x7f]", text, maxsplit=1)[0]
    word = re.findall(r"\w*$", before[-30:])[0] + re.findall(r".\w*", text[len(before) :][:30])[0]
    line = len(before.replace("\r\n", "\n").replace("\r", "\n").split("\n"))
    if "\N{REPLACEMENT CHARACTER}" in text:
        message = f"is neither UTF-8 nor Windows-1252, from {shown(word)} on. {_FIX}"
        raise ConfigError([Problem("", message, line=line)])
    guess = f"is not UTF-8, so it is read as Windows-1252, which gives {shown(word)}."
    load_context()._on_warning(
        Problem("", f"{guess} If that is wrong, save it as UTF-8.", line=line)
    )
    return text
