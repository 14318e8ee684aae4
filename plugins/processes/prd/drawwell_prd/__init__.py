"""The pseudo-random distribution."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from drawwell import ConfigError
from drawwell.plugin import (
    AnyChain,
    Chain,
    Count,
    Outcome,
    Probability,
    Register,
    Source,
    hookimpl,
    keys,
    require,
    statistic,
)
from drawwell_forwarding_chain import ForwardingChain
from drawwell_linear_chain import LinearChain
from drawwell_pseudo_multinomial import Events

_LEAST_P = 1e-100


class Prd(Events):
    """A success (1) that grows likelier with every failure (0), as in Dota 2.

    Try k since the last success succeeds with chance c k, or with the exit probability of `chain`

    Convention: `p` is the long-run share of successes, and c is solved from it. It starts fresh,
    as if just after a success, unless `start` is "stationary" or names the first draw. After a
    `streak` longer than the chain allows, as when a hard pity is lowered, the next try succeeds.
    """

    chain: AnyChain = keys(about="The chain that gives each try's chance.")
    start: Outcome = keys(default="fresh", about='"fresh", "stationary" or a first draw.')
    streak: Count = keys(default=0, about="The failures since the last success, at the start.")

    display_name = "PRD"
    added_keys = ("streak",)
    examples = (
        {"p": 0.25},
        {"c": 0.08, "start": "stationary"},
        {"c": 0.08, "streak": 5},
        {"chain": {"distribution": "linear chain", "mean": 5}},
    )

    @classmethod
    def with_p(
        cls,
        p: Annotated[Probability, keys(about="The long-run share of successes.")],
        start: Outcome = "fresh",
        streak: Count = 0,
    ) -> Self:
        require(not 0 < p < _LEAST_P, "p", f"is too small to solve for. Give 0, or {_LEAST_P} up.")
        chain = LinearChain.with_mean(1 / p) if p else LinearChain(c=0)
        return cls(chain=chain, start=start, streak=streak)

    @classmethod
    def with_c(
        cls,
        c: Annotated[Probability, keys(about="The chance at the first try.")],
        start: Outcome = "fresh",
        streak: Count = 0,
    ) -> Self:
        return cls(chain=LinearChain(c=c), start=start, streak=streak)

    def _check(self) -> None:
        if self.start not in ("fresh", "first", "stationary", 0, 1):
            raise ConfigError('is not a start. Give "fresh", "stationary", 0 or 1.', "start")
        require(
            not self.streak or self.start in ("fresh", "first"),
            "streak",
            "says where the process starts, and so does start. Remove one.",
        )
        super()._check()

    def _system(self) -> tuple[Sequence[Chain], list[list[float]]]:
        """A run of failures is the chain from its second state on, and a success is one draw."""
        chain, first = self.chain, self.chain.initial_state
        failures = type(chain)(**dict(chain) | {"initial_state": first + 1})
        at_once = [chain.linger_probability(first), chain.exit_probability(first)]
        return (failures if at_once[0] else ForwardingChain(), ForwardingChain()), [[0, 1], at_once]

    @statistic
    def _first_event(self) -> int | None:
        if self.start not in ("fresh", "first"):
            return super()._first_event
        return 0 if self.streak else 1

    def _start(self, source: Source) -> Any:
        memory = super()._start(source)
        if self.streak:
            step = int(min(self.streak, self._chains[0].maximum))
            return memory | {"step": step, "streak": self.streak}
        return memory | {"step": 1} if self.start in ("fresh", "first") else memory

    @statistic
    def labels(self) -> tuple[int, int]:
        return 0, 1

    @statistic
    def c(self) -> float:
        """The chain's c. For a chain without one, the chance of the first try."""
        return float(dict(self.chain).get("c", self.chain.pdf(1)))

    @statistic
    def p(self) -> float:
        """The long-run share of successes."""
        return self.mean

    def _labelled(self) -> dict[str, Any]:
        linear = self.chain == LinearChain(c=self.c)
        start = {} if self.start == "fresh" else {"start": self.start}
        start |= {"streak": self.streak} if self.streak else {}
        return {**({"c": self.c} if linear else {"chain": self.chain}), **start}

    def _summary(self) -> dict[str, Any]:
        return {"mean": self.mean, "variance": self.variance}


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("prd", Prd, aliases=["pseudo random distribution"])
