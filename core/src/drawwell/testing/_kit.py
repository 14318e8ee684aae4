"""The named checks, and the two ways to run them."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType
from typing import Literal

import numpy as np

from drawwell._errors.problems import ConfigError, ConfigWarning
from drawwell._errors.spelling import fold
from drawwell._protocol.distribution import Distribution
from drawwell._protocol.drawn import Multivariate
from drawwell._registry.discovery import Plugin
from drawwell._registry.distributions import distribution, distributions
from drawwell._registry.loader import load_forms
from drawwell._schema.forms import forms_of
from drawwell.testing import _draws, _functions, _joint, _moments, _parameters, _rows, _streams
from drawwell.testing._case import Case, FaultError, Keys, SkipError, expect

CHECKS: Mapping[str, str] = MappingProxyType(
    {
        "examples": "every form has a table to be tested on, and every name an entry point",
        "forms": "the table loads, and gives what it asked for",
        "refusals": "bad parameters are refused",
        "density": "the density adds up to 1, and to the cdf on the way",
        "functions": "the functions agree with each other, into both tails",
        "statistics": "moments and other statistics match the density",
        "draws": "the draws follow the distribution",
        "inversion": "each draw is the quantile of its uniform, to 1e-12",
        "rows": "_quantile_by_row gives each row's own quantile, to 1e-10",
        "support": "every draw is in the support",
        "streams": "batch size, threads, skipping, saved states and pickling change no draw",
    }
)


def _density(case: Case) -> None:
    if isinstance(case.dist, Multivariate):
        _joint.check_joint_density(case, case.dist)
    else:
        _functions.check_density(case)


def _statistics(case: Case) -> None:
    if isinstance(case.dist, Multivariate):
        _joint.check_joint_statistics(case.dist)
    else:
        _moments.check_statistics(case)


_ON_A_DISTRIBUTION: dict[str, Callable[[Case], None]] = {
    "refusals": _parameters.check_refusals,
    "density": _density,
    "functions": _functions.check_functions,
    "statistics": _statistics,
    "draws": _draws.check_draws,
    "inversion": _draws.check_inversion,
    "rows": _rows.check_rows,
    "support": _draws.check_support,
    "streams": _streams.check_streams,
}


@dataclass(frozen=True)
class Result:
    """One check on one table, which is None for a check of the whole class."""

    check: str
    table: Keys | None
    status: Literal["passed", "failed", "skipped"]
    message: str = ""
    error: Exception | None = field(default=None, repr=False, compare=False)


class _Subject:
    def __init__(self, subject: str | type[Distribution], tables: tuple[Keys, ...]) -> None:
        load: Callable[[Keys], Distribution]
        if isinstance(subject, str):
            self._plugin = distributions.find(subject)
            load = lambda table: distribution({"distribution": subject, **table})  # noqa: E731
        elif distributions.accepts(subject):
            self._plugin, load = Plugin(subject.title(), subject), partial(load_forms, subject)
        else:
            raise TypeError(f"{subject!r} cannot be checked. Pass a config name or a class.")
        self.factory = self._plugin.factory
        examples = list(self.factory.examples)
        if not examples and any(_parameters._fits(form, {}) for form in forms_of(self.factory)):
            examples = [{}]
        self.tables = [*examples, *(table for table in tables if table not in examples)]
        self._load, self._ordinary = load, len(examples) or 1

    def _check_class(self) -> None:
        known = set(map(fold, distributions.names()))
        plugin = self._plugin if self._plugin.point else distributions.of_class([self.factory])
        for name in (plugin.name, *plugin.aliases) if plugin and plugin.point else ():
            expect(
                fold(name) in known,
                f'the name "{name}" has no entry point, so no config can use it. Add one to '
                "drawwell.distributions in pyproject.toml, and install the package again.",
            )
        _parameters.check_examples(self.factory, self.tables)

    def results(self, index: int | None) -> Iterator[Result]:
        if index is None:
            yield _run("examples", None, self._check_class)
            return
        case = Case(self._load, self.tables[index], index < self._ordinary, self._plugin)
        yield _run("forms", case.table, partial(_parameters.check_forms, case))
        if "dist" in vars(case):
            for name, check in _ON_A_DISTRIBUTION.items():
                yield _run(name, case.table, partial(check, case))


def _run(name: str, table: Keys | None, check: Callable[[], None]) -> Result:
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore", ConfigWarning)
            check()
    except SkipError as reason:
        return Result(name, table, "skipped", str(reason))
    except (FaultError, ConfigError) as fault:
        return Result(name, table, "failed", str(fault))
    except Exception as error:
        return Result(name, table, "failed", f"it raises {type(error).__name__}: {error}", error)
    return Result(name, table, "passed")


def verify(subject: str | type[Distribution], /, *tables: Keys) -> list[Result]:
    """Run every check of the conformance kit on a distribution.

    Parameters
    ----------
    subject
        A distribution's config name, or its class.
    *tables
        Tables of keys to check, besides the class's `examples`.

    Returns
    -------
    list[Result]
        One result for each check on each table.

    Examples
    --------
    >>> [result.check for result in verify("bernoulli") if result.error]
    []
    """
    kit = _Subject(subject, tables)
    return [result for index in (None, *range(len(kit.tables))) for result in kit.results(index)]


def conformance(subject: str | type[Distribution], /, *tables: Keys) -> Callable[..., None]:
    """`verify` as a pytest test, with one case for each table.

    Parameters
    ----------
    subject
        A distribution's config name, or its class.
    *tables
        Tables of keys to check, besides the class's `examples`.

    Returns
    -------
    callable
        The test. Assign it to a name that pytest collects.

    Examples
    --------
    >>> test_conformance = conformance("exponential", {"mean": 1e-9})
    """
    import pytest

    kit = _Subject(subject, tables)
    ids = ["examples", *(str(dict(table))[:70] for table in kit.tables)]

    @pytest.mark.parametrize("index", [None, *range(len(kit.tables))], ids=ids)
    def test_conformance(index: int | None) -> None:
        __tracebackhide__ = True
        if failed := [result for result in kit.results(index) if result.status == "failed"]:
            cause = next((result.error for result in failed if result.error), None)
            raise AssertionError("\n".join(f"{r.check}: {r.message}" for r in failed)) from cause

    return test_conformance
