"""The most that a config may hold. docs/limits.md lists these."""

import re

from drawwell._errors.problems import ConfigError

FILE_BYTES = 8 * 2**20
NESTING = 32
KEYS = 1_000_000
SAMPLERS = 100_000
EXPERIMENTS = 1_000_000
PROBLEMS = 1_000

TOO_DEEP = f"is nested too deeply: the limit is {NESTING} levels. Flatten it."
TOO_MANY_KEYS = f"has more keys and lists than the limit of {KEYS:,}. Split the config."
TOO_MANY_SAMPLERS = f"has more samplers than the limit of {SAMPLERS:,}. Split the config."


def check_text(text: str) -> None:
    """Refuse what is plainly past a limit, since parsing it would take seconds and gigabytes."""
    if len(text) < 2**16:
        return
    named = max(len(re.findall(r'\bdistribution"? *[=:]', text)), text.count("[[class]]"))
    if named > SAMPLERS:
        raise ConfigError(TOO_MANY_SAMPLERS)
    bare = re.sub(r""""[^"\n]*"|'[^'\n]*'|#.*""", "s", text)
    if re.search(rf"\.[\w-]++(?:\.[\w-]++){{{NESTING}}}", bare):
        raise ConfigError(TOO_DEEP)
    if sum(map(bare.count, "=:[")) + len(re.findall(r"\.[^\W\d]", bare)) > KEYS:
        raise ConfigError(TOO_MANY_KEYS)
