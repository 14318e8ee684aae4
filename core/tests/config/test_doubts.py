"""Numbers that may not be what they seem: a class's position, and percentiles."""

import pytest
from scipy import stats

import drawwell as dw

CLASSES = {
    "service": {"distribution": "exponential", "mean": 1},
    "class": [{"cores": 1}, {"cores": 4}, {"cores": 16}],
}


def means(overrides, **more):
    model = dw.load(CLASSES | more, overrides=overrides)
    return [sampler.distribution.mean for sampler in model.values()]


@pytest.mark.parametrize("path", ["class[1]", "class.[1]", "class.4"])
def test_a_class_is_reached_by_position_or_name(path):
    assert means({f"{path}.service.mean": 8}) == [1, 8, 1]
    assert means({path: {"service": {"mean": 8}}}) == [1, 8, 1]
    assert means({}, pivot={f"{path}.service.mean": 8}) == [1, 8, 1]
    assert means({"class.4.service.mean": 8}, pivot={f"{path}.service.mean": [2, 3]}) == [1, 8, 1]


def test_a_number_that_could_mean_either_gets_a_warning():
    with pytest.warns(dw.ConfigWarning, match=r"Write class\[0\] for the first, or class\[1\]"):
        assert means({"class.1.service.mean": 8}) == [8, 1, 1]


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("class.2", r'write \[2\] or its name, "16"'),
        ("class.6", 'Choose "1", "4" or "16"'),
        ("class[3]", "from 0 to 2"),
        ("class[-1]", "from 0 to 2"),
    ],
)
def test_no_class_is_guessed_from_a_number(path, words):
    with pytest.raises(dw.ConfigError, match=words):
        means({f"{path}.service.mean": 8})


def test_percentiles_that_look_like_fractions():
    with pytest.warns(dw.ConfigWarning, match="write 2.5 and 97.5") as caught:
        dw.distribution("normal", percentiles={"0": {"025": 1, "975": 9}}, truncate=[-99, 999])
    assert len(caught) == 1
    meant = dw.distribution("normal", percentiles={"0.1%": 1, "0.5%": 2})
    assert meant.cdf(2) == pytest.approx(0.005)


def test_percentiles_that_a_truncation_moves():
    stated, cut = {10: 1, 90: 9}, stats.norm.cdf(-5 / 4 * stats.norm.ppf(0.9))
    with pytest.warns(dw.ConfigWarning, match=f"{100 * (0.1 - cut) / (1 - cut):.3g}% of the draws"):
        dw.distribution("normal", percentiles=stated, multiply=60, truncate=[0, "inf"])
    dw.distribution("normal", percentiles=stated, truncate=[-20, 30])
    dw.distribution("normal", percentiles=stated, clip=[0, 30])
