"""The command with Windows' own pipes, code page and file locks. The target `windows` runs this."""

import subprocess
import sys

import pytest

DRAWWELL = sys.executable, "-m", "drawwell"
CONFIG = 'seed = 1\n"größe" = { distribution = "categorical", values = ["急"], probs = [1] }'


@pytest.fixture(autouse=True)
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.toml").write_text(CONFIG, encoding="utf-8")


def run(words):
    return subprocess.run([*DRAWWELL, *words.split()], input=b"", capture_output=True)


def test_redirected_output_is_utf_8():
    assert run("sample m.toml -n 1").stdout == "größe\n急\n".encode()
    assert "急".encode() in run("describe m.toml").stdout


def test_a_closed_pipe_is_no_error():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*DRAWWELL, "sample", "m.toml", "-n", "10000000"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_file_that_another_program_has_open(tmp_path):
    with open("out.csv", "w") as file:
        file.write("earlier")
        done = run("sample m.toml -o out.csv")
    assert (done.returncode, b"Excel" in done.stderr) == (2, True), done.stderr
    assert (tmp_path / "out.csv").read_text() == "earlier"
