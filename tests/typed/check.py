"""Mypy on the manual's snippets, the examples and `program.py`, as a user would run it."""

import doctest
import re
import shutil
import sys
import tempfile
from pathlib import Path

from mypy import api

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from manual import FENCE, PAGES, ROOT

OPTIONS = [
    "--config-file=",
    "--check-untyped-defs",
    "--allow-redefinition",  # a page uses a name again for its next example
    "--disable-error-code=no-redef",  # and improves a class step by step
    "--local-partial-types",
    "--ignore-missing-imports",
    f"--cache-dir={ROOT / '.mypy_cache' / 'manual'}",
]


def program_of(page):
    """The page's Python, each line where the page has it, so that errors point into the page."""
    text = page.read_text(encoding="utf-8")
    lines = [""] * text.count("\n")
    for found in FENCE.finditer(text):
        start, body = text.count("\n", 0, found.start(4)), found[4]
        if found[2] == "python":
            parts = [(0, re.sub(f"(?m)^{found[1]}", "", body))]
        elif found[2] == "pycon":
            examples = doctest.DocTestParser().get_examples(body)
            parts = [(e.lineno, e.source) for e in examples if not e.exc_msg]
        else:
            continue
        for offset, source in parts:
            for number, line in enumerate(source.splitlines(), start + offset):
                lines[number] = line
    return "\n".join(lines)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for path in (*ROOT.glob("docs/examples/*.py"), Path(__file__).with_name("program.py")):
            shutil.copy(path, folder)
        for page in PAGES:
            if (program := program_of(page)).strip():
                name = page.stem.replace("-", "_")
                Path(folder, f"{name}_md.py").write_text(program, encoding="utf-8")
        report, errors, status = api.run([*OPTIONS, folder])
    print((report + errors).replace(f"{folder}/", ""), end="")
    return status


if __name__ == "__main__":
    sys.exit(main())
