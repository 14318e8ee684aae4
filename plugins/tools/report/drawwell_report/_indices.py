"""Sobol indices with their standard errors, and rank correlations."""

import numpy as np
from numpy.typing import NDArray

from drawwell.plugin import Floats

_BLOCKS = 32


class Indices:
    """For one output, from its values in two independent sets of rows, `a` and `b`."""

    def __init__(self, a: Floats, b: Floats) -> None:
        self._origin = (a / len(a)).sum() / 2 + (b / len(b)).sum() / 2
        self._unit = np.abs(np.stack([a, b]) - self._origin).max()  # or squares may overflow
        self._a, self._b, self._ranks = self._scaled(a), self._scaled(b), ranks_of(a)

    def _scaled(self, values: Floats) -> Floats:
        return np.asarray((values - self._origin) / self._unit)

    def sobol(self, mixed: Floats) -> dict[str, float]:
        """Of the input that `mixed` takes from `b`, with all others from `a`.

        Each index is a ratio of two means over the rows. Its error is from balanced half samples
        (McCarthy, 1969), which show when a few extreme rows hold most of the variance.
        """
        from scipy.linalg import hadamard
        from scipy.stats import sobol_indices

        a, b, mixed = self._a, self._b, self._scaled(mixed)
        # SciPy fails on one input with one output.
        twice = np.array([[mixed], [mixed]])
        found = sobol_indices(func={"f_A": a, "f_B": b, "f_AB": twice}, n=len(a))
        first, total = found.first_order[0], found.total_order[0]
        terms = np.stack([b * (mixed - a), (mixed - a) ** 2 / 2, (a * a + b * b) / 2])
        halves = terms.reshape(3, _BLOCKS, -1).sum(axis=2) @ (hadamard(_BLOCKS)[:, 1:] > 0)
        first_error, total_error = (
            np.sqrt(np.mean((half / halves[2] - index) ** 2))
            for half, index in zip(halves, (first, total), strict=False)
        )
        return {
            "first_order": float(first),
            "first_order_error": float(first_error),
            "total": float(total),
            "total_error": float(total_error),
        }

    def rank_correlation(self, ranks: Floats | None) -> float | None:
        if ranks is None or self._ranks is None:
            return None
        return float(np.clip(ranks @ self._ranks, -1, 1))


def ranks_of(values: NDArray[np.generic]) -> Floats | None:
    """With mean 0 and length 1. Labels, vectors and constants have none."""
    from scipy.stats import rankdata

    if values.ndim > 1 or values.dtype == object or (values == values[0]).all():
        return None
    ranks = rankdata(values) - (len(values) + 1) / 2
    return np.asarray(ranks / np.linalg.norm(ranks))
