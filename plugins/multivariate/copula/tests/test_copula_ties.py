import re

import pytest
from scipy import stats

import drawwell as dw
from drawwell.special import rank_correlation

RARE = {"distribution": "bernoulli", "p": 0.01}
FEW = {"distribution": "poisson", "mean": 0.4}
SMOOTH = {"distribution": "exponential", "mean": 1}
CAPPED = SMOOTH | {"clip": [0, 0.3]}


def spearman(copula):
    return stats.spearmanr(copula.sampler(seed=5).sample(200_000)).statistic


@pytest.mark.filterwarnings("ignore::drawwell.ConfigWarning")
@pytest.mark.parametrize("wanted", [-1, 0.5, 0.97])
@pytest.mark.parametrize("pair", [(RARE, FEW), (FEW, CAPPED), (SMOOTH, FEW), (SMOOTH, SMOOTH)])
def test_the_figure_is_that_of_the_draws(pair, wanted):
    copula = dw.distribution("copula", marginals=pair, rank_correlation=wanted)
    assert rank_correlation(*copula.marginals, wanted) == pytest.approx(spearman(copula), abs=0.01)


@pytest.mark.parametrize("family", [{}, {"family": "clayton"}, {"family": "t", "df": 8}])
def test_ties_get_a_warning_with_the_figure(family):
    with pytest.warns(dw.ConfigWarning, match="marginals 0 and 1") as caught:
        copula = dw.distribution("copula", marginals=[RARE] * 2, rank_correlation=0.5, **family)
    figure = float(re.search(r"about (\S+)\. ", str(caught[0].message))[1])
    assert figure == pytest.approx(spearman(copula), abs=0.05)


def test_a_few_ties_get_none():
    counts = {"distribution": "poisson", "mean": 3}
    copula = dw.distribution("copula", marginals=[counts, SMOOTH], rank_correlation=0.5)
    assert spearman(copula) == pytest.approx(0.5, abs=0.03)
