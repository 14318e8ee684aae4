"""A project's total cost, with independent items and with correlated ones."""

from pathlib import Path

import numpy as np

import drawwell as dw

CONFIG = Path(__file__).with_suffix(".toml")

if __name__ == "__main__":
    for model in dw.experiments(CONFIG, seed=1):
        total = model["total"].sample(100_000)
        print(
            f"rank correlation {model.settings['together']}: mean {total.mean():.0f}, "
            f"90th percentile {np.percentile(total, 90):.0f}"
        )
