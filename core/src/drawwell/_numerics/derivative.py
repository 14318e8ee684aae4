"""Numerical derivatives that keep clear of edges."""

import numpy as np

from drawwell._numerics.arrays import EPSILON, Elementwise, Floats

_STEPS = 12
_SHRINK = 1.7


def derivative(
    function: Elementwise, x: Floats, left: Floats, right: Floats
) -> tuple[Floats, Floats]:
    """The slope at x and its error, from values within `left` below it and `right` above it.

    Central and both one-sided differences are each extrapolated by Ridders' method, and the one
    with the least estimated error wins, so a kink or an edge nearby does little harm.
    """
    shrink = _SHRINK ** -np.arange(_STEPS)[:, None]
    both = np.minimum(left, right)
    best, least = np.zeros_like(x), np.full_like(x, np.inf)
    for below, above, order in ((both, both, 2), (left, 0 * x, 1), (0 * x, right, 1)):
        a, b = x - below * shrink, x + above * shrink
        fa, fb = function(np.concatenate([a, b]).ravel()).reshape(2, *a.shape)
        column, noise = (fb - fa) / (b - a), EPSILON * (np.abs(fa) + np.abs(fb)) / (b - a)
        for level in range(1, _STEPS - 2):
            coarse, fine = column[:-1], column[1:]
            column = fine + (fine - coarse) / (_SHRINK ** (order * level) - 1)
            error = np.abs(column - coarse) + noise[level:]
            # A lone small difference can be luck; two in a row are convergence.
            error = np.nan_to_num(np.maximum(error[:-1], error[1:]), nan=np.inf, posinf=np.inf)
            row = np.argmin(error, axis=0)[None]
            error = np.take_along_axis(error, row, 0)[0]
            best = np.where(error < least, np.take_along_axis(column, row, 0)[0], best)
            least = np.minimum(error, least)
    return best, least
