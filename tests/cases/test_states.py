import csv
import io
import subprocess
from pathlib import Path

import pytest

from tests.support import GASRAD, changed, check, column

CLEAN = """\
tag,gas_temperature_K,pressure_Pa,x_CO2,x_H2O,beam_length_m,wall_temperature_K
a1,1273,100000,0.1,0.1,1.75,1023
b2,900,100000,0.12,0.08,0.5,
"""
SAME = {
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "semicolons, three decimals": CLEAN.replace(",", ";")
    .replace("1.75", "1.750")
    .replace(".", ","),
    "semicolons and points": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": changed(CLEAN, "1.75", '"1,75"'),
    "title": "Boiler 3, pressure log\n\nsep=,\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,,,\n\n"),
    "trailing separators": CLEAN.replace("\n", ",,\r\n"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "letter case": changed(
        CLEAN, "gas_temperature_K,pressure_Pa,x_CO2", "GAS_TEMPERATURE_K, Pressure (Pa) ,x_co₂"
    ),
    "units": (
        "tag,gas_temperature_C,pressure_bar,x_CO2 (%),x_H2O_percent,beam_length_mm,Wall "
        "temperature [°C]\na1,999.85,1,10,10,1750,749.85\nb2,626.85,1,12,8,500,\n"
    ),
    "units in cells": changed(CLEAN, "0.1,0.1,1.75", "10%,10 %,175 cm"),
}


@pytest.fixture
def states(rows):
    def call(text, flags="--model leckner"):
        Path("in.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return rows(f"emissivity --states in.csv {flags}")

    return call


def test_each_row_is_a_state(states):
    first, second = states(CLEAN)
    assert (first["tag"], first["emissivity"], first["absorptivity"]) == (
        "a1",
        check("0.2599"),
        check("0.3016"),
    )
    assert (second["tag"], second["emissivity"], second["absorptivity"]) == (
        "b2",
        check("0.1809"),
        None,
    )


@pytest.mark.parametrize("name", SAME)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_spreadsheet_files_give_the_clean_result(states, name, encoding):
    assert states(SAME[name].encode(encoding)) == [pytest.approx(row) for row in states(CLEAN)]


def test_code_pages(states, refusal):
    assert states(SAME["units"].encode("cp1252")) == [pytest.approx(row) for row in states(CLEAN)]
    assert (
        states(changed(CLEAN, "a1", "печь").encode("cp1251"), "--encoding cp1251")[0]["tag"]
        == "печь"
    )
    assert "in.csv:2: tag is" in refusal("emissivity --states in.csv")


def test_other_columns_keep_their_text_but_cannot_be_formulas(gasrad):
    texts = ["007", "1,50", ' a "b"\nc ', "-5", "2024-01-02", "", "=1+1", "@x", "-cmd"]
    with Path("in.csv").open("w", newline="") as file:
        csv.writer(file).writerows(
            [["x_m", "gas_temperature_K", "emissivity"], *([text, 1000, 0.5] for text in texts)]
        )
    found = list(
        csv.DictReader(
            io.StringIO(gasrad("emissivity --states in.csv --co2 10% --length 1 --csv -").out)
        )
    )
    assert column(found, "x_m") == [*texts[:6], "'=1+1", "'@x", "'-cmd"]
    assert (found[0]["input_emissivity"], found[0]["x_CO2"]) == ("0.5", "0.1")


@pytest.mark.parametrize(
    "title", ["air_temperature_K", "inlet_temperature_C", "x_NOx", "O2", "time", "source_type"]
)
def test_a_plants_other_readings_pass_through(states, title):
    assert states(f"gas_temperature_K,x_CO2,beam_length_m,{title}\n1200,0.1,1,5\n")[0][title] == 5


def test_rows_keep_their_order_over_many_chunks_and_models(states):
    lines = (
        f"{n},{600 + n % 1000},0.1,1,{'leckner' if n % 3 else 'wsgg-smith' if n > 30000 else ''}\n"
        for n in range(45000)
    )
    found = states("n,gas_temperature_K,x_CO2,beam_length_m,model\n" + "".join(lines), "")
    assert column(found, "n") == list(range(45000))
    assert column(found[:2] + found[-3:], "model") == [
        "band",
        "leckner",
        "wsgg-smith",
        "leckner",
        "leckner",
    ]
    assert found[1]["emissivity"] == found[3001]["emissivity"] != found[2001]["emissivity"]


def test_several_models_give_a_row_each(states):
    assert [(row["tag"], row["model"]) for row in states(CLEAN, "--model band,schack")] == [
        (tag, model) for tag in ("a1", "b2") for model in ("band", "schack")
    ]


def test_its_own_output_reads_back(gasrad, states):
    first = states(CLEAN)
    gasrad("emissivity --states in.csv --model leckner --csv out.csv")
    assert column(states(Path("out.csv").read_bytes(), ""), "emissivity") == column(
        first, "emissivity"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("900", "hot", "in.csv:3: gas_temperature_K is hot; it must be a finite number"),
        ("900", "nan", "in.csv:3: gas_temperature_K is nan"),
        ("900", "", "in.csv:3: gas_temperature_K is empty"),
        ("1273", '"1,273"', "in.csv:2: gas_temperature_K is 1,273; the comma is ambiguous"),
        ("0.12", "12", "in.csv:3: x_CO2 is 12; it must be between 0 and 1; did you mean 12 %?"),
        ("0.12", "0.95", "in.csv:3: the composition sums to 1.03"),
        ("1.75", "1,75", "in.csv:2: the row has 8 cells and the header 7"),
        ("a1", '"a1', "not valid CSV"),
        ("tag", "pressure_bar", "give the same quantity"),
        ("beam_length_m", "span", "there is no column beam_length_m; add it, or give --length"),
        *(
            ("pressure_Pa", title, "did you mean pressure_Pa?")
            for title in ("presure_Pa", "pressure", "p_bar", "pressure_dyn", "P")
        ),
        *(
            ("x_CO2", title, "did you mean x_CO2?")
            for title in ("CO2", "x_C02", "xCO2", "x_CO2_dry", "CO2 %")
        ),
        *(
            ("wall_temperature_K", title, "did you mean wall_temperature_K?")
            for title in ("wall_temp", "T_wall", "Tw", "wal_temperature_K", "walltemperatureK")
        ),
        ("tag", "soot_mg_m3", "did you mean soot_fv?"),
    ],
)
def test_bad_rows_and_near_misses(gasrad, old, new, message):
    Path("in.csv").write_text(CLEAN.replace(old, new, 1))
    Path("out.csv").write_text("old")
    outcome = gasrad("emissivity --states in.csv --csv out.csv")
    assert (outcome.code, Path("out.csv").read_text(), outcome.err.count("\n")) == (2, "old", 1), (
        outcome.err
    )
    assert message in outcome.err


