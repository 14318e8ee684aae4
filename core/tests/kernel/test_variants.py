"""Every variant of the kernel gives the same bits, and the engines match their definitions."""

import os
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import drawwell as dw
from drawwell import _kernel
from drawwell._kernel.layout import ENGINE_ARS, ENGINE_MRG, ENGINE_NONE, ENGINE_PCG
from drawwell._sampling.tables import table_of

PCG_KEY = bytes(range(32))
MRG_SEED = (12345, 1, 4294967086, 4294944442, 0, 77)
MRG_KEY = struct.pack("<6I", *MRG_SEED)
SIZES = (0, 1, 7, 15, 16, 17, 511, 512, 513, 40_001)
LAWS = [
    {"distribution": "normal", "mean": 0, "sd": 1},
    {"distribution": "gamma", "shape": 0.001, "scale": 1},
    {"distribution": "beta", "alpha": 2, "beta": 0.02},
    {"distribution": "pareto", "shape": 0.01, "scale": 1},
    {"distribution": "exponential", "rate": 1e305},
    {"distribution": "histogram", "edges": [0, 1, 2, 5, 6], "weights": [1, 0, 7, 3]},
    {"distribution": "normal", "mean": 0, "sd": 1, "clip": [-0.3, 1]},
    {"distribution": "empirical", "values": np.sqrt(range(20_000)), "interpolate": True},
    {"distribution": "poisson", "mean": 30},
    {"distribution": "poisson", "mean": 1e7},
    {"distribution": "uniform", "min": -0.7, "max": 0.2},
    {"distribution": "geometric", "p": 1e-6},
    {"distribution": "zipf", "exponent": 1.5},
]


@pytest.fixture(params=_kernel.available())
def kernel(request):
    return _kernel.named(request.param)


def uniforms(kernel, engine, key, position, n):
    out = np.empty(n)
    kernel.uniforms((engine, key, position % 2**64, position >> 64), out)
    return out


@pytest.mark.parametrize("position", [0, 5, 2**40 + 3, 2**100 + 1])
def test_pcg_gives_numpys_bits(kernel, position):
    state, increment = (int.from_bytes(half, "little") for half in (PCG_KEY[:16], PCG_KEY[16:]))
    for n in SIZES:
        bits = np.random.PCG64DXSM()
        bits.state = bits.state | {"state": {"state": state, "inc": increment | 1}}
        odd = 2 * (bits.advance(position).random_raw(n) >> 12) + 1
        assert np.array_equal(uniforms(kernel, ENGINE_PCG, PCG_KEY, position, n), odd / 2**53)


def test_mrg_follows_its_recurrence(kernel):
    m1, m2 = 2**32 - 209, 2**32 - 22853
    x, y, want = list(MRG_SEED[:3]), list(MRG_SEED[3:]), []
    for _ in range(max(SIZES) + 1001):
        x.append((1403580 * x[-2] - 810728 * x[-3]) % m1)
        y.append((527612 * y[-1] - 1370589 * y[-3]) % m2)
        want.append(((x[-1] - y[-1]) % m1 or m1) * (1 / (m1 + 1)))
    for position in (0, 1001):
        for n in SIZES:
            got = uniforms(kernel, ENGINE_MRG, MRG_KEY, position, n)
            assert got.tolist() == want[position : position + n]


def test_mrg_jumps_far_alike(kernel):
    twin = uniforms(_kernel.named("numpy"), ENGINE_MRG, MRG_KEY, 2**75 + 12345, 700)
    assert np.array_equal(uniforms(kernel, ENGINE_MRG, MRG_KEY, 2**75 + 12345, 700), twin)


