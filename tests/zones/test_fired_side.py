"""A tube's fired side, where a deposit makes it far hotter than the tube's mean."""

import pytest
from scipy.optimize import brentq

from tests.support import SIGMA, changed

# The gas is black, so the fired side takes ε σ (T_gas⁴ − T⁴).
FOULED = """\
gas: {temperature: 1700 K, absorption_coefficient: 1000 1/m}
geometry: {shape: box, length: 4 m, width: 4 m, height: 4 m}
zones: {tile: 4 m}
surfaces:
  tubes:
    faces: all
    tubes: {diameter: 60 mm, pitch: 60 mm}
    emissivity: 0.7
    coolant: {temperature: 600 K, u_value: 150 W/m2K}
"""
COIL = "flow: 500 kg/s, inlet: 600 K, specific_heat: 4 kJ/kgK"
WARNING = "hotter than anything that heats it"


@pytest.mark.parametrize("u_value", [150, 600, 5000])
def test_the_fired_side_is_at_most_ten_kelvins_above_its_own_balance(rows, u_value):
    def surplus(wall):
        return 0.7 * SIGMA * (1700**4 - wall**4) - u_value * (wall - 600)

    (row,) = rows("zones --strict", case=changed(FOULED, "150 W", f"{u_value} W"))
    wall = row["tube_peak_temperature_K"]
    assert 0 < wall - brentq(surplus, 600, 1700) < 10.1
    mean = row["wall_temperature_K"]
    assert row["tube_peak_flux_W_m2"] == pytest.approx(0.7 * SIGMA * (1700**4 - mean**4), rel=1e-3)


def test_a_coils_fired_side_hotter_than_the_gas_is_warned_of(rows):
    coil = changed(FOULED, "temperature: 600 K", COIL)
    (row,) = rows("zones", case=coil)
    assert row["tube_peak_temperature_K"] > 1700
    assert WARNING in row["warnings"]
    rows("zones --strict", case=changed(coil, "150 W", "3000 W"))


@pytest.mark.parametrize("command", ["balance", "wall", "zones --rows tiles", "emissivity"])
def test_that_warning_belongs_to_the_solution(rows, command):
    coil = changed(FOULED, "temperature: 600 K", COIL)
    assert WARNING in rows(command, case=coil)[0]["warnings"]


def test_a_fixed_coolants_margin_may_pass_the_gas_and_is_then_warned_of(rows):
    case = changed(FOULED, "150 W", "5 W")
    (row,) = rows("zones", case=case)
    assert 1700 < row["tube_peak_temperature_K"] < 1710
    assert WARNING in row["warnings"]
    assert WARNING in rows("wall", case=case)[0]["warnings"]


@pytest.mark.parametrize("command", ["balance", "zones"])
def test_tubes_that_their_own_fluid_heats_are_not_warned_of(rows, command):
    case = changed(FOULED, "600 K, u_value", "2000 K, film")
    case = changed(case, "pitch: 60 mm", "pitch: 120 mm, thickness: 5 mm, conductivity: 30")
    assert WARNING not in (rows(command, case=case)[0]["warnings"] or "")
