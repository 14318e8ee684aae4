"""`drawwell info`."""

import platform

from drawwell import _kernel
from drawwell._cli import options
from drawwell._cli.terminal import aligned, print_json, print_lines
from drawwell._cli.versions import plugin_versions, versions
from drawwell._kernel.advice import why_missing
from drawwell._registry.distributions import distributions
from drawwell._registry.engines import engines
from drawwell._registry.first_party import own_packages
from drawwell._registry.hooks import PROTOCOL


def info(as_json: options.Json = False) -> None:
    """Show the versions, and the kernel in use."""
    facts: dict[str, object] = {
        **versions(),
        "platform": f"{platform.system()} {platform.machine()}",
        "kernel": _kernel.active().name,
        "kernels": _kernel.available(),
        "generators": engines.names(),
        "distribution_names": len(distributions.names()),
        "plugin_protocol": PROTOCOL,
    }
    if as_json:
        print_json(facts | {"plugins": plugin_versions()})
        return
    facts["plugins"] = _in_brief(plugin_versions(), versions()["drawwell"])
    rows = (
        (key.replace("_", " "), ", ".join(value) if isinstance(value, list) else value)
        for key, value in facts.items()
    )
    print_lines(aligned(rows))
    if _kernel.available() == ["numpy"]:
        print_lines([f"The compiled kernel is missing, so draws are slower. {why_missing()}"])


def _in_brief(plugins: dict[str, str], core: str) -> list[str]:
    """drawwell's own are only counted, where they have the core's version."""
    own = own_packages()
    others = [f"{name} {v}" for name, v in plugins.items() if name not in own or v != core]
    return [f"{len(plugins) - len(others)} of drawwell {core}", *others]
