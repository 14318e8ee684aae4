"""What an editor offers on a distribution."""

import jedi
import pytest


@pytest.mark.parametrize(
    "value",
    ['dw.distribution("gamma")', 'dw.load("a.toml")["x"].distribution', "Gamma(shape=1, scale=1)"],
)
def test_an_editor_offers_the_theory_and_not_pydantic(value, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    program = f"import drawwell as dw\nfrom drawwell_gamma import Gamma\n{value}."
    script = jedi.Script(program, environment=jedi.InterpreterEnvironment())
    offered = {completion.name for completion in script.complete()}
    assert {"mean", "cdf", "quantile", "sampler"} <= offered
    assert not offered & {"model_dump", "model_validate", "parse_obj", "schema_json", "construct"}
