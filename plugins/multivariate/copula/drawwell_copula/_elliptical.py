"""The gaussian and t copulas: the ranks of a multivariate normal or t."""

import numpy as np
from numpy.polynomial import Chebyshev

from drawwell.plugin import Bools, Floats, Source
from drawwell.special import log_beta_tail_odds
from drawwell.special import scipy_special as special
from drawwell.special.matrices import Factored
from drawwell_copula._family import CopulaFamily, tanh_sinh
from drawwell_multivariate_normal import MultivariateNormal
from drawwell_multivariate_t import MultivariateT
from drawwell_normal import Normal
from drawwell_student_t import StudentT


class Elliptical(CopulaFamily):
    """Gaussian if `df` is None."""

    def __init__(self, correlation: Floats, df: float | None = None) -> None:
        self._correlation, self._df, rows = correlation, df, correlation.tolist()
        self._margin = Normal(mu=0, sigma=1) if df is None else StudentT(df=df)
        self._joint = (
            MultivariateNormal(mu=(0.0,) * len(rows), covariance=rows)
            if df is None
            else MultivariateT(df=df, scale=rows)
        )
        self.singular = Factored(correlation).singular

    def uniforms(self, source: Source, n: int) -> Floats:
        return np.asarray(self._margin.cdf(source.draw(self._joint, n).T))

    def scores(self, log_u: Floats, log_rest: Floats) -> Floats:
        lower: Floats = self._margin.invlogcdf(np.minimum(log_u, log_rest))
        return np.where(log_u < log_rest, lower, -lower)

    def log_margin(self, scores: Floats) -> Floats:
        return np.asarray(self._margin.logpdf(scores))

    def log_joint(self, scores: Floats) -> Floats:
        return np.asarray(self._joint.logpdf(scores))

    def allows(self, scores: Floats) -> Bools:
        return np.asarray(self._joint.insupport(scores) | np.isinf(scores).any(axis=1))

    def entropy(self) -> float:
        return self._joint.entropy - len(self._correlation) * self._margin.entropy

    def angles(self) -> Floats:
        return np.arcsin(self._correlation)

    def conditional(self, score: Floats, given: Floats, angle: float) -> Floats:
        z = (score - np.sin(angle) * given) / np.cos(angle)
        if (df := self._df) is None:
            return np.asarray(special.ndtr(z))
        return np.asarray(special.stdtr(df + 1, z * np.sqrt(df + 1) / np.hypot(np.sqrt(df), given)))


def correlation_for(spearman: Floats, df: float | None) -> Floats:
    """The correlations that give these rank correlations."""
    if df is None:
        found = 2 * np.sin(np.pi / 6 * spearman)
    else:
        wanted, where = np.unique(np.abs(spearman), return_inverse=True)
        curve, angle = _spearman_of_t(df), np.zeros_like(wanted)
        for bit in range(2, 54):
            trial = angle + np.pi / 2**bit
            angle = np.where(curve(trial) < wanted, trial, angle)
        found = np.sign(spearman) * np.sin(angle)[where].reshape(spearman.shape)
    return np.where(np.abs(spearman) == 1, spearman, found)


def _spearman_of_t(df: float) -> Chebyshev:
    """Spearman's rho of a t copula, against the arcsine of its correlation r.

    It is 6 / pi E arcsin(r sqrt(G1 / (G + G1) G2 / (G + G2))), for three gammas of shape df / 2.
    The odds G / G1 and G2 / (G + G1) are independent, which leaves two dimensions to integrate.
    """
    log_u, log_rest, weights = tanh_sinh(1 / 16)
    a, lower, log_p = min(df, 1e15) / 2, log_u < log_rest, np.minimum(log_u, log_rest)
    first, second = (
        np.where(
            lower, log_beta_tail_odds(a, b, log_p), log_beta_tail_odds(a, b, log_p, upper=True)
        )
        for b in (a, 2 * a)
    )
    first, second = np.clip(first, 1e-300, 1e300)[:, None], np.clip(second, 1e-300, 1e300)
    factor = np.sqrt(1 / (1 + first) / (1 + first / (1 + first) / second))

    def spearman(angles: Floats) -> Floats:
        return np.asarray(
            6 / np.pi * np.arcsin(np.sin(angles)[:, None, None] * factor) @ weights @ weights
        )

    return Chebyshev.interpolate(spearman, 64, domain=[0, np.pi / 2])
