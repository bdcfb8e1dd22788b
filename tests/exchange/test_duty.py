"""What counts as duty, and the figures that could be taken for one another."""

import math

import pytest

from tests.support import SIGMA, changed

HEATER = """
fuel: methane
firing: {rate: 10 MW, excess_air: 20 %}
geometry: {shape: cylinder, diameter: 4.6 m, height: 10.5 m}
method: spectral
surfaces:
  coil:
    faces: side
    tubes: {diameter: 168 mm, pitch: 336 mm}
    emissivity: 0.9
    convection: 11 W/m2K
    coolant: {u_value: 900 W/m2K, temperature: 180 C}
  ends: {faces: [floor, roof], emissivity: 0.6, insulated: true}
"""
AS_LOSS = changed(
    HEATER, "coolant: {u_value: 900 W/m2K, temperature:", "loss: {u_value: 900 W/m2K, ambient:"
)
DUCT = """
gas: {temperature: 800 C, composition: {CO2: 9 %, H2O: 17 %}}
geometry: {shape: duct, diameter: 1.2 m}
method: spectral
surfaces: {lining: {emissivity: 0.5, temperature: 300 C}}
"""


def test_a_coolant_takes_the_duty_through_the_tubes_outer_area(rows):
    coil, _ = rows("balance", case=HEATER)
    tubes = math.pi * 4.6 * 10.5 * math.pi / 2
    assert coil["duty_W"] == pytest.approx(900 * tubes * (coil["wall_temperature_K"] - 453.15))
    assert (coil["role"], coil["wall_loss_W"], coil["warnings"]) == ("load", 0, None)


def test_a_furnace_with_no_load_is_warned_of_until_it_has_one(rows):
    unnamed, _ = rows("balance", case=AS_LOSS)
    assert (unnamed["duty_W"], "no surface makes the duty" in unnamed["warnings"]) == (0, True)
    named, _ = rows("balance", case=changed(AS_LOSS, "faces: side", "faces: side\n    role: load"))
    assert (named["duty_W"], named["warnings"]) == (pytest.approx(unnamed["wall_loss_W"]), None)


def test_a_lining_of_known_flux_can_be_a_loss(rows, gasrad):
    guessed = changed(HEATER, "insulated: true", "heat_flux: 1.5 kW/m2")
    stated = changed(guessed, "1.5 kW/m2", "1.5 kW/m2, role: loss")
    lost = 1500 * 2 * math.pi * 2.3**2
    before, after = (rows("balance", case=case)[0] for case in (guessed, stated))
    assert [before["duty_W"] - after["duty_W"], after["wall_loss_W"]] == pytest.approx([lost, lost])
    assert (
        "The duty is the heat into: coil, ends. Give `role: loss`"
        in gasrad("balance", case=guessed).out
    )
    assert "The duty is the heat into: coil.\n" in gasrad("balance", case=stated).out


def test_the_main_table_shows_the_whole_heat_rate(rows, gasrad):
    coil, _ = rows("balance", case=HEATER)
    line = next(
        line
        for line in gasrad("balance --units si", case=HEATER).out.splitlines()
        if line.startswith("coil")
    )
    assert float(line.split()[-1]) == float(f"{coil['duty_W'] / 1000:.3g}")
    assert coil["heat_rate_W"] < 0.9 * coil["duty_W"]


def test_irradiation_between_two_plates(rows):
    hot, cold = rows(
        "balance",
        case=(
            "gas: {temperature: 300, emissivity: 0}\ngeometry: {shape: parallel-plates, gap: "
            "1}\nsurfaces: {floor: {emissivity: 1, temperature: 1000}, roof: {emissivity: "
            "0.3, temperature: 500}}"
        ),
    )
    first, second = SIGMA * 1000**4, SIGMA * 500**4
    names = ("irradiation_W_m2", "absorbed_flux_W_m2", "emitted_flux_W_m2")
    assert [cold[name] for name in names] == pytest.approx([first, 0.3 * first, 0.3 * second])
    assert hot["irradiation_W_m2"] == pytest.approx(0.7 * first + 0.3 * second)


@pytest.mark.parametrize("model", ["band", "wsgg-smith"])
def test_wall_gives_the_spectral_flux_beside_kostowskis(rows, model):
    (wall,), (balance,) = (
        rows(command, "--model", model, case=DUCT) for command in ("wall", "balance")
    )
    assert wall["heat_flux_spectral_W_m2"] == pytest.approx(balance["heat_flux_W_m2"], rel=1e-6)
    assert wall["alpha_spectral_W_m2K"] == pytest.approx(balance["heat_flux_W_m2"] / 500, rel=1e-6)
    assert wall["heat_flux_nongray_W_m2"] > 1.05 * wall["heat_flux_spectral_W_m2"]


def test_the_spectral_coefficient_of_a_grey_gas_at_the_walls_temperature(rows):
    case = (
        "gas: {temperature: 1000, emissivity: 0.25}\nsurfaces: {wall: {emissivity: 0.5, "
        "below_gas: 0}}"
    )
    assert rows("wall", case=case)[0]["alpha_spectral_W_m2K"] == pytest.approx(
        0.2 * 4 * SIGMA * 1e9, rel=1e-4
    )


def test_wall_says_when_it_has_no_spectral_result(gasrad):
    assert (
        "Kostowski's and not the spectral method's"
        in gasrad("wall --model leckner -q", case=DUCT).err
    )


def test_each_rosseland_mean_points_to_the_other(gasrad):
    assert "gasrad chamber" in gasrad("absorption", case=DUCT).out.replace("\n", " ")
    assert "gasrad absorption" in gasrad(
        "chamber --fuel light-oil --diameter 0.3 --air-ratio 1.1"
    ).out.replace("\n", " ")
