"""The pseudo-random multinomial, and the parts that other processes of events build on."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from pydantic import BeforeValidator, Field

import drawwell as dw
from drawwell.plugin import (
    AnyChain,
    Chain,
    Floats,
    ListOf,
    Outcome,
    Probability,
    Real,
    Register,
    Weights,
    hookimpl,
    keys,
    require,
)
from drawwell_forwarding_chain import ForwardingChain
from drawwell_pseudo_multinomial._events import Events
from drawwell_pseudo_multinomial._matrices import (
    ROUNDING,
    Mask,
    Transition,
    crowded,
    from_entrances,
    from_weights,
)

__all__ = ["Events", "PseudoMultinomial", "Transition"]

_MOST_EVENTS = 2000


def _flags(value: object) -> object:
    flags = value.tolist() if isinstance(value, np.ndarray | np.bool_) else value
    if not all(type(f) is bool for f in (flags if isinstance(flags, list | tuple) else [flags])):
        raise ValueError("must be true or false, or a list of those. Write one, without quotes.")
    return flags


def _family(value: object) -> object:
    if not isinstance(value, str | Mapping):
        raise ValueError('must name a kind of chain. Write, say, "linear chain".')
    return value


_Chains: TypeAlias = Annotated[ListOf[AnyChain], Field(max_length=_MOST_EVENTS)]
_Probs: TypeAlias = Annotated[ListOf[Probability], Field(max_length=_MOST_EVENTS)]
_Repeat: TypeAlias = Annotated[bool | tuple[bool, ...], BeforeValidator(_flags)]
_ChainFamily: TypeAlias = Annotated[str | dict[str, Any], BeforeValidator(_family)]
_Labels: TypeAlias = ListOf[Outcome] | None
_PAIR = [{"distribution": "harmonic chain", "c": 0.5}, {"distribution": "forwarding chain"}]


class PseudoMultinomial(Events):
    """Events in streaks: each has a chain, and on its exit a matrix picks the next chain.

    probs_i = E_i x_i and expectations_i = E_i / (1 - S_ii), where E_i is chain i's mean, S is
    `transition`, and the entrance rates x solve x S = x with the sum of E_i x_i equal to 1

    Convention: `pvals` are the chances of entering each chain. Where the chains differ they are
    not the long-run shares, which are `probs`.
    """

    chains: _Chains = keys(about="The chain of each event's streaks.")
    transition: Transition = keys(about="Row i: the chance of each chain after i.")
    labels: _Labels = keys(default=None, about="What is drawn for each event.")
    start: Outcome = keys(default="stationary", about='"stationary", "first" or a label.')

    examples = (
        {"probs": [0.5, 0.3, 0.2], "expectations": [5, 2, 1.5], "labels": ["sun", "cloud", "rain"]},
        {"chains": _PAIR, "transition": [[0.2, 0.8], [0.6, 0.4]], "start": "first"},
        {"chains": _PAIR, "pvals": [0.25, 0.75]},
        {"chains": _PAIR, "probs": [0.25, 0.75]},
    )

    @classmethod
    def with_pvals(
        cls,
        chains: _Chains,
        pvals: Annotated[Weights | None, keys(about="The chance of entering each chain.")] = None,
        repeat: Annotated[_Repeat, keys(about="Whether a chain may follow itself.")] = True,
        labels: _Labels = None,
        start: Outcome = "stationary",
    ) -> Self:
        weights = _each(pvals or [1] * len(chains), len(chains), "pvals")
        transition = from_weights(weights, _mask(repeat, len(chains)))
        return cls(chains=chains, transition=transition, labels=labels, start=start)

    @classmethod
    def with_probs(
        cls,
        chains: _Chains,
        probs: Annotated[_Probs, keys(about="Each event's long-run share.")],
        repeat: _Repeat = True,
        labels: _Labels = None,
        start: Outcome = "stationary",
    ) -> Self:
        shares, mask = _shares(probs, len(chains)), _mask(repeat, len(chains))
        means = np.array([chain.mean for chain in chains])
        require(
            not (endless := (means == math.inf) & (shares > 0)).any() or shares.max() == 1,
            "probs",
            f"cannot be met: chain {np.argmax(endless)} has an infinite mean, so its share is all "
            "or nothing. Use a chain that ends sooner.",
        )
        entrances = shares if endless.any() else shares / means
        if (busy := crowded(entrances, mask)) is not None:
            raise dw.ConfigError(
                f"cannot be met: event {busy} may not repeat, and would need more streaks than all "
                f"the others together. Give it at most {_most(shares, means, busy):.9g}, "
                "lengthen its chain, or let it repeat.",
                "probs",
            )
        transition = from_entrances(entrances, mask)
        return cls(chains=chains, transition=transition, labels=labels, start=start)

    @classmethod
    def with_expectations(
        cls,
        probs: _Probs,
        expectations: Annotated[
            ListOf[Annotated[Real, Field(ge=1)]], keys(about="Each event's mean streak.")
        ],
        chain: Annotated[
            _ChainFamily, keys(about="The family of chain to solve for.")
        ] = "harmonic chain",
        labels: _Labels = None,
        start: Outcome = "stationary",
    ) -> Self:
        shares, means = _shares(probs, len(probs)), _each(expectations, len(probs), "expectations")
        require(shares.max() < 1, "probs", "leave one event, whose streak never ends. Add another.")
        entrances, mask = shares / means, _mask(False, len(probs))
        if (busy := crowded(entrances, mask)) is not None:
            least = shares[busy] / np.delete(entrances, busy).sum()
            raise dw.ConfigError(
                f"cannot be met: each streak of event {busy} is followed by one of another event, "
                "so its prob / expectation cannot exceed the sum of the others'. Raise its "
                f"expectation to {'at least ' * (len(probs) > 2)}{least:.10g}, or lower its "
                f"prob to {_most(shares, means, busy):.10g}.",
                "expectations",
            )
        solved = cache(lambda mean: _with_mean(chain, mean))
        chains = tuple(map(solved, expectations))
        transition = from_entrances(entrances, mask)
        return cls(chains=chains, transition=transition, labels=labels, start=start)

    def _system(self) -> tuple[Sequence[Chain], Transition]:
        return self.chains, self.transition

    def _labelled(self) -> dict[str, Any]:
        return super()._labelled() | {"chains": [chain.title() for chain in self.chains]}


def _each(values: Sequence[float], n: int, key: str) -> Floats:
    require(
        len(values) == n, key, f"needs an entry for each event, and has {len(values)}. Give {n}."
    )
    return np.array(values, dtype=np.float64)


def _mask(repeat: bool | Sequence[bool], n: int) -> Mask:
    return _each([repeat] * n if isinstance(repeat, bool) else repeat, n, "repeat").astype(bool)


def _shares(probs: Sequence[float], n: int) -> Floats:
    shares = _each(probs, n, "probs")
    total = shares.sum()
    require(abs(total - 1) <= ROUNDING, "probs", f"add up to {total:.9g}. Make them add up to 1.")
    return np.asarray(shares / total)


def _most(shares: Floats, means: Floats, event: int) -> float:
    """The share of an event that follows every other streak, the others keeping their ratios."""
    others = np.delete(shares, event)
    time = means[event] * np.sum(others / np.delete(means, event))
    return float(time / (time + others.sum())) if others.any() else 0.0


def _with_mean(family: str | Mapping[str, Any], mean: float) -> Any:
    if mean == 1:  # which most kinds of chain reach only in the limit
        return ForwardingChain()
    try:
        return dw.distribution(family, mean=mean)
    except dw.ConfigError as error:
        raise dw.ConfigError(
            f"must be a kind that takes a mean, and gave this for mean = {mean:g}: {error}", "chain"
        ) from None


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("pseudo multinomial", PseudoMultinomial)
