"""The calculation sheet: its figures are the CSV's, it stands alone, and a browser prints it."""

import hashlib
import html
import os
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from gasrad_cli.cases.reader import uncertain_inputs
from gasrad_cli.reports.sheet import page as page_module
from gasrad_cli.runs.studies.sensitivity import trials
from gasrad_cli.tabulation.variants import Context
from tests.examples import case_of, each_example, quick_text, text_of
from tests.support import CASES, FURNACE, GASRAD, ROOT, changed

BTU, FOOT, POUND, HOUR = 1055.05585262, 0.3048, 0.45359237, 3600
# Each unit on the sheets, in SI.
SCALES = {"%": 0.01, "% O2": 0.01, "kW": 1e3, "MW": 1e6, "min": 60, "h": HOUR, "t": 1e3}
SCALES |= {"MJ/kg": 1e6, "MJ/Nm³": 1e6, "GJ/t": 1e6, "bar": 1e5, "kg/h": 1 / HOUR, "mm": 1e-3}
SCALES |= {"t/h": 1e3 / HOUR, "Nm³/h": 1 / HOUR, "ppm": 1e-6, "°F": 1 / 1.8, "ft²": FOOT**2}
SCALES |= {"MMBtu/h": 1e6 * BTU / HOUR, "Btu/lb": BTU / POUND, "lb/h": POUND / HOUR}
SCALES |= {"Btu/(h ft²)": BTU / HOUR / FOOT**2, "Btu/(h ft² °F)": 1.8 * BTU / HOUR / FOOT**2}
SCF = FOOT**3 * 273.15 / (519.67 / 1.8)
SCALES |= {"scf/lb": SCF / POUND, "scfh": SCF / HOUR}
SCALES |= {"kJ/kg": 1e3, "kW/m²": 1e3}
ZEROS = {"°C": 273.15, "°F": 459.67 / 1.8}
SECTIONS = "question sketch answer warnings record inputs heat results sensitivity method"
CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
FIRED = CASES / "walking-beam-zone.yaml"
QUICK_FIRED = FIRED.read_text(encoding="utf-8") + "model: wsgg-smith\n"
ZONED = quick_text(CASES / "walking-beam-furnace.yaml")
PEAKS = ("element_peak", "casing")


@pytest.fixture
def no_plots(monkeypatch):
    """They take most of a quick sheet's time, and have tests of their own."""
    monkeypatch.setattr(page_module, "draw", lambda report, form: (b"", []))


def sheet_of(gasrad, flags, case):
    outcome = gasrad(f"report --out out.html {flags}", case=case)
    assert outcome.code == 0, outcome.err
    return Path("out.html").read_text(encoding="utf-8")


def section(page, name):
    return re.search(rf'id="{name}".*?</section>', page, re.DOTALL)[0]


def words_of(markup):
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]*>", "", markup))


def cards_in(page):
    """Each card's column, with its value, unit and uncertainty."""
    pattern = r'n="([^"]*)"><dt>.*?value">(.*?) <small>(.*?)<.*\n(?:<dd class="margin">(.*?) ?<)?'
    return re.findall(pattern, section(page, "answer"))


def columns_in(markup):
    """Each numeric column, as its name, unit and cells."""
    for table in re.findall(r"<table.*?</table>", markup, re.DOTALL):
        heads = re.findall(r'<th data-column="(.*?)"(.*?)>.*?<small>(.*?)</small>', table)
        body = [re.findall(r"<td.*?>(.*?)</td>", row) for row in re.findall("<tr><td.*", table)]
        for (name, numeric, unit), cells in zip(heads, zip(*body, strict=True), strict=False):
            if numeric:
                yield name, unit, cells


