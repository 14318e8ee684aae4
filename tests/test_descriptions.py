"""Every key in the catalogue says what it means, wherever keys are shown."""

from typing import Annotated

import public_api as api

from drawwell._cli.schema import config_schema
from drawwell._cli.show import key_rows, keys_by_form
from drawwell.plugin import Continuous, Positive, keys


def test_every_key_has_a_description():
    rows = [(p.name, *row) for p in api.first_party() for row in key_rows(keys_by_form(p.factory))]
    assert len(rows) > 275
    lacking = [(name, key) for name, key, _, about in rows if not about.endswith(".")]
    assert lacking == [], 'give each a sentence: keys(about="...")'


def test_a_key_takes_the_nearest_description():
    class Ramp(Continuous):
        top: Positive = keys(about="Where it ends.")
        mode: Positive = keys(about="Where it peaks.")

        @classmethod
        def with_slope(cls, top: Positive, slope: Annotated[Positive, keys(about="Its rise.")]): ...

        @classmethod
        def with_mean(cls, mean: Positive, slope: Positive, unknown: Positive): ...

    assert {key: about for key, _, about in key_rows(keys_by_form(Ramp))} == {
        "top": "Where it ends.",
        "mode": "Where it peaks.",
        "slope": "Its rise.",
        "mean": "The mean of the draws.",
        "unknown": "",
    }


def test_the_json_schema_gives_the_descriptions():
    rules = config_schema()["definitions"]["default"]["allOf"]
    for plugin, rule in zip(api.distributions.everything(), rules, strict=True):
        for spellings, _, about in key_rows(keys_by_form(plugin.factory)):
            for key in spellings.split("/") if about else ():
                assert about in str(rule["then"]["properties"][key]).replace("\\'", "'")
