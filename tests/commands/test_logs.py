"""A log that drives a case, bad rows, and workbooks in and out."""

import datetime as dt
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from gasrad_cli.runs.tables import logs
from tests.support import changed, column, numbers

CASE = """\
fuel: methane
firing: {excess_air: 50 %}
gas: {emissivity: 0.3}
surfaces: {sink: {area: 100, emissivity: 0.9, temperature: 700}}
"""
# The first row has the check values 1328 K and 4.724 MW.
LOG = "time,firing.fuel_flow (Nm3/h),firing.dry_O2 (%)\n06:00,1005.4,3.014\n06:10,600,5\n"
STATES = "time,gas_temperature_C,x_CO2 (%),x_H2O (%)\n06:00,1180,8.9,17\n"


@pytest.fixture
def logged(rows):
    def call(text, flags="", *more, command="balance", case=CASE):
        Path("log.csv").write_text(text, encoding="utf-8")
        return rows(f"{command} --states log.csv {flags}", *more, case=case)

    return call


def test_a_log_gives_what_the_case_lacks_and_replaces_what_it_has(logged):
    first, second = logged(LOG)
    assert next(iter(first)) == "time" and [first["time"], second["time"]] == ["06:00", "06:10"]
    assert [first["gas_temperature_K"], first["duty_W"]] == pytest.approx(
        [1328, 4.724e6], rel=0.003
    )


@pytest.mark.parametrize("command", ["balance", "flue", "wall", "emissivity"])
def test_each_row_is_the_case_with_its_values(logged, rows, command):
    (alone,) = rows(
        command, case=changed(CASE, "excess_air: 50 %", "dry_O2: 5 %, fuel_flow: 600 Nm3/h")
    )
    row = logged(LOG, command=command)[1]
    assert numbers(alone) == pytest.approx({name: row[name] for name in numbers(alone)}, rel=1e-7)


@pytest.mark.parametrize(
    ("header", "oxygen"),
    [
        ("time,FI-101.PV,ai-7\n", " (%)"),
        ("time,FI-101.PV,AI-7 [%]\n", ""),
        ("time,FI-101.PV,AI-7\n,Nm3/h,%\n", ""),
    ],
)
def test_a_historians_tags(logged, header, oxygen):
    tags = [
        "--column",
        "FI-101.PV=firing.fuel_flow (Nm3/h)",
        "--column",
        f"AI-7=firing.dry_O2{oxygen}",
    ]
    assert logged(header + LOG.partition("\n")[2], "", *tags) == logged(LOG)


def test_each_row_takes_the_sweep_and_the_goal(logged):
    case = CASE + (
        "sweep: [{surfaces.sink.area: [50, 100]}]\nsolve: {vary: firing.rate, until: "
        "{duty_W: 4.724 MW}}"
    )
    found = logged("time,firing.dry_O2 (%)\na,1\nb,3.014\n", case=case)
    assert column(found, "time") == ["a", "a", "b", "b"]
    assert found[3]["firing.rate"] == pytest.approx(10e6, rel=0.003)


BAD = ["Bad,3", "900,#N/A", ",", "900", "0,3", "900,20.9"]


@pytest.mark.parametrize("at_once", [2, 4096])
def test_keep_going_leaves_each_bad_row_in_its_place(logged, gasrad, monkeypatch, at_once):
    monkeypatch.setattr(logs, "_POINTS_AT_ONCE", at_once)
    header, _, good = LOG.partition("\n")
    found = logged(header + "\n" + "".join(f"bad,{own}\n" for own in BAD) + good, "--keep-going")
    assert found[len(BAD) :] == [pytest.approx(row) for row in logged(LOG)]
    causes = ["is Bad", "is #N/A", "is empty", "has 2 cells", "is not fired", "well below the O2"]
    for row, cause in zip(found, causes, strict=False):
        assert row["duty_W"] is None and cause in row["warnings"] and row["time"] == "bad"