def is_shown_as_in(rows, name, unit, cells):
    """Whether each cell is one of the column's values, to its last digit that is not padding."""
    is_difference = name.startswith(("spread", "swing"))
    scale = 1 if name.endswith("_percent") else SCALES.get(unit, 1)
    zero = 0 if is_difference else ZEROS.get(unit, 0)
    values = np.array([(row[name] - zero) / scale for row in rows if row.get(name) is not None])
    rounding = 1e-6 * (1 + np.abs(values).max(initial=0))

    def is_a_value(cell):
        digit = 10.0 ** Decimal(cell).as_tuple().exponent
        if re.fullmatch(r"-?\d{3}0+", cell):
            digit = 10.0 ** (len(cell.lstrip("-")) - 3)
        return (np.abs(values - float(cell)) <= digit / 2 + rounding).any()

    return all(is_a_value(cell) for cell in cells if re.match(r"-?\d", cell))


@each_example
def test_every_examples_sheet_has_the_figures_of_its_csv(
    gasrad, rows, shared_solutions, coarse_methods, no_plots, path
):
    for table in CASES.glob("*.csv"):
        shutil.copy(table, ".")
    page = sheet_of(gasrad, "--no-sensitivity", quick_text(path))
    answer = rows("run case.yaml")
    shown = [(name, unit, [cell]) for name, cell, unit, _ in cards_in(page)]
    shown += [(name.split(",")[0], *rest) for name, *rest in columns_in(section(page, "answer"))]
    # A history may peak between its rows, and one zone's files have no fired side.
    in_files = [one for one in shown if one[0] in answer[0] and not one[0].startswith(PEAKS)]
    assert in_files
    assert [one for one in in_files if not is_shown_as_in(answer, *one)] == []
    for command, tables in re.findall(r'data-command="(\w+)">(.*?)</div>', page, re.DOTALL):
        by_zone = " --rows zones" * ('data-column="zone"' in tables)
        written = rows(f"{command} case.yaml{by_zone}")
        in_files = [one for one in columns_in(tables) if one[0] in written[0]]
        assert in_files
        assert [one for one in in_files if not is_shown_as_in(written, *one)] == [], command


def test_a_zoned_furnace_has_one_duty_and_no_other_analysis(gasrad, rows, shared_solutions):
    page = sheet_of(gasrad, "--no-sensitivity", ZONED)
    row = rows("run case.yaml")[0]
    assert abs(row["duty_W"] - row["balance_duty_W"]) > 1e6
    assert f"{row['duty_W'] / 1e6:.1f}" in words_of(page)
    assert not re.search(r"(?i)one zone|stirred zone|Kostowski|balance_", words_of(page))
    assert set(re.findall(r'data-command="(\w+)"', page)) == {"zones"}
    assert re.findall(r'src="(\w+:\w+)', page) == ["data:image"]
    assert "No uncertainty was calculated" in section(page, "answer")


def test_other_analyses_come_when_asked_for_or_as_the_subject(gasrad, shared_solutions, no_plots):
    def appended(flags, case):
        return re.findall(r'id="with-(\w+)"', sheet_of(gasrad, f"--no-sensitivity {flags}", case))

    assert appended("--with flue,WALL", ZONED) == ["wall", "flue"]
    assert appended("--with all", ZONED) == ["zones", "wall", "emissivity", "absorption", "flue"]
    assert not re.search(r"(?i)one zone's|\bbalance_", Path("out.html").read_text("utf-8"))
    assert "overlap" not in appended("--with all", QUICK_FIRED)
    assert appended("", (CASES / "flue-duct.yaml").read_bytes()) == ["wall"]
    for name, cause in (("balance", "a second answer"), ("flu", "did you mean flue?")):
        outcome = gasrad(f"report --with {name}", case=ZONED)
        assert outcome.code == 2
        assert cause in outcome.err
        assert not Path("case.html").exists()


