import codecs
import re
from pathlib import Path

import pytest

from gasrad_cli.units.quantities import QUANTITIES
from gasrad_cli.units.reading import find_unit, read_quantity
from tests.support import FURNACE, changed, column


@pytest.fixture
def clean(rows):
    return rows("balance", case=FURNACE)


@pytest.mark.parametrize(
    ("text", "dimension", "si"),
    [
        # From NIST Special Publication 811.
        ("1000°C", "temperature", 1273.15),
        ("1000 degC", "temperature", 1273.15),
        ("1000 ℃", "temperature", 1273.15),
        ("212 F", "temperature", 373.15),
        ("212 degF", "temperature", 373.15),
        ("900 °R", "temperature", 500),
        ("1 273 K", "temperature", 1273),
        ("1\u202f273,5\u00a0k", "temperature", 1273.5),
        ("−40 °C", "temperature", 233.15),
        ("1 psi", "pressure", 6894.757),
        ("0 psig", "pressure", 101325),
        ("1barg", "pressure", 201325),
        ("1.0e5", "pressure", 1e5),
        ("101,325.5 Pa", "pressure", 101325.5),
        ("101.325,5 Pa", "pressure", 101325.5),
        ("950 mbar", "pressure", 95000),
        ("0.1 MPa", "pressure", 1e5),
        ("2 ATM", "pressure", 202650),
        ("010", "length", 10),
        ("6 ft", "length", 1.8288),
        ("5in", "length", 0.127),
        (".5 cm", "length", 0.005),
        ("4 m²", "area", 4),
        ("1 ft^2", "area", 0.09290304),
        ("10%", "fraction", 0.1),
        ("1e-7", "fraction", 1e-7),
        ("1/3", "fraction", 1 / 3),
        ("0,125", "fraction", 0.125),
        ("1 MMBtu/hr", "power", 293071.1),
        ("2 KW", "power", 2000),
        ("1 Btu/h/ft2/F", "heat transfer coefficient", 5.678263),
        ("5 W/(m²·K)", "heat transfer coefficient", 5),
        ("1 Btu/lb", "heating value", 2326),
        ("2 1/cm", "absorption coefficient", 200),
    ],
)
def test_units(text, dimension, si):
    number, _, symbol = read_quantity(text)
    scale, offset = (
        find_unit(symbol, next(own for own in QUANTITIES if own.name == dimension))
        if symbol
        else (1, 0)
    )
    assert number * scale + offset == pytest.approx(si, rel=1e-6)


COMMENTED = "# {} \n" + changed(FURNACE, "1273 K", "999.85 °C")
SAME = {
    "utf-8 mark": codecs.BOM_UTF8 + COMMENTED.encode(),
    **{name: COMMENTED.encode(name) for name in ("utf-16", "utf-16-be", "utf-16-le", "utf-32")},
    "western": changed(COMMENTED, "4 m2", "4\u00a0m²")
    .replace("{}", "Ofen – groß…")
    .encode("cp1252"),
    "polish": COMMENTED.replace("{}", "ściany pieca, Łuckoś").encode("cp1250"),
    "russian": COMMENTED.replace("{}", "стены печи").encode("cp1251"),
    "chinese": COMMENTED.replace("{}", "炉墙温度").encode("gbk"),
    "japanese": COMMENTED.replace("{}", "炉の壁").encode("cp932"),
    "korean": COMMENTED.replace("{}", "노벽").encode("cp949"),
    "full-width digits": changed(FURNACE, "1.75", "１．７５"),
    "one tab among spaces": changed(FURNACE, "  pressure", "\tpressure"),
    "crlf": FURNACE.replace("\n", "\r\n"),
    "tabs": FURNACE.replace("  ", "\t").replace(": ", ":\t"),
    "upper keys": re.sub(
        r"\b(gas|temperature|pressure|beam_length|surfaces|area|emissivity)\b",
        lambda key: key[0].upper(),
        FURNACE,
    ),
    "species": changed(FURNACE, "CO2: 0.10, H2O: 0.10", "CO₂: 10%, h2o: 0.1 bar"),
    "decimal commas": changed(
        changed(FURNACE, "0.10, H2O: 0.10", "0,1, H2O: 0,10"), "1.75 m", "1,75 m"
    ),
    "decimal comma and unit in braces": changed(FURNACE, "4 m2", "4,0 m2"),
    "nitrogen over": changed(FURNACE, "H2O: 0.10", "H2O: 0.10, N2: 0.8001"),
    "nitrogen under": changed(FURNACE, "H2O: 0.10", "H2O: 0.10, N2: 0.7999"),
    "difference in celsius": changed(FURNACE, "250 K", "250 °C"),
    "difference in fahrenheit": changed(FURNACE, "250 K", "450 °F"),
    "names and version": f"---\nversion: 1\nmodel: BAND\nmethod: Wandrasz\n{FURNACE}...\n",
    "merge": changed(FURNACE, "{area: 12 m2,", "{<<: {area: 12 m2, emissivity: 1},"),
}


