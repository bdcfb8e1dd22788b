"""A case may be typed in any units, and is answered in them."""

from pathlib import Path

import pytest

from tests.support import changed, numbers

FURNACE = """\
fuel: methane
firing: {{rate: {}, air_ratio: 1.1, air_temperature: {}}}
gas: {{pressure: {}}}
geometry: {{shape: cylinder, diameter: {}, length: {}}}
surfaces:
  side: {{emissivity: 0.8, temperature: {}, convection: {}}}
  ends: {{faces: [floor, roof], emissivity: 0.6, heat_flux: {}, role: loss}}
"""
# Converted by hand, with the factors of NIST SP 811.
SI = FURNACE.format(
    "5861.4 kW",
    "573.15 K",
    "101227 Pa",
    "3.048 m",
    "6.096 m",
    "773.15 K",
    "11.357 W/m2K",
    "946.4 W/m2",
)
METRIC = FURNACE.format(
    "5.0399 Gcal/h",
    "300 °C",
    "-10 mmH2Og",
    "3048 mm",
    "6096 mm",
    "500 °C",
    "9.765 kcal/(m2 h °C)",
    "813.7 kcal/m2h",
)
US = FURNACE.format(
    "20 MMBtu/h",
    "572 °F",
    "-0.3937 inH2Og",
    "10 ft",
    "20 ft",
    "932 °F",
    "2 Btu/(h ft2 °F)",
    "300 Btu/(h ft2)",
)


@pytest.mark.parametrize("case", [METRIC, US])
def test_one_furnace_in_three_systems_gives_one_result(rows, case):
    for row, expected in zip(rows("balance", case=case), rows("balance", case=SI), strict=True):
        assert numbers(row) == pytest.approx(numbers(expected), rel=2e-4, abs=1e-6)


@pytest.mark.parametrize(
    ("pressure", "pascals"),
    [
        ("760 mmHg", 101325),
        ("1 kgf/cm2", 98066.5),
        ("1 kg/cm2g", 199391.5),
        ("10332 mmH2O", 101322),
    ],
)
def test_pressures(rows, pressure, pascals):
    (row,) = rows("emissivity --temperature 1200 --co2 0.1 --length 1 --pressure", pressure)
    assert row["pressure_Pa"] == pytest.approx(pascals, abs=1)


def side(outcome):
    return next(line for line in outcome.out.splitlines() if line.startswith("side")).split()


def test_tables_follow_the_case_unless_told_otherwise(gasrad, rows):
    duty = rows("balance", case=SI)[0]["duty_W"]
    for case, flag, wall, unit, watts in [
        (SI, "", "773.15", "kW", 1e3),
        (METRIC, "", "500", "Gcal/h", 1.163e6),
        (US, "", "932", "MMBtu/h", 293071),
        (US, "--units si", "773", "kW", 1e3),
        (US, "--units metric", "500", "kW", 1e3),
        (SI, "--units US", "932", "MMBtu/h", 293071),
    ]:
        outcome = gasrad(f"balance {flag}", case=case)
        assert side(outcome)[1] == wall and unit in outcome.out
        assert f"{float(side(outcome)[-1]):.3g}" == f"{duty / watts:.3g}"


def test_plots_and_warnings_follow_it_and_files_stay_in_si(gasrad, rows):
    case = (
        "gas: {composition: {CO2: 0.1}}\nbeam_length: 3 ft\nsweep: [{gas.temperature: [2000 "
        "°F, 5480 °F]}]"
    )
    outcome = gasrad("emissivity --plot plot.svg", case=case)
    assert "gas temperature 5480 °F is outside its range, 80 to 4940 °F" in outcome.err
    assert "gas temperature (°F)" in Path("plot.svg").read_text(encoding="utf-8")
    assert (
        "3299.8 K is outside its range, 300 to 3000 K"
        in rows("emissivity", case=case)[1]["warnings"]
    )


def test_an_unknown_system_is_refused(refusal):
    assert "use one of si, metric, us" in refusal("balance --units imperial", case=SI)


BANK = (
    "gas: {temperature: 1100, composition: {CO2: 0.1}}\ngeometry: {shape: tube-bank, "
    "diameter: 50 mm, PITCH}"
)


@pytest.mark.parametrize(
    ("pitches", "beam_length"),
    [
        # Hottel: 3.0 and 3.5 times the clearance, at a pitch of two diameters.
        ("arrangement: staggered, transverse_pitch: 100 mm, longitudinal_pitch: 86.6 mm", 0.15),
        ("arrangement: inline, pitch: 100 mm", 0.175),
        ("arrangement: inline, transverse_pitch: 125 mm, longitudinal_pitch: 80 mm", 0.175),
    ],
)
def test_a_tube_bank_as_its_designer_names_it(rows, pitches, beam_length):
    (row,) = rows("emissivity", case=changed(BANK, "PITCH", pitches))
    assert row["beam_length_m"] == pytest.approx(beam_length, rel=1e-3)


def test_tubes_that_overlap_are_refused(refusal):
    pitches = "arrangement: staggered, transverse_pitch: 60 mm, longitudinal_pitch: 35 mm"
    assert "would then overlap" in refusal("emissivity", case=changed(BANK, "PITCH", pitches))