def test_a_cards_uncertainty_is_that_of_its_own_sensitivity(gasrad, rows, shared_solutions):
    page = sheet_of(gasrad, "", QUICK_FIRED)
    cards = {name: margin for name, _, _, margin in cards_in(page)}
    swings = rows("sensitivity --result efficiency case.yaml")
    changes = np.array([[row["result_low"], row["result_high"]] for row in swings])
    changes = 100 * (changes - swings[0]["result"])
    above = np.linalg.norm(changes.max(axis=1).clip(0))
    below = np.linalg.norm(changes.min(axis=1).clip(None, 0))
    shown = re.fullmatch(r"\+([\d.]+) / −([\d.]+) points", cards["efficiency"])
    last_digit = 0.1 if "." in shown[1] else 1
    assert list(map(float, shown.groups())) == pytest.approx([above, below], abs=last_digit / 2)
    covered = words_of(section(page, "answer"))
    assert f"cover {len(swings) - 3} of the inputs" in covered and "no confidence" in covered
    assert all(row["input"] in section(page, "sensitivity") for row in swings)


def test_an_uncertainty_says_what_it_leaves_out(gasrad):
    case = FURNACE + "uncertainty: {gas.composition.H2O: [5 %, 99 %]}\n"
    answer = words_of(section(sheet_of(gasrad, "", case), "answer"))
    assert "* Leaves out all or part of gas.composition.H2O" in answer
    total = changed(QUICK_FIRED, "wsgg-smith", "leckner").replace("spectral", "gray")
    answer = words_of(section(sheet_of(gasrad, "", total), "answer"))
    assert "do not cover any other input, how the gas mixes" in answer


def test_the_case_is_solved_once_and_then_once_for_each_trial(gasrad, monkeypatch, no_plots):
    solved = []
    once = Context.once

    def counted(context, case, key, solve):
        return once(context, case, key, lambda: solved.append(case.origin.changes) or solve())

    monkeypatch.setattr(Context, "once", counted)
    monkeypatch.setattr(trials, "mapped", map)
    names = [moved.name for moved in uncertain_inputs(case_of(ZONED, "case.yaml"))]
    ranges = dict.fromkeys([*names, "model"], 0) | {"firing.rate": "3 %"}
    case = ZONED + text_of({"uncertainty": ranges})
    assert gasrad("sensitivity", case=case).code == 0
    for_one_result = len(solved)
    solved.clear()
    assert len(cards_in(sheet_of(gasrad, "", case))) == 4
    assert len(solved) == for_one_result > 0


def test_what_solve_finds_leads_and_its_target_is_held(gasrad):
    goal = "solve: {vary: geometry.height, until: {total_heat_rate_W: 1.5 MW}, surface: load}\n"
    furnace = (ROOT / "gasrad_cli/templates/furnace.yaml").read_text(encoding="utf-8")
    page = sheet_of(gasrad, "", changed(furnace, ", height: 2 m}", "}") + goal)
    assert "At which geometry.height is the heat rate of load 1.5 MW?" in page
    (name, height, _, margin), heat, *_ = cards_in(page)
    assert name == "geometry.height"
    assert margin
    assert heat == ("total_heat_rate_W", "1.50", "MW", "")
    drawn = re.search(r"height ([\d.]+) m", section(page, "sketch"))[1]
    assert float(drawn) == pytest.approx(float(height), abs=0.01)


def test_a_large_furnaces_heat_is_in_megawatts(gasrad, shared_solutions, no_plots):
    page = sheet_of(gasrad, "--no-sensitivity", quick_text(CASES / "pulverised-coal-furnace.yaml"))
    assert ("duty_W", "MW") in [(name, unit) for name, _, unit, _ in cards_in(page)]
    assert not re.search(r"kW(?!/)", words_of(page))


def test_several_models_are_one_table_and_the_rest_is_the_firsts(gasrad):
    page = sheet_of(gasrad, "--model leckner,wsgg-smith", FURNACE)
    assert re.findall(r"<tr><td>([\w-]+)<", section(page, "answer")) == ["leckner", "wsgg-smith"]
    assert "What matters most, by the first model and method" in page


