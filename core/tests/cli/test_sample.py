"""What `drawwell sample` writes."""

import json
import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import drawwell as dw
from drawwell._cli import job as jobs
from drawwell._cli.options import plan_for

TWO = """
gap = { distribution = "exponential", mean = 1e-7 }
ward.beds = { distribution = "poisson", mean = 30 }
"""
SWEEP = f"""{TWO}
[[pivot]]
policy = ["fifo", {{ name = "swap", k = 2 }}]
gap.rate = [1, 2.5]
"""
KINDS = """
tag = { distribution = "tags", values = ["a, \\"b\\"", "日本"] }
v = { distribution = "box", sides = [2] }
m = { distribution = "box", sides = [1, 2] }
left = { distribution = "countdown", start = 9 }
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_csv_reads_back_exactly_across_blocks(run, monkeypatch, threads):
    monkeypatch.setattr(jobs, "_BLOCK", 9001)
    result = run(f"sample m.toml -n 1e4 --seed 7 --replication 3 --threads {threads}", config=TWO)
    header, *rows = result.rows
    model = dw.load("m.toml", seed=7, replication=3)
    assert (result.status, result.err, header) == (0, "", ["gap", "ward.beds"])
    assert [float(row[0]) for row in rows] == model["gap"].sample(10_000).tolist()
    assert [int(row[1]) for row in rows] == model["ward.beds"].sample(10_000).tolist()


def test_a_drawn_seed_is_shown_and_repeats_the_run(run):
    first = run("sample m.toml --replications 2", config=SWEEP)
    (seed,) = re.findall(r"--seed (\d+)", first.err)
    assert run(f"sample m.toml --replications 2 --seed {seed}").out == first.out


def test_the_first_columns_tell_the_runs_apart(run):
    result = run("sample m.toml gap -n 2 --seed 1 --replication 5 --replications 2", config=SWEEP)
    header, *rows = result.rows
    assert header == ["experiment", "replication", "policy", "gap.rate", "gap"]
    assert [row[:2] for row in rows[::2]] == [[e, r] for e in "0123" for r in "56"]
    last = dw.load("m.toml", seed=1, replication=6, experiment=3)["gap"].sample(2)[1]
    assert rows[-1][2:] == ['{"name": "swap", "k": 2}', "2.5", str(last)]
    assert run("sample m.toml ward.* --experiment 3").rows[0] == ["ward.beds"]


def test_options_change_the_config(run):
    words = "sample m.toml gap -n 1 --generator lecuyer --seed 1,2,3,4,5,6 --set gap.min=0"
    result = run(words, "--set", "gap.distribution=uniform", "--set", "gap.max = 1", config=TWO)
    uniform = dw.distribution("uniform", min=0, max=1)
    assert float(result.rows[1][0]) == uniform.sampler(seed=range(1, 7), generator="lecuyer")()


@pytest.mark.usefixtures("toys")
def test_every_kind_in_every_format(run):
    header, *rows = run("sample m.toml -n 5 --seed 1", config=KINDS).rows
    want = {name: sampler.sample(5).tolist() for name, sampler in dw.load("m.toml", 1).items()}
    assert header == ["tag", "v[0]", "v[1]", "m[0][0]", "m[0][1]", "left"]
    for row, (tag, v, m, left) in zip(rows, zip(*want.values(), strict=True), strict=True):
        assert [row[0], *map(float, row[1:])] == [tag, *v, *m[0], left]
    lines = run("sample m.toml -n 5 --seed 1 --format jsonl").out.splitlines()
    assert {name: [json.loads(line)[name] for line in lines] for name in want} == want
    run("sample m.toml -n 5 --seed 1 -o out.NPY")
    assert {name: np.load("out.NPY")[name].tolist() for name in want} == want
    assert run("sample m.toml v -n 1 --seed 1").rows[1] == list(map(str, want["v"][0]))


def test_columns_that_differ_between_experiments(run):
    config = """
        "é" = { distribution = "deterministic", value = 1 }
        experiment = { distribution = "deterministic", value = 7 }
        pivot = [{ "é.value" = 1.5 }, { "日" = { distribution = "deterministic", value = 3 } }]
    """
    header, *rows = run("sample m.toml -n 1", config=config).rows
    assert header[0] == "pivot.experiment"
    assert [row[-3:] for row in rows] == [["1.5", "7", ""], ["1", "7", "3"]]
    run("sample m.toml -n 1 -o out.npy")
    np.testing.assert_array_equal(np.load("out.npy")["日"], [math.nan, 3])
    assert np.load("out.npy")["日.distribution"].tolist() == ["", "deterministic"]


def test_infinity(run):
    config = """
        arrival = { distribution = "exponential", mean = 1 }
        class = [{ arrival.prob = 0 }, { arrival.prob = 1 }]
    """
    assert run("sample m.toml -n 1", config=config).rows[1][0] == "inf"
    assert run("sample m.toml -n 1 --format jsonl").json["class.0.arrival"] == "Infinity"


@pytest.mark.usefixtures("toys")
@pytest.mark.parametrize(
    ("text", "cell"),
    [
        *((f"{c}1+cmd", f"'{c}1+cmd") for c in ("=", "+", "-", "@", " =", "\t", "\uff1d")),
        *((same, same) for same in ("-5", "a\nb", "a;=1", "", "Infinity")),
    ],
)
def test_text_is_never_a_formula(run, text, cell):
    quoted = json.dumps(text)
    config = f'{json.dumps(text or "x")} = {{ distribution = "tags", values = [{quoted}] }}'
    assert run("sample m.toml -n 1", config=config).rows == [[cell or "x"], [cell]]


@pytest.mark.usefixtures("toys")
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-n -1", "-n: cannot be"),
        ("-n 1.5", "-n: cannot be"),
        ("--seed x", "seed: cannot be"),
        ("--replications 0", "--replications: cannot be"),
        ("--replication -1", "replication: cannot be"),
        ("--experiment 1", "only experiment 0"),
        ("--generator pcg", 'Did you mean "pcg64"'),
        ("--set left", "is not KEY=VALUE"),
        ("--set v.sides=[1,", "no list or table"),
        ("lfet", 'Did you mean "left"'),
        ("left -n 10", "ends after 9 draws"),
        ("-o out.xyz", "csv, excel, jsonl"),
        ("--bogus", "No such option"),
    ],
)
def test_bad_input(run, words, message):
    result = run(f"sample m.toml {words}", config=KINDS)
    assert (result.status, message in result.err) == (2, True)


def test_no_rows(run):
    assert run("sample m.toml -n 0", config=TWO).rows == [["gap", "ward.beds"]]


def test_parts_of_a_pickled_job_add_up_to_the_whole(run):
    whole = run("sample m.toml -n 7 --seed 1 --replications 2", config=SWEEP).out
    job = jobs.Job(plan_for("m.toml", [], "1"), [], 7, range(4), range(2), "csv", 1)
    Path("m.toml").unlink()
    lines = []
    for rows in job.parts(30):
        pickle.loads(pickle.dumps(job)).write(rows, f"part{job.suffix}")
        lines += Path("part.csv").read_text().splitlines()[1:]
    assert (len(job.parts(30)), lines) == (12, whole.splitlines()[1:])


def test_a_row_too_wide_for_its_format_is_refused_before_any_output(run, toys):
    result = run("sample m.toml -n 1", config='x = { distribution = "box", sides = [1001, 1000] }')
    assert (result.status, result.out) == (2, "")
    assert "the limit for csv is 1,000,000" in result.err
