"""What Windows and Excel do differently, acted out on any system."""

import codecs
import errno
import io
import os
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from drawwell._cli import main
from drawwell._cli.failures import guarded

LABELS = 'seed = 1\n"größe" = { distribution = "tags", values = ["急"] }'


def test_redirected_output_is_utf_8_whatever_the_code_page(run, toys, monkeypatch):
    Path("m.toml").write_text(LABELS, encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw := io.BytesIO(), "cp1252"))
    assert main(["describe", "m.toml"]) == 0
    assert all(word in raw.getvalue().decode("utf-8") for word in ("größe", "急"))


def test_a_closed_pipe_is_an_invalid_argument(monkeypatch):
    def write():
        raise OSError(errno.EINVAL, "Invalid argument")

    reader, writer = os.pipe()
    with open(reader), open(writer, "w") as pipe, open(os.devnull, "w") as device:
        for stream, status in ((pipe, 0), (device, 2)):
            with monkeypatch.context() as patch:
                patch.setattr(sys, "platform", "win32")
                patch.setattr(sys, "stdout", stream)
                with pytest.raises(SystemExit) as ending:
                    guarded(write)()
            assert ending.value.code == status


@contextmanager
def open_in_excel(monkeypatch, name):
    real = Path.open

    def refusing(path, *arguments, **options):
        if path.name == name:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(Path, "open", refusing)
        yield


@pytest.mark.parametrize("locked", ["out.csv", "m.toml", "data.csv"])
def test_a_file_that_excel_has_open(run, monkeypatch, locked):
    Path("data.csv").write_text("x\n1\n2\n")
    Path("m.toml").write_text('x = { distribution = "empirical", file = "data.csv" }')
    assert run("sample m.toml -o out.csv").status == 0
    earlier = Path("out.csv").read_bytes()
    with open_in_excel(monkeypatch, locked):
        result = run("sample m.toml -o out.csv")
    assert (result.status, locked in result.err, "Excel" in result.err) == (2, True, True)
    assert Path("out.csv").read_bytes() == earlier


def test_a_workbook_that_excel_has_open(run, monkeypatch):
    pytest.importorskip("openpyxl").Workbook().save("data.xlsx")
    Path("m.toml").write_text('x = { distribution = "empirical", file = "data.xlsx" }')
    with open_in_excel(monkeypatch, "data.xlsx"):
        result = run("sample m.toml")
    assert (result.status, "Excel" in result.err) == (2, True)


def test_excel_gets_a_byte_order_mark_and_only_when_asked(run, toys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "--format excel" in run("sample m.toml -n 1 -o plain.csv", config=LABELS).err
    assert "--format excel" not in run("sample m.toml -n 1 -o marked.csv --format excel").err
    assert Path("plain.csv").read_bytes() == "größe\n急\n".encode()
    assert Path("marked.csv").read_bytes() == codecs.BOM_UTF8 + Path("plain.csv").read_bytes()
