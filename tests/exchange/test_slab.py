import math
from pathlib import Path

import numpy as np
import pytest
from scipy.special import expn

from benchmarks import reference
from benchmarks.reference import model
from gasrad_cli.exchange.slab import GROUPED_FROM, Slab, solve_slab
from gasrad_cli.gas.registry import create_model
from gasrad_cli.gas.state import GasState
from tests.support import CASES, SIGMA, changed, check, column, needs_shared

WALLS = "  walls: [{temperature: %s, emissivity: %s}, {temperature: %s, emissivity: %s}]\n"
UNIFORM = (
    "gas: {temperature: 1000, pressure: 1 bar, composition: {CO2: 0.1, H2O: 0.2}}\nslab:\n  "
    "layers: [{thickness: %s}]\n"
)


def grey_slab(layers, walls, divisions=1):
    entries = ", ".join(
        f"{{thickness: {dx}, temperature: {t}, absorption_coefficient: {k}}}" for dx, t, k in layers
    )
    return f"slab:\n  layers: [{entries}]\n  divisions: {divisions}\n" + WALLS % walls


def exponential_integral_flux(depth, gas, walls, emissivity):
    """The exact flux at each boundary of uniform grey layers; `gas` and `walls` are σT⁴."""
    edges = np.append(0, np.cumsum(depth))
    kernel = 2 * expn(3, np.abs(edges[:, None] - edges))
    from_gas, across, reflectivity = np.diff(kernel, axis=1) @ gas, kernel[0, -1], 1 - emissivity
    system = np.array([[1, -reflectivity[0] * across], [-reflectivity[1] * across, 1]])
    first, second = np.linalg.solve(
        system, emissivity * walls + reflectivity * [-from_gas[0], from_gas[-1]]
    )
    return from_gas + first * kernel[:, 0] - second * kernel[:, -1]


@pytest.mark.parametrize("method", ["spectral", "gray"])
@pytest.mark.parametrize("scale", [1e-3, 0.1, 1, 20])
@pytest.mark.parametrize("emissivity", [(1, 1), (0.3, 0.7), (0, 0.5)])
def test_a_grey_slab_meets_the_exponential_integrals(rows, method, scale, emissivity):
    layers = np.array([(0.2, 800, 1 * scale), (0.5, 1700, 2 * scale), (0.3, 1100, 0.5 * scale)])
    found = rows(
        "slab --method", method, case=grey_slab(layers, (500, emissivity[0], 900, emissivity[1]), 4)
    )
    thickness, temperature, coefficient = np.repeat(layers, 4, axis=0).T
    exact = exponential_integral_flux(
        thickness * coefficient / 4,
        SIGMA * temperature**4,
        SIGMA * np.array([500.0, 900]) ** 4,
        np.array(emissivity),
    )
    assert column(found, "heat_flux_W_m2") == pytest.approx(exact, rel=1e-3, abs=1e-4)
    assert found[0]["normal_transmissivity"] == pytest.approx(math.exp(-1.35 * scale))


@pytest.mark.parametrize("name", ["band", "wsgg-bordbar"])
def test_a_uniform_slab_at_the_walls_temperature_has_no_flux(rows, name):
    found = rows(
        f"slab --method all --model {name}",
        case=UNIFORM % 1 + "  divisions: 3\n" + WALLS % (1000, 0.4, 1000, 0.9),
    )
    assert column(found, "heat_flux_W_m2") == pytest.approx([0] * 20, abs=1e-7)


def test_the_source_integrates_to_the_wall_fluxes(rows):
    found = rows("slab --method all", CASES / "hot-core-slab.yaml")
    for method in ("spectral", "local", "gray", "thin", "thick"):
        own = [row for row in found if row["method"] == method]
        absorbed = np.diff(column(own, "position_m")) @ column(own[:-1], "source_W_m3")
        assert -absorbed == pytest.approx(
            own[0]["first_wall_flux_W_m2"] + own[0]["second_wall_flux_W_m2"], rel=1e-6
        )
        error = 100 * (own[0]["first_wall_flux_W_m2"] / found[0]["first_wall_flux_W_m2"] - 1)
        assert own[0]["first_wall_error_percent"] == pytest.approx(error, abs=1e-5)


