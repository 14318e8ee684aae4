"""The standard errors of `describe`, and its chances of going over."""

import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

import drawwell as dw
from drawwell.command import summary_of

DOUBLE = """
x = { distribution = "exponential", mean = 2 }
y = { distribution = "formula", value = "2 * x" }
count = { distribution = "poisson", mean = 3 }
"""


def test_a_chance_is_exact_where_there_is_theory(run):
    found = run("describe m.toml --json --exceeds 3 --exceeds 1e2", config=DOUBLE).json["samplers"]
    for name, peer in {"x": stats.expon(scale=2), "count": stats.poisson(3)}.items():
        assert found[name]["exceeds"] == pytest.approx(
            {"3": peer.sf(3), "100": peer.sf(100)}, abs=0
        )
        assert "standard_errors" not in found[name]
    error = found["y"]["standard_errors"]["exceeds"]["3"]
    assert found["y"]["exceeds"]["3"] == pytest.approx(np.exp(-3 / 4), abs=4 * error)
    assert "chance of over 3: 0.22313\n" in run("describe m.toml x --exceeds 3").out
    assert "cannot be nan" in run("describe m.toml --exceeds nan").err


@pytest.mark.parametrize("memory", [0, 0.9])
def test_an_error_is_the_spread_of_its_estimate(memory):
    sampler, rng = dw.distribution("normal", mean=0, sd=1).sampler(), np.random.default_rng(1)
    runs = [lfilter([1], [1, -memory], rng.normal(size=8000)) for _ in range(150)]
    summaries = [summary_of(sampler, [1], draws) for draws in runs]

    def figures(table):
        return [table["mean"], table["std"], table["exceeds"]["1"], *table["percentiles"].values()]

    spread = np.std([figures(summary | summary["statistics"]) for summary in summaries], axis=0)
    errors = np.mean([figures(summary["standard_errors"]) for summary in summaries], axis=0)
    assert errors == pytest.approx(spread, rel=0.2)


def test_labels_and_components_have_errors(run):
    config = """
    v = { distribution = "dirichlet", alpha = [1, 1] }
    side = { distribution = "formula", value = "'low' if v[0] < 0.2 else 'high'" }
    """
    found = run("describe m.toml --json --exceeds 0.8", config=config).json["samplers"]
    binomial = (0.2 * 0.8 / found["side"]["draws"]) ** 0.5
    assert found["side"]["standard_errors"]["shares"]["low"] == pytest.approx(binomial, rel=0.05)
    assert found["v"]["exceeds"]["0.8"] == pytest.approx([0.2, 0.2], abs=4 * binomial)
    assert "over 0.8" in run("describe m.toml --exceeds 0.8").out


def test_one_replications_figures_say_so(run):
    config = DOUBLE.replace("mean = 2", 'mean = 2, per = "replication"')
    assert (
        "for replication 0, and another has other values of x"
        in run("describe m.toml y", config=config).out
    )
