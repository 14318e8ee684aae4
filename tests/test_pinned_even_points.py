"""Pinned streams of `sobol` and `lhs`. These are drawwell's own output, kept so that none changes.

They say nothing of whether the points are right. Never edit one: users' results depend on each.
"""

import pytest

import drawwell as dw

UNIFORMS = [
    (0, 0, 0, 0, "0x1.042e66475b7cdp-1"),
    (7, 3, 1, 1000, "0x1.0ab17616265b9p-1"),
    (7, 0, 12, 2**32 + 5, "0x1.39adc6a040852p-2"),
    (2**200, 2**40, 100, 10**15, "0x1.f932ad99dda42p-2"),
    (1, 1, 3666, 2**52 - 1, "0x1.0f7eb41f226a8p-4"),
]


@pytest.mark.parametrize(("seed", "replication", "dimension", "position", "pinned"), UNIFORMS)
def test_sobol(seed, replication, dimension, position, pinned):
    unit = dw.distribution("uniform", min=0, max=1)
    sampler = unit.sampler("x", seed, replication, generator="sobol")
    for _ in range(dimension):
        sampler = sampler.clone("x")
    sampler.skip(position)
    assert sampler.sample().hex() == pinned


@pytest.mark.parametrize(
    ("seed", "replication", "name", "position", "pinned"),
    [
        (0, 0, "x", 0, "0x1.62cbe789eeab3p-1"),
        (7, 3, "cost", 1000, "0x1.b42955e60a013p-1"),
        (2**200, 2**40, "\u00e9", 2**32 + 5, "0x1.23bbdd46cc835p-1"),
        (1, 1, "class.a.service", 2**52 - 1, "0x1.893f968bc9360p-6"),
    ],
)
def test_lhs(seed, replication, name, position, pinned):
    unit = dw.distribution("uniform", min=0, max=1)
    assert unit.sampler(name, seed, replication, generator="lhs").at(position).hex() == pinned
