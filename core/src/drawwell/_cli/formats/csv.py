"""CSV in UTF-8. Floats have the fewest digits that read back exactly."""

import codecs
import itertools
import re
import sys
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from drawwell._cli.formats.protocol import Format, Header, pieces
from drawwell._cli.terminal import safe_text, say

_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")


class Csv(Format):
    most_values = 1_000_000
    _mark = b""

    def __init__(self, stream: BinaryIO, header: Header) -> None:
        super().__init__(stream, header)
        self._on_terminal = stream.isatty()
        self._ascii = True
        names = (name for column in header.columns for name in column.components())
        self._put(self._mark + b",".join(_cell(name, self._on_terminal) for name in names))

    def write(self, block: Sequence[NDArray[Any]]) -> None:
        for piece in pieces(block):
            if all(map(_is_numeric, piece)):
                lines = _numbers(piece)
            else:
                runs = itertools.groupby(piece, _is_numeric)
                cells = [part for numeric, run in runs for part in self._cells(list(run), numeric)]
                # An empty line would be skipped by readers, so a lone empty cell is quoted.
                lines = b"\n".join(b",".join(row) or b'""' for row in zip(*cells, strict=True))
            self._put(lines)

    def finish(self) -> None:
        to_a_file = not self._on_terminal and self.stream.seekable()
        messages = getattr(sys.stderr, "rich_proxied_file", sys.stderr)  # under a progress bar
        if not (self._ascii or self._mark) and to_a_file and messages.isatty():
            say("note: Excel would garble the letters outside ASCII. For it, add --format excel.")

    def _put(self, lines: bytes) -> None:
        self._ascii = self._ascii and lines.isascii()
        self.stream.write(lines + b"\n")

    def _cells(self, arrays: list[NDArray[Any]], numeric: bool) -> list[list[bytes]]:
        if numeric:
            return [_numbers(arrays).split(b"\n")]
        return [[_cell(value, self._on_terminal) for value in flat] for flat in _flat(arrays)]


class ExcelCsv(Csv):
    """Excel reads UTF-8 only after a byte order mark, which many programs take for text."""

    _mark = codecs.BOM_UTF8


def _is_numeric(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "if"


def _flat(arrays: list[NDArray[Any]]) -> list[list[Any]]:
    return [flat for array in arrays for flat in array.reshape(len(array), -1).T.tolist()]


def _numbers(arrays: list[NDArray[Any]]) -> bytes:
    """Lines of numbers. Pydantic's JSON writer formats floats several times as fast as repr."""
    mixed = len({array.dtype for array in arrays}) > 1  # whole numbers must stay whole
    rows = np.hstack([a.reshape(len(a), -1) for a in arrays], dtype=object if mixed else None)
    listed = np.frombuffer(to_json(rows.ravel().tolist()), dtype=np.uint8)[1:-1].copy()
    width = rows.shape[1]
    listed[np.flatnonzero(listed == ord(","))[width - 1 :: width]] = ord("\n")
    text = listed.tobytes()
    return text.replace(b"Infinity", b"inf") if b"I" in text else text


@lru_cache(maxsize=4096, typed=True)
def _cell(value: object, on_terminal: bool) -> bytes:
    if not isinstance(value, str):
        return b"" if value is None else str(value).encode()
    text = safe_text(value) if on_terminal else value
    first = unicodedata.normalize("NFKC", text.lstrip()[:1])
    if (first in ("=", "+", "-", "@") or text[:1] in ("\t", "\r")) and not _NUMBER.fullmatch(text):
        text = f"'{text}"  # a spreadsheet would run it as a formula, in quotes too
    if re.search(r'[",;\t\r\n]|^\s|\s$', text):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode("utf-8", "backslashreplace")
