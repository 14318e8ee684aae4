"""Values as users hold them: long whole numbers, masks, durations and lists."""

import copy
import datetime
import pickle

import numpy as np
import pytest

import drawwell as dw
from drawwell.plugin import Finite

IDS = [90000000000000001, 90000000000000002, 90000000000000004]


def draws(dist, n=1000):
    return dist.sampler(seed=1).sample(n).tolist()


@pytest.mark.parametrize("name", ["categorical", "empirical", "trace"])
@pytest.mark.parametrize("ids", [IDS, [-(2**63) + 1, 1.0, 2**63 - 2, 2**63 - 1]])
def test_listed_whole_numbers_keep_every_digit(name, ids):
    dist = dw.distribution(name, values=ids)
    assert set(draws(dist)) == set(ids)
    assert (dist.minimum, dist.maximum) == (ids[0], ids[-1])
    assert dw.distribution(dw.spec(dist)) == dist


def test_the_theory_of_long_whole_numbers():
    dist = dw.distribution("categorical", values=IDS, probs=[2, 1, 1])
    around = list(range(IDS[0] - 1, IDS[-1] + 2))
    assert dist.pdf(around).tolist() == [0, 0.5, 0.25, 0, 0.25, 0]
    assert dist.cdf(around).tolist() == [0, 0.5, 0.75, 0.75, 1, 1]
    assert dist.cdf([-np.inf, 9e16, 1e17, 1e30]).tolist() == [0, 0, 1, 1]
    assert dist.quantile([0.1, 0.6, 0.9]).tolist() == IDS
    assert dist.variance == 1.5
    assert draws(dw.distribution("deterministic", value=IDS[0]), 1) == IDS[:1]


@pytest.mark.parametrize("name", ["empirical", "trace"])
def test_a_file_of_long_whole_numbers(name, tmp_path):
    (file := tmp_path / "ids.csv").write_text("\n".join(["id", *map(str, IDS)]))
    assert set(draws(dw.distribution(name, file=file))) == set(IDS)


@pytest.mark.parametrize("name", ["categorical", "empirical", "trace"])
@pytest.mark.parametrize("values", [[0.5, IDS[0]], [1, 2**64 + 1]])
def test_a_list_that_no_array_holds_is_refused(name, values):
    with pytest.raises(dw.ConfigError, match="would be rounded"):
        dw.distribution(name, values=values)
    assert dw.distribution(name, values=[0.5, 10**30]).maximum == 1e30


def test_masked_values_are_not_counted():
    values = np.ma.array([1.0, 2.0, 3.0], mask=[False, False, True])
    dist = dw.distribution("exponential", mean=1)
    assert dist.loglikelihood(values) == pytest.approx(-3)
    assert np.isnan(dist.cdf(values)).tolist() == [False, False, True]
    labels = dw.distribution("categorical", values=["a", "b"])
    masked = np.ma.array(["a", "c"], mask=[False, True])
    assert labels.loglikelihood(masked) == pytest.approx(np.log(0.5))
    assert np.isnan(labels.pdf(masked)).tolist() == [False, True]
    pair = dw.distribution("multivariate normal", mean=[0, 0], cov=[[1, 0], [0, 1]])
    rows = np.ma.array([[0.0, 0], [5, 5]], mask=[[0, 0], [0, 1]])
    assert pair.loglikelihood(rows) == pytest.approx(-np.log(2 * np.pi))
    with pytest.raises(dw.ConfigError, match="compressed"):
        dw.distribution("empirical", values=values)


@pytest.mark.parametrize(
    "time", [np.timedelta64(5, "ns"), np.datetime64(5, "ns"), datetime.timedelta(minutes=5)]
)
def test_a_time_is_not_taken_for_a_number(time):
    for name, keys in [
        ("exponential", {"mean": time}),
        ("exponential", {"mean": 1, "shift": time}),
        ("binomial", {"n": time, "p": 0.5}),
        ("empirical", {"values": np.array([time])}),
        ("categorical", {"values": [time]}),
    ]:
        with pytest.raises(dw.ConfigError, match="unit of time"):
            dw.distribution(name, **keys)
    with pytest.raises(TypeError):
        dw.distribution("exponential", mean=1).cdf(time)


class Die(Finite):
    faces: list[float]

    def _outcomes(self):
        return self.faces, [1, *[1] * len(self.faces[1:])]


def test_a_list_parameter_cannot_change_under_its_statistics():
    die = Die(faces=[1, 2, 3])
    for same in (die, pickle.loads(pickle.dumps(die)), copy.deepcopy(die)):
        with pytest.raises(TypeError, match="model_copy"):
            same.faces.append(100)
        assert (same.mean, same.faces, hash(same)) == (2, [1, 2, 3], hash(die))


