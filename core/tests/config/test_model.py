"""A model's streams and saved state."""

import copy
import json
import pickle
import subprocess
import sys

import pytest

import drawwell as dw

UNIFORM = {"distribution": "uniform", "min": 0, "max": 1}
CONFIG = {"a": UNIFORM, "b": UNIFORM}


def draws(model):
    return [sampler() for sampler in model.values()]


def test_a_stream_is_that_of_a_lone_sampler_with_the_same_name():
    lone = dw.distribution(UNIFORM).sampler("b", seed=7, replication=2)
    model = dw.load({"Seed": 1, **CONFIG}, seed=7, replication=2)
    assert (model["b"](), model.seed, model.replication) == (lone(), 7, 2)
    assert dw.load({"Seed": 7, "b": UNIFORM}, replication=2)["b"].sample(2)[1] == lone()


def test_antithetic_models():
    pair = [dw.load(CONFIG, seed=1, antithetic=flip)["a"]() for flip in (False, True)]
    assert sum(pair) == 1


def test_an_ordered_engine_hands_out_classes_first_then_the_rest_by_name():
    config = {
        "generator": "lecuyer",
        "z": {"x": UNIFORM},
        "service": UNIFORM,
        "arrival": {"distribution": "deterministic", "value": 1},
        "class": [{"cores": 10}, {"cores": 9, "wait": UNIFORM}, {"name": "b"}, {"name": "a"}],
    }
    model = dw.load(config)
    queueing = [f"class.{c}.{use}" for c in ("a", "b", 9, 10) for use in ("arrival", "service")]
    order = sorted(model, key=lambda name: model[name].state["stream"])
    assert order == [*queueing, "class.9.wait", "z.x"]
    assert model["z.x"].clone("more").state["stream"] == 10


def test_it_is_a_read_only_mapping():
    model = dw.load({"triage": {"service": UNIFORM}})
    assert ("triage" in model, model.get("x"), len(model)) == (False, None, 1)
    with pytest.raises(KeyError, match=r'Did you mean "triage\.service"'):
        model["triage.servce"]
    with pytest.raises(TypeError):
        model["x"] = model["triage.service"]


def test_a_state_resumes_and_brings_its_seed():
    model, resumed = dw.load(CONFIG), dw.load(CONFIG)
    model["a"].sample(5)
    resumed.state = json.loads(json.dumps(model.state))
    twins = [resumed, copy.deepcopy(model), pickle.loads(pickle.dumps(model))]
    assert resumed.seed == model.seed
    assert [draws(twin) for twin in twins] == [draws(model)] * 3


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda state: state.update(version=2), "Upgrade drawwell"),
        (lambda state: state.pop("samplers"), "not a model's state"),
        (lambda state: state["samplers"].pop("b"), "another model"),
        (lambda state: state["samplers"]["b"].update(position=-1), "damaged"),
        (lambda state: state["samplers"]["b"].update(seed=5), "different seeds"),
    ],
)
def test_a_refused_state_changes_nothing(spoil, words):
    model = dw.load(CONFIG)
    state = model.state
    spoil(state)
    draws(model)
    with pytest.raises(dw.ConfigError, match=words):
        model.state = state
    assert model["a"].position == 1


def test_scipy_is_imported_by_the_first_draw_that_needs_it():
    program = (
        "import sys, drawwell as dw;"
        "model = dw.load({'a': {'distribution': 'bounded pareto', 'alpha': 2, 'l': 1, 'h': 9},"
        " 'b': {'distribution': 'lognormal', 'mean': 3}}, seed=1);"
        "model['a'](); print('scipy' in sys.modules);"
        "model['b'](); print('scipy' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["False", "True"]


def test_loading_imports_neither_scipy_nor_the_command():
    program = (
        "import sys, drawwell as dw;"
        "dw.load({'x': {'distribution': 'exponential', 'mean': 1}})['x']();"
        "print(*[m for m in ('scipy', 'typer', 'rich', 'drawwell_gamma') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""


@pytest.mark.parametrize("generator", ["pcg64", "ars", "lecuyer"])
def test_a_replicate_is_what_load_gives(generator):
    config = {
        "generator": generator,
        "beds": [1, {"ward": 2}],
        "prd": {"distribution": "prd", "p": 0.2},
    } | CONFIG
    model = dw.load(config, antithetic=True)
    draws(model), model["a"].clone("early")
    copied, loaded = model.replicate(5), dw.load(config, model.seed, 5, antithetic=True)
    assert (copied.state, copied.settings) == (loaded.state, loaded.settings)
    assert draws(copied) == draws(loaded)
    assert copied["a"].clone("c")() == loaded["a"].clone("c")()
    assert copied["a"].distribution is model["a"].distribution
    copied.settings["beds"][1]["ward"] = 3
    assert (model.settings["beds"], model.replication, model["a"].position) == (
        [1, {"ward": 2}],
        0,
        1,
    )


def test_a_bad_replication_is_refused():
    with pytest.raises(dw.ConfigError, match="replication: cannot be -1"):
        dw.load(CONFIG).replicate(-1)
