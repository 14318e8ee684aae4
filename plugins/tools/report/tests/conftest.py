from pathlib import Path

import pytest

from drawwell._cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command on a config, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(command, config, *words):
        Path("m.toml").write_text(config, encoding="utf-8")
        return main([command, "m.toml", *map(str, words)]), *capsys.readouterr()

    return run
