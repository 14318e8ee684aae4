"""The page, in Chromium where that is installed."""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
from scipy import stats

from drawwell._cli import main

TRAP = "<script>document.title = 1</script>"
CONFIG = f"""
# </pre>{TRAP}
shift = 0
a = {{ distribution = "normal", mean = "100 + shift", sd = 3 }}
b = {{ distribution = "normal", mean = 50, sd = 4, per = "replication" }}
total = {{ distribution = "formula", value = "a + b" }}

['x" onerror="{TRAP}']
distribution = "categorical"
values = ["{TRAP}", "\\u202eback", "{{{{ 7 * 7 }}}}", "\u75c5{"w" * 200}"]
weights = [1, 1, 1, 1]

[[pivot]]
shift = [0, 5]
"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    from selenium import webdriver

    folder = tmp_path_factory.mktemp("report")
    (config := folder / "a & b.toml").write_text(CONFIG, encoding="utf-8")
    page = folder / "r.html"
    assert main(["report", str(config), "-o", str(page), "--seed", "1", "--exceeds", "155"]) == 0
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in ["--headless", "--disable-dev-shm-usage", *["--no-sandbox"] * (os.getuid() == 0)]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
        chromium.get(page.as_uri())
        yield chromium


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(x => x.textContent)"
    return browser.execute_script(script, selector)


def near(text, exact):
    value, error = map(float, re.findall(r"-?[\d.]+", text.replace(",", "")))
    return value == pytest.approx(exact, abs=4 * error) and error < abs(exact) / 20


def test_it_stands_alone(browser):
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert (
        browser.execute_script("return [...document.images].map(x => x.naturalWidth)") == [720] * 5
    )
    assert browser.get_log("browser") == []


def test_text_stays_text(browser):
    assert browser.title == "a & b.toml"
    assert not texts(browser, "script, [onerror]")
    assert texts(browser, "#config") == [CONFIG]
    assert f'x" onerror="{TRAP}' in texts(browser, "h3")
    assert {TRAP, "\\u202eback", "{{ 7 * 7 }}"} <= set(texts(browser, "dt"))


@pytest.mark.parametrize("width", [360, 1280])
def test_it_fits_the_screen(browser, width):
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    wide = "[document.documentElement, ...document.querySelectorAll('article')]"
    assert browser.execute_script(f"return {wide}.every(x => x.scrollWidth <= x.clientWidth)")
    assert browser.execute_script("return innerWidth") == width


def test_the_figures_are_right(browser):
    total = stats.norm(150, 5)
    shown = dict(zip(texts(browser, "#results dt"), texts(browser, "#results dd"), strict=True))
    exact = {f"P{percent}": total.ppf(percent / 100) for percent in (1, 5, 25, 50, 75, 95, 99)}
    exact |= {"mean": 150, "sd": 5, "chance of over 155": 100 * total.sf(155)}
    assert shown.keys() == exact.keys()
    assert all(near(shown[key], exact[key]) for key in exact), shown
    assert texts(browser, ".tornado tbody th") == ["b", "a"]
    assert all(map(near, texts(browser, ".tornado td:last-child"), [16 / 25, 9 / 25]))


def test_experiments_stand_side_by_side(browser):
    assert texts(browser, "summary") == ["total", "a"]
    assert texts(browser, "details[open] .setting") == ["0", "5"]
    assert all(map(near, texts(browser, "details[open] td:nth-child(4)"), [150, 155]))
    assert texts(browser, "details:not([open]) td:nth-child(4)") == ["100", "105"]


def test_its_command_gives_the_same_page(run):
    words = "total", "--set", "a.sd=7", "--experiment", 1, "-n", 1000, "--exceeds", -1
    assert run("report", CONFIG, *words, "-o", "first.html")[0] == 0
    first = Path("first.html").read_text(encoding="utf-8")
    assert "drawwell-report 0.1.0" in first
    assert main(shlex.split(re.search('id="command">drawwell (.*)</pre>', first)[1])) == 0
    assert Path("report.html").read_text(encoding="utf-8") == first


def test_every_kind_of_sampler(run):
    config = """
    v = { distribution = "dirichlet", alpha = [1, 2] }
    m = { distribution = "wishart", df = 3, scale = [[1, 0], [0, 1]] }
    short = { distribution = "trace", values = [1, 2, 5], repeat = false }
    day = { distribution = "nonstationary poisson", times = [0, 8], rates = [1, 5], cycle = 24 }
    wild = { distribution = "cauchy", location = 0, scale = 1 }
    fixed = { distribution = "formula", value = "2 * pi" }
    label = { distribution = "formula", value = "'up' if wild > 0 else 'down'" }
    endless = { distribution = "formula", value = "inf if wild > 0 else v[0]" }
    ended = { distribution = "formula", value = "short + v[0]" }
    never = { distribution = "formula", value = "v[0] > 2" }
    [[pivot]]
    wild.scale = [1, 2]
    """
    assert run("report", config, "-o", "r.html", "-n", 256, "--seed", 1, "--exceeds", 0)[0] == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert len(re.findall("<h3>", page)) == 10
    for reason in ("label gives labels", "endless is inf", "ended ends before", "never is 0 in"):
        assert f"There is no tornado: {reason}" in page


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-o", "m.toml"], "End it in .html"),
        (["-o", "none/r.html"], "Create its folder"),
        (["-o", "r.html", "--experiment", 2], "Choose from 0 to 1"),
        (["-o", "r.html", "totl"], 'Did you mean "total"'),
        (["-o", "r.html", "--set", "total.value=log(a - 100)"], "total.value"),
    ],
)
def test_a_refusal_leaves_no_file(run, words, message):
    status, _, errors = run("report", CONFIG, *words)
    assert status == 2
    assert message in errors
    assert os.listdir() == ["m.toml"]
