"""The compiled code stays inside its arrays whatever they hold. The sanitizers watch these."""

import numpy as np
import pytest

from drawwell import _kernel
from drawwell._kernel.layout import ENGINE_ARS, ENGINE_MRG, ENGINE_NONE, ENGINE_PCG

PCG = (ENGINE_PCG, bytes(32), 0, 0)
GIVEN = (ENGINE_NONE, b"", 0, 0)


@pytest.fixture(params=_kernel.available()[:-1])
def kernel(request):
    return _kernel.named(request.param)


def read_only():
    out = np.empty(8)
    out.flags.writeable = False
    return out


@pytest.mark.parametrize(
    "out",
    [
        np.empty(3, dtype=np.float32),
        np.empty(16)[::2],
        np.empty(65, dtype=np.uint8)[1:].view(np.float64),
        read_only(),
        [0.0],
        None,
    ],
)
def test_a_wrong_out_is_refused(kernel, out):
    with pytest.raises((TypeError, ValueError)):
        kernel.uniforms(PCG, out)


@pytest.mark.parametrize(
    "origin", [(ENGINE_PCG, bytes(24), 0, 0), (ENGINE_MRG, b"", 0, 0), (7, b"", 0, 0)]
)
def test_a_wrong_key_is_refused(kernel, origin):
    with pytest.raises(ValueError, match="engine or key"):
        kernel.uniforms(origin, np.empty(8))


def test_short_tables_are_refused(kernel):
    for cells, pieces, rows in ((4, 9, 24), (8, 0, 24), (8, 10, 24), (8, 9, 23)):
        series = np.zeros(pieces), np.zeros(rows), 0, 0, 1
        with pytest.raises(ValueError, match="wrong size"):
            kernel.by_cells(PCG, np.empty(8), False, np.zeros(cells), series)
    guide, one = np.zeros(4, dtype=np.int32), np.zeros(1)
    with pytest.raises(ValueError, match="wrong size"):
        kernel.by_guide(PCG, np.empty(8), False, one, guide, one, one)


@pytest.mark.parametrize("n", [1, 31, 512, 1000])
def test_garbage_in_tables_and_uniforms_touches_only_out(kernel, n):
    rng = np.random.default_rng(n)
    wild = [np.nan, np.inf, -np.inf, -1, 0, 0.3, 1, 2, 3, 1e9, 1e300]

    def garbage(size):
        return rng.choice(wild, size)

    for origin in (PCG, (ENGINE_ARS, bytes(16), 0, 0), GIVEN):
        frame = np.concatenate([[7.0], garbage(n), [7.0]])
        series = garbage(27), garbage(48), 0, 0, 1
        kernel.by_cells(origin, frame[1:-1], True, garbage(64), series)
        kernel.round_counts(frame[1:-1], 5, 0.4, 0)
        kernel.make_cells(2**32 - 9, frame[1 : 1 + n // 4 * 4], series)
        guide = rng.integers(-(2**31), 2**31, 6, dtype=np.int32)
        direct = np.full(6, -(2**63))
        frame[1:-1] = garbage(n)
        kernel.by_guide(origin, frame[1:-1], False, direct, guide, garbage(3), np.arange(3))
        assert frame[0] == frame[-1] == 7
        assert set(frame[1:-1].view(np.int64)) <= {0, 1, 2}


def test_gather_refuses_a_short_out_and_an_engine_that_it_lacks(kernel):
    positions = np.arange(9, dtype=np.uint64)
    with pytest.raises(ValueError, match="wrong size"):
        kernel.gather(*PCG[:2], positions, np.empty(8))
    with pytest.raises(ValueError, match="engine or key"):
        kernel.gather(*GIVEN[:2], positions, np.empty(9))
