import mpmath as mp
import numpy as np
import pytest
from joint import (
    assert_mean,
    assert_mode,
    assert_moments,
    assert_sound,
    draws_of,
)
from numpy.testing import assert_allclose
from scipy import stats

import drawwell as dw
from drawwell.plugin import Multivariate
from drawwell.testing import conformance
from drawwell_dirichlet import gammas
from drawwell_gamma.variates import Gammas

test_conformance = conformance(
    "dirichlet", {"alpha": [1e-5, 2e-5, 1e-5]}, {"alpha": [1e15, 3e15]}, {"alpha": [2]}
)


@pytest.mark.parametrize("alpha", [[2, 3, 5], [0.3, 1, 40, 0.5]])
def test_against_scipy(alpha):
    law, oracle = dw.distribution("dirichlet", alpha=alpha), stats.dirichlet(alpha)
    x = oracle.rvs(20, random_state=1)
    assert_allclose(law.logpdf(x), oracle.logpdf(x.T), rtol=1e-12)
    assert_allclose(law.entropy, oracle.entropy(), rtol=1e-12)
    assert_allclose(law.cov, oracle.cov(), rtol=1e-12)


def test_a_huge_alpha_keeps_its_digits():
    alpha, x = [1e15, 1e15, 2e15], [0.25 + 2.0**-27, 0.25, 0.5 - 2.0**-27]
    with mp.workdps(50):
        terms = (mp.log(v) * (a - 1) - mp.loggamma(a) for a, v in zip(alpha, x, strict=True))
        expected = float(mp.loggamma(4e15) + sum(terms))
    assert_allclose(dw.distribution("dirichlet", alpha=alpha).logpdf(x), expected, rtol=1e-9)


@pytest.mark.parametrize("alpha", [[8e-5, 1e-5, 2e-5], [1e15, 2e15, 5e15]])
def test_extreme_alphas_have_the_right_spread(alpha):
    assert_moments(dw.distribution("dirichlet", alpha=alpha))


class ManyGammas(Multivariate):
    """More shapes than get tables."""

    shape: float
    event_shape = ()

    def _draw_batch(self, source, n):
        return Gammas([self.shape, *range(2, 40)]).logs(source, n)[0]


@pytest.mark.parametrize("shape", [1e-3, 0.7, 1, 3.5, 1e6])
def test_gammas_by_rejection(shape):
    logs = draws_of(ManyGammas(shape=shape), 20_000)
    assert stats.kstest(logs, stats.loggamma(shape).cdf).pvalue > 1e-4


def test_edges_and_mode():
    law = dw.distribution("dirichlet", alpha=[1, 2, 0.5])
    assert_allclose(law.logpdf([0, 0.5, 0.5]), stats.dirichlet([1, 2, 0.5]).logpdf([0, 0.5, 0.5]))
    assert law.logpdf([[0.5, 0, 0.5], [0.5, 0.5, 0], [0.5, 0.5, 0.5]]).tolist() == [
        -np.inf,
        np.inf,
        -np.inf,
    ]
    assert np.isnan(law.mode).all()
    assert_mode(dw.distribution("dirichlet", alpha=[2, 3, 5]))


def test_500_different_alphas():
    law = dw.distribution("dirichlet", alpha=np.geomspace(0.5, 1e15, 500))
    assert_sound(law)
    x = draws_of(law, 1000)
    assert_mean(((x - law.mean) / law.std)[:, 100:].ravel() ** 2, 1)


def test_the_released_module_of_gammas_still_imports():
    assert gammas.Gammas is Gammas
