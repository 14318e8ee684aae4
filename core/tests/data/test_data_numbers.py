"""Numbers as they are written around the world."""

import pytest

import drawwell as dw


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["1,234,567", "1,234"], [1234567, 1234]),
        (["0,125", "1,234"], [0.125, 1.234]),
        (["1 234,5", "1\u202f234", "1\u00a0234"], [1234.5, 1234, 1234]),
        (["1'234.5", "1\u2019234"], [1234.5, 1234]),
        (["12,34,567.5"], [1234567.5]),
        (["\u22121,5E\u22122", "+,5", "5,"], [-0.015, 0.5, 5]),
        (["\uff11\uff12.5", "'007", "\u200e3"], [12.5, 7, 3]),
        (["$1,200.50", "-$3"], [1200.5, -3]),
        (["3,5 \u20ac"], [3.5]),
        (["$-", " $ -   ", "($1,200.50)", "$ (3.00)"], [0, 0, -1200.5, -3]),
        (["75%", "2.5 %", "0"], [0.75, 0.025, 0]),
    ],
)
def test_spellings(read, cells, values):
    text = "day\twait\n" + "".join(f"Mon\t{cell}\n" for cell in cells)
    assert read(text).numbers().tolist() == values


@pytest.mark.parametrize(
    "cell",
    [
        "abc",
        "12 min",
        "1.2.3",
        "1,23,4",
        "1_000",
        "5%",
        "inf",
        "1e999",
        "#DIV/0!",
        "10\u00b2",
        "1:30",
    ],
)
@pytest.mark.parametrize("row", [2, 4])
def test_an_unreadable_cell_is_named_with_its_row(read, cell, row):
    lines = ["wait", "1.5", "2.5", "3.5"]
    lines.insert(row - 1, f'"{cell}"')
    with pytest.raises(dw.ConfigError) as caught:
        read("\n".join(lines)).numbers("wait")
    assert f'row {row}: "{cell}" in "wait" is ' in str(caught.value)


@pytest.mark.parametrize(
    ("text", "column", "with_point", "with_comma"),
    [
        ("day;wait\nMon;1,234\n", None, [1234], [1.234]),
        ("day;wait\nMon;1.234\n", None, [1.234], [1234]),
        ('day,wait\nMon,"1,234"\n', None, [1234], [1.234]),
        ("1,5\n2,5\n", 1, [1, 2], [1.5, 2.5]),
        ("wait, min\n1,5\n2,5\n", 1, [1, 2], [1.5, 2.5]),
    ],
)
def test_an_ambiguous_file_needs_the_decimal_mark(read, text, column, with_point, with_comma):
    with pytest.raises(dw.ConfigError, match=r"row \d: .*Set decimal"):
        read(text).numbers(column)
    assert read(text, decimal=".").numbers(column).tolist() == with_point
    assert read(text, decimal=",").numbers(column).tolist() == with_comma


def test_another_column_can_settle_the_mark(read):
    assert read("cost;wait\n1.234;2,5\n").numbers("cost").tolist() == [1234]


def test_three_decimals_are_decimals_between_commas_and_doubted_alone(read):
    assert read("day,wait\nMon,1.234\n").numbers().tolist() == [1.234]
    with pytest.warns(dw.ConfigWarning, match="row 2: .* read with decimals"):
        assert read("wait\n1.234\n").numbers().tolist() == [1.234]


@pytest.mark.parametrize(
    ("text", "message"),
    [("a;b\nx;1.5\ny;2,5\n", "row 3: .*Use one mark"), ("a\n$1\n\u20ac2\n", "row 3: .*Convert it")],
)
def test_a_column_keeps_to_one_style(read, text, message):
    with pytest.raises(dw.ConfigError, match=message):
        read(text).numbers()
