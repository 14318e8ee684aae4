"""What `check`, `describe` and `show` point out beside problems."""

import pytest


@pytest.mark.parametrize(
    ("table", "is_default"),
    [
        ('distribution = "lognormal", mean = 4', True),
        ('distribution = "uniform", mean = 4, shift = 1', True),
        ('distribution = "bounded pareto", alpha = 2, rate = 4', True),
        ('distribution = "sum", terms = [{ distribution = "uniform", mean = 4 }]', True),
        ('distribution = "lognormal", mean = 4, cv = 0.5', False),
        ('distribution = "exponential", mean = 4', False),
        ('distribution = "gamma", shape = 2, mean = 4', False),
    ],
)
def test_a_spread_that_is_only_a_default_is_told(run, table, is_default):
    checked = run("check m.toml", config=f"x = {{ {table} }}")
    assert (checked.status, "is a default" in checked.err) == (0, is_default)
    assert ("is a default" in run("describe m.toml").out) == is_default
    assert len(run("check m.toml --json").json["notes"]) == is_default


def test_a_key_that_a_class_does_not_inherit_is_told(run):
    config = """
    service = { distribution = "lognormal", mean = 3, variance = 4 }
    class = [{ name = "a" }, { name = "b", service.sd = 1 }, { service.distribution = "gamma" }]
    """
    assert run("check m.toml --json", config=config).json["notes"] == []
    notes = run("check m.toml --json", config=config.replace("gamma", "normal")).json["notes"]
    assert {note["path"] for note in notes} == {"class.a.service"}
    assert "does not take service.variance" in notes[1]["message"]


def test_a_time_that_can_be_negative_is_told_once(run):
    config = """
    service = { distribution = "normal", mean = 2, sd = 1 }
    arrival = { distribution = "normal", mean = 2, sd = 1, truncate = [0, inf] }
    error = { distribution = "normal", mean = 0, sd = 1 }
    pivot = [{ service.mean = [2, 3] }]
    """
    report = run("check m.toml --json", config=config).json
    (warning,) = report["warnings"]
    assert (report["ok"], warning["path"], warning["line"]) == (True, "service", 2)
    assert "negative with probability 0.023" in warning["message"]


def test_show_lists_the_borrowed_keys(run):
    assert run("show lognormal --json").json["borrowed_keys"]["meanlog"] == "the same as mu"
    assert "sd / mean, in place of sd" in run("show gamma").out
