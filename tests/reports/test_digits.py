"""People get the digits that mean something: of results, of what they typed, and in messages."""

import re
from pathlib import Path

import pytest

from gasrad_cli.units.labels import Units
from tests.examples import quick_tree, text_of
from tests.support import CASES, FURNACE, STATE_A_FLAGS, changed

FIRED = (CASES / "walking-beam-zone.yaml").read_text(encoding="utf-8")
GAS = "gas: {temperature: 1200 K, composition: {CO2: 0.1, H2O: 0.1}}\nbeam_length: 2 m\n"


def tables(outcome):
    """Each table's rows, as lists of cells."""
    assert outcome.code == 0, outcome.err
    bodies = re.findall(r"^─+\n(.*?)\n(?:\n|\Z)", outcome.out, re.MULTILINE | re.DOTALL)
    return [[line.split() for line in body.splitlines()] for body in bodies]


def row_of(outcome, name):
    return next(row for table in tables(outcome) for row in table if row[0] == name)


@pytest.mark.parametrize(
    ("system", "degrees", "watts"),
    [
        ("si", lambda kelvins: kelvins, 1e3),
        ("metric", lambda kelvins: kelvins - 273.15, 1e3),
        ("us", lambda kelvins: 1.8 * kelvins - 459.67, 293071.07),
    ],
)
def test_a_temperature_has_whole_degrees_and_a_duty_three_figures(
    gasrad, rows, system, degrees, watts
):
    exact = rows("balance", case=FIRED)[2]
    outcome = gasrad(f"balance --units {system}", case=FIRED)
    ((gas, duty, efficiency),) = tables(outcome)[0]
    assert gas == f"{degrees(exact['gas_temperature_K']):.0f}"
    assert float(duty) == float(f"{exact['duty_W'] / watts:.3g}")
    assert efficiency == f"{100 * exact['efficiency']:.1f}"
    assert row_of(outcome, "roof")[1] == f"{degrees(exact['wall_temperature_K']):.0f}"


def test_a_column_has_one_count_of_decimals(gasrad):
    surfaces = tables(gasrad("balance", case=FIRED))[1]
    for place in (1, -1, -2, -3, -4):
        assert len({len(row[place].partition(".")[2]) for row in surfaces}) == 1, place


def test_an_input_is_echoed_as_it_was_typed(gasrad):
    flags = "--temperature 1221.26C --pressure 1.0025bar --co2 8.9361% --soot 0.00002ppm"
    heading = gasrad(f"emissivity {flags} --length 1.7525m").out
    for phrase in ("1221.26 °C", "1.0025 bar", "8.9361 %", "0.00002 ppm", "1.7525 m"):
        assert phrase in heading
    among_solved = gasrad("balance", case=changed(FIRED, "950 °C", "950.5 °C"))
    assert row_of(among_solved, "slabs")[1] == "950.5"


def test_a_result_that_repeats_an_input_keeps_its_digits(gasrad):
    outcome = gasrad("balance", case=changed(FIRED, "9 MW", "9012 kW"))
    assert "9012" in outcome.out.partition("Heat balance")[2].split()


def test_a_temperature_in_another_unit_gains_no_digits(gasrad):
    assert "gas 1832 °F" in gasrad(f"emissivity {STATE_A_FLAGS} --temperature 1273K --units us").out


def test_rounding_is_zero_but_a_small_loss_is_not(gasrad):
    case = changed(FURNACE, "below_gas: 200 K", "heat_flux: 0")
    assert row_of(gasrad("balance", case=case), "walls")[-2:] == ["0", "0"]
    case = changed(FURNACE, "below_gas: 200 K", "heat_flux: 0.3 W/m2")
    assert row_of(gasrad("balance", case=case), "walls")[-2:] == ["<1", "<0.1"]


def test_an_imbalance_that_is_only_unsettled_is_left_out(gasrad, rows, shared_solutions):
    case = text_of(quick_tree(CASES / "billet-furnace.yaml"))
    discharge = rows("heating", case=case)[-1]
    assert abs(discharge["imbalance_J_kg"]) < 1e-4 * discharge["specific_energy_J_kg"]
    assert not re.search(r"imbalance|\de-\d", gasrad("heating", case=case).out)


@pytest.mark.parametrize("lengths", ["[0.001 mm]", "[0.001 mm, 1 mm, 10 m]", "[10 mm, 10 m]"])
def test_a_thin_gas_keeps_its_emissivity(gasrad, rows, lengths):
    case = GAS + f"sweep: [{{beam_length: {lengths}}}]"
    exact = [row["emissivity"] for row in rows("emissivity", case=case)]
    shown = [float(row[-4]) for row in tables(gasrad("emissivity", case=case))[0]]
    assert shown == pytest.approx(exact, rel=0.05)


@pytest.mark.parametrize("system", ["si", "us"])
def test_the_rows_of_a_fine_sweep_differ(gasrad, system):
    case = GAS + "sweep: [{gas.temperature: {from: 1200 K, to: 1201 K, points: 7}}]"
    table = tables(gasrad(f"emissivity --units {system}", case=case))[0]
    assert len({row[0] for row in table}) == len({row[1] for row in table}) == 7


def test_a_steady_log_gains_no_digits(gasrad):
    Path("log.csv").write_text("firing.rate (MW)\n9.001\n9.002\n9.003\n")
    (table,) = tables(gasrad("balance --states log.csv", case=FIRED))
    assert [row[1] for row in table] == ["1221"] * 3


@pytest.mark.parametrize(
    ("system", "message", "restated"),
    [
        ("si", "the load at 1530.1 K gives 72274 W/m²", "the load at 1530 K gives 72300 W/m²"),
        ("us", "the load at 1530.3 K", "the load at 2295 °F"),
        ("si", "3000.4 K is outside 300 to 3000 K", "3000.4 K is outside 300 to 3000 K"),
        ("si", "TI-204.1234 in v1.2345.csv at 1.01325 bar", None),
        ("si", "its emissivity is 0.012345.", "its emissivity is 0.0123."),
        ("metric", "whose temperatures span 60 K", "whose temperatures span 60 °C"),
        ("us", "they differ by 10 K rms", "they differ by 18 °F rms"),
        ("us", "up to 100 kelvins short", "up to 180 °F short"),
    ],
)
def test_a_message_is_rounded_as_a_table_is(system, message, restated):
    assert Units(system).restated(message) == (restated or message)


def test_a_warning_repeats_what_was_typed_and_a_file_keeps_its_figures(gasrad, rows):
    line = "emissivity --co2 0.1 --length 1 --temperature"
    assert "3100.5 K is outside" in gasrad(line, "3100.5K").err
    assert "2827 °C is outside" in gasrad(line, "3100.5K", "--units", "metric").err
    assert "3100.5 K is outside" in rows(line, "3100.5K", "--units", "metric")[0]["warnings"]
