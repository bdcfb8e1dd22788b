"""A load against published cases, series solutions and an independent integration."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

from benchmarks.heating import STEEL_PLATE, STEEL_PLATE_CHECKS, sfpe_case, sfpe_errors
from gasrad_cli import api
from tests.support import needs_shared

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")


@needs_shared
@pytest.mark.parametrize("name", ["SFPE-1", "SFPE-7", "SFPE-8"])
def test_the_sfpe_cases(name):
    assert np.abs(sfpe_errors(name)).max() < 1.5


def test_a_few_of_their_figures():
    # SFPE-7 after an hour, from NIST FDS's verification guide.
    table = api.run("heating", sfpe_case("SFPE-7", minutes=60))
    found = [table[f"{place}_temperature_K"][-1] - 273.15 for place in ("core", "surface")]
    assert found == pytest.approx([127, 873], abs=1.5)


def test_the_steel_plate_check_values():
    table = api.run("heating", STEEL_PLATE)
    for hours, expected in STEEL_PLATE_CHECKS.items():
        row = list(table["time_s"]).index(3600 * hours)
        found = [table[f"{own}_temperature_K"][row] - 273.15 for own in ("surface", "core", "mean")]
        assert found == pytest.approx(expected, abs=3)


def plate_series(biot, fourier, place):
    roots = [
        brentq(lambda z: z * math.tan(z) - biot, n * math.pi, (n + 0.5) * math.pi - 1e-9)
        for n in range(30)
    ]
    return sum(
        4
        * math.sin(z)
        / (2 * z + math.sin(2 * z))
        * math.exp(-z * z * fourier)
        * math.cos(z * place)
        for z in roots
    )


def round_series(biot, fourier, place):
    brackets = zip([0, *jn_zeros(1, 29)], jn_zeros(0, 30), strict=True)
    roots = [brentq(lambda z: z * j1(z) - biot * j0(z), low, high) for low, high in brackets]
    return sum(
        2 / z * j1(z) / (j0(z) ** 2 + j1(z) ** 2) * math.exp(-z * z * fourier) * j0(z * place)
        for z in roots
    )


def convected(shape, gas=1300, start=300, **more):
    material = {"density": 8000, "specific_heat": 500, "conductivity": 20}
    load = {
        "surface": "s",
        "material": material,
        "temperature": start,
        "duration": "1 h",
        "interval": "15 min",
    }
    return {
        "gas": {"temperature": gas, "emissivity": 1},
        "surfaces": {"s": {"area": 1, "emissivity": 0, "convection": 400}},
        "load": load | shape | more,
    }


def plate(half, time, place):
    return plate_series(400 * half / 20, 5e-6 * time / half**2, place)


@pytest.mark.parametrize(("gas", "start"), [(1300, 300), (300, 1300)])
@pytest.mark.parametrize(
    ("shape", "mass", "series"),
    [
        (
            {"shape": "plate", "thickness": 0.1, "heated": "top"},
            800,
            lambda t: {"surface": plate(0.1, t, 1), "core": plate(0.1, t, 0)},
        ),
        (
            {"shape": "plate", "thickness": 0.2, "heated": "all"},
            800,
            lambda t: {"core": plate(0.1, t, 0)},
        ),
        (
            {"shape": "round", "diameter": 0.2},
            400,
            lambda t: {
                "surface": round_series(2, 5e-4 * t, 1),
                "core": round_series(2, 5e-4 * t, 0),
            },
        ),
        (
            {"shape": "bar", "thickness": 0.2, "width": 0.4, "heated": "all"},
            8000 * 0.08 / 1.2,
            lambda t: {
                "surface": plate(0.1, t, 1) * plate(0.2, t, 0),
                "core": plate(0.1, t, 0) * plate(0.2, t, 0),
                "corner": plate(0.1, t, 1) * plate(0.2, t, 1),
            },
        ),
        (
            {"shape": "bar", "thickness": 0.2, "width": 0.2, "heated": "top-and-sides"},
            8000 * 0.04 / 0.6,
            lambda t: {"core": plate(0.2, t, 0) * plate(0.1, t, 0)},
        ),
    ],
)
def test_convection_alone_meets_the_series(shape, mass, series, gas, start):
    table = api.run("heating", convected(shape, gas, start))
    assert table["mass_kg"][0] == pytest.approx(mass)
    for row, time in list(enumerate(table["time_s"]))[1:]:
        for place, left in series(time).items():
            assert table[f"{place}_temperature_K"][row] == pytest.approx(
                gas + (start - gas) * left, abs=1.5
            )


def test_a_goal_is_met_at_the_series_time():
    case = convected({"shape": "plate", "thickness": 0.1}, until={"core": 1000})
    del case["load"]["duration"]
    table = api.run("heating", case)
    assert table["time_s"][-1] == pytest.approx(
        brentq(lambda t: plate(0.1, t, 0) - 0.3, 100, 1e4), rel=1e-3
    )
    assert table["core_temperature_K"][-1] == pytest.approx(1000, abs=1e-3)
    case["load"]["until"] = {"spread": 50}
    expected = brentq(lambda t: plate(0.1, t, 0) - plate(0.1, t, 1) - 0.05, 1000, 1e4)
    assert api.run("heating", case)["time_s"][-1] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("celsius", "enthalpy"), [(600, 335.7), (735, 475.4), (900, 632.1), (1200, 827.1)]
)
def test_carbon_steels_enthalpy_across_its_peak(celsius, enthalpy):
    case = convected(
        {"shape": "plate", "thickness": "1 mm"},
        gas=f"{celsius} °C",
        start="20 °C",
        material="carbon-steel",
    )
    assert api.run("heating", case)["load_heat_J_kg"][-1] == pytest.approx(
        1000 * enthalpy, rel=1e-3
    )


def test_a_thin_load_in_real_gas_follows_the_balances_flux():
    case = {
        "fuel": "methane",
        "firing": {"rate": "1 MW", "excess_air": "10 %"},
        "geometry": {"shape": "box", "length": 4, "width": 2, "height": 1},
        "method": "spectral",
        "surfaces": {
            "floor": {"emissivity": 0.8, "convection": 10},
            "rest": {
                "faces": "roof, front, back, left, right",
                "emissivity": 0.5,
                "loss": {"u_value": 2, "ambient": 300},
            },
        },
    }
    temperatures = np.linspace(300, 1700, 57)
    steady = api.run("balance", case | {"sweep": [{"surfaces.floor.temperature": temperatures}]})
    flux = steady["duty_W"][::2] / 8
    material = {"density": 8000, "specific_heat": 500, "conductivity": 1e6}
    load = {
        "surface": "floor",
        "material": material,
        "shape": "plate",
        "thickness": 0.05,
        "temperature": 300,
        "duration": "1 h",
    }
    table = api.run("heating", case | {"load": load})
    expected = solve_ivp(
        lambda _, t: np.interp(t, temperatures, flux) / 2e5,
        (0, 3600),
        [300],
        t_eval=table["time_s"],
        rtol=1e-8,
    )
    assert table["mean_temperature_K"] == pytest.approx(expected.y[0], abs=0.5)
    gas = np.interp(table["mean_temperature_K"], temperatures, steady["gas_temperature_K"][::2])
    assert table["gas_temperature_K"] == pytest.approx(gas, abs=0.5)
