"""One plugin's trouble is its own."""

import json
import os
import subprocess
import sys

import pytest
from fake_packages import declare, plugin

import drawwell as dw
from drawwell._cli import main
from drawwell._registry import installed
from drawwell._registry.discovery import Broken
from drawwell._registry.distributions import distributions


def refusal(name):
    with pytest.raises(dw.ConfigError) as caught:
        dw.distribution(name)
    return str(caught.value)


@pytest.fixture
def only_fakes(monkeypatch, tmp_path):
    """Listing imports every plugin, so hide the real ones."""
    real = installed.metadata.distributions

    def fakes(name=None):
        if name == "drawwell-core":  # which tells how to install the others
            return real(name=name)
        return real(name=name, path=[f for f in sys.path if f.startswith(str(tmp_path))])

    monkeypatch.setattr(installed.metadata, "distributions", fakes)
    installed.forget()


def test_a_package_is_found_by_any_spelling_and_by_its_alias(install):
    install("acme", plugin("flat top", "aliases=['mesa']"), "flat-top", "mesa")
    laws = [dw.distribution(name) for name in ("flat top", "Flat_Töp", "FLATTOP", "mesa")]
    assert [law.quantile(0.3) for law in laws] == [0.3] * 4
    assert distributions.find("mesa").package == "acme"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_library", "No module named 'no_such_library'"),
        ("raise RuntimeError('no licence\\nfile')", "RuntimeError: no licence file"),
        ("import sys; sys.exit(3)", "SystemExit: 3"),
        ("def (", "SyntaxError"),
        ("x = 1", "marked @hookimpl"),
        (plugin("another"), "is not registered by acme_bad"),
        (plugin("bad").replace("'bad', Flat", "'bad', int"), "which is no distribution"),
        (plugin("bad", "1 / 0"), "ZeroDivisionError"),
    ],
    ids=["import", "raise", "exit", "syntax", "no hook", "other name", "no class", "hook raises"],
)
def test_a_broken_plugin_is_named_and_harms_no_other(install, only_fakes, source, cause):
    install("acme-bad", source, "bad")
    install("acme-good", plugin("good"), "good")
    message = refusal("bad")
    assert "acme-bad" in message
    assert cause in message
    assert dw.distribution("good").median == 0.5
    assert list(dw.plugins()) == ["good"]
    assert distributions.everything()[0] == Broken("bad", "acme-bad", message.partition(": ")[2])


def test_an_interrupt_is_not_mistaken_for_a_broken_plugin(install):
    install("acme", "raise KeyboardInterrupt", "slow")
    with pytest.raises(KeyboardInterrupt):
        dw.distribution("slow")


@pytest.mark.parametrize("text", [b"[console_scripts]\nno equals sign\n", b"\xff\xfe\x00"])
def test_damaged_metadata_harms_no_other(install, text):
    (install("damaged", "") / "entry_points.txt").write_bytes(text)
    install("acme", plugin("good"), "good")
    assert dw.distribution("good").median == 0.5


def test_a_package_without_a_name_still_loads(install):
    (install("acme", plugin("good"), "good") / "METADATA").unlink()
    assert dw.distribution("good").median == 0.5


def test_list_marks_a_broken_plugin(install, only_fakes, capsys):
    install("acme-bad", "raise RuntimeError('no licence')", "bad")
    install("acme-good", plugin("good"), "good")
    assert main(["list"]) == 0
    shown = capsys.readouterr().out
    assert "good" in shown
    assert "broken" in shown.lower()
    assert "no licence" in shown


def test_a_clash_names_both_packages_and_imports_neither(install):
    install("acme-one", plugin("flat top"), "flat-top")
    install("acme-two", plugin("flattop"), "FlatTop")
    assert "claimed by acme-one and acme-two" in refusal("flat top")
    assert not {"acme_one", "acme_two"} & sys.modules.keys()


def test_an_alias_does_not_hide_a_clash_from_the_list(install, only_fakes):
    install("acme-one", plugin("flat", "aliases=['mesa']"), "flat", "mesa")
    install("acme-two", plugin("flat"), "flat")
    [listed] = distributions.everything()
    assert (type(listed), listed.package) == (Broken, "acme-one, acme-two")


def test_one_package_seen_twice_is_no_clash(install):
    install("acme-flat", plugin("flat"), "flat")
    install("Acme_Flat", plugin("flat"), "flat")
    assert dw.distribution("flat").median == 0.5
    assert distributions.names().count("flat") == 1


@pytest.mark.parametrize(
    "source",
    [
        plugin("later", "protocol=2"),
        plugin("later", "colour='red'"),
        "from drawwell.plugin import Quaternion",
        "import drawwell.quaternions",
        plugin("later").replace("(register):", "(register, colour):"),
    ],
    ids=["protocol", "option", "name", "module", "hook argument"],
)
def test_a_plugin_for_a_newer_protocol_is_told_so(install, source):
    install("acme-later", source, "later")
    message = refusal("later")
    assert "acme-later" in message
    assert "written for a newer drawwell" in message
    assert "Upgrade drawwell" in message


def test_a_first_party_name_gets_its_install_command(install, only_fakes):
    assert "/plugins/continuous/normal" in refusal("Gaussian")
    assert 'Did you mean "exponential"?' in refusal("exponentail")


def test_a_package_installed_meanwhile_is_found(install):
    folder = install("acme", plugin("flat")).parent
    assert "no distribution is called" in refusal("flat")
    declare(folder, "acme-too", "flat = acme")
    os.utime(folder, (1, 1))  # a file system's clock may not have ticked since
    assert dw.distribution("flat").median == 0.5


def test_a_loader_is_told_the_use(install):
    loader = "lambda table, context: SEEN.append((dict(table), context.use)) or Flat()"
    install("acme", "SEEN = []" + plugin("flat", loader), "flat")
    dw.load({"desk": {"service": {"distribution": "flat", "anything": 1}}}, seed=1)
    assert sys.modules["acme"].SEEN == [({"anything": 1}, "service")]


def test_an_exponential_imports_one_plugin_and_no_scipy():
    program = (
        "import json, sys, drawwell as dw\n"
        "model = dw.load({'gap': {'distribution': 'exponential', 'mean': 2}}, seed=1)\n"
        "model['gap'].sample(10_000), str(model['gap'])\n"
        "import drawwell.testing\n"
        "print(json.dumps(list(sys.modules)))"
    )
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    modules = {name.partition(".")[0] for name in json.loads(output)}
    assert {name for name in modules if name.startswith("drawwell_")} == {"drawwell_exponential"}
    assert not modules & {"scipy", "pytest"}
