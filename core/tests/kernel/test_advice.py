"""The advice for a missing kernel fits its cause."""

import sys
from unittest import mock

import pytest

from drawwell._kernel import advice


@pytest.mark.parametrize(
    ("error", "has_headers", "start"),
    [
        (ModuleNotFoundError(), True, "To get it, repeat the pip command"),
        (ModuleNotFoundError(), False, "To get it, install Python's headers"),
        (ImportError("wrong ELF class"), True, "It is installed, but does not load (wrong ELF"),
    ],
)
def test_the_cause_is_named(error, has_headers, start, tmp_path, monkeypatch):
    if has_headers:
        (tmp_path / "Python.h").touch()
    monkeypatch.setattr(advice, "import_module", mock.Mock(side_effect=error))
    monkeypatch.setattr(advice.sysconfig, "get_path", lambda _: tmp_path)
    assert advice.why_missing().startswith(start)


def test_no_reinstalling_is_advised_where_it_cannot_help(monkeypatch):
    monkeypatch.setattr(sys, "maxsize", 2**31 - 1)
    assert advice.why_missing() == "It needs a 64-bit Python on a little-endian processor."