def test_a_row_with_no_solution(logged, gasrad, refusal):
    case = changed(CASE, "temperature: 700", "heat_flux: 1 kW/m2")
    log = "firing.rate (MW),surfaces.sink.heat_flux (kW/m2)\n10,20\n1,900\n10,30\n"
    found = logged(log, "--keep-going", case=case)
    assert column(found, "duty_W") == [pytest.approx(2e6), None, pytest.approx(3e6)]
    assert "no solution" in found[1]["warnings"]
    outcome = gasrad("balance --states log.csv --keep-going --plot log.svg", case=case)
    assert "1 of 3 rows were not calculated" in outcome.err and "Line 3 is not" in outcome.out
    message = refusal("balance --states log.csv", case=case, code=1)
    assert message.startswith("log.csv:3: no solution") and "--keep-going" in message


def test_bad_cells_and_drift_without_a_case(logged, gasrad, refusal):
    log = (
        STATES + "06:10,Bad,8.9,17\n06:20,1180,-0.02,17\n06:30,1180,-0.02 %,17\n06:40,1180,90,17\n"
    )
    found = logged(log, "--length 2 --keep-going", command="emissivity", case=None)
    assert column(found, "x_CO2") == [0.089, None, 0, 0, None]
    told = gasrad("emissivity --states log.csv --length 2 --keep-going --quiet").err
    assert "2 of 5 rows" in told and "slightly negative in 2 rows, down to -0.02 %" in told
    Path("log.csv").write_text(changed(STATES, "1180", "Bad"))
    assert "--keep-going" in refusal("emissivity --states log.csv --length 2")
    assert gasrad("emissivity --states log.csv --length 2 --keep-going").code == 2


@pytest.mark.parametrize(
    ("log", "flags", "cause"),
    [
        (changed(LOG, "dry_O2", "dry_02"), "", "did you mean dry_O2?"),
        (changed(LOG, "Nm3/h", "m3/h"), "", "Nm3/h for 0 °C"),
        (changed(LOG, " (Nm3/h)", "").replace("06:10,600,5\n", ""), "", "a bare number is in kg/s"),
        (LOG, "--column TI-1=gas.temperature", "names TI-1, which is no column"),
        (LOG, "--column time=clock", "maps it to clock, which is not known"),
        (LOG, "--column time", "write it as"),
        ("", "", "no header with a known column"),
        (LOG, "--sheet 2", "has no sheets"),
        (
            "firing.rate (MW),firing.dry_O2 (%),firing.air_ratio\n9,3,1.1\n",
            "",
            "give the same quantity",
        ),
        (
            "firing.rate (MW),gas_temperature_C\n9,1000\n",
            "",
            "cannot be given with column firing.rate",
        ),
    ],
)
def test_a_log_that_is_unclear_is_refused(refusal, log, flags, cause):
    Path("log.csv").write_text(log)
    assert cause in refusal(f"balance --states log.csv {flags}", case=CASE)


def test_a_logs_flags_need_a_log(refusal):
    assert "--keep-going is for --states" in refusal("flue --keep-going", case=CASE)


def workbook(sheets, top=0, left=0):
    """A cell is a value, or (value, number format)."""
    with xlsxwriter.Workbook("log.xlsx") as book:
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(table, top):
                for place, cell in enumerate(cells, left):
                    value, form = cell if isinstance(cell, tuple) else (cell, "General")
                    if isinstance(value, str) and value.startswith("#"):
                        sheet.write_formula(row, place, "=NA()", None, value)
                    else:
                        sheet.write(row, place, value, book.add_format({"num_format": form}))


TITLES = ["time", "firing.fuel_flow (Nm3/h)", "firing.dry_O2 (%)"]
READINGS = [["06:00", 1005.4, 3.014], ["06:10", 600, 5]]


