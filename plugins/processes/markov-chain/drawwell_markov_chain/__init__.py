"""The Markov chain."""

from collections.abc import Sequence

from drawwell.plugin import Chain, ListOf, Outcome, Register, hookimpl, keys
from drawwell_forwarding_chain import ForwardingChain
from drawwell_pseudo_multinomial import Events, Transition


class MarkovChain(Events):
    """A walk among states, each chosen from the one before.

    P(the next state is j | this one is i) = transition[i][j]

    Convention: rows add up to 1. `probs` is the stationary distribution, and the walk starts from
    it unless `start` names the first draw.
    """

    transition: Transition = keys(
        "transition", "matrix", about="Row i: the chance of each state after i."
    )
    labels: ListOf[Outcome] | None = keys(
        "labels", "states", default=None, about="What is drawn in each state."
    )
    start: Outcome = keys(default="stationary", about='"stationary", or the first draw.')

    examples = (
        {"transition": [[0.9, 0.1], [0.5, 0.5]], "labels": ["dry", "wet"]},
        {"transition": [[0, 0.5, 0.5], [1, 0, 0], [0.2, 0.2, 0.6]], "start": 2},
    )

    def _system(self) -> tuple[Sequence[Chain], Transition]:
        return [ForwardingChain()] * len(self.transition), self.transition


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("markov chain", MarkovChain)
