"""A choice among cases."""

from drawwell.plugin import Case, Dependent, Formula, Register, hookimpl, keys


class Switch(Dependent):
    """A draw from one of several cases, chosen by the value of a formula.

    X_i = quantile(u_i) of cases[on_i]

    Convention: a case is a sampler table, a number or a formula, and all cases share the switch's
    own uniform. The keys `true` and `false` stand for 1 and 0, which a comparison gives.
    """

    on: Formula = keys(about="The formula whose value chooses the case: often a sampler's name.")
    cases: dict[str, Case] = keys(about="By value: a sampler table, a number or a formula.")
    default: Case | None = keys(default=None, about="The case for any other value.")

    examples = (
        {
            "on": {"distribution": "categorical", "values": ["urgent", "routine"], "probs": [1, 4]},
            "cases": {"urgent": {"distribution": "exponential", "mean": 5}, "routine": 40},
        },
    )

    def _formula(self) -> Formula:
        return self.on.choose(self.cases, self.default)


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("switch", Switch)
