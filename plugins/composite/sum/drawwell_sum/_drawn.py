"""The last resort: draw every term, and add."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Source, require
from drawwell_sum._terms import Repeat

_MOST_TERMS = 10**5
_CHUNK = 2**16  # terms at once, to bound the memory


def check_drawable(repeats: Sequence[Repeat], key: str) -> None:
    require(
        sum(n if isinstance(n, int) else n.cquantile(1e-6) for _, n in repeats) <= _MOST_TERMS,
        key,
        f"can ask for over {_MOST_TERMS:,} terms. That is too many to draw one by one, and no "
        "table of this sum would be accurate. Use fewer terms, or truncate the widest count.",
    )


def drawn(repeats: Sequence[Repeat], source: Source, size: int, dtype: Any) -> NDArray[Any]:
    totals, rough = np.zeros(size, dtype=dtype), np.zeros(size)
    for dist, n in repeats:
        counts = np.full(size, n) if isinstance(n, int) else source.draw(n, size)
        ends = np.cumsum(counts, dtype=np.int64)
        for first in range(0, ends[-1], _CHUNK):
            terms = source.draw(dist, min(_CHUNK, ends[-1] - first))
            starts = np.clip(ends - counts - first, 0, len(terms)).astype(np.intp)
            rows = np.flatnonzero(np.diff(starts, append=len(terms)))
            totals[rows] += np.add.reduceat(terms, starts[rows])
            rough[rows] += np.add.reduceat(terms, starts[rows], dtype=np.float64)
    if totals.dtype.kind == "i" and np.abs(rough).max() >= 2.0**63:
        raise OverflowError("a sum is too large for int64. Truncate its terms.")
    return totals
