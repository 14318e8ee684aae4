"""Sobol indices with their standard errors, and rank correlations."""

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Floats

_BLOCKS = 32


class Indices:
    """For one output, from its values in two independent sets of rows, `a` and `b`."""

    def __init__(self, a: Floats, b: Floats) -> None:
        self._origin = a[0]
        self._unit = max(np.abs(a - a[0]).max(), np.abs(b - a[0]).max())  # squares may overflow
        self._a, self._b, self._ranks = self._scaled(a), self._scaled(b), ranks_of(a)

    def _scaled(self, values: Floats) -> Floats:
        return np.asarray((values - self._origin) / self._unit)

    def sobol(self, mixed: Floats) -> dict[str, float]:
        """Of the input that `mixed` takes from `b`, with all others from `a`.

        The errors are from balanced half samples (McCarthy, 1969). Unlike the spread of small
        batches, they show when a few extreme rows hold most of the variance.
        """
        from scipy.linalg import hadamard

        rows = np.stack([self._a, self._b, self._scaled(mixed)])
        # Twice, since SciPy fails on one input with one output.
        first, total = whole = _estimates(np.stack([rows, rows], 1))[:, :1]
        blocks = rows.reshape(3, _BLOCKS, -1)
        halves = np.stack(
            [blocks[:, signs > 0].reshape(3, -1) for signs in hadamard(_BLOCKS)[1:]], 1
        )
        first_error, total_error = np.sqrt(np.mean((_estimates(halves) - whole) ** 2, axis=1))
        return {
            "first_order": float(first[0]),
            "first_order_error": float(first_error),
            "total": float(total[0]),
            "total_error": float(total_error),
        }

    def rank_correlation(self, ranks: Floats | None) -> float | None:
        if ranks is None or self._ranks is None:
            return None
        return float(np.clip(ranks @ self._ranks, -1, 1))


def _estimates(rows: Floats) -> Floats:
    """Both indices for each set of rows."""
    from scipy.stats import sobol_indices

    a, b, mixed = rows
    found = sobol_indices(func={"f_A": a, "f_B": b, "f_AB": mixed[np.newaxis]}, n=a.shape[1])
    return np.stack([found.first_order, found.total_order])


def ranks_of(values: NDArray[np.generic]) -> Floats | None:
    """With mean 0 and length 1. Labels, vectors and constants have none."""
    from scipy.stats import rankdata

    if values.ndim > 1 or values.dtype == object or (values == values[0]).all():
        return None
    ranks = rankdata(values) - (len(values) + 1) / 2
    return np.asarray(ranks / np.linalg.norm(ranks))