@pytest.mark.parametrize("name", SAME)
def test_ordinary_files_give_the_clean_result(rows, clean, name):
    assert rows("balance", case=SAME[name]) == [pytest.approx(row) for row in clean]


def test_grey_is_gray_and_no_is_a_species(rows):
    assert rows("balance --method grey", case=FURNACE)[0]["method"] == "gray"
    assert (
        "NO (mole fraction 0.001)"
        in rows("balance", case=changed(FURNACE, "H2O: 0.10", "H2O: 0.10, NO: 1e-3"))[0]["warnings"]
    )


def test_a_name_in_a_code_page_is_never_guessed(rows, refusal):
    case = f"name: Kocioł\n{FURNACE}".encode("cp1250")
    assert "save the file as UTF-8, or give --encoding" in refusal("balance", case=case)
    assert rows("balance --encoding cp1250", case=case)[0]["case"] == "Kocioł"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "0.63",
            "1.2",
            "case.yaml:8: surfaces.walls.emissivity is 1.2; it must be between 0 and 1",
        ),
        ("0.667", "0.867", "case.yaml:11: view_factors.walls sums to 1.2; a row must sum to 1"),
        ("load: 0.333, walls: 0.667", "load: 0.5, walls: 0.5", "breaks reciprocity"),
        (
            "walls: 1}",
            "wals: 1}",
            "case.yaml:10: view_factors.load.wals names no surface; did you mean walls?",
        ),
        ("CO2: 0.10", "CO2: 0.95", "case.yaml:4: gas.composition sums to 1.05"),
        (
            "CO2: 0.10",
            "CO2: 10",
            "gas.composition.CO2 is 10; it must be between 0 and 1; did you mean 10 %?",
        ),
        ("CO2: 0.10", "CO2: 0.10, N2: 0.5", "with N2 listed it must sum to 1"),
        ("CO2: 0.10", "CO2: 0.10, co2: 0.2", "gas.composition.CO2 is given twice"),
        ("CO2: 0.10", "CO2:0.10", "put a space after the colon"),
        ("1.75 m", "-1.75 m", "case.yaml:5: beam_length is -1.75 m; it must be a positive length"),
        ("1.75 m", "1.75 kg", "kg is not a unit of length; use m, cm"),
        (
            "1.75 m",
            "1.75 m\nbeam_length: 2",
            "case.yaml:6: beam_length is given twice, first on line 5",
        ),
        ("1.75 m", "[1, 2]", "put it under sweep"),
        ("1.75 m", "", "beam_length is empty"),
        ("beam_length: 1.75 m\n", "", "beam_length is missing"),
        (
            "beam_length",
            "beam_lenght",
            "case.yaml:5: beam_lenght is not a known key; did you mean beam_length?",
        ),
        ("1 bar", "1", "did you mean 1 bar or 1 atm?"),
        ("1 bar", "1 mPa", "did you mean MPa?"),
        ("1 bar", "1 bar\n  soot: 0.1", "did you mean 0.1 ppm?"),
        (
            "1 bar",
            "1 bar\n  emissivity: 0.3",
            "gas.composition cannot be given with gas.emissivity",
        ),
        ("1273 K", "1,273 K", "the comma is ambiguous; write 1273 or 1.273"),
        ("1273 K", "1.000 °C", "the point is ambiguous"),
        ("1273 K", "20", "did you mean 20 °C?"),
        *(("1273 K", text, "finite") for text in (".nan", ".inf", "NaN", "1e999")),
        ("1273 K", "!!python/object/apply:os.getcwd []", "the YAML tag"),
        ("250 K", "2000 K", "below 0 K"),
        ("250 K", "250 K, temperature: 900", "cannot be given with surfaces.load.temperature"),
        (", below_gas: 250 K", "", "surfaces.load has no temperature"),
        ("below_gas: 250 K", "opening: true, temperature: 300", "an opening is black"),
        ("area: 4 m2, ", "", "surfaces.load.area is missing"),
        (
            "  pressure: 1 bar",
            "  pressure:\n\tsoot: 0",
            "case.yaml:4: this line is indented with a tab and others with spaces",
        ),
        ("H2O: 0.10}", "H2O: 0.10", "not valid YAML"),
        (
            "gas:",
            "version: 2\nnovelty: 1\ngas:",
            "version is 2, but this gasrad reads case files up to version 1",
        ),
        ("gas:", "overlap: none\ngas:", "overlap does not apply to model band"),
        ("gas:", "model: lekner\ngas:", "did you mean leckner?"),
        ("gas:", "model: leckner\nmethod: spectral\ngas:", "the spectral method does not apply"),
        ("gas:", "method: thin\ngas:", "method is thin, which this command does not have"),
        ("gas:", 'name: "a\\e[31mb"\ngas:', "no control characters"),
    ],
)
def test_each_fault_gives_one_clear_line(refusal, old, new, message):
    assert message in refusal("balance", case=FURNACE.replace(old, new, 1))


