"""What a formula means. Python's own arithmetic is the oracle."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import drawwell as dw

SETTINGS = {"a": 3, "b": -0.75, "ward": "icu", "rates": [[1, 2], [3, 4.5]], "two words": 2}
FUNCTIONS = {"abs": abs, "min": min, "max": max, "round": round, "floor": math.floor}


def constant(text, /, **more):
    config = SETTINGS | more | {"y": {"distribution": "formula", "value": text}}
    return dw.load(config, seed=1)["y"].sample()


def joined(parts):
    signs = st.sampled_from(
        ["+", "-", "*", "/", "//", "%", "<", "<=", "==", "!=", ">=", ">", "and", "or"]
    )
    return st.one_of(
        st.builds("{} {} {}".format, parts, signs, parts),
        st.builds("({})".format, parts),
        st.builds("(not {})".format, parts),
        st.builds("-{}".format, parts),
        st.builds("{} ** 2".format, st.sampled_from(["a", "-b", "(a + b)", "-2"])),
        st.builds("({} if {} else {})".format, parts, parts, parts),
        st.builds("{}({})".format, st.sampled_from(["abs", "round", "floor"]), parts),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
    )


FORMULAS = st.recursive(st.sampled_from(["a", "b", "0", "2", "1.5", "7"]), joined, max_leaves=9)


@given(FORMULAS)
@settings(max_examples=150)
def test_constants_and_rows_agree_with_python(text):
    given = {name: [SETTINGS[name]] * 2 for name in "ab"}
    try:
        wanted = float(eval(text, FUNCTIONS | SETTINGS))
    except ZeroDivisionError:
        if not any(sign in text for sign in "<>="):  # Python cuts a chain of comparisons short
            with pytest.raises(dw.ConfigError):
                constant(text)
        return
    try:
        got = constant(text)
    except dw.ConfigError:
        assert sum(map(text.count, ("<", ">", "==", "!="))) > 1
        return
    model = dw.load(SETTINGS | {"y": {"distribution": "formula", "value": text}})
    assert [got, *model.at([0, 1], given=given)["y"]] == pytest.approx([wanted] * 3, rel=1e-14)


@given(st.text("ab1.e+-*/^%()[],'`<=! ifnotls_\"", max_size=14))
@settings(max_examples=300)
def test_any_text_gives_a_value_or_a_config_error(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dw.ConfigWarning)
        try:
            value = constant(text)
        except dw.ConfigError as error:
            value = error.problems[0].message
    assert value == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("1 < a <= 3 != 2", 1),
        ("not a == 3", 0),
        ("`two words` * 1_000 + .5e1", 2005),
        ("rates[1][1] + rates[0, -1] + rates[a - 3][0]", 7.5),
        ("'long' if ward == \"icu\" else 'short'", "long"),
        ("logit(expit(0.3)) + log10(100) + log(exp(2)) + sqrt(9) + cos(pi) + sin(0)", 6.3),
        ("round(2.5) + round(3.5) + ceil(b) + round(1.2345, 2)", 7.23),
        ("min(inf, 4, a)", 3),
        ("2**62 * 4", 2.0**64),
        ("9007199254740993 + 2", 9007199254740995),
        ("1 / (a - 3) if a != 3 else 8", 8),
        ("6 \N{MULTIPLICATION SIGN} \N{MINUS SIGN}2", -12),
        (" + ".join(["a"] * 2000), 6000),
        (" and ".join(["a"] * 1000), 3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values(text, value):
    assert constant(text) == (pytest.approx(value, rel=1e-14) if type(value) is float else value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("9**9**9", "overflows"),
        ("1e999 + 1", "overflows"),
        pytest.param("1" + "0" * 400, "overflows", id="400 digits"),
        ("1 / 0", "infinite"),
        ("sqrt(b) > 1", "NaN"),
        ("2 * 1,000", "separator of thousands"),
        ("max(a, 1,000)", "separator of thousands"),
        ("5%", "fraction"),
        ("2a", "such as \\*"),
        ("two words", "backticks"),
        ("a = 3", "=="),
        ("(a", "Add \\)"),
        ("ln(a)", "Write: log."),
        ("__import__('os')", "no function"),
        ("a.real", "no setting or sampler"),
        ("ward + 1", "icu"),
        ("rates", "component"),
        ("rates[2][0]", "no component 2"),
        ("a[0]", "single value"),
        ("(" * 70 + "1" + ")" * 70, "too deeply"),
        ("-" * 5000 + "1", "too deeply"),
        ("a" + "[0]" * 3000, "too deeply"),
        ("1+" * 6000 + "1", "limit is 10,000"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, words):
    with pytest.raises(dw.ConfigError, match=words) as error:
        constant(text)
    assert error.value.problems[0].path == "y.value"


def test_a_settings_text_is_never_a_formula():
    assert constant("text", text="a + 1") == "a + 1"
    assert constant("2 * text", text="0.25") == 0.5


def test_a_name_with_a_hyphen_gets_advice():
    with pytest.raises(dw.ConfigError, match="`base-rate`"):
        constant("2 * base-rate", **{"base-rate": 1})


def test_whole_numbers_do_not_wrap_around():
    model = dw.load({"k": 1, "y": {"distribution": "formula", "value": "k * k"}})
    assert model.at([0], given={"k": [3_000_000_001]})["y"].tolist() == [3_000_000_001**2]
    with pytest.raises(dw.ConfigError, match="64 bits"):
        model.at([0], given={"k": np.array([2**32])})


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("=1 + 2", "Remove the ="),
        ("IF(1 > 0, 1, 2)", "Write: a if condition else b."),
        ("logistic(1)", "Write: expit."),
        ("LOG(1)", "Write: log10, or"),
        ("SQTR(1)", "Write: sqrt."),
        ("sinh(1)", "Use ** or abs,"),
    ],
)
def test_advice_never_leads_to_another_function(text, advice):
    with pytest.raises(dw.ConfigError) as refusal:
        dw.distribution("exponential", mean=text)
    assert advice in str(refusal.value)
