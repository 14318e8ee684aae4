"""The rows of one sheet of an .xlsx workbook, through the optional package openpyxl."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any

from drawwell._data.origin import Origin
from drawwell._data.spelling import Summary, Uncomputed, is_value
from drawwell._errors.problems import ConfigError, listed, shown
from drawwell._registry.origin import pip_install

_MOST_UNPACKED = 400_000_000
_SUMMARY = re.compile(
    r"=(?:_xlfn\.)?(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV[.A-Z]*|VAR[.A-Z]*|MIN|MAX|COUNTA?)"
    r"\((?:\d+,)?(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^\[\]@]+\])\)"
)


def is_workbook(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with zipfile.ZipFile(path) as archive:
            named = path.suffix.lower() in (".xlsx", ".xlsm")
            return named or "xl/workbook.xml" in archive.namelist()
    except (OSError, ValueError, zipfile.BadZipFile):
        return False


def rows_of(path: Path, sheet: str | int | None, origin: Origin) -> Iterator[list[object]]:
    try:
        import openpyxl  # takes a quarter of a second
    except ImportError:
        fix = f"Save the sheet as CSV, or run: {pip_install(['openpyxl'])}"
        raise origin.refusal(f"is a workbook, and reading one needs a package. {fix}") from None
    try:
        has_formulas = _has_formulas(path, origin)
        with path.open("rb") as one, path.open("rb") as other, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it would drop
            book = openpyxl.load_workbook(one, read_only=True, data_only=True)
            if (title := _chosen(book, sheet, origin)) is None:
                return
            if not has_formulas:
                yield from ([*map(_plain, row)] for row in book[title].values)
                return
            written: Any = openpyxl.load_workbook(other, read_only=True)[title]
            written.reset_dimensions()
            for saved, typed in zip(book[title].rows, written.rows, strict=True):
                yield [*map(_computed, saved, typed)]
    except ConfigError:
        raise
    except PermissionError as error:
        raise origin.unreadable(error, path) from None
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        fix = "Save it again, or as CSV."
        raise origin.refusal(f"is no workbook that can be read ({error}). {fix}") from None


def _has_formulas(path: Path, origin: Origin) -> bool:
    """openpyxl gives a formula or its value, so a workbook that has any must be read twice."""
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
            raise origin.refusal(
                f"unpacks to over {_MOST_UNPACKED // 10**6} MB, the limit. "
                "Keep only the sheet and the columns that you need."
            )
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(re.search(rb"<(?:\w+:)?f[ >]", archive.read(name)) for name in sheets)


def _chosen(book: Any, sheet: str | int | None, origin: Origin) -> str | None:
    for page in book.worksheets:
        page.reset_dimensions()  # many programs state them wrongly
    titles: list[str] = [
        page.title
        for page in book.worksheets
        if page.sheet_state == "visible" or sheet is not None
        if any(cell is not None for row in page.values for cell in row)
    ]
    if sheet is None and len(titles) > 1:  # a sheet of notes is no rival to one of data
        titles = [title for title in titles if _has_data(book[title])] or titles
    if not titles or (sheet is None and len(titles) == 1):
        return titles[0] if titles else None
    by_name: dict[str, str] = {
        str(place): page.title for place, page in enumerate(book.worksheets, 1)
    }
    by_name |= {title.strip().casefold(): title for title in titles}
    if sheet is not None and (title := by_name.get(str(sheet).strip().casefold())) in titles:
        return title
    fault = "has several sheets" if sheet is None else f"has no filled sheet {shown(sheet)}"
    raise origin.refusal(f"{fault}. Set sheet to {listed(map(shown, titles[:12]), 'or')}.")


def _has_data(page: Any) -> bool:
    cells = (cell for row in islice(page.values, 200) for cell in row if cell is not None)
    return any(is_value(str(cell)) for cell in cells)


def _computed(saved: Any, typed: Any) -> object:
    if typed.data_type != "f":
        return _plain(saved.value)
    formula = str(getattr(typed.value, "text", typed.value))
    summary = _SUMMARY.fullmatch(formula)
    if summary and summary[1] in (None, typed.column_letter):
        return Summary(formula)
    if saved.value is None and saved.data_type != "str":  # which is a result of no text
        return Uncomputed(formula)
    return _plain(saved.value)


def _plain(value: object) -> object:
    """A duration of a day or more that is formatted as a time comes as a date early in 1900."""
    if isinstance(value, datetime) and datetime(1899, 12, 31) <= value < datetime(1900, 2, 28):
        return value - datetime(1899, 12, 31)
    return value
