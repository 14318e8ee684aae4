"""A slip in a reserved key is pointed out, and an ordinary setting is left in peace."""

import tomllib

import pytest

import drawwell as dw


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("sed = 7", "seed"),
        ("sead = 7", "seed"),
        ("sede = 7", "seed"),
        ('genrator = "lecuyer"', "generator"),
        ('Generater = "sobol"', "generator"),
        ('generators = "pcg64"', "generator"),
        ("[[pivto]]\nx.mean = [1, 2]", "pivot"),
        ("[[pivots]]\nload = [1, 2]", "pivot"),
        ("[[clas]]\ncores = 2", "class"),
        ("[[classes]]\nservice.mean = 2", "class"),
    ],
)
def test_a_slip(text, meant):
    with pytest.warns(dw.ConfigWarning, match=f'Did you mean "{meant}"'):
        assert dw.load(tomllib.loads(text)).settings == tomllib.loads(text)


@pytest.mark.parametrize(
    "text",
    [
        "speed = 7\nneed = 1\nfeed = 2\nseeds = 10\nseed2 = 4\nshed = 3",
        'sed = "s/a/b/"',
        "sed = 7\nseed = 1",
        'generators = 4\ngeneration = 2\ngenerater = "diesel"',
        '[pilot]\nspeeds = [1, 2]\n[[glass]]\nwidth = 1\n[[classes]]\nname = "algebra"',
    ],
)
def test_a_setting(text):
    assert dw.load(tomllib.loads(text)).settings
