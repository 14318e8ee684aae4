"""The names and keys that the pages for Distributions.jl and pseudo-multinomial send people to."""

import ast
import re

import pytest
from name_tables import cells, families

import drawwell as dw
from drawwell._registry.distributions import distributions
from drawwell._schema.forms import forms_of
from drawwell._transforms import KEYS

PAGES = ["from-distributions-jl.md", "from-pseudo-multinomial.md"]


@pytest.mark.parametrize("page", PAGES)
def test_each_row_is_a_form_of_a_distribution(page):
    installed, rows = dw.plugins(), families(page)
    assert rows
    for _, ours in rows:
        call = ast.parse(f"distribution({ours})", mode="eval").body
        given = {keyword.arg for keyword in call.keywords} - set(KEYS)
        assert any(fits(form, given) for form in forms_of(installed[call.args[0].value])), ours


def test_each_of_julias_names_takes_the_keys_beside_it():
    rows = [row for row in cells(PAGES[0]) if re.fullmatch(r"(`[A-Z]\w+`,? ?)+", row[0])]
    rows = [row for row in rows if len(row) == 2]
    assert len(rows) > 40
    for names, keys in rows:
        for name in re.findall(r"\w+", names):
            forms = forms_of(distributions.find(name).factory)
            assert any(fits(form, set(re.findall(r"\w+", keys))) for form in forms), name


def test_pseudo_multinomials_chains_keep_their_names_and_keys():
    with_c = "ATan", "Harmonic", "Linear", "Sigmoid", "Tanh", "Algebraic", "Quadratic"
    keys = {"Absorbing": set(), "Forwarding": set(), "Geometric": {"a", "r"}}
    for name, given in (keys | {name: {"c"} for name in with_c}).items():
        forms = forms_of(distributions.find(f"{name}Chain").factory)
        assert any(fits(form, given | {"initial_state"}) for form in forms), name


def fits(form, given):
    known = {spelling for key in form.keys for spelling in key.spellings}
    return given <= known and all(given & set(key.spellings) for key in form.keys if key.required)


@pytest.mark.parametrize(
    ("page", "table"),
    [
        (PAGES[0], {"distribution": "gamma", "shape": 2, "scale": 5}),
        (
            PAGES[1],
            {
                "distribution": "pseudo multinomial",
                "chains": [{"distribution": "forwarding chain"}],
            },
        ),
    ],
)
def test_each_attribute_exists(page, table):
    law = dw.distribution(table)
    objects = {"d": law, "s": law.sampler(seed=1), "chain": dw.distribution("linear chain", c=0.5)}
    used = re.findall(r"\b(d|s|chain)\.(\w+)", " ".join(row[-1] for row in cells(page)))
    assert len(used) > 10
    assert [f"{name}.{member}" for name, member in used if not hasattr(objects[name], member)] == []