def test_the_sheet_is_in_order_stands_alone_and_is_the_same_each_time(tmp_path):
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run(
            [GASRAD, "report", FIRED, "--out", tmp_path / seed], env=environment, check=True
        )
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    page = (tmp_path / "1").read_text(encoding="utf-8")
    assert re.findall(r'<section id="(\w+)"', page) == SECTIONS.replace(" results", "").split()
    assert not re.search(r"<script|<link|href=|url\(|https?:", page)
    assert "src=" not in page
    assert hashlib.sha256(FIRED.read_bytes()).hexdigest() in page
    assert FIRED.read_text(encoding="utf-8").strip() in html.unescape(page)
    sketch = section(page, "sketch")
    assert all(f">{name}<" in sketch for name in ("slabs", "hearth", "roof", "walls", "door"))


def test_the_sankey_diagrams_bands_are_as_wide_as_their_heat(gasrad, rows):
    gasrad("report --no-sensitivity --out out.html", FIRED)
    bands = re.findall(
        r'stroke-width="([\d.]+)"/>\n<text.*?>(.*?) \d', Path("out.html").read_text("utf-8")
    )
    width, row = {name: float(own) for own, name in bands}, rows("balance", FIRED)[0]
    for name, column in (
        ("slabs", "duty_W"),
        ("flue loss", "flue_loss_W"),
        ("preheat", "preheat_W"),
    ):
        assert width[name] / width["heat input"] == pytest.approx(row[column] / 9e6, abs=0.002)


def test_a_warning_is_on_the_sheet_and_strict_writes_none(gasrad):
    case = changed(FURNACE, "1273 K", "3100 K")
    assert gasrad("report --strict --no-sensitivity", case=case).code == 3
    assert not Path("case.html").exists()
    assert gasrad("report --out case.yaml", case=case).code == 2
    gasrad("report --no-sensitivity", case=case)
    assert "<li>band: gas temperature 3100 K is outside" in Path("case.html").read_text("utf-8")


def test_a_batch_writes_sheets(gasrad):
    Path("in").mkdir()
    Path("in/a.yaml").write_text(FURNACE)
    assert gasrad("batch in --out out --command report,sensitivity").code == 0
    assert gasrad("report in/a.yaml").code == 0
    assert Path("out/a.report.html").read_bytes() == Path("a.html").read_bytes()
    assert "result_low" in Path("out/a.sensitivity.csv").read_text()


def test_the_sheet_says_how_to_get_its_library(gasrad, monkeypatch):
    monkeypatch.setitem(sys.modules, "jinja2", None)
    outcome = gasrad("report --no-sensitivity", case=FURNACE)
    assert outcome.code and "pip install jinja2" in outcome.err and not Path("case.html").exists()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_a_browser_keeps_users_text_as_text_and_prints_on_a4(gasrad, tmp_path):
    def chromium(*flags):
        offline = "--disable-background-networking --disable-component-update --disable-sync"
        plain = f"--headless --disable-gpu --no-first-run --disable-quic {offline}".split()
        # Chromium does not start as root with its sandbox.
        plain += ["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0)
        line = [CHROMIUM, *plain, f"--user-data-dir={tmp_path / 'profile'}", *flags]
        page = (tmp_path / "case.html").as_uri()
        return subprocess.run([*line, page], capture_output=True, check=True, timeout=120).stdout

    name = "<i>a</i> & </pre><script>document.title=1</script>"
    case = changed(FIRED.read_text("utf-8"), "Walking-beam heating zone\n", f"'{name}'\n")
    assert gasrad("report", case=changed(case, "  slabs:", "  <u>slabs:")).code == 0
    page = chromium("--dump-dom").decode()
    assert f"<h1>{html.escape(name)}</h1>" in page and "&lt;u&gt;slabs" in page
    assert not re.search("<(i|u|script)>", page)
    chromium(f"--print-to-pdf={tmp_path / 'out.pdf'}")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", Path("out.pdf").read_bytes())
    assert len(sizes) == 3
    assert np.array(sizes, dtype=float) * 25.4 / 72 == pytest.approx(
        np.tile([210, 297], (len(sizes), 1)), abs=0.5
    )
