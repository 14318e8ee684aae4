"""The manual's snippets, and how an example's output is compared."""

import doctest
import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCE = re.compile(r'^( *)```(\w*)(?: title="([^"\n]+)")?\n(.*?)^\1```$', re.MULTILINE | re.DOTALL)
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


class Checker(doctest.OutputChecker):
    """The last digits of a draw may differ between machines."""

    def check_output(self, want, got, optionflags):
        def rounded(text):
            return re.sub(r"\d+\.\d{12,}", lambda number: f"{float(number[0]):.11g}", text)

        exact = super().check_output(want, got, optionflags)
        return exact or super().check_output(rounded(want), rounded(got), optionflags)


def snippets(page):
    for found in FENCE.finditer(page.read_text(encoding="utf-8")):
        yield found[2], found[3], textwrap.dedent(found[4])


def run_doctest(text, names, title):
    test, report = doctest.DocTestParser().get_doctest(text, names, title, None, 0), []
    result = doctest.DocTestRunner(Checker(), optionflags=LOOSE).run(
        test, out=report.append, clear_globs=False
    )
    assert result.attempted
    assert not result.failed, "".join(report)
    names.update(test.globs)
