"""Defaults, a class's own keys, and shares of arrivals."""

import math

import numpy as np
import pytest

import drawwell as dw
from drawwell.plugin import Continuous, Nested, Process, SamplerOnly

GAMMA = 'distribution = "gamma", shape = 2, scale = 3'


@pytest.mark.parametrize(
    ("default", "own", "mean", "variance"),
    [
        ('distribution = "exponential", lambda = 2', "rate = 4", 0.25, 1 / 16),
        ('distribution = "exponential", mean = 2', "RATE = 4", 0.25, 1 / 16),
        ('distribution = "exponential"', "mean = 3", 3, 9),
        ("mean = 3", 'distribution = "exponential"', 3, 9),
        (GAMMA, "mean = 10", 10, 50),
        (GAMMA, "mean = 10, sd = 1", 10, 1),
        (GAMMA, "shape = 4", 12, 36),
        (GAMMA, 'Distribution = "uniform", a = 0, b = 6', 3, 3),
        ('distribution = "gamma", mean = 6, sd = 1', "shape = 2", 6, 18),
        ('distribution = "gamma", mean = 6, shape = 2', "sd = 1", 6, 1),
        ('distribution = "normal", mu = 1, sd = 2', "variance = 9", 1, 9),
        ('distribution = "exponential", mean = 1, shift = 5', "mean = 2", 7, 4),
        ('distribution = "exponential", mean = 1, shift = 5', "Shift = 1", 2, 1),
    ],
)
def test_own_keys_win_across_synonyms_and_forms(load, default, own, mean, variance):
    other = "{}" if "distribution" in default and "," in default else f"{{ service = {{ {own} }} }}"
    model = load(f"service = {{ {default} }}\nclass = [{{ service = {{ {own} }} }}, {other}]")
    law = model["class.0.service"].distribution
    assert (law.mean, law.variance) == pytest.approx((mean, variance))


class Wrapper(Continuous):
    of: Nested[Continuous]

    def _same_as(self):
        return self.of


def test_a_class_changes_one_key_of_an_inner_table(load):
    with dw.register("wrapper", Wrapper):
        model = load("""
            service = { distribution = "wrapper", of = { distribution = "exponential", mean = 4 } }
            [[class]]
            service.of.rate = 1
            [[class]]
        """)
    assert [sampler.distribution.mean for sampler in model.values()] == [1, 4]


def test_uses_and_shared_samplers(load):
    model = load("""
        service = { distribution = "exponential", mean = 1 }
        shared.repair = { distribution = "exponential", mean = 9 }
        [[class]]
        name = "a"
        patience = { distribution = "exponential", mean = 5 }
        [[class]]
        name = "b"
    """)
    assert set(model) == {"class.a.service", "class.a.patience", "class.b.service", "shared.repair"}
    assert model["class.a.service"]() != model["class.b.service"]()
    assert model["class.a.service"].distribution is model["class.b.service"].distribution


ARRIVAL = 'arrival = { distribution = "exponential", rate = 2 }\n'


def shares(*probs):
    return "".join(f"[[class]]\narrival.prob = {prob}\n" for prob in probs)


@pytest.mark.parametrize(
    ("text", "path", "words"),
    [
        (ARRIVAL + "[[class]]\narrival.shape = 2", "class.0.arrival.shape", "takes no key"),
        (ARRIVAL + "[[class]]\narrival = 2", "class.0.arrival", "must be a table"),
        (ARRIVAL + "[[class]]\narrival = { mean = 1, rate = 1 }", "class.0.arrival", "both"),
        (
            'service = { distribution = "exponential", mean = 1, shfit = 1 }\n[[class]]\n[[class]]',
            "service.shfit",
            'Did you mean "shift"?',
        ),
        (
            'service = { distribution = "exponential", mean = 1, rate = 1 }\n[[class]]\n[[class]]',
            "service",
            "both are given",
        ),
        (ARRIVAL + shares(1) + "[[class]]", "class.1", "all or to none"),
        (ARRIVAL + shares(0, 0), "class.0.arrival.prob", "Make one positive"),
        (ARRIVAL + shares(1, -1), "class.1.arrival.prob", "at least 0"),
        (ARRIVAL + shares(1, "true"), "class.1.arrival.prob", "must be a number"),
        (ARRIVAL + shares(1, "inf"), "class.1.arrival.prob", "finite"),
        (
            ARRIVAL.replace("arrival", "x") + "[[class]]\nx.prob = 1",
            "class.0.x.prob",
            "arrival.prob",
        ),
        (ARRIVAL.replace("rate", "prob = 1, rate"), "arrival.prob", "prob"),
    ],
)
def test_refusals(problems, text, path, words):
    (problem,) = problems(text)
    assert (problem.path, words in problem.message) == (path, True)


