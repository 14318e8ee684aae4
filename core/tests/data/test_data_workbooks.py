"""Workbooks, with what people keep in and around their data."""

import sys
import zipfile
from datetime import time, timedelta

import openpyxl
import pytest

import drawwell as dw
from drawwell.data import Table


@pytest.fixture
def saved(tmp_path):
    def saved(*sheets, style=None, results=()):
        """`results` are pairs of a formula's XML, and that with the value a spreadsheet adds."""
        book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
        for index, rows in enumerate(sheets):
            page = book.create_sheet(f"week {index + 1}")
            for row in rows:
                page.append(row)
            for cell in page["A"][1:] if style else ():
                cell.number_format = style
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in parts.items():
                for bare, full in results:
                    content = content.replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
                    content = content.replace(bare, full)
                archive.writestr(name, content)
        return path

    return saved


@pytest.mark.parametrize("style", ["[h]:mm", "h:mm:ss", "[mm]:ss"])
def test_durations_over_a_day(saved, style):
    rows = [["stay"], [time(3)], [timedelta(hours=26)], [timedelta(hours=49.5)]]
    assert Table.read(saved(rows, style=style)).numbers(unit="hour").tolist() == [3, 26, 49.5]


def test_notes_beside_the_data(saved):
    rows = [["minutes"], [1.5, "by the door"], [2.5, None, "mean", 3], [5, None, "checked"]]
    assert Table.read(saved(rows)).numbers("minutes").tolist() == [1.5, 2.5, 5]


def test_a_formula_without_its_value_is_no_label(saved):
    table = Table.read(saved([["days", "ward"], [1.5, "a"], [2.5, "=B2"], [5, "a"]]))
    for read in (lambda: table.columns("ward"), lambda: table.where("ward", "a").numbers("days")):
        with pytest.raises(dw.ConfigError, match=r"row 3.*formula"):
            read()
    with pytest.warns(dw.ConfigWarning, match=r"row 3.*formula"):
        table.columns("days", optional=["ward"])


def test_formulas(saved):
    rows = [["minutes", "other"], [1.5, "=A2"], ["=A2*2"], ['=""'], [5], ["=AVERAGE(A2:A5)"]]
    with pytest.raises(dw.ConfigError, match=r"row 3.*formula"):
        Table.read(saved(rows)).numbers("minutes")
    results = [(b"A2*2</f><v />", b"A2*2</f><v>3</v>"), (b'r="A4"', b'r="A4" t="str"')]
    with pytest.warns(dw.ConfigWarning, match="totals, skipped: row 6"):
        assert Table.read(saved(rows, results=results)).numbers("minutes").tolist() == [1.5, 3, 5]


def test_sheets(saved):
    path = saved([[1], [2]], [[3], [4]])
    with pytest.raises(dw.ConfigError, match='Set sheet to "week 1" or "week 2"'):
        Table.read(path)
    assert Table.read(path, sheet="Week 2").numbers().tolist() == [3, 4]
    assert Table.read(path, sheet=2).numbers().tolist() == [1, 2]  # the first is empty
    assert Table.read(saved([["Timed in May 2025"]], [[3]])).numbers().tolist() == [3]


def test_without_the_optional_package(saved, monkeypatch):
    path = saved([[1], [2]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(dw.ConfigError, match=r" install .*openpyxl"):
        Table.read(path)
