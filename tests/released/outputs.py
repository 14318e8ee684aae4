"""What users keep from a release, and whether it still holds. `nox -s released` runs this.

`outputs.py record TREE FILE` runs on the release, whose checkout is TREE. `outputs.py compare TREE
FILE` runs after an upgrade, and exits with 1 if a config or a plugin's example gives other draws,
or a saved state does not resume. Only public names are used, since it runs on both.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

import drawwell as dw

SEED, COUNT, RESUMED = 7, 5000, 40
POSITIONS = [*range(0, 300, 7), *range(300, COUNT, 97)]
TRANSFORMS = [{"multiply": 2.5}, {"multiply": -1, "shift": 3}, {"clip": [0.5, 4]}]
CLASSES = {
    "service": {"distribution": "gamma", "shape": 2, "mean": 3, "truncate": [1, 9]},
    "class": [
        {"cores": 1, "arrival": {"distribution": "exponential", "rate": 2, "prob": 3}},
        {"cores": 2, "arrival": {"distribution": "beta", "alpha": 2, "beta": 3, "prob": 1}},
        {"cores": 4, "arrival": {"distribution": "exponential", "rate": 2, "prob": 0}},
    ],
}
OTHERS = {
    "lengths": {"distribution": "prd", "chain": {"distribution": "poisson", "mean": 3, "shift": 1}}
}


def examples():
    """A config for each family: its examples, and the first again with each transform."""
    for name, family in dw.plugins().items():
        tables = [{"distribution": name, **keys} for keys in family.examples]
        for keys in TRANSFORMS if tables else ():
            try:
                dw.distribution(tables[0] | keys)
            except dw.ConfigError:
                continue
            tables.append(tables[0] | keys)
        yield {f"{name} {number}": table for number, table in enumerate(tables)}


def loads(tree):
    """The arguments of each `dw.load` to try."""
    for path in sorted(Path(tree).glob("docs/examples/*.toml")):
        for experiment in {0, len(dw.experiments(path)) - 1}:
            yield {"source": str(path), "experiment": experiment, "replication": 2}
    for generator in ("pcg64", "lecuyer"):
        yield {"source": CLASSES | OTHERS | {"generator": generator}, "antithetic": True}
    yield from ({"source": config} for config in examples())


def taken(sampler, n):
    try:
        return sampler.sample(n)
    except EOFError:  # a trace that does not repeat
        return np.array([sampler.sample()])


def first_draws(model):
    found = {name: taken(sampler, COUNT) for name, sampler in model.items()}
    return {name: x[[i for i in POSITIONS if i < len(x)]].tolist() for name, x in found.items()}


def next_draws(model):
    return {name: taken(sampler, RESUMED).tolist() for name, sampler in model.items()}


def record(arguments):
    model = dw.load(**arguments, seed=SEED)
    draws, state = first_draws(model), model.state
    return {"load": arguments, "draws": draws, "state": state, "next": next_draws(model)}


def agree(got, wanted, law):
    """Both releases are within 1e-12 of the quantile; a sum's quantile is good to 1e-10."""
    got, wanted = np.array(got), np.array(wanted)
    if got.shape != wanted.shape or got.dtype != wanted.dtype:
        return False
    if wanted.dtype.kind != "f":
        return bool((got == wanted).all())
    error = 1e-10 if law.title() == "Sum" else 2e-12
    finite = wanted[np.isfinite(wanted)]
    crosses_zero = len(finite) and getattr(law, "minimum", -1) < 0 < getattr(law, "maximum", 1)
    spread = np.ptp(np.percentile(finite, [25, 75])) if crosses_zero else 0
    return np.allclose(got, wanted, rtol=error, atol=error * spread)


def faults(kept):
    fresh, resumed = (dw.load(**kept["load"], seed=SEED) for _ in range(2))
    try:
        resumed.state = kept["state"]
    except dw.ConfigError as error:
        yield f"{next(iter(resumed))}: {error}"
        return
    for what, found in (("draws", first_draws(fresh)), ("next", next_draws(resumed))):
        for name, wanted in kept[what].items():
            if not agree(found[name], wanted, fresh[name].distribution):
                yield f"{name}: its {'first' if what == 'draws' else 'resumed'} draws differ"


def main(action, tree, file):
    warnings.simplefilter("ignore", dw.ConfigWarning)
    if action == "record":
        Path(file).write_text(json.dumps([record(arguments) for arguments in loads(tree)]))
        return 0
    kept = json.loads(Path(file).read_text())
    found = [fault for case in kept for fault in faults(case)]
    samplers = sum(len(case["draws"]) for case in kept)
    print(*found, f"{samplers} samplers compared, {len(found)} faults", sep="\n")
    return 1 if found or not samplers else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
