"""Several columns at once, rows from a workbook, and files that are refused."""

import datetime

import numpy as np
import pytest

import drawwell as dw
from drawwell.data import Table


def test_columns_stay_aligned_when_a_row_is_skipped(read):
    table = read("wait,left,cost\n1.5,yes,7\n,no,8\n20,NA,\n")
    with pytest.warns(dw.ConfigWarning, match="row 3"):
        wait, left, cost = table.columns("wait", optional=["left", "cost"])
    assert (table.names, left.name, left.rows) == (("wait", "left", "cost"), "left", (2, 4))
    assert (wait.numbers().tolist(), left.texts) == ([1.5, 20], ("yes", ""))
    np.testing.assert_array_equal(cost.numbers(), [7, np.nan])
    assert 'row 2: "yes" in "left" is odd.' in str(left.refusal(0, "is odd."))


@pytest.mark.parametrize("header", ["", "came\n", "Arrivals\n\ncame at\n"])
@pytest.mark.parametrize("times", [("2024-01-05 10:00", "2024-01-05 10:07"), ("9:05", "9:30")])
def test_timestamps_are_text(read, header, times):
    assert read(header + "\n".join(times)).columns(None)[0].texts == times


def test_a_workbooks_numbers_need_no_decimal_mark():
    day = datetime.datetime(2024, 1, 5, 10)
    rows = [("Waits", None), (None, None), ("day", "wait"), (day, 1.234), (day, "2,5"), (day, 7)]
    days, waits = Table.from_rows(rows, "waits.xlsx").columns("day", None)
    assert (waits.numbers().tolist(), waits.rows) == ([1.234, 2.5, 7], (4, 5, 6))
    assert days.texts[0] == "2024-01-05 10:00:00"


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        ("", None, "is empty"),
        ("id,wait\n", "wait", 'no values in column "wait"'),
        ("id,wait\n1,2\n", None, 'Set column to "id" or "wait"'),
        ("id,wait\n1,2\n", "wiat", 'Did you mean "wait"'),
        ("id,wait\n1,2\n", 0, "no column 0"),
        ("1.5,2\n3.5,4\n", "wait", "no header.*Choose 1 or 2"),
        ("Wait,WAIT\n1,2\n", "wait", "Give a position: 1 or 2"),
        ("id,wait\n1,2\n2,3,5\n", "wait", "row 3: there are 3 cells, and the header has 2"),
        ("a,2\nb,3,5\nc,4\nd,5\n", 2, "row 2: there are 3 cells"),
        ('wait,note\n1,a\n2,"b\n3,c\n', "wait", "row 3: a quotation mark is not closed"),
        ("a b\n1 234\n5 678\n", 1, "row 2: .*one number or several columns"),
        ("1,234.5\n2,345.5\n", 1, "row 1: .*one number or several columns. Give each"),
        ("wait time\n5 min\n2 h\n", None, 'row 2: "5 min"'),
        (b"PK\x03\x04", None, "workbook.*Save the data as CSV"),
        (b"\x89PNG\x00\x01\x02\x00", None, "not a text file"),
    ],
)
def test_refusals(read, content, column, message):
    with pytest.raises(dw.ConfigError, match=f"waits.csv.*{message}"):
        read(content).numbers(column)


def test_what_cannot_be_opened(tmp_path):
    with pytest.raises(dw.ConfigError, match="does not exist"):
        Table.read(tmp_path / "none.csv")
    with pytest.raises(dw.ConfigError, match="cannot be read"):
        Table.read(tmp_path)


def test_limits(read):
    with pytest.raises(dw.ConfigError, match="over 50 MB"):
        read(b"1" * 50_000_001)
    with pytest.raises(dw.ConfigError, match="over 2,000,000 rows"):
        read(b"1\n" * 2_000_001)
    with pytest.raises(dw.ConfigError, match=r"row 1.*over 100,000 cells"):
        read(b"1;" * 100_001)


def test_only_the_rows_asked_for_are_read(read):
    table = read("ward,level,days\nICU,1.0,2\nrehab,1,oops\nicu,2,3\nicu ,1,4\nNone,1,5\nx,1,\n")
    assert table.where("ward", "icu").where("level", "1").numbers("days").tolist() == [2, 4]
    others = table.where("ward", "rehab", "x", equal=False).columns("ward", "days")
    assert others[0].texts == ("ICU", "icu", "icu", "None")
    with pytest.raises(dw.ConfigError, match=r'no "itu" in column "ward". Choose "icu", '):
        table.where("ward", "itu").numbers("days")
