"""Openings in thick walls, rows of tubes, and convection from a velocity."""

import csv
import math

import pytest

from benchmarks.reference import SHARED
from tests.support import SIGMA, changed, column, needs_shared

HOLE = (
    "gas: {emissivity: 1, temperature: 1000}\nsurfaces: {hole: {area: 1, opening: true, "
    "temperature: 0, KEYS}}"
)
BLACK = SIGMA * 1000**4
DOOR = """\
gas: {temperature: 1600 F, composition: {CO2: 9 %, H2O: 17 %}}
geometry: {shape: box, length: 12 ft, width: 8 ft, height: 6 ft}
method: spectral
surfaces:
  walls: {faces: all, emissivity: 0.9, temperature: 1600 F}
  door: {patch: {face: front, width: 48 in, height: 15 in}, opening: true, temperature: 75 F}
"""
SHAPES = {
    "circle": "{diameter: 1}",
    "square": "{width: 1, height: 1}",
    "rectangle_2_to_1": "{width: 2, height: 1}",
    "slot": "{width: 1e4, height: 1}",
}


@pytest.fixture
def passing(rows):
    def share(shape, thickness):
        case = changed(HOLE, "KEYS", f"wall_thickness: {thickness} m, aperture: {SHAPES[shape]}")
        return rows("balance", case=case)[0]["heat_flux_W_m2"] / BLACK

    return share


def test_what_passes_an_opening(passing):
    # Clausing's factors for molecular flow, which is the same problem.
    assert [passing("circle", depth) for depth in (0.5, 1, 5)] == pytest.approx(
        [0.672, 0.514, 0.191], abs=0.001
    )
    assert [passing("slot", 1), passing("square", 1), passing("circle", 0)] == pytest.approx(
        [0.684, 0.536, 1], abs=0.002
    )


@needs_shared
def test_every_opening_of_the_reference(passing):
    with (SHARED / "reference" / "openings.csv").open() as file:
        for row in csv.DictReader(file):
            thickness = 1 / float(row["least_width_over_thickness"])
            for shape in SHAPES:
                assert passing(shape, thickness) == pytest.approx(float(row[shape]), abs=0.015)


@pytest.mark.parametrize("command", ["balance", "zones"])
def test_a_door_in_a_thick_wall_that_is_open_part_of_the_time(rows, gasrad, command):
    thin, thick, seldom = (
        rows(command, case=changed(DOOR, "75 F", f"75 F{keys}"))[1]["heat_rate_W"]
        for keys in ("", ", wall_thickness: 9 in", ", wall_thickness: 9 in, open: 20 %")
    )
    # Between the 2:1 rectangle's 0.71 and the slot's 0.78, for a height of 1.67 thicknesses.
    assert 0.71 < thick / thin < 0.78 and seldom / thick == pytest.approx(0.2, rel=0.005)
    assert "give its wall_thickness" in gasrad(f"{command} -q", case=DOOR).err


def test_an_openings_keys_need_an_opening(refusal):
    case = changed(
        HOLE, "opening: true, temperature: 0, KEYS", "emissivity: 1, temperature: 0, open: 5 %"
    )
    assert "add `opening: true`" in refusal("balance", case=case)


def tubes(rows, count, pitch, emissivity, more=""):
    coil = f"tubes: {{diameter: 1, pitch: {pitch}, rows: {count}}}, emissivity: {emissivity}{more}"
    return rows("balance", case=changed(changed(HOLE, "opening: true, ", ""), "KEYS", coil))[0]


@pytest.mark.parametrize(
    ("count", "pitch", "emissivity", "plane"),
    # Check values from two independent ray traces, to ± 0.003.
    [
        (1, 2, 1, 0.882),
        (1, 2, 0.9, 0.821),
        (1, 1.25, 0.8, 0.843),
        (1, 1, 0.8, 0.832),
        (1, 1, 0.5, 0.558),
        (2, 2, 1, 0.978),
        (2, 2, 0.8, 0.859),
    ],
)
def test_tube_rows_at_any_pitch(rows, count, pitch, emissivity, plane):
    row = tubes(rows, count, pitch, emissivity)
    assert row["heat_flux_W_m2"] / BLACK == pytest.approx(plane, rel=0.015)
    assert row["tube_area_m2"] == pytest.approx(count * math.pi / pitch)


def test_far_apart_each_tube_is_alone(rows):
    assert tubes(rows, 2, 100, 0.5)["tube_flux_W_m2"] == pytest.approx(0.5 * BLACK, rel=0.03)


@pytest.mark.parametrize(
    ("count", "pitch", "area"), [(1, 1, math.pi / 2), (2, 1, math.pi / 2), (2, 2, math.pi)]
)
def test_tangent_tubes_take_convection_on_their_front_alone(rows, count, pitch, area):
    row = tubes(rows, count, pitch, 0.8, ", convection: 10")
    assert row["convective_flux_W_m2"] == pytest.approx(10 * 1000 * area)


AIR = (
    "gas: {temperature: 1000, composition: {O2: 0.21}}\ngeometry: {GEOMETRY}\nsurfaces: "
    "{wall: {faces: all, emissivity: 0.8, temperature: 900, convection: {velocity: 20 "
    "m/s}}}"
)
# Incropera's table A.4, at 1000 K.
VISCOSITY, CONDUCTIVITY, PRANDTL = 121.9e-6, 0.0667, 0.726


@pytest.mark.parametrize(
    ("geometry", "diameter", "nusselt"),
    [
        # Dittus and Boelter; Žukauskas, at the velocity in the gaps. Each is good to 15 % or so.
        ("shape: duct, diameter: 0.5", 0.5, lambda re: 0.023 * re**0.8 * PRANDTL**0.4),
        ("shape: duct, width: 1, height: 0.25", 0.4, lambda re: 0.023 * re**0.8 * PRANDTL**0.4),
        (
            "shape: tube-bank, arrangement: staggered, diameter: 0.05, pitch: 0.1",
            0.05,
            lambda re: 0.36 * (2 * re) ** 0.6 * PRANDTL**0.36,
        ),
        (
            "shape: tube-bank, arrangement: inline, diameter: 0.05, pitch: 0.1",
            0.05,
            lambda re: 0.27 * (2 * re) ** 0.63 * PRANDTL**0.36,
        ),
    ],
)
def test_convection_from_a_velocity_meets_other_correlations(rows, geometry, diameter, nusselt):
    (row,) = rows("wall", case=changed(AIR, "GEOMETRY", geometry))
    expected = nusselt(20 * diameter / VISCOSITY) * CONDUCTIVITY / diameter
    assert row["alpha_convective_W_m2K"] == pytest.approx(expected, rel=0.1)


def test_wall_balance_and_zones_agree_on_it(rows):
    case = changed(
        changed(AIR, "GEOMETRY", "shape: duct, diameter: 0.5, length: 3"), "O2: 0.21", "CO2: 0.1"
    )
    (wall,) = rows("wall", case=case)
    assert wall["alpha_total_W_m2K"] == pytest.approx(
        wall["alpha_spectral_W_m2K"] + wall["alpha_convective_W_m2K"]
    )
    for command in ("balance", "zones"):
        assert column(rows(command, case=case), "convective_flux_W_m2") == pytest.approx(
            [100 * wall["alpha_convective_W_m2K"]]
        )
    assert "Reynolds number" in rows("wall", case=changed(case, "20 m/s", "0.2 m/s"))[0]["warnings"]


def test_a_velocity_needs_a_passage(refusal):
    case = changed(AIR, "GEOMETRY", "shape: sphere, diameter: 1")
    assert "needs a duct or a tube bank" in refusal("wall", case=case)
