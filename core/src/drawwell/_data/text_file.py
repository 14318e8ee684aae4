"""From a file's name to its text."""

from dataclasses import replace
from pathlib import Path

from drawwell._data.decoding import decode
from drawwell._data.origin import MOST_BYTES, MOST_ROWS, Origin
from drawwell._errors.problems import ConfigError, Problem
from drawwell._schema.context import load_context, loading

_PACKED = {
    b"PK\x03\x04": "a zip archive, or a workbook that is damaged or not .xlsx",
    b"\xd0\xcf\x11\xe0": "a workbook in the old .xls format, or with a password",
    b"\x1f\x8b": "compressed",
    b"PAR1\x15": "a Parquet file",
}


def text_of(path: Path, origin: Origin) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise origin.refusal("does not exist. Check its name and its folder.") from None
    except (OSError, ValueError) as error:
        raise origin.unreadable(error, path) from None
    if len(data) > MOST_BYTES:
        raise origin.refusal(
            f"is over {MOST_BYTES // 10**6} MB, the limit. Keep only the columns that you need."
        )
    for signature, kind in _PACKED.items():
        if data.startswith(signature):
            raise origin.refusal(f"is {kind}, not text. Save the data as CSV or .xlsx.")
    text = _decoded(data, origin)
    if text.count("\n") > MOST_ROWS:
        raise origin.too_long()
    return text


def _decoded(data: bytes, origin: Origin) -> str:
    """The decoder's messages, made to name the data file and not the config."""
    doubts: list[Problem] = []
    try:
        with loading(replace(load_context(), _on_warning=doubts.append)):
            text = decode(data)
    except ConfigError as error:
        problem = error.problems[0]
        raise origin.refusal(_about_the_file(problem), problem.line) from None
    for doubt in doubts:
        origin.warn(_about_the_file(doubt), doubt.line)
    return text


def _about_the_file(problem: Problem) -> str:
    return f"the file {problem.message}" if problem.line else problem.message
