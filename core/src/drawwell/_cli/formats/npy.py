"""NumPy's .npy: a structured array with a field for each column, which loads without pickle."""

import warnings
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from drawwell._cli.formats.protocol import Column, Format, Header
from drawwell._errors.problems import ConfigError, shown


class Npy(Format):
    binary = True

    def __init__(self, stream: BinaryIO, header: Header) -> None:
        super().__init__(stream, header)
        self._dtype = np.dtype(
            [
                (c.name, f"U{max(c.width, 1)}" if c.dtype == object else c.dtype, c.shape)
                for c in header.columns
            ]
        )
        stream.write(_preamble(self._dtype, header.rows))

    def write(self, block: Sequence[NDArray[Any]]) -> None:
        step = max(1, 2**22 // self._dtype.itemsize)  # long labels make wide rows
        for start in range(0, len(block[0]), step):
            rows = np.empty(min(step, len(block[0]) - start), self._dtype)
            for column, array in zip(self.header.columns, block, strict=True):
                part = array[start : start + step]
                rows[column.name] = _text(part, column) if column.dtype == object else part
            self.stream.write(rows.view(np.uint8).data)


def _preamble(dtype: np.dtype[Any], rows: int) -> bytes:
    """As numpy.lib.format specifies it. Its own public writers refuse names outside Latin-1."""
    text = repr({"descr": dtype.descr, "fortran_order": False, "shape": (rows,)}).encode()
    if len(text) > 9_900:
        warnings.warn(
            f"to load so many columns, pass max_header_size={len(text) + 100}", stacklevel=2
        )
    version, size_bytes = (1, 2) if text.isascii() and len(text) < 65_000 else (3, 4)
    text += b" " * (-(8 + size_bytes + len(text) + 1) % 64) + b"\n"
    return np.lib.format.magic(version, 0) + len(text).to_bytes(size_bytes, "little") + text


def _text(array: NDArray[Any], column: Column) -> NDArray[np.str_]:
    missing = array.dtype == object and array.flat[0] is None
    text = np.full(array.shape, "") if missing else array.astype(str)
    if np.char.str_len(text).max() > column.width:
        raise ConfigError(
            f"{shown(column.name)} drew a label of over {column.width} characters, which is more "
            "than .npy was set up for. Write .csv or .jsonl."
        )
    return text
