"""Checks of the draws against the distribution."""

import math

import numpy as np

from drawwell._errors.problems import UnsupportedError
from drawwell._numerics.arrays import Ints
from drawwell._protocol.drawn import Multivariate
from drawwell._protocol.process import Process
from drawwell._protocol.univariate import Univariate
from drawwell.testing._case import Case, SkipError, expect, expect_all
from drawwell.testing._ruler import LEVELS, SMALLEST
from drawwell.testing._simulate import Comparison, compare, tail_share

_PROMISED = 1e-12
_SPOT_CHECKS = 96


def expect_agreement(comparisons: list[Comparison], n: int, advice: str) -> None:
    if not any(math.isfinite(item.standard_error) for item in comparisons):
        raise SkipError("it states nothing that this many draws can judge")
    for item in comparisons:
        expect(
            item.ok,
            f"the {item.name} should be {item.theory:.6g}, and {n} draws give "
            f"{item.simulated:.6g} (standard error {item.standard_error:.2g}). {advice}",
        )


def check_draws(case: Case) -> None:
    dist, draws = case.dist, case.draws
    if isinstance(dist, Univariate):
        ruler, x = case.ruler, dist._dw_encoded(draws)
        found = [
            tail_share(ruler, x, point, upper)
            for upper in (False, True)
            for point in ruler.support.within(ruler.quantiles[upper][LEVELS > 5e-4][upper::2])
        ]
    else:
        found = compare(dist, draws)
    what = "_expected" if isinstance(dist, Process) else "the formulas"
    expect_agreement(found, len(draws), f"Check the drawing algorithm against {what}.")


def _spot_checks(order: Ints) -> Ints:
    """A spread of the draws in the given order, and the most extreme ones."""
    return np.unique(
        np.concatenate([order[:: len(order) // _SPOT_CHECKS + 1], order[:8], order[-8:]])
    )


def check_inversion(case: Case) -> None:
    if not case.inverted:
        raise SkipError("it has its own drawing algorithm")
    ruler, u = case.ruler, np.empty(len(case.draws))
    case.sampler()._reader.engine.fill(0, u)
    rows = _spot_checks(np.argsort(u))
    batches = rows, np.tile(rows, 3)  # a quantile must not depend on how many are asked at once
    exact = np.concatenate(
        [ruler.routes.both_sides(np.minimum(u, 1 - u)[b], u[b] > 0.5) for b in batches]
    )
    rows = np.concatenate(batches)
    u, drawn = u[rows], ruler.dist._dw_encoded(case.draws[rows])
    expect_all(
        (drawn == exact) | (np.abs(drawn - exact) <= _PROMISED * ruler.size(exact) + SMALLEST),
        lambda i: (
            f"the uniform {u[i]:.17g} drew {drawn[i]:.17g}, and its quantile is {exact[i]:.17g}. "
            "Declare every kink or jump in _breakpoints, and keep the quantile smooth to 1e-13."
        ),
    )


def check_support(case: Case) -> None:
    dist, draws = case.dist, case.draws
    if isinstance(dist, Univariate):
        x, (low, high) = dist._dw_encoded(draws), dist._dw_ends()
        rows = _spot_checks(np.argsort(x))
        draws, x = draws[rows], x[rows]
        # A quantile can be too large for a float, and a streak may never end.
        inside = dist.insupport(draws) | (np.isinf(x) & (low <= x) & (x <= high))
    elif isinstance(dist, Multivariate):
        draws = draws[:1024]
        try:  # a component may overflow, or underflow onto the edge of an open support
            inside = dist.insupport(draws) | np.isinf(draws).reshape(len(draws), -1).any(axis=1)
            if draws.dtype.kind == "f" and not inside.all():
                inside |= dist.insupport(np.where(draws == 0, SMALLEST, draws))
        except UnsupportedError:
            raise SkipError("it states no support") from None
    elif dist.dtype != object and (hasattr(dist, "minimum") or hasattr(dist, "maximum")):
        within = (draws >= getattr(dist, "minimum", -np.inf)) & (
            draws <= getattr(dist, "maximum", np.inf)
        )
        inside = within.reshape(len(draws), -1).all(axis=1)
    else:
        raise SkipError("it states no support")
    expect_all(
        inside,
        lambda i: (
            f"it drew {draws[i : i + 1].tolist()[0]}, which is outside its support. "
            "Correct the support or the drawing algorithm."
        ),
    )
