"""Layered walls and their casings."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.support import SIGMA, changed, column

# A black gas and a huge coefficient hold the hot face at the gas's temperature.
WALL = """\
gas: {emissivity: 1, temperature: 1200 K}
surfaces:
  wall:
    area: 1
    emissivity: 1
    convection: 1e7
    lining: {ambient: 330 K, outside: 1e7, layers: [LAYERS]}
"""
THREE = (
    "{thickness: 0.2, conductivity: 1.4}, {thickness: 0.1, conductivity: 0.21}, {thickness: "
    "0.2, conductivity: 0.7}"
)
BOX = """\
fuel: natural-gas
firing: {rate: 1 MW, excess_air: 10 %}
geometry: {shape: box, length: 4, width: 3, height: 2}
method: spectral
zones: {tile: 1}
surfaces:
  floor: {emissivity: 0.8, temperature: 1100}
  shell:
    faces: [roof, left, right, front, back]
    emissivity: 0.6
    lining:
      ambient: 25 °C
      layers: [{thickness: 230 mm, material: fireclay}, {thickness: 100 mm, conductivity: 0.12}]
"""


def near(value):
    return pytest.approx(value, rel=0.003)


@pytest.fixture
def wall(rows):
    return lambda layers, case=WALL: rows("balance", case=changed(case, "LAYERS", layers))[0]


def test_coulson_and_richardsons_furnace_wall(wall):
    row = wall(THREE)
    assert [row["total_heat_rate_W"], row["joint_1_temperature_K"]] == near([961.6, 1063])
    assert row["casing_temperature_K"] == near(330) and row["warnings"] is None


@pytest.mark.parametrize(
    "case",
    [
        changed(changed(WALL, "area: 1", f"area: {math.pi}"), "ambient", "diameter: 1 m, ambient"),
        changed(WALL, "    area: 1\n", "") + "geometry: {shape: duct, diameter: 1 m}",
    ],
)
def test_duttas_round_wall(wall, case):
    case = changed(changed(case, "1200 K", "400 °C"), "330 K", "65 °C")
    row = wall("{thickness: 0.27, conductivity: 1.3}, {thickness: 0.14, conductivity: 0.92}", case)
    assert row["total_heat_rate_W"] == near(4095)


def test_a_spherical_shell_meets_its_closed_form(wall):
    case = changed(WALL, "    area: 1\n", "") + "geometry: {shape: sphere, diameter: 1 m}"
    row = wall("{thickness: 0.5, conductivity: 2}", case)
    assert row["total_heat_rate_W"] == near(4 * math.pi * 2 * 870 / (1 / 0.5 - 1))


def test_conductivity_that_follows_temperature(wall):
    row = wall(
        "{thickness: 0.2, material: Fireclay}, {thickness: 0.1, conductivity: {300 K: 0.1, "
        "700 K: 0.15, 1200 K: 0.6}}"
    )
    joint, flux = row["joint_1_temperature_K"], row["total_heat_rate_W"]
    # The VDI Heat Atlas's fireclay.
    brick = quad(
        np.interp, joint, 1200, ([673.15, 873.15, 1073.15, 1273.15], [1.05, 1.1, 1.15, 1.18])
    )[0]
    board = quad(np.interp, 330, joint, ([300, 700, 1200], [0.1, 0.15, 0.6]), points=[700])[0]
    assert [brick / 0.2, board / 0.1] == pytest.approx([flux, flux], rel=1e-5)


def test_a_casing_in_still_air_and_in_wind(wall):
    case = changed(changed(WALL, "1200 K", "82 °C"), "330 K, outside: 1e7", "27 °C")

    def loss(keys=""):
        return wall("{thickness: 1 mm, conductivity: 1e4}", changed(case, "27 °C", f"27 °C{keys}"))[
            "total_heat_rate_W"
        ]

    convection = loss(", casing_emissivity: 0")
    # Churchill and Chu give about 268 W/m²; tables of air differ by 2 %.
    assert convection == pytest.approx(268, rel=0.025)
    assert loss() - convection == near(0.9 * SIGMA * (355.15**4 - 300.15**4))
    # Incropera's 0.037 Re^0.8 Pr^(1/3) for a turbulent plate, with air at 328 K.
    turbulent = 0.037 * (10 * 3 / 18.7e-6) ** 0.8 * 0.703 ** (1 / 3) * 0.0283 / 3 * 55
    assert loss(", casing_emissivity: 0, wind: 10 m/s") == pytest.approx(turbulent, rel=0.1)


def test_a_roof_loses_more_than_a_floor(rows):
    lined = (
        "{emissivity: 1, lining: {ambient: 300, casing_emissivity: 0, layers: [{thickness: "
        "0.1, conductivity: 1}]}}"
    )
    case = (
        "gas: {emissivity: 1, temperature: 900}\ngeometry: {shape: parallel-plates, gap: 1, "
        f"area: 16}}\nsurfaces: {{floor: {lined}, roof: {lined}}}"
    )
    floor, roof = column(rows("balance", case=case), "total_heat_rate_W")
    assert roof > 1.5 * floor


@pytest.mark.parametrize("gas", [330, 300])
def test_a_wall_at_or_below_ambient(wall, gas):
    row = wall(THREE, changed(WALL, "1200 K", f"{gas} K"))
    assert row["total_heat_rate_W"] == pytest.approx(961.6 * (gas - 330) / 870, rel=0.003, abs=1e-3)


def test_zones_take_linings_too(rows):
    (_, stirred), (_, tiled) = rows("balance", case=BOX), rows("zones", case=BOX)
    assert tiled["role"] == "loss" and tiled["imbalance_W"] == pytest.approx(0, abs=1)
    for name in ("total_heat_rate_W", "casing_temperature_K", "joint_1_temperature_K"):
        assert tiled[name] == pytest.approx(stirred[name], rel=0.02)
    tile = rows("zones --rows tiles", case=BOX)[-1]
    through_the_board = 0.12 / 0.1 * (tile["joint_1_temperature_K"] - tile["casing_temperature_K"])
    assert tile["heat_flux_W_m2"] == pytest.approx(through_the_board, rel=1e-4)


def test_a_layer_can_be_swept_and_solved_for(rows):
    goal = (
        "solve: {vary: surfaces.shell.lining.layers.2.thickness, until: {casing_temperature_K: "
        "70 °C}}\n"
    )
    found = rows("balance", case=BOX + goal + "sweep: [{surfaces.shell.lining.wind: [0, 5]}]")
    assert column(found, "casing_temperature_K") == [None, pytest.approx(343.15)] * 2
    assert (
        found[0]["surfaces.shell.lining.layers.2.thickness"]
        > found[2]["surfaces.shell.lining.layers.2.thickness"]
    )


def test_a_layer_beyond_its_data_is_warned_of(wall):
    assert (
        "wall, layer 1: 330 K is below the data of l1260"
        in wall("{thickness: 0.2, material: L1260}")["warnings"]
    )
    table = "{thickness: 0.2, conductivity: {300 K: 1, 900 K: 2}}"
    assert "1200 K is above the data of its table; the values at 900 K" in wall(table)["warnings"]


@pytest.mark.parametrize(
    ("layers", "cause"),
    [
        ("{thickness: 0.2, material: fireclai}", "did you mean fireclay? `gasrad materials`"),
        ("{thickness: 230, material: fireclay}", "did you mean 230 mm?"),
        ("{thickness: 0.2}", "give it, or a `material`"),
        ("{thickness: 0.2, conductivity: {900 K: 1, 300 K: 2}}", "out of order"),
        ("{thickness: 0.2, conductivity: {20: 1, 800: 2}}", "did you mean 20 °C?"),
        ("{thickness: 0.2, conductivity: 1, density: 2000}", "specific_heat is missing"),
    ],
)
def test_a_layer_that_is_unclear_is_refused(refusal, layers, cause):
    assert cause in refusal("balance", case=changed(WALL, "LAYERS", layers))


def test_materials_lists_each_with_its_source_and_range(gasrad):
    listing = " ".join(gasrad("materials").out.split())
    assert "fireclay 400 to 1200 2150 1.05 to 1.22" in listing and "VDI Heat Atlas" in listing
