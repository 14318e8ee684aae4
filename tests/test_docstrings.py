"""Each public function's docstring gives its parameters, its result and an example that works."""

import inspect
import re

import numpy as np
import public_api as api
import pytest
from manual import run_doctest

import drawwell as dw
from drawwell.plugin import PiecewiseClock, StateMachine, Univariate

FUNCTIONS = [
    *(
        pytest.param(module, value, id=f"{module}.{name}")
        for module in api.MODULES
        for name, value in api.exports(module).items()
        if api.is_ours(value) and inspect.isfunction(value)
    ),
    pytest.param("drawwell", dw.Distribution.sampler, id="sampler"),
    pytest.param("drawwell", Univariate.transformed, id="transformed"),
]


def sections(function):
    _, *parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(function), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize(("module", "function"), FUNCTIONS)
def test_the_docstring_is_whole_and_its_example_works(module, function, tmp_path, monkeypatch):
    found, signature = sections(function), inspect.signature(function)
    headings = re.findall(r"^\S.*", found.get("Parameters", ""), re.MULTILINE)
    described = re.findall(r"\w+", " ".join(line.partition(":")[0] for line in headings))
    assert described == [name for name in signature.parameters if name != "self"]
    has_result = signature.return_annotation not in (None, "None")
    assert bool(found.keys() & {"Returns", "Yields"}) == has_result
    assert function.__name__ in found["Examples"]
    monkeypatch.chdir(tmp_path)
    run_doctest(found["Examples"], {"np": np, "dw": dw, **api.exports(module)}, function.__name__)


@pytest.mark.parametrize("cls", [StateMachine, PiecewiseClock])
def test_the_example_of_a_compiled_loop_works(cls):
    run_doctest(sections(cls)["Examples"], {"np": np, cls.__name__: cls}, cls.__name__)
