import math

import mpmath as mp
import numpy as np
import pytest
from oracle import Oracle, log_uniform
from scipy import stats

import drawwell as dw
from drawwell.plugin import Continuous, closed_sums, statistic
from drawwell.testing import conformance


def table(name, /, **keys):
    return {"distribution": name, **keys}


def total(*terms):
    return dw.distribution("sum", terms=terms)


def delayed(d, x):
    """The chance that the normal is below x, and that the exponential then carries it past."""
    rate = mp.mpf(d.terms[1].rate)
    return mp.exp(rate * rate / 2 - rate * x) * mp.ncdf(x - rate)


NORMAL, UNIT = table("normal", mean=0, sd=1), table("uniform", min=0, max=1)
WAIT, COUNT = table("exponential", mean=1), table("poisson", mean=2)
ORACLE = Oracle(
    "sum",
    pdf=lambda d, x: d.terms[1].rate * delayed(d, x),
    cdf=lambda d, x: mp.ncdf(x) - delayed(d, x),
    random=lambda rng: {"terms": [NORMAL, table("exponential", mean=log_uniform(rng, 0.1, 10))]},
    extreme=[{"terms": [NORMAL, table("exponential", mean=1e3)]}],
    n_random=2,
    by_integration=True,
)

test_accuracy = ORACLE.test()
test_conformance = conformance(
    "sum", {"terms": [COUNT, table("bernoulli", p=0.3)]}, {"terms": [COUNT, WAIT]}
)


@pytest.mark.parametrize(
    ("terms", "peer"),
    [
        ([NORMAL, NORMAL | {"multiply": -2, "shift": 3}], stats.norm(3, 5**0.5)),
        ([WAIT, table("gamma", shape=1e-3, scale=1)], stats.gamma(1.001)),
        ([table("cauchy", location=1, scale=2)] * 3, stats.cauchy(3, 6)),
        ([table("levy", scale=1), table("levy", scale=4)], stats.levy(0, 9)),
        ([WAIT, WAIT | {"multiply": 0.5}], stats.exponweib(2, 1)),
        ([COUNT, COUNT, table("deterministic", value=5)], stats.poisson(4, loc=5)),
        ([COUNT, table("poisson", mean=3, multiply=-1)], stats.skellam(2, 3)),
        ([table("binomial", n=10**6, p=0.3)] * 2, stats.binom(2 * 10**6, 0.3)),
        ([table("geometric", p=1e-4)] * 3, stats.nbinom(3, 1e-4)),
    ],
)
def test_closed_forms(terms, peer):
    law, p = total(*terms), [1e-6, 0.3, 0.99]
    assert law.quantile(p) == pytest.approx(peer.ppf(p), rel=1e-10)


def test_three_uniforms_follow_irwin_and_hall():
    law = total(UNIT, UNIT, UNIT)
    assert law.cdf([1e-30, 0.5, 1.5]) == pytest.approx([1e-90 / 6, 1 / 48, 0.5], rel=1e-10, abs=0)
    assert law.pdf(1.25) == pytest.approx(0.6875, rel=1e-11)
    assert [law.minimum, law.maximum, law.kurtosis] == pytest.approx([0, 3, -0.4])


def test_poles_and_heavy_tails():
    """Truncating far out changes nothing but hides the family, so these are convolved."""
    gamma = table("gamma", shape=0.2, scale=1, truncate=[0, 700])
    p = np.array([1e-15, 0.5])
    assert total(gamma, gamma).quantile(p) == pytest.approx(
        stats.gamma(0.4).ppf(p), rel=1e-10, abs=0
    )
    law = total(table("student t", df=1), table("cauchy", scale=2))
    assert law.cquantile([1e-15, 0.1]) == pytest.approx(3 / np.tan(np.pi * np.array([1e-15, 0.1])))


def test_atoms_and_densities_together():
    law = total(WAIT | {"clip": [1, math.inf]}, table("bernoulli", p=0.25))
    atom = -math.expm1(-1)
    assert law.pdf([1, 2]) == pytest.approx([0.75 * atom, 0.25 * atom], rel=1e-13)
    assert law.ccdf(30) == pytest.approx(math.exp(-30) * (0.75 + 0.25 * math.e), rel=1e-11, abs=0)


def test_decimal_outcomes_meet():
    law = total(table("categorical", values=[0.1, 0.3]), table("categorical", values=[0, 0.2]))
    assert law.outcomes.tolist() == [0.1, 0.3, 0.5]
    assert law.pdf(0.3) == 0.5


def test_labels_are_refused():
    with pytest.raises(dw.ConfigError, match=r"terms\.0: draws labels"):
        total(table("categorical", values=["a"]), UNIT)


class Doubled(Continuous):
    """A stranger's family: uniform on [0, width], which knows what two of its kind make."""

    width: float
    minimum = 0

    @statistic
    def maximum(self):
        return self.width

    def _cdf(self, x):
        return x / self.width

    def _plus(self, other):
        if other == self:
            return dw.distribution("triangular", min=0, mode=self.width, max=2 * self.width)
        return None


def test_a_strangers_family_adds_in_closed_form():
    term = Doubled(width=2)
    triangle = dw.distribution("triangular", min=0, mode=2, max=4)
    assert closed_sums([term.transformed(shift=3), term]) == ([triangle], 3)
    assert total(term, term).cdf(1e-140) == pytest.approx(1e-280 / 8, rel=1e-14, abs=0)


def test_a_subclass_does_not_inherit_a_closed_form():
    class Other(Doubled):
        pass

    assert len(closed_sums([Other(width=1)] * 2)[0]) == 2


def test_a_whole_total_is_never_rounded():
    stamp = {"distribution": "deterministic", "value": 2**60 + 1}
    with pytest.raises(dw.ConfigError, match="rounded"):
        dw.distribution("sum", of=stamp, n=2)
