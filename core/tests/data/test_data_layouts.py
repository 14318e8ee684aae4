"""The same two waits, in files laid out as people and programs lay them out."""

import pytest

import drawwell as dw

WAITS = [1.5, 20]
HEADED = {
    "commas": "id,wait\n1,1.5\n2,20\n",
    "semicolons": "id;wait\n1;1,5\n2;20\n",
    "tabs": "id\twait\n1\t1,5\n2\t20",
    "bars": "id|wait\n1|1.5\n2|20\n",
    "aligned": "  id   wait\n   1    1.5\n   2   20.0\n",
    "aligned with words": "day wait\nMon 1.5\nTue 20\n",
    "aligned labels": "id  ward        wait\n1   Acute Care  1.5\n2   Rehab       20\n",
    "aligned, a cell empty": "id  beds  wait  cost\n1         1.5   7\n2   4     20    8\n",
    "aligned to the right": "   home ward  wait\n0 Acute Care   1.5\n1      Rehab  20.0\n",
    "aligned under a title": "Waits\n\nward name  wait\nSmith, J    1.5\nRehab        20\n",
    "roughly aligned": "ward  wait\nAcute Care  1.5\nRehab  20\n",
    "row names": '"wait" "ward"\n"1" 1.5 "a b"\n"2" 20 "c"\n',
    "row names, one column": '"wait"\n"3" 1.5\n"7" 20\n',
    "row names with commas": '"wait","beds"\n"1",1.5,3\n"2",20,4\n',
    "row names without quotes": "wait\tbeds\n1\t1.5\t3\n2\t20\t4\n",
    "a note beside": "id,wait\n1,1.5,,by the door\n2,20\n",
    "a note in a grid": "id,wait,\n1,1.5,by the door\n2,20,\n",
    "savetxt": "# id wait\n1 1.5e+00\n2 2.0e+01\n",
    "declared separator": "sep=;\nid;wait\n1;1,5\n2;20\n",
    "title": "Waits, May 2024\n\nid;wait\n1;1,5\n2;20\n",
    "titles with commas": "Clinic, east\nWaits, May\nday;wait\nMon;1,5\nTue;20,0\n",
    "padded title": "Waits;;\n;;\nid;wait;\n1;1,5;\n2;20;\n",
    "notes": "Count,2\n\nid,wait\n1,1.5\n2,20\n",
    "empty rows": "\n\nid,wait\n\n1,1.5\n,\n \n2,20\n\n",
    "empty first column": ",id,wait\n,1,1.5\n,2,20\n",
    "quotes": '"id", "wait"\n"a, ""b""\nc", "1,5"\n"d", "20"\n',
    "semicolons in text": "tags,wait\n4;5,1.5\n6;7,20\n",
    "short rows": "wait,note\n1.5,late\n20\n",
    "units in the heading": "id,Wait (min)\n1,1.5\n2,20\n",
    "case and spaces": "id, W A I T \n1,1.5\n2,20\n",
    "one column": "wait\n1,5\n20,0\n",
    "one column under a title": "Waits, 2024\n\nwait\n1,5\n20,0\n",
    "one column under a close title": "Waits\nwait\n1.5\n20\n",
}
ONE_CHOICE = {
    "no header": "1.5\n20\n",
    "no header, decimal commas": "1,5\n20\n",
    "no header, labels": "Mon;1,5\nTue;20\n",
    "no header, a title": "Waits\nMon,1.5\nTue,20\n",
    "across": "1.5, 20\n",
    "beside dates": "day,wait\n2024-01-05 10:00,1.5\n2024-01-06 11:00,20\n",
    "pandas index": ",wait\n0,1.5\n1,20\n",
    "pandas series": ",0\n0,1.5\n1,20\n",
    "a heading of two words": "wait time\n1.5\n20\n",
    "a heading with a comma": "wait, min\n1.5\n20\n",
}


@pytest.mark.parametrize("text", HEADED.values(), ids=HEADED)
def test_by_name(read, text):
    assert read(text).numbers("wait").tolist() == WAITS


@pytest.mark.parametrize("text", ONE_CHOICE.values(), ids=ONE_CHOICE)
def test_the_only_numeric_column_needs_no_name(read, text):
    assert read(text).numbers().tolist() == WAITS


@pytest.mark.parametrize("column", [2, "2"])
@pytest.mark.parametrize("text", ["id,wait\n1,1.5\n2,20\n", "1,1.5\n2,20\n", "1,0 1,5\n2,0 20,0\n"])
def test_by_position(read, text, column):
    assert read(text).numbers(column).tolist() == WAITS


@pytest.mark.parametrize("column", [2024, "2024"])
def test_a_name_shows_that_a_row_of_years_is_the_header(read, column):
    assert read("2023;2024\n7;1,5\n8;20\n").numbers(column).tolist() == WAITS


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(read, encoding, end):
    text = end.join(["Durée;id", "1,5;1", "20;2"])
    assert read(text.encode(encoding)).numbers("duree").tolist() == WAITS


def test_a_legacy_encoding_is_read_aloud(read):
    with pytest.warns(dw.ConfigWarning, match='waits.csv", row 1: .*Windows-1252.*Durée'):
        assert read("Durée\n1.5\n20\n".encode("cp1252")).numbers("Durée").tolist() == WAITS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,wait\n1,\n2,1.5\n3,NA\n4,20\n5\n", "3 rows with a missing value.*rows 2, 4 and 6"),
        ("day,wait\nMon,1.5\nTue,20\nTotal:,21.5\n", "1 row with .*totals.*row 4"),
        ("id,wait\n1,1.5\nid,wait\n2,20\n", "headings.*row 3"),
        ("id,wait\n1,1.5\n# lunch\n2,20\n", "comments.*row 3"),
        ("ward  wait\n----- ----\nA b    1.5\nC       20\n\n(2 rows affected)", "rows 2 and 6"),
        ("id,wait\n,$\n1,1.5\n2,20\n", "units.*row 2"),
        ("id,wait\n,(min)\n1,1.5\n2,20\n", "units.*row 2"),
    ],
)
def test_skipped_rows_are_counted_aloud(read, text, message):
    with pytest.warns(dw.ConfigWarning, match=message):
        assert read(text).numbers("wait").tolist() == WAITS


@pytest.mark.parametrize(
    "text",
    [
        "wait\noops\n1.5\n20\n",
        "about 3\n1.5\n20\n",
        "Unknown\n1.5\n20\n",
        "north,oops\nsouth,1.5\nnorth,20\n",
        "2024-03-01,oops\n2024-03-02,1.5\n2024-03-03,20\n",
    ],
)
def test_a_header_that_may_be_a_bad_value_is_pointed_out(read, text):
    with pytest.warns(dw.ConfigWarning, match="is taken as the header"):
        assert read(text).numbers().tolist() == WAITS


def test_one_stray_zero_byte_is_damage_and_no_sign_of_utf_16(read):
    with pytest.raises(dw.ConfigError, match=r"row 3.*control character"):
        read(b"wait\n1.5\n2\x000\n3\n4")


def test_a_data_frame_as_r_prints_it(read):
    table = read(
        "            mpg cyl\nMazda RX4  21.0   6\nDatsun 710 22.8   4\nValiant    18.1   6\n"
    )
    assert table.numbers("cyl").tolist() == [6, 4, 6]


def test_a_row_of_units_with_a_dash_for_none(read):
    with pytest.warns(dw.ConfigWarning, match="units"):
        assert read("cost,n\n$,-\n1.5,2\n2.5,3\n").numbers("cost").tolist() == [1.5, 2.5]
