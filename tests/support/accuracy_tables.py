"""Measures the errors in docs/accuracy.md, and writes them there. Run: nox -s generate"""

import runpy
from pathlib import Path

from markdown_tables import replace_section, table
from one_function import TRUTHS, worst_errors

ROOT = Path(__file__).parents[2]
FUNCTIONS = ("pdf", "cdf", "ccdf", "quantile", "cquantile")
BOUNDS = (1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10)


def brief(error):
    return f"{error:.0e}".replace("e-0", "e-") if error > 1e-16 else "0"


def by_worst_error(worst):
    """A list of the families under each bound. One above them all is an error."""
    groups = {bound: [] for bound in BOUNDS}
    for name, error in sorted(worst.items()):
        groups[min(bound for bound in BOUNDS if error <= bound)].append(name)
    return "\n".join(
        f"- **Within {brief(bound)}:** {', '.join(names)}."
        for bound, names in groups.items()
        if names
    )


def families():
    """Prints each function's error, and gives each family's worst."""
    measured = {}
    for path in sorted(ROOT.glob("plugins/*/*/tests/test_*.py")):
        if "\nORACLE = " in path.read_text(encoding="utf-8"):
            oracle = runpy.run_path(str(path))["ORACLE"]
            errors = [oracle.errors(keys) for keys in oracle.tables()]
            name = oracle.name + "†" * oracle.by_integration
            measured[name] = [max(e[f] for e in errors) for f in FUNCTIONS]
    rows = ([name, *map(brief, errors)] for name, errors in sorted(measured.items()))
    print(table(["family", *FUNCTIONS], rows))
    return by_worst_error({name: max(errors) for name, errors in measured.items()})


def derived():
    columns = {
        "pdf": ["pdf"],
        "tails": ["cdf", "ccdf"],
        "quantiles": ["quantile", "cquantile"],
        "mean": ["mean"],
        "variance": ["variance"],
        "skewness, kurtosis": ["skewness", "kurtosis"],
        "mode, entropy": ["mode", "entropy"],
    }
    rows = []
    for name, truth in TRUTHS.items():
        for given, cls in zip(("pdf", "cdf", "quantile"), truth["classes"], strict=True):
            errors = worst_errors(cls(), truth)
            worst = (max(errors[key] for key in keys) for keys in columns.values())
            rows.append([f"{name}, from its {given}", *map(brief, worst)])
    return table(["distribution", *columns], rows)


if __name__ == "__main__":
    for section in (derived, families):
        replace_section(ROOT / "docs" / "accuracy.md", section.__name__, section())
