"""`drawwell fit` on files."""

import sys
import tomllib
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import drawwell as dw
from drawwell_fit import fit, fit_arrivals

WAITS = np.random.default_rng(1).gamma(3, 500, 60).round(2).tolist()
QUICK = "--family gamma --family normal --bootstrap 0"
START = datetime(2025, 3, 12)
# On each of three days: one arrival at 00:15, two from 09:00 and one at 23:15.
STAMPS = [START + timedelta(days=d, hours=h) for d in range(3) for h in (0.25, 9, 9.5, 23.25)]
RATES = [{0: 1, 9: 2, 23: 1}.get(hour, 0) for hour in range(24)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("data.xlsx")


def pasted(report):
    return tomllib.loads(report[report.index("\n[") :].split("\n\n")[0])


def test_every_installed_family_takes_part_and_gives_a_valid_table(run):
    report = run(["wait", *WAITS], "--json --bootstrap 0")
    assert len(report["fits"]) > 30
    assert not [entry for entry in report["failed"] if "raised" in entry["reason"]]
    for found in report["fits"]:
        law = dw.distribution(found["spec"])
        assert law.loglikelihood(WAITS) == pytest.approx(found["loglikelihood"])


def test_every_installed_family_of_counts_too(run):
    report = run(np.random.default_rng(2).poisson(6, 60), "--json --bootstrap 0")
    assert (report["fits"][0]["spec"]["distribution"], report["counts"]) == ("poisson", True)
    assert not [entry for entry in report["failed"] if "raised" in entry["reason"]]


def test_json_is_what_python_gives(run):
    assert run(WAITS, "--family normal --json") == fit(WAITS, "normal").as_dict()


def test_a_printed_ranking_ends_with_the_best_table():
    ranking = fit(WAITS, ["gamma", "normal"], bootstrap=0)
    assert pasted(str(ranking)) == {"x": ranking.best.spec}


def test_the_table_loads_whatever_the_heading(run):
    heading = "wait [min]\\\x1b"
    model = dw.load(pasted(run([heading, *WAITS], QUICK)))
    assert model[heading].distribution.mean == pytest.approx(np.mean(WAITS), rel=1e-5)


def test_the_table_keeps_the_digits_that_matter(run):
    x = 1e9 + np.random.default_rng(3).random(40)
    law = dw.distribution(pasted(run(x.tolist(), "--family uniform --bootstrap 0"))["x"])
    assert law.loglikelihood(x) == pytest.approx(-40 * np.log(np.ptp(x)), abs=0.05)


def test_when_nothing_fits_the_empirical_table_that_is_offered_loads(run):
    x = [wait + 9000 * (i % 2) for i, wait in enumerate(WAITS)]
    report = run(["id,wait", *(f"{i},{v}" for i, v in enumerate(x))], "--column 2 --family normal")
    assert "Nothing fits well" in report
    offered = tomllib.loads("\n".join(s[2:] for s in report.splitlines() if s.startswith("# ")))
    assert dw.distribution(offered["wait"]).mean == pytest.approx(np.mean(x))


def test_files_from_excel_and_from_abroad_give_the_same_fit(run):
    clean = run(["wait", *WAITS], f"{QUICK} --json")
    german = [f"{wait:,.2f}".translate(str.maketrans(",.", ".,")) for wait in WAITS]
    for encoding in ("utf-8-sig", "utf-16"):
        lines = ["Büro;wait", *(f"Köln;{wait}" for wait in german)]
        assert run(lines, f"{QUICK} --json", encoding=encoding) == clean
    workbook(waits=[["Waits in March"], [], ["desk", "wait"], *(["a", wait] for wait in WAITS)])
    assert run(None, f"{QUICK} --json", name="data.xlsx") == clean


def test_sheets(run):
    workbook(notes=[["none", 0]], Waits=[[wait] for wait in WAITS])
    assert '--sheet with "notes" or "Waits"' in run(None, status=2, name="data.xlsx")
    assert run(None, f"{QUICK} --sheet waits --json", name="data.xlsx")["size"] == 60
    Path("data.xlsx").write_bytes(Path("data.xlsx").read_bytes().replace(b"xl/", b"no/"))
    assert "Save it again" in run(None, status=2, name="data.xlsx")


def test_durations_are_read_in_seconds(run):
    report = run(["took", "0:01:00", "0:02:30", "1:00:00"], "--family exponential --json")
    assert report["fits"][0]["spec"]["lambda"] == pytest.approx(3 / 3810)


@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("TRUE", "FALSE"), ("x", ""), ("1.0", "0.0")])
def test_censored(run, yes, no):
    lines = ["cut,wait", f"{no},10", f"{no},20", f"{yes},30"]
    report = run(lines, "--censored cut --family exponential --bootstrap 0 --json")
    assert report["fits"][0]["spec"]["lambda"] == pytest.approx(2 / 60, rel=1e-6)


