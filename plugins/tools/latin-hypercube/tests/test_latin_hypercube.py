import hashlib
import pickle
import struct

import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell_latin_hypercube import LatinHypercube

UNIT = {"distribution": "uniform", "min": 0, "max": 1}


def uniforms(n, name="x", replication=0, position=0):
    out = np.empty(n)
    LatinHypercube(7, name, 0, replication).fill(position, out)
    return out


def defined(i, key):
    """The manual's definition, in whole numbers."""
    w = struct.unpack("<424Q", hashlib.shake_256(key).digest(424 * 8))
    k = max(i.bit_length() - 1, 0)
    x = i % 2**k
    for r in range(4):
        x = (x * (w[106 * r + 53 + k] | 1) + w[106 * r + k]) % 2**k
        x ^= x >> max(k // 2, 1)
    y = i - i % 2**k + x
    for r in range(4):
        y = ((y ^ y * 2 * w[106 * r + 105]) + w[106 * r + 52]) % 2**52
    return (int(f"{y:052b}"[::-1], 2) + 0.5) / 2**52


@pytest.mark.parametrize("position", [0, 1020, 2**32 - 3, 2**52 - 40])
def test_the_stream_is_as_defined(position):
    expected = [defined(i, b"drawwell\0lhs\x007\x003\0x") for i in range(position, position + 40)]
    assert uniforms(40, replication=3, position=position).tolist() == expected


@pytest.mark.parametrize("name", ["a", "b", "\u00e9"])
def test_every_power_of_two_is_stratified(name):
    u = uniforms(2**15, name)
    for k in range(16):
        assert np.array_equal(np.sort((u[: 2**k] * 2**k).astype(int)), np.arange(2**k))


@pytest.mark.parametrize("position", [0, 5, 1000])
def test_a_draw_is_uniform_over_replications(position):
    u = [uniforms(1, replication=r, position=position)[0] for r in range(600)]
    assert stats.kstest(u, "uniform").pvalue > 1e-3


def ideal(n, rng):
    """Doubles a design: the empty half of each stratum gets a point, in a truly random order."""
    u = rng.random(1)
    while len(u) < n:
        empty = rng.permutation((u * 2 * len(u)).astype(int) ^ 1)
        u = np.append(u, (empty + rng.random(len(u))) / (2 * len(u)))
    return u


@pytest.mark.parametrize("n", [16, 64, 1024])
def test_names_pair_up_as_under_random_permutations(n):
    def correlations(columns):
        return np.corrcoef(columns)[np.triu_indices(len(columns), 1)]

    rng = np.random.default_rng(1)
    ours = correlations([uniforms(n, f"x{i}") for i in range(200)])
    assert ours.var() == pytest.approx(correlations([ideal(n, rng) for _ in range(200)]).var(), 0.1)
    assert np.abs(ours).max() < 5 * ours.std()


def test_the_error_of_a_sum_is_that_of_scipys_hypercube():
    def error(points):
        return np.std([np.exp(u).mean() for u in points])

    ours = error(uniforms(256, replication=r) for r in range(300))
    theirs = error(stats.qmc.LatinHypercube(1, rng=r).random(256) for r in range(300))
    assert ours == pytest.approx(theirs, rel=0.3)


def test_a_model_keeps_the_promises_of_streams():
    model = dw.load({"generator": "lhs", "a": UNIT, "b": UNIT}, seed=7)
    other = dw.load({"generator": "Latin Hypercube", "b": UNIT}, seed=7)
    expected = uniforms(100, "b")
    assert model["b"].sample(60).tolist() == expected[:60].tolist()
    assert pickle.loads(pickle.dumps(model["b"])).sample() == expected[60]
    other["b"].state = model["b"].state
    assert other["b"].sample() == expected[60]
    assert model.at([99, 3, 40])["b"].tolist() == expected[[99, 3, 40]].tolist()


def test_it_stratifies_an_uncertain_parameter_over_replications():
    model = dw.load({"p": UNIT | {"per": "replication", "generator": "lhs"}}, seed=7)
    assert sorted(int(model.replicate(r)["p"].sample() * 16) for r in range(16)) == [*range(16)]


def test_a_process_is_refused():
    with pytest.raises(dw.ConfigError, match="not independent"):
        dw.load({"generator": "lhs", "x": {"distribution": "prd", "p": 0.25}})
