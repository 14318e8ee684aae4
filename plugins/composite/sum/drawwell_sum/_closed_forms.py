"""Closed forms. Each family says in `_plus` what it adds up to, but some sums leave the family."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from drawwell.plugin import Univariate, closed_sums, unscaled
from drawwell_exponential import Exponential
from drawwell_gamma import Gamma
from drawwell_geometric import Geometric
from drawwell_hypoexponential import Hypoexponential
from drawwell_negative_binomial import NegativeBinomial
from drawwell_poisson import Poisson
from drawwell_skellam import Skellam
from drawwell_sum._terms import Repeat

_MOST_STAGES = 40


def simplified(repeats: Iterable[Repeat]) -> tuple[list[Repeat], float]:
    """As few terms as closed forms allow, each of them once, and a constant to add to them."""
    others: list[Repeat] = []
    once, shifts = [], []
    for dist, n in repeats:
        if not isinstance(n, int) and n.minimum < n.maximum:
            others.append((dist, n))
            continue
        n = n if isinstance(n, int) else int(n.minimum)
        rest, shift = _joined([dist] * min(n, 1))
        shifts.append(n * shift)
        for term in rest:
            total = _times(term, n)
            once += [total] if total else []
            others += [] if total else [(term, n)]
    rest = _joined(once)[0]
    equal = Counter(map(rest.index, rest))
    return [(rest[index], n) for index, n in equal.items()] + others, math.fsum(shifts)


def _times(term: Univariate, n: int) -> Univariate | None:
    """The sum of n draws, by doubling, if it has a closed form."""
    if n == 1:
        return term
    half = _times(term, n // 2)
    total = _joined([half, half, *[term] * (n % 2)])[0] if half else []
    return total[0] if len(total) == 1 else None


def _joined(terms: Sequence[Univariate]) -> tuple[list[Univariate], float]:
    rest, shift = closed_sums(terms)
    for widened in (_as_general_case, _as_stages):
        wide = [widened(term) for term in rest]
        originals = dict(zip(map(id, wide), rest, strict=True))
        rest = [originals.get(id(term), term) for term in closed_sums(wide)[0]]
    return rest, shift


def _as_general_case(term: Univariate) -> Univariate:
    dist, factor, _ = unscaled(term)
    if type(dist) is Exponential:
        return Gamma(shape=1, scale=dist.mean).transformed(multiply=factor)
    if type(dist) is Geometric:
        return NegativeBinomial(r=1, p=dist.p).transformed(multiply=factor)
    if type(dist) is Poisson:
        return Skellam(mu1=dist.mean, mu2=0).transformed(multiply=factor)
    return term


def _as_stages(term: Univariate) -> Univariate:
    dist = _as_general_case(term)
    if type(dist) is Gamma and dist.shape % 1 == 0 and dist.shape <= _MOST_STAGES:
        return Hypoexponential(rates=(1 / dist.scale,) * int(dist.shape))
    return term
