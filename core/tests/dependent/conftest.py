import tomllib

import pytest

import drawwell as dw


@pytest.fixture
def load():
    return lambda text, **options: dw.load(tomllib.loads(text), **{"seed": 1} | options)


@pytest.fixture
def refusal(load):
    def of(text, **options):
        with pytest.raises(dw.ConfigError) as error:
            load(text, **options)
        return str(error.value)

    return of


@pytest.fixture
def uniforms():
    unit = dw.distribution("uniform", min=0, max=1)
    return lambda name, n, **options: unit.sampler(name, 1, **options).sample(n)