def test_a_geometric_with_a_subnormal_chance():
    dist = dw.distribution("geometric", p=1e-310)
    assert dist.logpdf(0) == pytest.approx(np.log(1e-310), rel=1e-14)
    assert dist.entropy == pytest.approx(1 - np.log(1e-310), rel=1e-14)


def test_transforms_of_listed_whole_numbers_are_exact():
    def outcomes(values, **steps):
        return dw.distribution("categorical", values=values, **steps).outcomes.tolist()

    assert outcomes(IDS, shift=-IDS[0]) == [0, 1, 3]
    assert outcomes([0, 1, 3], shift=IDS[0]) == IDS
    assert outcomes(IDS, multiply=-3) == [-3 * k for k in reversed(IDS)]
    assert outcomes(IDS, truncate=[IDS[1], None]) == IDS[1:]
    assert outcomes(IDS, clip=[0, IDS[1]]) == IDS[:2]
    assert draws(dw.distribution("deterministic", value=3, multiply=IDS[0]), 1) == [3 * IDS[0]]


def test_composites_of_listed_whole_numbers_are_exact():
    ids, one = (
        {"distribution": "categorical", "values": IDS},
        {"distribution": "constant", "value": 1},
    )
    assert set(draws(dw.distribution("mixture", components=[ids, one]))) == {1, *IDS}
    assert {row[0] for row in draws(dw.distribution("product", components=[ids, one]))} == set(IDS)
    assert draws(dw.distribution("binomial", n=IDS[0], p=1), 1) == IDS[:1]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("poisson", {"mean": 5, "shift": 10**18}),
        ("poisson", {"mean": 5, "shift": -(2**53) - 3}),
        ("poisson", {"mean": 5, "multiply": 10**17 + 1}),
        ("poisson", {"mean": 1e15, "multiply": 11}),
        (
            "order statistic",
            {"of": {"distribution": "categorical", "values": IDS}, "n": 2, "rank": 1},
        ),
        ("binomial", {"n": 10**17, "p": 1 - 1e-16}),
        (
            "mixture",
            {
                "components": [
                    {"distribution": "categorical", "values": IDS},
                    {"distribution": "poisson", "mean": 1},
                ]
            },
        ),
        (
            "sum",
            {
                "terms": [
                    {"distribution": "categorical", "values": IDS},
                    {"distribution": "bernoulli", "p": 0.5},
                ]
            },
        ),
    ],
)
def test_counts_that_would_be_rounded_are_refused(name, keys):
    with pytest.raises(dw.ConfigError, match=r"2\^53"):
        draws(dw.distribution(name, **keys))


def test_counts_that_land_on_floats_are_kept():
    plain, scaled = (dw.distribution("poisson", mean=5, multiply=m) for m in (1, 10**17))
    assert draws(scaled) == [10**17 * k for k in draws(plain)]


WIDEST = {"distribution": "discrete uniform", "min": 0, "max": 2**53 - 1}


@pytest.mark.parametrize(
    "table",
    [
        WIDEST,
        WIDEST | {"max": 3 * 2**51},
        WIDEST | {"multiply": -1, "shift": 10**18},
        WIDEST | {"truncate": [5, 2**53 - 9]},
        WIDEST | {"clip": [5, 2**53 - 9]},
        {"distribution": "poisson", "mean": 1e18},
        {"distribution": "geometric", "p": 1e-17},
    ],
)
def test_the_last_bits_of_a_wide_count_are_even(table):
    dist = dw.distribution(table)
    x = np.array(draws(dist, 4000))
    assert np.bincount(x % 8) == pytest.approx([500] * 8, abs=5 * 21)
    sampler = dist.sampler(seed=1)
    assert [sampler() for _ in range(5)] == x[:5].tolist()


@pytest.mark.parametrize("count", [2**40 + 1, 10**15 + 7, 2**53])
def test_a_wide_uniform_follows_its_stated_formula(count):
    def drawn(u):
        z = int(np.float64(u).view(np.uint64))
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return -7 + (int(u * 2**52) * count + (z ^ z >> 31) % count) // 2**52

    uniforms = draws(dw.distribution("uniform", min=0, max=1))
    dist = dw.distribution("discrete uniform", min=-7, max=count - 8)
    assert draws(dist) == list(map(drawn, uniforms))
    flipped = dist.sampler(seed=1, antithetic=True).sample(5).tolist()
    assert flipped == [drawn(1 - u) for u in uniforms[:5]]