@pytest.mark.parametrize(("name", "tolerance"), [("band", 3e-3), ("wsgg-smith", 1e-8)])
@pytest.mark.parametrize("more", [{}, {"CO": 0.2, "CH4": 0.1}])
def test_the_pyrometer_sees_the_uniform_paths_emissivity(rows, name, tolerance, more):
    fractions = {"CO2": 0.1, "H2O": 0.2, **more}
    case = changed(UNIFORM % 2, "{CO2: 0.1, H2O: 0.2}", f"{fractions}, soot: 0.02 ppm") + WALLS % (
        700,
        1,
        0,
        1,
    )
    row, gas = rows(f"slab --model {name}", case=case)[0], GasState.of(1000, 1e5, fractions, 2e-8)
    emissivity, absorptivity = model(name).absorptivity(gas, 2, [1000, 700])
    assert row["reverse_radiance_W_m2sr"] == pytest.approx(
        emissivity * SIGMA * 1000**4 / math.pi, rel=tolerance
    )
    assert 1 - row["normal_transmissivity"] == pytest.approx(absorptivity, rel=tolerance)
    seen = emissivity * 1000**4 + (1 - absorptivity) * 700**4
    assert row["normal_radiance_W_m2sr"] == pytest.approx(seen * SIGMA / math.pi, rel=tolerance)


def test_thin_and_thick_are_right_in_their_own_limits(rows):
    thin = rows("slab --method thin", case=UNIFORM % "1e-6" + WALLS % (500, 0.5, 500, 0.8))[0]
    assert [thin["first_wall_error_percent"], thin["second_wall_error_percent"]] == pytest.approx(
        [0, 0], abs=0.2
    )
    # Radiative equilibrium at optical thickness 20: σT⁴ is linear, and q = ΔσT⁴/(3τ/4 + 1).
    position = (np.arange(400) + 0.5) / 400
    power = 1500.0**4 + (500.0**4 - 1500.0**4) * (15 * position + 0.5) / 16
    found = rows(
        "slab --method thick,spectral",
        case=grey_slab([(1 / 400, p**0.25, 20) for p in power], (1500, 1, 500, 1)),
    )
    assert column(found[400:402], "heat_flux_W_m2") == pytest.approx(
        [SIGMA * (1500**4 - 500**4) / 16] * 2, rel=1e-3
    )


@needs_shared
def test_local_is_one_grey_gas_beside_a_window(rows):
    found = rows(
        "slab --method local --model snb --band-data",
        reference.BAND_DATA,
        case=UNIFORM % (1 / 1.8) + WALLS % (1500, 1, 0, 1),
    )
    # The check values at a beam length of 1 m: α = 10.26 and α_P = 3.313 1/m.
    share, clear = 3.313 / 10.26, 2 * expn(3, 10.26 / 1.8)
    expected = SIGMA * (share * (1 - clear) * 1000**4 + (1 - share + share * clear) * 1500**4)
    assert found[1]["heat_flux_W_m2"] == check(f"{expected:.0f}")


@needs_shared
@pytest.mark.parametrize("case", reference.SLABS)
def test_band_meets_the_line_by_line_slabs(case):
    assert reference.rms(reference.slab_errors("band", "spectral", case)) <= (
        0.10 if case == "S1" else 0.05
    )


PROFILE = "slab:\n  profile: p.csv\n" + WALLS % (600, 0.8, 700, 0.6)


def test_a_profile_stands_for_layers(rows):
    Path("p.csv").write_text(
        "Thickness (mm);Temperature (°C);x_H2O\n300;726,85;0,2\n500;1226,85;0,1\n", encoding="utf-8"
    )
    layers = (
        "layers: [{thickness: 0.3, temperature: 1000, composition: {H2O: 0.2}}, {thickness: "
        "0.5, temperature: 1500}]"
    )
    typed = rows(
        "slab", case="gas: {composition: {H2O: 0.1}}\n" + changed(PROFILE, "profile: p.csv", layers)
    )
    assert column(rows("slab", case=PROFILE), "heat_flux_W_m2") == pytest.approx(
        column(typed, "heat_flux_W_m2")
    )