def test_a_misspelt_use_is_pointed_out(load):
    with pytest.warns(dw.ConfigWarning, match='model.toml:3 .* Did you mean "arrival"'):
        load(ARRIVAL + "[[class]]\narival.rate = 5")


def test_shares_are_normalised_and_scale_an_exponentials_rate(load):
    model = load(ARRIVAL + shares(3, '"1"', 0))
    assert str(model["class.0.arrival"]).startswith("Exponential (lambda=1.5 =>")
    assert model["class.1.arrival"].distribution.mean == 2
    assert model.classes["1"] == {"arrival": {"prob": 0.25}}
    assert model["class.2.arrival"].distribution.mean == math.inf
    assert np.all(model["class.2.arrival"].sample(50_000) == math.inf)


def test_any_gap_is_stretched_after_its_transforms(load):
    text = 'arrival = { distribution = "uniform", min = 0, max = 4, clip = [1, 2] }\n'
    law = load(text + shares(1, 3))["class.0.arrival"].distribution
    assert (law.minimum, law.maximum) == (4, 8)


class Ticks(Process):
    rate: float = 1.0

    def _start(self, source):
        return 0

    def _step(self, memory, source):
        return 1 / self.rate, memory


class ThinnableTicks(Ticks):
    def _thinned(self, share):
        return ThinnableTicks(rate=self.rate * share)


class Ones(SamplerOnly):
    def _draw(self, source):
        return 1.0


@pytest.mark.parametrize("cls", [ThinnableTicks, Ones])
def test_shares_of_other_kinds(load, cls):
    with dw.register("toy", cls):
        assert load('arrival.distribution = "toy"\n' + shares(1, 3))["class.0.arrival"]() == 4


def test_a_process_without_rates_refuses_a_share(problems):
    with dw.register("toy", Ticks):
        found = problems('arrival.distribution = "toy"\n' + shares(1, 3))
    assert [(p.line, "Remove prob" in p.message) for p in found] == [(3, True), (5, True)]


def test_the_class_that_leaves_a_partial_default_incomplete_is_named(problems):
    text = 'service.mean = 1\n[[class]]\nservice.distribution = "exponential"\n[[class]]\n'
    (problem,) = problems(text)
    assert (problem.path, problem.line) == ("class.1.service", 4)


def test_a_class_that_misspells_distribution_is_told_the_word(problems):
    (problem,) = problems(f'x = {{ {GAMMA} }}\n[[class]]\nx.distrbution = "weibull"')
    assert problem.message.endswith('Did you mean "distribution"?')


def test_a_key_of_a_default_that_every_class_replaces_is_no_misspelling(problems):
    default = 'x = { distribution = "exponential", rate = 2 }'
    (problem,) = problems(f'{default}\n[[class]]\nx = {{ distribution = "uniform", mean = 1 }}')
    assert problem.message.endswith("which drawwell show lists.")


def test_a_share_outside_the_arrival_is_pointed_out(load):
    with pytest.warns(dw.ConfigWarning, match=r"class\.0\.prob.*write arrival\.prob"):
        load(f"arrival = {{ {GAMMA} }}\n[[class]]\nprob = 1")
