"""What a family of copulas provides."""

from abc import ABC, abstractmethod

import numpy as np

from drawwell.plugin import Bools, Floats, Source


class CopulaFamily(ABC):
    """A distribution of uniforms, written in scores: the scale on which its formulas are simple.

    A uniform u is passed as log(u) and log(1 - u), so that both tails keep their digits.
    """

    singular = False
    """Whether the draws lie on a surface, so that there is no density."""

    @abstractmethod
    def uniforms(self, source: Source, n: int) -> Floats:
        """n draws, with a row for each component."""

    @abstractmethod
    def scores(self, log_u: Floats, log_rest: Floats) -> Floats: ...

    @abstractmethod
    def log_margin(self, scores: Floats) -> Floats:
        """The log density of each score alone."""

    @abstractmethod
    def log_joint(self, scores: Floats) -> Floats:
        """The log density of each row of scores."""

    @abstractmethod
    def allows(self, scores: Floats) -> Bools:
        """Whether each row of scores can occur."""

    @abstractmethod
    def entropy(self) -> float:
        """NaN where it cannot be found accurately."""

    @abstractmethod
    def conditional(self, score: Floats, given: Floats, angle: float) -> Floats:
        """The cdf of one component given another, for a pair with this entry in `angles`."""

    def angles(self) -> Floats:
        """What tells pairs of components apart, as a matrix; a single 0 if they are all alike."""
        return np.zeros((1, 1))


def tanh_sinh(step: float) -> tuple[Floats, Floats, Floats]:
    """log(u), log(1 - u) and the weights of a rule on (0, 1) that tolerates singular ends."""
    t = step * np.arange(-int(3.25 / step), int(3.25 / step) + 1)
    logit = np.pi * np.sinh(t)
    log_u, log_rest = -np.logaddexp(0, -logit), -np.logaddexp(0, logit)
    weights = np.cosh(t) * np.exp(log_u + log_rest)
    return log_u, log_rest, weights / weights.sum()
