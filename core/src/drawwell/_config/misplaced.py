"""Settings that look as if they were meant for a sampler."""

from drawwell._config.layout import Layout
from drawwell._config.report import Report
from drawwell._config.tree import Section
from drawwell._errors.problems import dotted, shown
from drawwell._errors.spelling import fold, nearest
from drawwell._schema.config import RESERVED

_IF_A_SETTING = "If it is a setting of your program, give it a value outside the pivot or override."
_MOST_GUESSES = 100


def report_misplaced(layout: Layout, sampler_keys: set[str], report: Report) -> None:
    """A pivot or override that misses is an error. A file's settings get only a warning."""
    keys = {"prob", *map(fold, sampler_keys)}
    uses = sorted({slot.use for slot in layout.slots.values() if slot.of_class})
    _report_loose_shares(layout, report)
    new_tables = {dotted(path, key) for path, table in layout.others for key in table.added}
    for path, table in layout.others:
        suspects = [key for key in table if fold(key) in keys and type(table[key]) is not Section]
        if not path:
            suspects = [key for key in suspects if key not in RESERVED]
        if not suspects:
            continue
        origin, misplaced = table.origin_of(suspects[0]), dotted(path, suspects[0])
        last = path.rpartition(".")[2]
        if path in new_tables or path.rpartition(".")[0] in new_tables:
            names = [*uses, *list(layout.slots)[:_MOST_GUESSES]]
            guess = nearest(last, uses, cutoff=0.75) or nearest(path, names, cutoff=0.75)
            if guess or len(suspects) == len(table):
                fix = f"Did you mean {shown(guess)}?" if guess else _IF_A_SETTING
                report.error(
                    origin, misplaced, f"reaches no sampler: none is at {shown(path)}. {fix}"
                )
        elif added := [key for key in suspects if key in table.added]:
            message = f"reaches no sampler, and is kept as a setting. {_IF_A_SETTING}"
            report.warn(table.origin_of(added[0]), dotted(path, added[0]), message)
        elif guess := nearest(last, uses[:_MOST_GUESSES], cutoff=0.8):
            message = f"is kept as a setting, and changes no sampler. Did you mean {shown(guess)}?"
            report.warn(origin, misplaced, message)


def _report_loose_shares(layout: Layout, report: Report) -> None:
    """With `prob` beside `arrival` and not in it, every class would arrive at the whole rate."""
    for path, table in layout.others:
        key, arrival = table.spelling("prob"), layout.slots.get(f"{path}.arrival")
        if key and arrival and not any(t.spelling("prob") for _, t in arrival.tables):
            message = "is kept as a setting. For a share of the arrivals, write arrival.prob."
            if arrival.of_class and key not in table.added:
                report.warn(table.origin_of(key), dotted(path, key), message)
