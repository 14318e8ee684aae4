"""An epidemic with a chance for each agent, with and without a vaccine."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import drawwell as dw

CONFIG = Path(__file__).with_suffix(".toml")


def ever_infected(model: dw.Model) -> NDArray[np.bool_]:
    agents = np.arange(model.settings["agents"])
    vaccinated = model["vaccinated"].at(agents)  # drawn once, and then given at every step
    ill = agents < model.settings["seeded"]
    infectious, step = ill.sum(), 0
    while infectious:
        step, well = step + 1, np.flatnonzero(~ill)
        given = {"infectious": infectious, "vaccinated": vaccinated[well]}
        new = well[model["infected"].at(well, step, given) == 1]
        ill[new], infectious = True, len(new)
    return ill


if __name__ == "__main__":
    for scenario in dw.experiments(CONFIG, seed=1):
        shares = [ever_infected(scenario.replicate(r)).mean() for r in range(20)]
        print(f"coverage {scenario.settings['coverage']:.0%}: {np.mean(shares):.1%} infected")
