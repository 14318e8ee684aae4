"""The manual's snippets, links and catalogue.

Each page's blocks run in order, in an empty folder with a copy of docs/examples/:

- one with title="PATH" is written to that path;
- python is executed, and pycon run as a doctest, in one namespace for the page;
- toml is loaded as a config, which must have a sampler;
- console runs each "$ drawwell" or "$ python" line. It must exit with 0, or as "# exit 2" at its
  end says, and print the lines under it, if there are any;
- sh and text are left alone, and any other block fails.

In expected output "..." matches anything, and spacing is free.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from manual import FENCE, LOOSE, PAGES, ROOT, Checker, run_doctest, snippets

import drawwell as dw
from drawwell._registry.distributions import distributions


def run_console(text):
    for entry in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        line, _, want = entry.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        start = {"drawwell": ["-m", "drawwell"], "python": []}[program]
        done = subprocess.run(
            [sys.executable, "-u", "-X", "utf8", *start, *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        status = re.search(r"# exit (\d)", line)
        assert done.returncode == (int(status[1]) if status else 0), f"{line}\n{done.stdout}"
        matches = Checker().check_output(want, done.stdout, LOOSE)
        assert matches or not want.strip(), f"{line}\n{done.stdout}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(kind not in ("sh", "text") for kind, _, _ in snippets(page))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_snippets(page, tmp_path, monkeypatch):
    examples = ROOT / "docs" / "examples"
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    shutil.copytree(examples, tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(distributions, "local", {})
    names = {"__name__": "manual"}
    for kind, title, text in snippets(page):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(text, encoding="utf-8")
        elif kind == "python":
            exec(compile(text, page.name, "exec"), names)
        elif kind == "pycon":
            run_doctest(text, names, page.name)
        elif kind == "console":
            run_console(text)
        elif kind == "toml":
            Path("snippet.toml").write_text(text, encoding="utf-8")
            assert len(dw.load("snippet.toml", experiment=0)), text
        else:
            assert kind in ("sh", "text"), f"a block of {kind!r} has no title, and cannot be run"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link's file and anchor."""
    text = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text("utf-8")))
    for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", text):
        yield (page.parent / path).resolve() if path else page, anchor


def test_links_outside_the_built_manual_lead_somewhere():
    """MkDocs checks only those in docs/."""
    pages = [*ROOT.glob("*.md"), *ROOT.glob("core/*.md"), *ROOT.glob("plugins/*/*/README.md")]
    broken = [
        (page, target, anchor)
        for page in pages
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_to_every_page():
    linked = {target for target, _ in links(ROOT / "README.md")}
    assert [page.name for page in ROOT.glob("docs/*.md") if page not in linked] == ["index.md"]


def test_every_kind_of_distribution_has_a_page_in_the_catalogue():
    kinds = {path.parts[-3] for path in ROOT.glob("plugins/*/*/pyproject.toml")} - {"tools"}
    assert {page.stem for page in ROOT.glob("docs/catalogue/*.md")} == kinds | {"index"}
