import mpmath as mp
import numpy as np
import pytest
from streaks import streak_lengths

import drawwell as dw
from drawwell.testing import conformance

test_conformance = conformance("prd", {"p": 0}, {"p": 1}, {"p": 1e-15})


@pytest.mark.parametrize("p", [0.001, 0.05, 0.25, 0.5, 0.6, 0.999])
def test_c_gives_the_asked_share(p):
    law = dw.distribution("prd", p=p)
    tries, waiting, k = 0, mp.mpf(1), 1
    while waiting > 1e-20:
        tries, waiting, k = tries + waiting, waiting * (1 - mp.mpf(law.c) * k), k + 1
    assert float(1 / tries) == pytest.approx(p, rel=1e-12)
    assert law.mean == law.p == pytest.approx(p, rel=1e-12)


def test_a_try_succeeds_with_chance_c_times_its_number():
    sampler, k = dw.distribution("prd", c=0.1).sampler(seed=1), 1
    assert sampler.status["event"] is None
    for _ in range(200):
        assert sampler.status["next"][1] == pytest.approx(0.1 * k)
        k = 1 if sampler.sample() else k + 1


def test_tries_until_a_success_follow_the_chain():
    tries = {"distribution": "linear chain", "c": 0.5, "shift": 2}
    draws = dw.distribution("prd", chain=tries).sampler(seed=1).sample(30_000)
    counts = np.bincount(streak_lengths(draws, 0)[:-1] + 1)
    np.testing.assert_allclose(counts / counts.sum(), [0, 0, 0, 0.5, 0.5], atol=0.025)


@pytest.mark.parametrize("start", [0, 1])
def test_a_start_may_name_the_first_draw(start):
    law = dw.distribution("prd", p=0.5, start=start)
    assert {law.sampler(seed=seed).sample() for seed in range(20)} == {start}


def test_an_unknown_start_is_refused():
    with pytest.raises(dw.ConfigError, match="start: is not a start"):
        dw.distribution("prd", p=0.5, start="later")


PITY = {"distribution": "pity chain", "base": 0.006, "soft": 74, "step": 0.06, "hard": 90}


@pytest.mark.parametrize(
    ("keys", "chance"),
    [
        ({"chain": PITY, "streak": 0}, 0.006),
        ({"chain": PITY, "streak": 73}, 0.066),
        ({"chain": PITY, "streak": 89}, 1),
        ({"chain": PITY | {"hard": 80}, "streak": 85}, 1),
        ({"c": 0.1, "streak": 3}, 0.4),
        ({"p": 1, "streak": 3}, 1),
        ({"p": 0, "streak": 10**9}, 0),
        ({"c": 1e-9, "streak": 10**6 - 1}, 1e-3),
    ],
)
def test_a_streak_gives_the_chance_of_the_next_try(keys, chance):
    sampler = dw.distribution("prd", **keys).sampler(seed=1)
    assert sampler.status["next"][1] == pytest.approx(chance)
    assert sampler.status["streak"] == keys["streak"]
    saved, draws = sampler.state, sampler.sample(20)
    sampler.state = saved
    assert (sampler.sample(20) == draws).all()


def test_tries_left_after_a_streak_follow_the_rest_of_the_chain():
    dist = dw.distribution("prd", c=0.2, streak=2)
    left = [dist.sampler(seed=seed).sample(3).argmax() for seed in range(1500)]
    np.testing.assert_allclose(np.bincount(left) / 1500, [0.6, 0.32, 0.08], atol=0.04)


def test_a_streak_beside_another_start_is_refused():
    with pytest.raises(dw.ConfigError, match="streak: says where the process starts"):
        dw.distribution("prd", p=0.5, streak=1, start="stationary")