@pytest.mark.parametrize(
    ("sheets", "place", "flags"),
    [
        ({"Log": [TITLES, *READINGS]}, (0, 0), ""),
        (
            {
                "Log": [
                    ["Furnace 2; March"],
                    [],
                    TITLES,
                    READINGS[0],
                    [],
                    READINGS[1],
                    ["Total", 1605.4, 8.014],
                ]
            },
            (3, 2),
            "",
        ),
        ({"Notes": [["about"]], "Empty": [], "Log": [TITLES, *READINGS]}, (0, 0), ""),
        ({"Old": [TITLES, READINGS[0]], "New": [TITLES, *READINGS]}, (0, 0), "--sheet new"),
        (
            {"Log": [TITLES, ["06:00", "1005.4", (0.03014, "0.00%")], ["06:10", 600, (5, '0"%"')]]},
            (2, 1),
            "",
        ),
        (
            {"Log": [["time", "firing.fuel_flow", "firing.dry_O2"], ["", "Nm³/h", "%"], *READINGS]},
            (0, 0),
            "",
        ),
    ],
)
def test_the_ordinary_variants_of_a_workbook_read_as_the_csv(logged, rows, sheets, place, flags):
    workbook(sheets, *place)
    assert rows(f"balance --states log.xlsx {flags}", case=CASE) == [
        pytest.approx(row) for row in logged(LOG)
    ]


def test_dates_pass_through_legibly(rows):
    times = [dt.datetime(2025, 3, 1), dt.datetime(2025, 3, 1, 0, 10)]
    workbook({"Log": [TITLES, *([(time, "dd/mm/yy hh:mm"), 900, 3] for time in times)]})
    assert column(rows("flue --states log.xlsx", case=CASE), "time") == [
        "2025-03-01 00:00:00",
        "2025-03-01 00:10:00",
    ]


def test_a_workbooks_faults_name_their_cause(refusal):
    workbook({"Log": [TITLES, READINGS[0], ["06:10", "#N/A", 5]]}, top=2)
    assert "log.xlsx[Log]:5: firing.fuel_flow (Nm3/h) is #N/A" in refusal(
        "flue --states log.xlsx", case=CASE
    )
    assert "there is no sheet Lgo" in refusal("flue --states log.xlsx --sheet Lgo", case=CASE)
    whole = Path("log.xlsx").read_bytes()
    for content, cause in [
        (whole[:2000], "cannot read the workbook"),
        (b"\xd0\xcf\x11\xe0...", "old .xls"),
    ]:
        Path("log.xlsx").write_bytes(content)
        assert cause in refusal("flue --states log.xlsx", case=CASE)


def test_a_slabs_profile_may_be_a_sheet(rows):
    walls = "walls: [{temperature: 0, emissivity: 1}, {temperature: 0, emissivity: 1}]"
    titles = ["thickness_m", "gas_temperature_K", "absorption_coefficient_per_m"]
    workbook({"Cold": [titles, [1, 500, 1e4]], "Hot": [titles, [1, 1000, 1e4]]})
    found = rows("slab", case=f"slab: {{profile: log.xlsx, sheet: Hot, {walls}}}")
    assert found[-1]["heat_flux_W_m2"] == pytest.approx(56704, rel=1e-3)


def test_a_workbook_out_has_units_in_its_titles_and_text_that_stays_text(gasrad, logged):
    expected = logged(changed(changed(LOG, "06:00", "=1+1"), "06:10", "007"))
    for name in ("a.xlsx", "b.xlsx"):
        assert gasrad(f"balance --states log.csv --quiet --xlsx {name}", case=CASE).code == 0
    assert Path("a.xlsx").read_bytes() == Path("b.xlsx").read_bytes()
    titles, *table = CalamineWorkbook.from_path("a.xlsx").get_sheet_by_index(0).to_python()
    found = dict(zip(titles, zip(*table, strict=True), strict=True))
    assert found["time"] == ("=1+1", "007")
    assert found["heat_flux (W/m2)"] == pytest.approx(column(expected, "heat_flux_W_m2"))
    assert b"<f>" not in zipfile.ZipFile("a.xlsx").read("xl/worksheets/sheet1.xml")
