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
