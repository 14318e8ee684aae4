"""Bed days on a ward whose parameters are uncertain."""

from pathlib import Path

import numpy as np

import drawwell as dw

CONFIG = Path(__file__).with_suffix(".toml")


def bed_days(model: dw.Model) -> float:
    total = 0.0
    for number in range(model.settings["patients"]):
        patient = model.at(number)  # not model["stay"].sample(), which would be another patient's
        if patient["admitted"]:
            total += patient["stay"]
    return total


if __name__ == "__main__":
    ward = dw.load(CONFIG, seed=1)
    low, middle, high = np.percentile([bed_days(ward.replicate(r)) for r in range(50)], [5, 50, 95])
    print(f"{middle:.0f} bed days; in nine replications of ten, from {low:.0f} to {high:.0f}")
