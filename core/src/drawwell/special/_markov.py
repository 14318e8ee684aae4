"""Where a finite Markov chain ends up, without a subtraction (Grassmann, Taksar and Heyman)."""

import numpy as np
from numpy.typing import ArrayLike

from drawwell._numerics.arrays import Bools, Floats


def markov_limits(weights: ArrayLike) -> tuple[Floats, Floats]:
    """The long run of a Markov chain. The product `ending @ stationary` is its limiting matrix.

    Parameters
    ----------
    weights
        A transition matrix or a generator. Its diagonal is not read.

    Returns
    -------
    stationary : ndarray
        The stationary distribution of each closed class, as a row.
    ending : ndarray
        The chance of ending in each class (the columns) from each state (the rows).

    Examples
    --------
    >>> print(markov_limits([[0.9, 0.1], [0.3, 0.7]])[0])
    [[0.75 0.25]]
    """
    flows = np.array(weights, dtype=np.float64)
    np.fill_diagonal(flows, 0)
    reach = _reachable(flows > 0)
    recurrent = ~(reach & ~reach.T).any(axis=1)
    classes = reach[np.unique(reach[recurrent].argmax(axis=1))]
    stationary = np.zeros(classes.shape)
    for row, members in zip(stationary, classes, strict=True):
        row[members] = _stationary(flows[np.ix_(members, members)])
    ending = classes.T.astype(np.float64)
    if len(classes) == 1:
        ending[:] = 1
    elif (passing := ~recurrent).any():
        ending[passing] = _absorbed(flows[np.ix_(passing, passing)], flows[passing] @ ending)
    return stationary, ending


def _reachable(edges: Bools) -> Bools:
    reach: Bools = edges | np.eye(len(edges), dtype=bool)
    while not reach.all():
        steps = reach.astype(np.float32)
        if ((further := steps @ steps > 0) == reach).all():
            break
        reach = further
    return reach


def _stationary(flows: Floats) -> Floats:
    """Remove the states one by one, passing their flows on, and then put them back."""
    leaving = np.ones(len(flows))
    for last in range(len(flows) - 1, 0, -1):
        leaving[last] = flows[last, :last].sum()
        sources = np.flatnonzero(flows[:last, last])
        rows = slice(last) if 2 * len(sources) > last else sources
        flows[rows, :last] += flows[rows, last, None] * (flows[last, :last] / leaving[last])
    shares = np.ones(len(flows))
    for state in range(1, len(flows)):
        entering = shares[:state] @ flows[:state, state]
        scale = max(entering, leaving[state])  # keeps the largest share at 1, so none overflows
        shares[:state] *= leaving[state] / scale
        shares[state] = entering / scale
    return np.asarray(shares / shares.sum())


def _absorbed(flows: Floats, ends: Floats) -> Floats:
    for last in range(len(flows) - 1, -1, -1):
        leaving = flows[last, :last].sum() + ends[last].sum()
        flows[last, :last] /= leaving
        ends[last] /= leaving
        flows[:last, :last] += flows[:last, last, None] * flows[last, :last]
        ends[:last] += flows[:last, last, None] * ends[last]
    for state in range(1, len(flows)):
        ends[state] += flows[state, :state] @ ends[:state]
    return ends
