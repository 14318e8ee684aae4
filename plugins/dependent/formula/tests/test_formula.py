import numpy as np

import drawwell as dw
from drawwell.testing import conformance

test_conformance = conformance("formula", {"value": {"distribution": "poisson", "mean": 3}})


def test_one_name_is_one_value_and_counts_stay_whole():
    formulas = {"zero": "n - n", "twice": "2 * n", "half": "n / 2", "any": "n > 0"}
    config = {name: {"distribution": "formula", "value": text} for name, text in formulas.items()}
    x = dw.load(config | {"n": {"distribution": "poisson", "mean": 1}}, seed=1).at(np.arange(99))
    assert [x[name].dtype.kind for name in formulas] == list("iifi")
    assert not x["zero"].any()
    assert (x["twice"] == 4 * x["half"]).all()
    assert (x["any"] == np.sign(x["n"])).all()
