"""Scattered positions give what `fill` gives there, and a SeedSequence is a seed."""

import json

import numpy as np
import pytest

import drawwell as dw
from drawwell import _kernel
from drawwell._streams.engines import Ars, Engine, Lecuyer, Pcg64

GENERATORS = {"pcg64": Pcg64, "ars": Ars, "lecuyer": Lecuyer}
RNG = np.random.default_rng(1)
POSITIONS = {
    "none": [],
    "zero": [0],
    "last": [2**64 - 1],
    "the same": [2**40 + 9] * 20,
    "powers": [2**k - less for k in range(64) for less in (0, 1)],
    "one step": RNG.integers(10**6, size=530) + 77 * 2**32,
    "large ids": RNG.integers(10**9, size=40) + 2**34,
    "many steps": RNG.integers(10**9, size=40) + RNG.integers(1000, size=40) * 2**32,
    "one id": RNG.integers(5000, size=40) * 2**32 + 123456,
    "anywhere": RNG.integers(2**63, size=100),
}


def gathered(engine, positions):
    out = np.empty(len(positions))
    engine.gather(np.array(positions, dtype=np.uint64), out)
    return out.tolist()


def filled(engine, position, n=1):
    out = np.empty(n)
    engine.fill(int(position), out)
    return out


@pytest.mark.parametrize("generator", GENERATORS)
@pytest.mark.parametrize("positions", POSITIONS.values(), ids=POSITIONS)
def test_gather_is_fill_at_each_position(generator, positions, monkeypatch):
    engine = GENERATORS[generator](7, "service", 2, 1)
    want = [filled(engine, position).item() for position in positions]
    for name in _kernel.available():
        monkeypatch.setattr(_kernel, "active", lambda name=name: _kernel.named(name))
        assert gathered(engine, positions) == want, name


@pytest.mark.parametrize("generator", GENERATORS)
def test_gather_of_a_shuffled_range(generator, monkeypatch):
    engine, order = GENERATORS[generator](7, "service", 2, 1), RNG.permutation(20_000)
    want = filled(engine, 2**33 - 5000, len(order))[order].tolist()
    for name in _kernel.available():
        monkeypatch.setattr(_kernel, "active", lambda name=name: _kernel.named(name))
        assert gathered(engine, order + 2**33 - 5000) == want, name


class Counting(Engine):
    calls = 0

    def fill(self, position, out):
        self.calls += 1
        out[:] = [(position + i) % 1009 for i in range(len(out))]


@pytest.mark.parametrize("positions", POSITIONS.values(), ids=POSITIONS)
def test_a_plugins_engine_gathers_by_fill(positions):
    assert gathered(Counting(0, "", 0, 0), positions) == [int(p) % 1009 for p in positions]


def test_nearby_positions_share_a_call_of_fill():
    engine = Counting(0, "", 0, 0)
    gathered(engine, [*RNG.permutation(5000), 2**40, 2**40 + 3])
    assert engine.calls == 2


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_seed_sequence_is_a_seed(generator):
    def sampler(seed):
        return dw.distribution("normal", mean=0, sd=1).sampler(seed=seed, generator=generator)

    parent = np.random.SeedSequence(7)
    seeds = [7, parent, *parent.spawn(2), *parent.spawn(1)[0].spawn(1)]
    assert len({sampler(seed).sample() for seed in seeds}) == len(seeds)
    first = sampler(np.random.SeedSequence(7, spawn_key=(1,)))
    assert first.seed == sum(int(w) << 32 * i for i, w in enumerate(seeds[3].generate_state(4)))
    first.skip(5)
    saved, want = json.dumps(first.state), first.sample()
    for later in map(sampler, (seeds[3], first.seed, None)):
        later.state = json.loads(saved)
        assert later.sample() == want


def test_a_model_takes_a_seed_sequence():
    config = {"service": {"distribution": "exponential", "mean": 2}}
    a, b = (dw.load(config, seed=seed) for seed in np.random.SeedSequence(7).spawn(2))
    again = dw.load(config, seed=a.seed)
    assert again["service"].sample() == a["service"].sample() != b["service"].sample()
