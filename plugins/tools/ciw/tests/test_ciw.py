import math

import ciw
import pytest

import drawwell as dw
from drawwell_ciw import Drawn

CONFIG = {
    "arrival": {"distribution": "exponential", "mean": 2},
    "service": {"distribution": "uniform", "min": 1, "max": 2},
    "batch": {"distribution": "uniform", "min": 0, "max": 3, "round": "up"},
}


def services(network):
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(20)
    records = sorted(simulation.get_all_records(), key=lambda record: record.id_number)
    return [record.service_time for record in records]


def test_a_simulation_takes_the_samplers_draws_and_the_next_goes_on():
    model = dw.load(CONFIG, seed=1)
    network = ciw.create_network(
        arrival_distributions=[Drawn(model["arrival"])],
        service_distributions=[Drawn(model["service"])],
        batching_distributions=[Drawn(model["batch"])],
        number_of_servers=[1],
    )
    wanted = model["service"].at(range(100)).tolist()
    assert services(network) == pytest.approx(wanted[:20])
    taken = model["service"].position
    assert services(network) == pytest.approx(wanted[taken : taken + 20])


def test_it_has_the_theory_under_ciws_names():
    drawn = Drawn(dw.load(CONFIG)["service"])
    assert (drawn.mean, drawn.lower_limit, drawn.upper_limit) == (1.5, 1, 2)
    bursts = dw.distribution("hawkes", rate=1, excitation=1, decay=2)
    assert math.isnan(Drawn(bursts.sampler()).median)


def test_a_distribution_is_not_a_sampler():
    with pytest.raises(TypeError, match=r"distribution\.sampler"):
        Drawn(dw.distribution(CONFIG["arrival"]))
