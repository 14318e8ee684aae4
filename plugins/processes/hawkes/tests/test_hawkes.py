import numpy as np
import pytest
from scipy import stats

import drawwell as dw
from drawwell.testing import conformance

HARD = [
    {"rate": 1000, "excitation": 0.9, "decay": 1},
    {"rate": 1e-3, "excitation": 800, "decay": 1000},
    {"rate": 2, "excitation": 0, "decay": 1},
]

test_conformance = conformance("hawkes", *HARD[1:])


@pytest.mark.parametrize("keys", [{"rate": 1, "excitation": 1.99, "decay": 2}, *HARD])
def test_the_rate_integrates_to_unit_exponentials(keys):
    """The time-rescaling theorem, with the rate followed arrival by arrival."""
    sampler = dw.distribution("hawkes", **keys).sampler(seed=3)
    excess, work = 0.0, []
    for gap in sampler.sample(40_000).tolist():
        spent = -excess * np.expm1(-keys["decay"] * gap)
        work.append(keys["rate"] * gap + spent / keys["decay"])
        excess += keys["excitation"] - spent
    assert stats.kstest(work, "expon").pvalue > 1e-3
    assert abs(np.corrcoef(work[1:], work[:-1])[0, 1]) < 0.02
    assert sampler.status["rate"] == pytest.approx(keys["rate"] + excess, rel=1e-9)


def test_classes_share_the_arrivals():
    arrival = {"distribution": "hawkes", "rate": 4, "excitation": 1, "decay": 2}
    shares = [{"name": "a", "arrival": {"prob": 0.25}}, {"name": "b", "arrival": {"prob": 0.75}}]
    model = dw.load({"arrival": arrival, "class": shares}, seed=1)
    assert model["class.a.arrival"].distribution.mean == pytest.approx(0.5)


def test_an_explosive_process_is_refused():
    with pytest.raises(dw.ConfigError, match="excitation: must be below decay, 2"):
        dw.distribution("hawkes", rate=1, excitation=2, decay=2)
