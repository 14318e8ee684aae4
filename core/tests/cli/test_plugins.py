"""Commands, formats and schedulers from other packages."""

import sys
from pathlib import Path

import pytest

from drawwell import _cli
from drawwell._cli.registries import commands, schedulers
from drawwell._registry import discovery

ONE = 'seed = 1\nx = { distribution = "deterministic", value = 4 }'
COMMAND = '''
from drawwell import command
from drawwell.plugin import hookimpl

def means(file: command.File, names: command.Names = None, assignments: command.Set = None):
    """Print the means."""
    model = command.load_model(file, assignments=assignments)
    command.print_json([model[name].distribution.mean for name in command.select(model, names)])

@hookimpl
def drawwell_commands(register):
    register("means", means)
'''
FORMAT = """
from drawwell.command import Format
from drawwell.plugin import hookimpl

class Total(Format):
    def write(self, block):
        self.stream.write(b"%d of %d" % (block[0].sum(), self.header.rows))

@hookimpl
def drawwell_formats(register):
    register("total", Total)
"""
SCHEDULER = """
from drawwell.plugin import hookimpl

def run(job, address, output):
    for number, rows in enumerate(job.parts(2)):
        job.write(rows, f"{address}-{number}-{output}")

@hookimpl
def drawwell_schedulers(register):
    register("here", run)
"""


def test_a_command(run, install):
    install("commands", "means", COMMAND)
    run("sample m.toml", config=ONE)
    assert "third_party_means" not in sys.modules
    assert run("means m.toml --set x.value=5").json == [5]
    assert run("means m.toml y").status == 2
    assert "Print the means." in run("--help").out
    assert 'Did you mean "means"' in run("maens").err


def test_a_format(run, install):
    install("formats", "total", FORMAT)
    run("sample m.toml -n 3 -o out.total", config=ONE)
    assert Path("out.total").read_text() == "12 of 3"


def test_a_scheduler(run, install):
    install("schedulers", "here", SCHEDULER)
    assert run("sample m.toml -n 3 --scheduler here+a -o out.csv", config=ONE).status == 0
    assert [Path(f"a-{i}-out.csv").read_text() for i in "01"] == ["x\n4\n4\n", "x\n4\n"]
    assert "Say where with -o" in run("sample m.toml --scheduler here+a").err


@pytest.mark.parametrize(
    "source", ["raise RuntimeError('oops')", COMMAND.replace("command.File", "'Undefined'")]
)
def test_a_broken_command_harms_nothing_else(run, install, source):
    install("commands", "means", source)
    assert "Broken" in run("--help").out
    result = run("means m.toml")
    assert (result.status, "pip uninstall third-party-means" in result.err) == (2, True)


def test_the_list_marks_what_is_broken(run, install):
    install("distributions", "faulty", "import nothing_of_this_name")
    result = run("list")
    assert (result.status, "faulty (broken)" in result.out) == (0, True)
    entries = {entry["name"]: entry for entry in run("list --json").json["distributions"]}
    assert "nothing_of_this_name" in entries["faulty"]["error"]
    assert (entries["normal"]["kind"], entries["poisson"]["kind"]) == ("continuous", "discrete")


def test_what_is_not_installed_gets_its_install_command(run, monkeypatch):
    known = {"commands": {"later": ["plugins/tools/later"]}, "formats": {"big": ["plugins/big"]}}
    for module in (discovery, _cli):
        monkeypatch.setattr(module, "first_party", lambda kind: known.get(kind, {}))
    for registry in (commands, schedulers):
        monkeypatch.setattr(registry, "names", list)
    assert "/plugins/tools/later" in run("later").err
    assert "/plugins/big" in run("sample m.toml -o out.big", config=ONE).err
    assert "/plugins/tools/dask" in run("sample m.toml --scheduler x -o a.csv").err
