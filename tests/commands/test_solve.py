"""`solve`: one key varied until one result has its value."""

import math
from pathlib import Path

import pytest

from gasrad_cli import api
from tests.support import SIGMA, changed, column

# With 10 MW the check values are 1328 K and 4.724 MW.
FIRED = """\
fuel: methane
firing: {excess_air: 15 %, rate: 3 MW}
gas: {emissivity: 0.3}
surfaces: {sink: {area: 100, emissivity: 0.9, temperature: 700}}
solve: {vary: firing.rate, until: {duty_W: 4.724 MW}}
"""
GREY = """\
gas: {absorption_coefficient: 0.2, temperature: 1200}
solve: {vary: beam_length, until: {emissivity: 0.5}}
"""
TWO_WALLS = """\
gas: {emissivity: 1, temperature: 1000}
geometry: {shape: parallel-plates, gap: 1}
surfaces: {floor: {emissivity: 1, temperature: 500}, roof: {emissivity: 0.5, temperature: 600}}
solve: {vary: gas.temperature, until: {heat_flux_W_m2: 50 kW/m2}, surface: roof}
"""


@pytest.mark.parametrize(
    "case",
    [
        FIRED,
        changed(FIRED, ", rate: 3 MW", ""),
        changed(FIRED, "rate: 3 MW", "fuel_flow: 100 Nm3/h"),
        changed(FIRED, "MW}}", "MW}, between: [1 MW, 400 MW]}"),
        changed(FIRED, "duty_W: 4.724 MW", "gas_temperature_K: 1054.85 °C"),
    ],
)
@pytest.mark.parametrize("command", ["balance", "flue"])
def test_the_rate_for_a_duty_or_a_gas_temperature(rows, command, case):
    (row,) = rows(command, case=case)
    assert row["firing.rate"] == row["heat_input_W"] == pytest.approx(10e6, rel=0.003)


def test_a_metered_flow_is_solved_in_its_own_units(gasrad):
    case = changed(changed(FIRED, "rate: 3 MW", "fuel_flow: 100 Nm3/h"), "g.rate", "g.fuel_flow")
    assert "firing.fuel_flow is 100" in (told := gasrad("balance --quiet", case=case).err)
    assert "Nm³/h, for duty_W to be 4.724 MW" in told


def test_at_every_point_of_a_sweep_of_the_target_too(rows):
    sweep = (
        "sweep: [{gas.absorption_coefficient: [0.01, 3]}, {solve.until.emissivity: [1 %, 90 %]}]"
    )
    found = rows("emissivity", case=GREY + sweep)
    expected = [-math.log(1 - target) / kappa for kappa in (0.01, 3) for target in (0.01, 0.9)]
    assert column(found, "beam_length_m") == pytest.approx(expected, rel=1e-5)
    assert column(found, "solve.until.emissivity") == [0.01, 0.9] * 2


def test_one_surfaces_result(rows):
    expected = (50e3 / (0.5 * SIGMA) + 600**4) ** 0.25
    assert rows("balance", case=TWO_WALLS)[0]["gas_temperature_K"] == pytest.approx(expected)


def test_past_values_that_have_no_solution_or_are_refused(rows):
    case = changed(FIRED, "excess_air: 15 %, rate: 3 MW", "dry_O2: 19.9 %, rate: 10 MW")
    (row,) = rows("balance", case=changed(case, "firing.rate", "firing.dry_O2"))
    assert row["firing.dry_O2"] == pytest.approx(0.03014, rel=0.01)


def test_with_no_solution_the_range_reached_is_told(refusal):
    case = changed(GREY, "0.5}", "0.5}, between: [1 m, 2 m]")
    message = refusal("emissivity", case=case, code=1)
    assert "ranges from 0.18127 to 0.32968 as beam_length goes from 1 m to 2 m" in message
    assert "does not reach 120 %" in refusal(
        "balance", case=changed(FIRED, "duty_W: 4.724 MW", "efficiency: 120 %"), code=1
    )
    idle = changed(changed(GREY, "beam_length", "gas.pressure"), "solve", "beam_length: 1\nsolve")
    assert "whatever gas.pressure is" in refusal("emissivity", case=idle, code=1)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (changed(FIRED, "firing.rate", "firing.rat"), "did you mean rate?"),
        (changed(FIRED, "firing.rate", "model"), "cannot be varied"),
        (changed(FIRED, "duty_W", "dutty_W"), "did you mean duty_W?"),
        (changed(FIRED, "4.724 MW", "4.7"), "a bare number, so in W"),
        (changed(FIRED, "4.724 MW", "900 K"), "K is not a unit of power"),
        (changed(FIRED, "MW}}", "MW}, between: [2 MW]}"), "two different values"),
        (changed(FIRED, "duty_W: 4.724 MW", "tube_flux_W_m2: 1"), "is left empty by this case"),
        (FIRED + "sweep: [{firing.rate: [1 MW]}]", "is set otherwise too"),
        (changed(TWO_WALLS, ", surface: roof", ""), "name one surface"),
        (changed(TWO_WALLS, "surface: roof", "surface: rooff"), "did you mean roof?"),
    ],
)
def test_a_goal_that_makes_no_sense_is_refused(refusal, case, cause):
    assert cause in refusal("balance", case=case)


def test_check_batch_and_the_api_know_it(gasrad):
    assert gasrad("check", case=changed(FIRED, "duty_W", "dutty_W")).code == 2
    assert gasrad("check", case=FIRED).code == gasrad("batch . --out out").code == 0
    assert "firing.rate" in Path("out/case.balance.csv").read_text()
    assert api.run("balance", "case.yaml")["duty_W"] == pytest.approx([4.724e6])
