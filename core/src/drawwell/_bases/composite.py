"""Distributions that are built from other distributions, and what they need to know about those."""

from typing import Any

import numpy as np

from drawwell._bases.atoms import likely_atoms
from drawwell._errors.problems import ConfigError
from drawwell._numerics.arrays import Floats
from drawwell._protocol.discrete import Discrete, Finite
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.mixed import Mixed
from drawwell._protocol.univariate import Continuous, Univariate


class Composite(Distribution):
    """A distribution whose kind depends on its parameters, as a mixture's does on its components.

    Write a subclass for each kind, with no further parameters, and choose among them in `_variant`.
    """

    def __init__(self, /, **parameters: Any) -> None:
        super().__init__(**parameters)
        # Nested tables are loaded only in validation, which is too late for `__new__` to choose.
        object.__setattr__(self, "__class__", self._variant())

    def _variant(self) -> type["Composite"]:
        raise NotImplementedError


def kind_of(*laws: Univariate) -> type[Univariate]:
    """The first of `Finite`, `Continuous`, `Discrete` and `Mixed` that can hold them all.

    Parameters
    ----------
    *laws
        Distributions of one number or label.

    Returns
    -------
    type
        The base class for a mixture of them.

    Examples
    --------
    >>> kind_of(dw.distribution("poisson", mean=2), dw.distribution("exponential", mean=2)).__name__
    'Mixed'
    """
    listed = [isinstance(law, Finite) or law._dw_is_point for law in laws]
    if all(listed):
        return Finite
    if not any(listed) and all(law._dw_kind == "continuous" for law in laws):
        return Continuous
    whole = (
        law.dtype != object and (edges_of(law) % 1 == 0).all() if few else law._dw_kind == "whole"
        for law, few in zip(laws, listed, strict=True)
    )
    return Discrete if all(whole) else Mixed


def edges_of(law: Univariate) -> Floats:
    """Where the cdf is not smooth: finite ends, breakpoints, and the likely atoms.

    Parameters
    ----------
    law
        A distribution of one number.

    Returns
    -------
    ndarray
        The points, sorted.

    Examples
    --------
    >>> edges_of(dw.distribution("triangular", min=0, mode=1, max=4))
    array([0., 1., 4.])
    """
    listed = law._dw_atoms if isinstance(law, Finite) else None
    if listed and listed.crowded and listed.values.tolist() != listed.places.tolist():
        raise ConfigError(
            f"{law.title().lower()} lists whole numbers past 2^53, which would be rounded here. "
            "List their offsets from a base, and add that to the draws."
        )
    atoms = likely_atoms(law) if law._dw_kind == "whole" else ()
    points = np.unique(np.concatenate([law._dw_ends(), law.breakpoints, atoms]))
    return np.asarray(points[np.isfinite(points)])
