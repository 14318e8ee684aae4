"""The warning for a rank correlation that tied draws fall far short of."""

from collections.abc import Callable, Sequence

import numpy as np

from drawwell.plugin import Floats, Multivariate, Univariate, load_context
from drawwell.special import rank_correlation
from drawwell_copula._density import is_continuous

_MOST_PAIRS, _DRAWS, _FAR = 8, 2**15, 0.1
_LEVELS = (np.arange(32) + 0.5) / 32


def warn_of_ties(
    marginals: Sequence[Univariate], wanted: Floats, pair: Callable[[int, int], Multivariate] | None
) -> None:
    """Looks at the pairs most at risk. `pair` gives the copula of one, unless that is Gaussian."""
    shares = {dist: _tied_share(dist) for dist in set(marginals)}
    tied = np.array([shares[dist] for dist in marginals])
    risk = np.triu(np.abs(wanted) * np.add.outer(tied, tied), 1)
    at_risk = np.flatnonzero(risk > _FAR / 8)
    for place in at_risk[np.argsort(-risk.flat[at_risk], kind="stable")[:_MOST_PAIRS]]:
        i, j = divmod(int(place), len(marginals))
        asked = wanted[i, j]
        got = _drawn(pair(i, j)) if pair else rank_correlation(marginals[i], marginals[j], asked)
        if abs(got - asked) > _FAR:
            load_context().warn(
                "rank_correlation",
                f"is {asked:g} for the marginals {i} and {j}, but so many of their draws tie that "
                f"these will have about {got:.2f}. Ask for more, or accept the weaker dependence.",
            )
            return


def _tied_share(dist: Univariate) -> float:
    """About the chance that three draws tie. A single point has no ranks to speak of."""
    if is_continuous(dist) or dist.minimum == dist.maximum:
        return 0.0
    counts = np.unique(dist.quantile(_LEVELS), return_counts=True)[1]
    return float(np.sum((counts / len(_LEVELS)) ** 3))


def _drawn(pair: Multivariate) -> float:
    ranks = []
    for draws in pair.sampler(seed=0).sample(_DRAWS).T:
        _, places, counts = np.unique(draws, return_inverse=True, return_counts=True)
        ranks.append((np.cumsum(counts) - counts / 2 - _DRAWS / 2)[places])
    x, y = ranks
    return float(x @ y / (np.sqrt((x @ x) * (y @ y)) or 1))