def test_all_faults_come_at_once(gasrad):
    case = (
        changed(changed(changed(FURNACE, "1 bar", "1"), "area: 12 m2, ", ""), "0.97", "7")
        + "sweep: [{gas.temp: [1]}]"
    )
    outcome = gasrad("balance", case=changed(case, "CO2: 0.10", "CO2: 0.95"))
    assert [line.split(":")[1] for line in outcome.err.splitlines()] == ["3", "4", "7", "8", "12"]


def test_a_missing_file_and_a_folder(refusal):
    assert refusal("balance nothing.yaml").startswith(
        "nothing.yaml: cannot read the case file (No such file"
    )
    assert "gasrad batch" in refusal("balance .")


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ("", "the case is empty"),
        (
            FURNACE.partition("surfaces")[0] + "view_factors: {a: {a: 1}}",
            "view_factors needs `surfaces`",
        ),
        (b"\x89PNG\r\n\x1a\n\x00\x01", "not a text file"),
        (FURNACE + "---\n" + FURNACE, "a second YAML document"),
        ("#" * 2_000_001, "larger than 2 MB"),
        ("a: " + "[" * 50 + "]" * 50, "nesting is deeper than 20"),
        (
            "a0: &a0 [x, x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
            "aliases expanded",
        ),
        ("a: &a [*a]", "no finished anchor"),
        (
            FURNACE.partition("surfaces")[0]
            + "surfaces: {"
            + ", ".join(f"s{n}: {{}}" for n in range(201))
            + "}",
            "the limit is 200",
        ),
    ],
    ids=range(9),
)
def test_limits_and_non_cases(refusal, case, cause):
    assert cause in refusal("emissivity", case=case)


def test_a_command_asks_only_for_what_it_needs(rows):
    case = "gas: {temperature: 1200, emissivity: 0.3}\nsurfaces: {wall: {temperature: 800}}"
    assert rows("emissivity", case=case)[0]["absorptivity"] == 0.3


def test_a_flag_overrides_the_file_and_its_sweep(rows):
    case = FURNACE + "model: leckner\noverlap: none\nsweep: [{gas.temperature: [900, 1000]}]"
    found = rows("emissivity --temperature 1100 --wall-temperature 700 --model band", case=case)
    assert [
        (row["model"], row["gas_temperature_K"], row["wall_temperature_K"]) for row in found
    ] == [("band", 1100, 700)] * 2


def test_the_name_defaults_to_the_stem(rows):
    Path("my furnace.yml").write_text(FURNACE)
    assert set(column(rows("balance", "my furnace.yml"), "case")) == {"my furnace"}
