"""Closed forms. Each family says in `_plus` what it adds up to, but some sums leave the family."""

from collections.abc import Sequence

from drawwell.plugin import Univariate, closed_sums, unscaled
from drawwell_exponential import Exponential
from drawwell_gamma import Gamma
from drawwell_geometric import Geometric
from drawwell_hypoexponential import Hypoexponential
from drawwell_negative_binomial import NegativeBinomial
from drawwell_poisson import Poisson
from drawwell_skellam import Skellam

_MOST_STAGES = 40


def simplified(terms: Sequence[Univariate]) -> tuple[list[Univariate], float]:
    """As few terms as closed forms allow, and a constant to add to them."""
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
