"""The factor by which a copula changes the density that independent marginals would have."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from drawwell.plugin import Continuous, Floats, Univariate
from drawwell.special import log_sum
from drawwell_copula._family import CopulaFamily, tanh_sinh

_MOST_VALUES = 2**22  # in the grid of one average


@dataclass(frozen=True)
class Ranks:
    """For each value, the logs of the chances of a draw below it, at it and above it."""

    below: Floats
    at: Floats
    above: Floats

    @classmethod
    def of(cls, marginals: Sequence[Univariate], signs: Floats, x: Floats) -> "Ranks":
        below, at, above = np.stack(
            [_ranks(*pair) for pair in zip(marginals, x.T, strict=True)], axis=2
        )
        return cls(np.where(signs > 0, below, above), at, np.where(signs > 0, above, below))


def is_continuous(dist: Univariate) -> bool:
    return isinstance(dist, Continuous) and dist.minimum < dist.maximum


def _ranks(dist: Univariate, x: Floats) -> Floats:
    if is_continuous(dist):
        return np.array([dist.logcdf(x), np.full(len(x), -np.inf), dist.logccdf(x)])
    before = np.nextafter(x, -np.inf)
    below, mass, above = dist.logcdf(before), dist.logpdf(x), dist.logccdf(x)
    # In a distribution that mixes atoms with a density, an atom is where the nearer tail jumps.
    inner, outer = np.where(below < above, [below, dist.logcdf(x)], [above, dist.logccdf(before)])
    is_atom = outer >= np.logaddexp(inner, mass - 1)
    return np.array([below, np.where(is_atom, mass, -np.inf), above])


def log_factors(family: CopulaFamily, ranks: Ranks) -> Floats | None:
    """The copula's log density. An atom spans a range of u, over which the density is averaged.

    None if one of those averages cannot be found to at least six digits or so.
    """
    scores = family.scores(ranks.below, ranks.above)
    logs = family.log_joint(scores) - family.log_margin(scores).sum(axis=1)
    known: dict[bytes, float | None] = {}
    for row in np.flatnonzero((ranks.at > -np.inf).any(axis=1)):
        box = Ranks(ranks.below[row], ranks.at[row], ranks.above[row])
        if (key := box.below.tobytes() + box.at.tobytes() + box.above.tobytes()) not in known:
            known[key] = _refined(family, box)
        if known[key] is None:
            return None
        logs[row] = known[key]
    return np.asarray(logs)


def _refined(family: CopulaFamily, box: Ranks) -> float | None:
    """Halving the step about doubles the digits, so the error is far below the last change."""
    step, atoms, last, change = 0.5, int(np.sum(box.at > -np.inf)), np.nan, np.nan
    while len(tanh_sinh(step)[0]) ** atoms * len(box.at) <= _MOST_VALUES:
        average = _log_average(family, box, step)
        step, last, change = step / 2, average, 0 if average == last else abs(average - last)
        if change < 1e-7:
            break
    return last if change < 1e-4 else None


def _log_average(family: CopulaFamily, box: Ranks, step: float) -> float:
    axes, terms = [], []
    for below, at, above in zip(box.below, box.at, box.above, strict=True):
        log_t, log_rest, weights = tanh_sinh(step if at > -np.inf else 4)
        log_u, log_v = np.logaddexp(below, at + log_t), np.logaddexp(above, at + log_rest)
        log_u = np.where(log_v < log_u, np.log1p(-np.exp(log_v)), log_u)
        axes.append(family.scores(log_u, log_v))
        terms.append(np.log(weights) - family.log_margin(axes[-1]))
    sizes = np.array([len(axis) for axis in axes])
    places = (
        np.arange(sizes.prod())[:, None] // (np.cumprod(sizes) // sizes) % sizes
        + np.cumsum(sizes)
        - sizes
    )
    logs = family.log_joint(np.concatenate(axes)[places]) + np.concatenate(terms)[places].sum(
        axis=1
    )
    return float(log_sum(logs))