def test_a_thousands_point_beside_decimal_commas_is_refused(refusal):
    Path("in.csv").write_text(changed(SAME["semicolons"], "100000", "100.000"))
    outcome = subprocess.run(
        [GASRAD, "emissivity", "--states", "in.csv"], capture_output=True, text=True, check=False
    )
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert "in.csv:2: pressure_Pa is 100.000; the point is ambiguous" in outcome.stderr


def test_standard_input():
    command = [GASRAD, "emissivity", "--states", "-", "--model", "leckner", "--csv", "-"]
    output = subprocess.run(command, input=CLEAN, capture_output=True, text=True, check=True).stdout
    assert float(next(csv.DictReader(io.StringIO(output)))["emissivity"]) == check("0.2599")


LOG = "time,gas_temperature_C,x_CO2 (%),x_H2O (%)\n06:00,1180,8.9,17\n06:20,1190,9.0,17\n"


@pytest.mark.parametrize(
    "text",
    [
        changed(LOG, "x_CO2 (%)", '"x_CO2\n(%)"'),
        'The "north boiler\n' + changed(LOG, "gas_temperature_C", '"gas\r\ntemperature\r\n°C"'),
        changed(LOG, "\n06:00", "\n,°C,%,%\n06:00"),
        changed(
            LOG,
            "gas_temperature_C,x_CO2 (%),x_H2O (%)",
            "Gas temperature,x_CO2,x_H2O\n-,[degC],(%),%",
        ),
        LOG + "Total,2370,17.9,34\n",
        LOG + ",2370,17.9,34\n",
        changed(LOG, "06:20", "Subtotal:,1180,8.9,17\n06:20"),
    ],
    ids=[
        "wrapped title",
        "stray quote",
        "units twice",
        "units below",
        "totals",
        "bare totals",
        "subtotals",
    ],
)
def test_a_spreadsheets_dressing_changes_nothing(states, text):
    assert states(text, "--length 2") == states(LOG, "--length 2")


def test_a_wrapped_first_title_keeps_its_column(states):
    (row,) = states(
        '"pressure\n(bar)",gas_temperature_K,x_CO2,x_H2O,beam_length_m\n20,1200,.1,.1,1\n', ""
    )
    assert row["pressure_Pa"] == 20e5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "\n06:00",
            "\n,K,%,%\n06:00",
            "in.csv:2: the unit under gas_temperature_C is K; make the two agree",
        ),
        *(
            ("x_H2O (%)", title, "did you mean x_H2O?")
            for title in ("Moisture (%)", "water", "Steam vol %")
        ),
        ("time", "steam pressure (bar)", "lest it be taken for pressure_Pa"),
        ("8.9", "-3", "x_CO2 (%) is -3; it must be between 0 and 100 %"),
        ("1180", "11800", "it must be between -263.15 and 9726.85 °C"),
    ],
)
def test_a_logs_faults_are_named_in_its_own_terms(refusal, old, new, message):
    Path("in.csv").write_text(changed(LOG, old, new), encoding="utf-8")
    assert message in refusal("emissivity --states in.csv --length 2")


def test_defaults_and_dropped_rows_are_told(gasrad):
    Path("in.csv").write_text(LOG + "Total,2370,17.9,34\n")
    told = gasrad("emissivity --states in.csv --length 2 --quiet").err
    assert "pressure_Pa is 1 atm; x_CO, x_CH4, soot_fv are 0" in told
    assert "Line 4 is a row of totals" in told
    assert "\n06:20  1190" in gasrad("emissivity --states in.csv --length 2").out


def test_a_cell_may_be_as_long_as_a_line(states):
    Path("in.csv").write_text(changed(CLEAN, "a1", "a" * 900_000))
    outcome = subprocess.run(
        [GASRAD, "emissivity", "--states", "in.csv", "--csv", "-"], capture_output=True, check=True
    )
    assert b"a" * 900_000 in outcome.stdout
