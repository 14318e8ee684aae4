"""From a family's name and its parameter to the copula, and from a rank correlation to that."""

import numpy as np

from drawwell.plugin import Floats, require
from drawwell.special import find_root
from drawwell_copula._archimedean import Archimedean
from drawwell_copula._elliptical import Elliptical
from drawwell_copula._family import CopulaFamily
from drawwell_copula._generators import Clayton, Frank, Gumbel

ARCHIMEDEAN: dict[str, type[Archimedean]] = {"clayton": Clayton, "frank": Frank, "gumbel": Gumbel}
_WEAKEST, _STRONGEST = 1e-15, 1e15


def _least_theta(name: str, size: int) -> float:
    return {"clayton": -1 / (size - 1), "frank": -_STRONGEST if size == 2 else 0, "gumbel": 1}[name]


def archimedean(name: str, theta: float, size: int) -> CopulaFamily:
    """For a negative theta, Frank's is that of -theta: the caller reverses one component."""
    least = _least_theta(name, size)
    require(
        least <= theta <= _STRONGEST,
        "theta",
        f"must be from {least:.6g} to {_STRONGEST:g} for a {name} copula of {size} marginals, not "
        f"{theta:g}. Change it, or use the gaussian family.",
    )
    if abs(theta - (name == "gumbel")) < _WEAKEST:
        return Elliptical(np.eye(size))
    return ARCHIMEDEAN[name](abs(theta) if name == "frank" else theta, size)


@np.errstate(all="ignore")
def theta_for(name: str, matrix: Floats) -> float:
    """The theta that gives these rank correlations."""
    size, wanted, key = len(matrix), float(matrix[0, 1]), "rank_correlation"
    require(
        np.ptp(matrix[np.triu_indices(size, 1)]) <= 1e-6,
        key,
        f"differs between pairs, and a {name} copula treats all pairs alike. Give one number, or "
        "use the gaussian or t family.",
    )

    def spearman(theta: float) -> float:
        family = archimedean(name, theta, size)
        size_of = family.spearman() if isinstance(family, Archimedean) else 0.0
        return -size_of if name == "frank" and theta < 0 else size_of

    independent, least = float(name == "gumbel"), _least_theta(name, size)
    if abs(wanted) < 1e-12:
        return independent
    end = _STRONGEST if wanted > 0 else least
    reach = spearman(end)
    require(
        abs(wanted) <= abs(reach) + 1e-9,
        key,
        f"must be at least {reach:.6g} for a {name} copula of {size} marginals, not {wanted:g}. "
        "Raise it, or use the gaussian family.",
    )
    if abs(wanted) > abs(reach) - 1e-12:
        return end
    return find_root(lambda theta: spearman(theta) - wanted, *sorted((independent, end)))