def drawn(name, lookup, origin, out, flip, monkeypatch):
    monkeypatch.setattr(_kernel, "active", lambda: _kernel.named(name))
    chunks, missing = lookup.draw(origin, out, flip), lookup.missing(out)
    assert chunks == sorted(set(np.flatnonzero(missing) // 512 * 512))
    return missing.tobytes(), out[~missing].tobytes()


def awkward_uniforms():
    """Both sides of the edge of every cell, the far tails, and the middle."""
    edges = np.ldexp(1 + np.arange(64) / 64, np.arange(-53, -1)[:, None]).ravel()
    p = np.concatenate([edges, np.nextafter(edges, 0), [0.5, 1e-300, np.nextafter(0.5, 0)]])
    return np.concatenate([p, np.minimum(1 - p, 1 - 2**-53)])


@pytest.mark.parametrize("table", LAWS, ids=lambda table: table["distribution"])
def test_tables_give_the_same_bits(table, monkeypatch):
    lookup = table_of(dw.distribution(table))
    inputs = [((ENGINE_NONE, b"", 0, 0), awkward_uniforms())]
    inputs += [((ENGINE_PCG, PCG_KEY, 9, 0), np.empty(n)) for n in SIZES]
    inputs += [((ENGINE_MRG, MRG_KEY, 9, 0), np.empty(3000))]
    inputs += [((ENGINE_ARS, PCG_KEY[:16], n, 0), np.empty(n)) for n in SIZES]
    results = {}
    for name in _kernel.available():
        results[name] = []
        for origin, given in inputs:
            for flip in (False, True):
                results[name].append(drawn(name, lookup, origin, given.copy(), flip, monkeypatch))
    assert [name for name in results if results[name] != results["numpy"]] == []


def line_offset(n, offset):
    """An array that starts `offset` numbers into a cache line."""
    spare = np.empty(n + 16)
    return spare[-spare.ctypes.data % 64 // 8 + offset :][:n]


@pytest.mark.parametrize("table", [LAWS[2], LAWS[5], LAWS[-1]], ids=["beta", "histogram", "zipf"])
@pytest.mark.parametrize(
    "origin",
    [(ENGINE_PCG, PCG_KEY, 2**64 - 3, 0), (ENGINE_ARS, PCG_KEY[:16], 3, 1)],
    ids=["pcg", "ars"],
)
def test_where_the_output_starts_changes_nothing(kernel, table, origin, monkeypatch):
    lookup = table_of(dw.distribution(table))
    for n in (512, 519, 1024, 9001):
        want = drawn("numpy", lookup, origin, np.empty(n), False, monkeypatch)
        for offset in range(8):
            out = line_offset(n, offset)
            assert drawn(kernel.name, lookup, origin, out, False, monkeypatch) == want


def origin_with(u, index):
    """A PCG stream whose uniform number `index` is u: the output function, run backwards."""
    word = int(u * 2**53) << 11
    high = (word ^ word >> 48) * pow(0xDA942042E4DD58B5, -1, 2**64) % 2**64
    state = (high ^ high >> 32) << 64 | 1
    return ENGINE_PCG, state.to_bytes(16, "little") + PCG_KEY[16:], 2**64 - index, 2**64 - 1


@pytest.mark.parametrize("table", [LAWS[0], LAWS[8]], ids=["normal", "poisson"])
def test_pcg_reaches_the_far_tails_and_the_middle_alike(kernel, table, monkeypatch):
    lookup, tiny = table_of(dw.distribution(table)), 2.0**-53
    lower = [tiny, 2.0**-40 + tiny, 2.0**-25 - tiny, 2.0**-25 + tiny, 0.25 - tiny, 0.5 - tiny]
    for u in (*lower, *(1 - p for p in lower)):
        for index, flip in ((2, False), (511, True), (512, False), (1029, True)):
            origin = origin_with(u, index)
            assert uniforms(kernel, *origin[:2], 2**128 - index, 1030)[index] == u
            want = drawn("numpy", lookup, origin, np.empty(1030), flip, monkeypatch)
            out = line_offset(1030, 3)
            assert drawn(kernel.name, lookup, origin, out, flip, monkeypatch) == want


def test_an_unknown_variant_is_refused():
    with pytest.raises(dw.ConfigError, match=r'DRAWWELL_KERNEL: "sse" does not run here.*numpy'):
        _kernel.named("sse")


def test_the_twin_alone_passes_the_samplers_tests():
    tests = Path(__file__).parents[1] / "sampling" / "test_sampler.py"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--quiet", "-p", "no:cacheprovider", tests],
        env=os.environ | {"DRAWWELL_KERNEL": "numpy"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
