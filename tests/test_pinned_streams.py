"""Pinned streams. These values are drawwell's own output, kept so that no release changes them.

They say nothing of whether a law is right. Never edit one: users' results depend on each.
"""

import pytest

import drawwell as dw
from drawwell.plugin import SamplerOnly

UNIFORMS = [
    ("pcg64", 0, 0, "x", 0, "0x1.9928530f35d34p-3"),
    ("pcg64", 7, 3, "class.é.service", 1000, "0x1.a21c06ffe6f42p-2"),
    ("pcg64", 2**200, 2**40, "", 10**18, "0x1.b7e85f721a002p-2"),
    ("ars", 0, 0, "x", 0, "0x1.b5701f300c7f8p-4"),
    ("ars", 7, 3, "class.é.service", 1001, "0x1.300625f688921p-1"),
    ("ars", 2**200, 2**40, "", 10**18, "0x1.b4f29f2d890dcp-3"),
    ("lecuyer", None, 0, "x", 0, "0x1.d5c51f3db0297p-4"),
    ("lecuyer", 7, 3, "x", 10**12, "0x1.3a23dccf3d237p-1"),
]
DRAWS = [
    ("exponential", {"rate": 2}, [0.6168472564598029, 0.18295369401241462]),
    ("normal", {"mean": 1, "sd": 2}, [2.0996792354199707, -0.011973537064199178]),
    ("gamma", {"shape": 0.3, "scale": 2}, [0.5399984980541991, 0.027338328349779912]),
    ("bounded pareto", {"alpha": 2, "mean": 5}, [4.632884395681736, 3.0020220942804223]),
    ("poisson", {"mean": 30}, [33, 27]),
]
STATES_V1 = [
    (
        {"distribution": "gamma", "shape": 2, "mean": 10},
        {
            "version": 1,
            "name": "a",
            "distribution": "Gamma",
            "parameters": "11ad76335c875588",
            "generator": "pcg64",
            "seed": 7,
            "replication": 0,
            "antithetic": False,
            "position": 12345,
        },
        8.290384832648929,
    ),
    (
        {"distribution": "normal", "mean": 0, "sd": 1, "truncate": [0, 2]},
        {
            "version": 1,
            "name": "a",
            "distribution": "TransformedContinuous",
            "parameters": "50b04fd4bb62fd7e",
            "generator": "lecuyer",
            "seed": 7,
            "replication": 0,
            "antithetic": False,
            "stream": 0,
            "position": 12345,
        },
        0.4338404943876359,
    ),
]


@pytest.mark.parametrize(("generator", "seed", "replication", "name", "position", "u"), UNIFORMS)
def test_pinned_uniforms(generator, seed, replication, name, position, u):
    unit = dw.distribution("uniform", min=0, max=1)
    sampler = unit.sampler(name, seed, replication, generator=generator)
    sampler.skip(position)
    assert sampler.sample().hex() == u


@pytest.mark.parametrize(("name", "keys", "draws"), DRAWS)
def test_pinned_draws(name, keys, draws):
    sampler = dw.distribution(name, **keys).sampler("pinned", 1)
    assert sampler.sample(5001)[[0, 5000]] == pytest.approx(draws, rel=1e-12, abs=0)


@pytest.mark.parametrize(("table", "state", "draw"), STATES_V1)
def test_pinned_states_of_version_1_resume(table, state, draw):
    sampler = dw.distribution(table).sampler("a", 7, generator=state["generator"])
    sampler.state = state
    assert sampler.sample() == pytest.approx(draw, rel=1e-12, abs=0)


def test_pinned_blocks_and_substreams():
    class Raw(SamplerOnly):
        def _draw_batch(self, source, n):
            return source.uniforms(n)

    draws = Raw().sampler(seed=1).sample(8193)
    unit = dw.distribution("uniform", min=0, max=1).sampler(seed=1)
    for start in (0, 32, 256, 1024, 4096, 8192):
        assert draws[start] == unit.sample()
        unit.skip(2_654_435_769 - 1)
