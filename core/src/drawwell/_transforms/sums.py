"""Adding independent draws in closed form, through the shifts and factors that hide a family."""

import math
from collections.abc import Iterable
from contextlib import suppress

from drawwell._errors.problems import ConfigError
from drawwell._protocol.univariate import Univariate
from drawwell._transforms.transformed import Transformed


def unscaled(dist: Univariate) -> tuple[Univariate, float, float]:
    """Take `multiply` and `shift` off a distribution, unless another transform follows them.

    Parameters
    ----------
    dist
        Any univariate distribution.

    Returns
    -------
    tuple
        The distribution inside, the factor that multiplies it, and the shift that is then added.

    Examples
    --------
    >>> unscaled(dw.distribution("poisson", mean=2, multiply=3, shift=1))[1:]
    (3.0, 1.0)
    """
    if not isinstance(dist, Transformed) or dist._dw_changes.keys() - {"multiply", "shift"}:
        return dist, 1.0, 0.0
    inside, factor, shift = unscaled(dist.of)
    return inside, factor * dist.multiply, shift * dist.multiply + dist.shift


def closed_sums(terms: Iterable[Univariate]) -> tuple[list[Univariate], float]:
    """Add up the independent terms whose families say, in `_plus`, what their sum is.

    Parameters
    ----------
    terms
        Univariate distributions of numbers.

    Returns
    -------
    tuple
        As few terms as possible, none of them shifted or constant, and a constant to add to them.

    Examples
    --------
    >>> count = dw.distribution("poisson", mean=2, shift=1)
    >>> (total,), constant = closed_sums([count, count])
    >>> total.mean, constant
    (4.0, 2.0)
    """
    shifts: list[float] = []
    kept: list[tuple[Univariate, float, Univariate]] = []  # a term, as a sign times a distribution
    for term in terms:
        inside, factor, shift = unscaled(term)
        if term._dw_is_point:
            shifts.append(term.minimum)
            continue
        shifts.append(shift)
        sign, plain = _plain(inside, factor)
        for index, (_, other_sign, other) in enumerate(kept):
            if sign == other_sign and (total := _added(other, plain) or _added(plain, other)):
                kept[index] = total.transformed(multiply=sign), *_plain(total, sign)
                break
        else:
            kept.append((inside.transformed(multiply=factor) if shift else term, sign, plain))
    return [term for term, _, _ in kept], math.fsum(shifts)


def _adds(dist: Univariate) -> bool:
    """A subclass does not inherit `_plus`, since it is another distribution."""
    return "_plus" in vars(type(dist))


def _plain(dist: Univariate, factor: float) -> tuple[float, Univariate]:
    """`factor` times `dist`, as a sign and, if there is one, a member of a family that adds."""
    same: Univariate | None = dist
    while same is not None and not _adds(same):
        same = same._dw_same
    if same is not None and factor < 0 and (negated := same._negated()):
        same, factor = negated, -factor
    return math.copysign(1, factor), (same or dist).transformed(multiply=abs(factor))


def _added(first: Univariate, second: Univariate) -> Univariate | None:
    if _adds(first):
        with suppress(ConfigError):  # beyond the limits of its family
            return first._plus(second)
    return None
