"""Chains of one method, against closed forms."""

import math
import pickle

import mpmath as mp
import numpy as np
import pytest

import drawwell as dw
from drawwell._schema.forms import forms_of
from drawwell.plugin import Chain, Discrete, TunableChain


class Odds(TunableChain):
    def _exit_probability(self, k):
        return self.c * k / (self.c * k + 1)


class Die(Discrete):
    minimum, maximum = 1, 6

    def _cdf(self, x):
        return x / 6


def thirds(k):
    return k / 3


@pytest.mark.parametrize(
    ("function", "mean"),
    [
        (lambda k: 0.25, 4),
        (lambda k: 1e-12, 1e12),
        (lambda k: 2 / (k + 2), 2),
        (lambda k: 1.1 / (k + 1.1), 11),  # its terms fall as k^-1.1
        (lambda k: 1.001 / (k + 1.001), 1001),
        (lambda k: 1 - k / (k + 1.5), 3),  # rounds to 0 from k = 10^16 on
        (lambda k: 1 / (10**7 + 1 - k), (10**7 + 1) / 2),
        (lambda k: 1 / (10**12 + 1 - k), (10**12 + 1) / 2),
        (lambda k: np.where(k < 10**6, 0, 0.5), 10**6 + 1),
        (lambda k: 0.1 * (k % 2), 19),
        (lambda k: 1 / (k + 1), math.inf),
        (lambda k: 1 - k / (k + 1), math.inf),
        (lambda k: 0.5 / k, math.inf),
    ],
)
def test_expectations(function, mean):
    assert Chain.from_function(function).mean == pytest.approx(mean, rel=1e-10)


@pytest.mark.parametrize("c", [1, 1e-5, 1e-11])
def test_a_slow_chain_has_its_closed_form(c):
    chain = Odds(c=c)
    with mp.workdps(40):
        n = 1 / mp.mpf(c)
        mean = mp.quad(
            lambda t: n * mp.exp(n * (t + mp.log1p(-t))) / (1 - t),
            [0, c**0.5, min(50 * c**0.5, 1), 1],
        )
        for x in chain.cquantile([0.9, 1e-3, 1e-200]).tolist():
            log_ccdf = x * mp.log(n) + mp.loggamma(n + 1) - mp.loggamma(n + x + 1)
            assert chain.ccdf(x) == pytest.approx(float(mp.exp(log_ccdf)), rel=1e-10, abs=0)
    assert chain.mean == pytest.approx(float(mean), rel=1e-12)


def test_a_streak_that_may_never_end():
    chain = Chain.from_function(lambda k: 1 / (k + 1) ** 2)
    assert chain.absorption_probability == pytest.approx(0.5, rel=1e-12)
    assert chain.mean == chain.variance == chain.quantile(0.6) == math.inf
    assert np.isinf(chain.sampler(seed=1).sample(4000)).mean() == pytest.approx(0.5, abs=0.04)


@pytest.mark.parametrize(
    ("function", "states"),
    [
        (thirds, 3),
        (lambda k: [0.5, 0.2, 1][k - 1], 3),
        (lambda k: 1 if k > 70 else 0.01, 71),
        (lambda k: k / 2**40, 2**40),
        (lambda k: math.tanh(k / 5), math.inf),
        (lambda k: 7 * k / (7 * k + 1), math.inf),
    ],
)
def test_the_last_state_is_found(function, states):
    chain = Chain.from_function(function)
    assert (chain.n_states, chain.is_finite) == (states, states < math.inf)


def test_exits_are_held_to_the_unit_interval():
    chain = Chain.from_function(lambda k: (k - 2) / 2)
    assert chain.exit_probability([1, 2, 3, 4, 5]).tolist() == [0, 0, 0.5, 1, 1]
    assert (chain.linger_probability(3), chain.minimum, chain.maximum) == (0.5, 3, 4)
    with pytest.raises(ValueError, match="no state 0"):
        chain.exit_probability(0)


def test_the_transition_matrix_restarts_at_the_initial_state():
    chain = pickle.loads(pickle.dumps(Chain.from_function(thirds, initial_state=2)))
    want = [[0, 1, 0], [0, 2 / 3, 1 / 3], [0, 1, 0]]
    np.testing.assert_allclose(chain.transition_matrix(), want)
    assert chain.mean == pytest.approx(4 / 3)
    np.testing.assert_allclose(Odds(c=1).transition_matrix(2), [[1 / 2, 1 / 2], [2 / 3, 0]])
    with pytest.raises(ValueError, match="Give n"):
        Odds(c=1).transition_matrix()


def test_a_distribution_of_lengths_is_a_chain():
    chain = Chain.from_distribution(Die())
    np.testing.assert_allclose(chain.exit_probability(range(1, 7)), 1 / np.arange(6, 0, -1))
    assert (chain.n_states, chain.mean) == (6, pytest.approx(3.5))
    with pytest.raises(dw.ConfigError, match="can draw 0"):
        Chain.from_distribution(Die().transformed(shift=-1))


def test_a_mean_stands_for_c():
    assert Odds.with_mean(math.e - 1).c == pytest.approx(1, rel=1e-12)
    assert [str(form) for form in forms_of(Odds)] == ["c, [initial_state]", "mean, [initial_state]"]
    with pytest.raises(dw.ConfigError, match="at least 1 long"):
        Odds.with_mean(0.5)
    with pytest.raises(dw.ConfigError, match="no c gives"):
        Odds.with_mean(1e200)


def test_a_missing_exit_probability_names_its_state():
    with pytest.raises(dw.ConfigError, match="in state 3"):
        Chain.from_function(lambda k: [0.5, 0.5][k - 1]).sampler(seed=1).sample()


def test_the_public_name_is_not_the_one_to_write():
    with pytest.raises(TypeError, match="_exit_probability"):
        type("Slip", (Chain,), {"exit_probability": thirds})