def test_a_profile_of_points_varies_linearly_between_them(rows):
    Path("p.csv").write_text("position_m,gas_temperature_K\n1,1000\n2,2000\n")
    found = rows("slab", case="gas: {composition: {H2O: 0.1}}\n" + PROFILE)
    assert (len(found), found[100]["position_m"], found[100]["gas_temperature_K"]) == (
        201,
        1.5,
        1502.5,
    )


def test_a_species_with_no_column_comes_from_the_gas(rows, refusal):
    Path("p.csv").write_text("thickness_m,gas_temperature_K,x_H2O\n1,1000,0.3\n")
    both = "gas: {composition: {CO2: 0.1, H2O: 0.2}}\n" + PROFILE
    assert "gas.composition.H2O has no effect" in refusal("slab", case=both)
    for case in (changed(both, ", H2O: 0.2", ""), both + "beam_length: 1"):
        layer = rows("slab", case=case)[0]
        assert (layer["x_CO2"], layer["x_H2O"]) == (0.1, 0.3)


def test_a_layer_can_be_swept(rows):
    case = UNIFORM % 1 + WALLS % (0, 1, 0, 1)
    swept = rows("slab", case=case + "sweep: [{slab.layers.1.thickness: [0.5, 1]}]")
    assert column(swept, "position_m") == [0, 0.5, 0, 1]
    assert swept[3]["heat_flux_W_m2"] == rows("slab", case=case)[1]["heat_flux_W_m2"]


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        (
            "position_m,gas_temperature_K,x_H2O\n0,900,0.1\n0,900,0.1\n",
            "p.csv:3: position_m must rise",
        ),
        ("thickness_m,gas_temperature_K,x_H20\n1,900,0.1\n", "did you mean x_H2O?"),
        (
            "thickness_m,gas_temperature_K,x_H2O,pressure_bar\n1,900,0.1,2\n",
            "comes from gas.pressure",
        ),
        ("thickness_m,gas_temperature_K\n1,900\n", "that of a gas"),
        ("thickness_m,gas_temperature_K,x_H2O\n" + "1,900,0.1\n" * 5001, "more than 5000 layers"),
    ],
    ids=range(5),
)
def test_a_bad_profile_is_refused(refusal, profile, cause):
    Path("p.csv").write_text(profile)
    assert cause in refusal("slab", case=PROFILE)


def test_a_total_correlation_has_only_the_gray_method(refusal, rows):
    case = UNIFORM % 1 + WALLS % (500, 1, 500, 1)
    assert "model leckner has no grey gases" in refusal("slab --model leckner", case=case)
    assert {
        row["method"]
        for row in rows("slab --model leckner --method all", case=case)
        if row["heat_flux_W_m2"]
    } == {"gray"}


def test_a_fine_slabs_grouped_gases_give_what_all_of_them_do():
    shape = np.sin(np.pi * (np.arange(GROUPED_FROM) + 0.5) / GROUPED_FROM) ** 2
    layers = GasState.of(400 + 1400 * shape, 1e5, {"H2O": shape, "CO2": 1 - shape})
    slab = Slab(
        layers,
        np.full(GROUPED_FROM, 1 / GROUPED_FROM),
        np.array([400.0, 900]),
        np.array([0.4, 0.9]),
    )
    quick, whole = (
        solve_slab(create_model("band"), "spectral", slab, own) for own in (GROUPED_FROM, np.inf)
    )
    for found, expected in [
        *zip(quick, whole, strict=True),
        (np.diff(quick.flux), np.diff(whole.flux)),
    ]:
        assert 0 < np.abs(found - expected).max() < 0.005 * np.abs(expected).max()
