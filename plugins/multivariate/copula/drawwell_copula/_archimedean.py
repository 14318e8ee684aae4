"""Archimedean copulas: C(u) = psi(phi(u_1) + ... + phi(u_d)), where psi is the inverse of phi.

A score is log(phi(u)). Under strong dependence phi itself is far beyond the range of floats.
"""

import math
from abc import abstractmethod

import numpy as np

from drawwell.plugin import Bools, Floats
from drawwell.special import integrate_logs, log_sum
from drawwell_copula._family import CopulaFamily, tanh_sinh


class Archimedean(CopulaFamily):
    """`log_joint` and `log_margin` are densities of phi(u) itself; only their ratio matters."""

    log_reach = math.inf
    """The score of u = 0."""

    def __init__(self, theta: float, size: int) -> None:
        self.theta, self.size = theta, size

    @abstractmethod
    def psi(self, score: Floats) -> Floats:
        """The uniform that has this score."""

    @abstractmethod
    def log_derivative(self, order: int, score: Floats) -> Floats:
        """The logarithm of the size of a derivative of psi."""

    def log_margin(self, scores: Floats) -> Floats:
        return self.log_derivative(1, scores)

    def log_joint(self, scores: Floats) -> Floats:
        return self.log_derivative(self.size, log_sum(scores))

    def allows(self, scores: Floats) -> Bools:
        return log_sum(scores) <= self.log_reach + 1e-9

    def conditional(self, score: Floats, given: Floats, angle: float) -> Floats:
        return np.exp(self.log_margin(np.logaddexp(score, given)) - self.log_margin(given))

    def entropy(self) -> float:
        """The sum s of the phi(u_i) has the density |psi^(d)(s)| s^(d - 1) / (d - 1)!."""
        if self.theta > 1e6:  # it is a difference of terms as large as theta
            return math.nan
        d, (log_u, log_rest, weights) = self.size, tanh_sinh(1 / 32)
        ends = -np.geomspace(100 + 4 * d, 1e-18, 200)
        edges = np.unique(self.scores(ends, np.log(-np.expm1(ends))))

        def part(sign: int) -> float:
            def log_term(score: Floats) -> Floats:
                logs = self.log_derivative(d, score)
                return logs + d * score - math.lgamma(d) + np.log(np.maximum(sign * logs, 0))

            return math.exp(integrate_logs(log_term, edges))

        margin = float(weights @ self.log_margin(self.scores(log_u, log_rest)))
        return d * margin - (part(1) - part(-1))

    def spearman(self) -> float:
        """12 E C(u, v) - 3 for independent uniforms, integrated where v < u and C is not 0."""
        log_t, log_rest, weights = tanh_sinh(1 / 16)
        t, rest = np.exp(log_t), np.exp(log_rest)
        start = float(self.psi(np.array(self.log_reach - math.log(2))))
        u, above = (start + (1 - start) * t)[:, None], (1 - start) * rest[:, None]
        score = self.scores(np.log1p(-above) if start else log_t[:, None], np.log(above))
        least = self.psi(self.log_reach + np.log1p(-np.exp(score - self.log_reach)))
        width = np.maximum(u - least, 0)
        v, beyond = least + width * t, above + width * rest
        other = self.scores(np.where(v < 0.5, np.log(v), np.log1p(-beyond)), np.log(beyond))
        return float(
            24 * (1 - start) * weights @ (width * self.psi(np.logaddexp(score, other))) @ weights
            - 3
        )
