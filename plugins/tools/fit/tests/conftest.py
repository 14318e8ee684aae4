import json
from pathlib import Path

import pytest

from drawwell._cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(lines, options="", status=0, name="data.csv", encoding="utf-8"):
        if lines is not None:
            Path(name).write_text("\n".join(map(str, lines)), encoding=encoding)
        assert main(["fit", name, *options.split()]) == status
        out, run.errors = capsys.readouterr()
        return run.errors if status else json.loads(out) if "--json" in options else out

    return run
