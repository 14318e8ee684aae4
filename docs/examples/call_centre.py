"""Samplers drive a call centre in Ciw, beside Erlang's loss formula."""

from pathlib import Path
from statistics import fmean, stdev

import ciw

import drawwell as dw
from drawwell_ciw import Drawn

CONFIG = Path(__file__).with_suffix(".toml")


def share_lost(model):
    network = ciw.create_network(
        arrival_distributions=[Drawn(model["arrival"])],
        service_distributions=[Drawn(model["service"])],
        number_of_servers=[model.settings["lines"]],
        queue_capacities=[0],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(model.settings["duration"])
    calls = [c for c in simulation.get_all_records() if c.arrival_date > model.settings["warm_up"]]
    return fmean(call.record_type == "rejection" for call in calls)


def erlang_loss(model):
    load = model["service"].distribution.mean / model["arrival"].distribution.mean
    lost = 1.0
    for lines in range(1, model.settings["lines"] + 1):
        lost = load * lost / (lines + load * lost)
    return lost


if __name__ == "__main__":
    lost = [share_lost(dw.load(CONFIG, seed=7, replication=r)) for r in range(20)]
    print(f"calls lost       {fmean(lost):.3f} +- {stdev(lost) / len(lost) ** 0.5:.3f}")
    print(f"Erlang's formula {erlang_loss(dw.load(CONFIG)):.3f}")