@pytest.mark.parametrize(
    "style",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S+05:30", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M"),
        *("%m/%d/%y %I:%M %p", "%d/%m/%Y %Hh%M", "%d.%m.%Y %H.%M", "%a %d %b %Y %H:%M", "%H:%M"),
        *("%B %d %Y %I:%M%p", "%d-%b-%y %H:%M", "%Y年%m月%d日 %H:%M", "%H:%M %d/%m/%Y"),
    ],
)
def test_timestamps_as_people_write_them(run, style):
    lines = ["desk;came", *(f"a;{stamp.strftime(style)}" for stamp in STAMPS)]
    assert run(lines, "--arrivals --json")["fits"][0]["spec"]["rates"] == RATES


def test_timestamps_as_programs_write_them(run):
    def rates(lines, options="", **named):
        return run(lines, f"--arrivals --json {options}", **named)["fits"][0]["spec"]["rates"]

    seconds = [(stamp - datetime(1970, 1, 1)).total_seconds() for stamp in STAMPS]
    assert rates(seconds) == rates([round(1000 * s) for s in seconds]) == RATES
    assert rates([s / 86400 + 25569 for s in seconds]) == RATES
    minutes = [(stamp - START) / timedelta(minutes=1) for stamp in STAMPS]
    assert rates(minutes, "--unit minute") == [rate / 60 for rate in RATES]
    workbook(log=[["came"], *([stamp] for stamp in reversed(STAMPS))])
    assert rates(None, name="data.xlsx") == RATES
    assert fit_arrivals(np.array(STAMPS, dtype="M8[ns]")).spec["rates"] == RATES


def test_the_arrival_table_gives_as_many_arrivals_a_day(run):
    table = pasted(run(STAMPS, "--arrivals --unit minute"))["arrival"]
    assert dw.distribution(table).mean == pytest.approx(1440 / 4, rel=1e-5)


def test_part_days_closed_days_and_unlike_days():
    def every_hour(*days, each=1):
        return [START + timedelta(days=d, hours=h) for d in days for h in range(24)] * each

    assert fit_arrivals(every_hour(0, 1, 2)[14:-5]).spec["rates"] == [1] * 24
    closed = fit_arrivals(every_hour(0, 1, 4))
    assert closed.spec["rates"] == [1] * 24
    assert "2 of the 5 days had no arrivals" in closed.warnings[0]
    assert "days differ" in fit_arrivals(every_hour(0, 1) + every_hour(2, each=4)).warnings[0]


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        (["t", "01/02/2025 09:00", "02/02/2025 09:00"], "--arrivals", "--dates dmy"),
        (["t", "2025-03-01 09:00", "2025-02-30 09:00"], "--arrivals", "row 3"),
        (["t", "2025-03-01 09:00", "10:00"], "--arrivals", "no full date"),
        (["t", "2025-03-01", "2025-03-02"], "--arrivals --bin 1h", "finer than the times"),
        (["t", "2025-03-01 09:00", "1025-03-01 09:00"], "--arrivals", "100 years"),
        (["t", 5, 70], "--arrivals", "--unit"),
        (STAMPS, "--arrivals --shift", "does not go with"),
        (WAITS, "--cycle week", "only with --arrivals"),
        (["t,c", "1,0", "2,maybe"], "--censored c", "row 3"),
        (["t,c", "1,0", "2,1"], "--column c --censored c", "column of the values"),
        (WAITS, "--plot out.bmp", ".png"),
        (WAITS, "--plot nowhere/out.png", "no folder"),
        (None, "", "does not exist"),
    ],
)
def test_refusals(run, lines, options, words):
    assert words in run(lines, options, status=2)


def test_pictures(run):
    run(WAITS, f"{QUICK} --plot fits.svg")
    run(STAMPS, "--arrivals --plot rates.svg")
    assert "gamma" in Path("fits.svg").read_text(encoding="utf-8")
    assert "hours from midnight" in Path("rates.svg").read_text(encoding="utf-8")


def test_without_the_plot_package_it_says_how_to_get_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "drawwell_plot", None)
    assert "/plugins/tools/plot" in run(WAITS, "--plot out.png", status=2)
