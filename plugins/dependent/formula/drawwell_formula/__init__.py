"""A formula, as a sampler."""

from drawwell.plugin import Dependent, Formula, Register, hookimpl, keys


class FormulaSampler(Dependent):
    """A value that is worked out from other samplers and settings, draw by draw.

    X_i = value, with draw i of each sampler that it names

    Convention: it has no randomness of its own, and takes no stream. Whole numbers stay whole under
    `+ - * // %`, and a comparison gives 1 or 0.
    """

    display_name = "Formula"

    value: Formula = keys(about="The formula, such as 400 * stay + 90 * tests.")

    examples = ({"value": "2 * pi"},)

    def _formula(self) -> Formula:
        return self.value


@hookimpl
def drawwell_distributions(register: Register) -> None:
    register("formula", FormulaSampler)
