import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.reference import model
from gasrad_cli.exchange.gas_wall import gas_and_wall
from gasrad_cli.gas.state import GasState
from tests.support import CASES, EVERY_MODEL, SIGMA, STATE_A_FLAGS, check, column


def test_check_values(rows):
    (row,) = rows(
        f"wall {STATE_A_FLAGS} --model leckner --wall-temperature 1023 --wall-emissivity 0.8"
    )
    names = (
        "absorptivity",
        "k_per_K",
        *(f"alpha_{kind}_W_m2K" for kind in ("gray", "nongray", "limit_gray", "limit_nongray")),
    )
    assert [row[name] for name in names] == [
        check(v) for v in ("0.3016", "1.667e-4", "84.75", "74.30", "114.2", "91.4")
    ]
    assert row["heat_flux_gray_W_m2"] == pytest.approx(84.75 * 250, rel=2e-3)


@pytest.mark.parametrize("name", EVERY_MODEL)
@settings(max_examples=40)
@given(temperature=st.floats(200, 3500), length=st.floats(0.01, 30), emissivity=st.floats(0, 1))
def test_equal_temperatures_give_no_flux_and_the_finite_limit(
    name, temperature, length, emissivity
):
    gas = GasState.of([temperature], 1e5, {"CO2": 0.1, "H2O": 0.15})
    found = gas_and_wall(
        model(name), gas, np.array([length]), np.array([[temperature]]), np.array([[emissivity]])
    )
    assert found.gray_flux == found.nongray_flux == 0
    assert np.isfinite(found.nongray_alpha)
    assert found.nongray_alpha == pytest.approx(found.nongray_limit)


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_alpha_runs_into_its_limit(name):
    gas, walls = (
        GasState.of([1273], 1e5, {"CO2": 0.1, "H2O": 0.1}),
        1273 + np.array([[-0.5], [-1e-9], [0.02]]),
    )
    found = gas_and_wall(model(name), gas, np.array([1.75]), walls, np.array([[0.8]]))
    assert found.nongray_alpha == pytest.approx(found.nongray_limit.item(), rel=2e-3)


def test_a_step_in_kostowskis_table_does_not_spoil_the_limit(rows):
    line = (
        "wall --temperature 1273 --pressure 1bar --co2 0.1 --h2o 0.1 --wall-temperature 1100 "
        "--wall-emissivity 0.8"
    )
    on_step, above = (
        rows(f"{line} --model kostowski --length {length}")[0] for length in (1, 1.01)
    )
    assert on_step["alpha_limit_nongray_W_m2K"] == pytest.approx(
        above["alpha_limit_nongray_W_m2K"], rel=0.01
    )


def test_the_straight_line_of_each_composition(rows):
    case = (CASES / "flue-duct.yaml").read_text(
        encoding="utf-8"
    ) + "  - gas.composition.H2O: [0.05, 0.2]\n"
    found = rows("wall", case=case)
    for line in (found[0::2], found[1::2]):
        t, emissivity = (
            np.array(column(line, "gas_temperature_K")) - 273.15,
            np.array(column(line, "emissivity")),
        )
        b, a = np.polyfit(t, emissivity, 1)
        expected = [a, b, 100 * np.abs((a + b * t) / emissivity - 1).max()]
        assert [
            line[3][name] for name in ("line_a", "line_b_per_K", "line_worst_error_percent")
        ] == pytest.approx(expected, rel=1e-5)


def test_a_gas_of_given_absorptivity(rows, refusal):
    case = (
        "gas: {temperature: 1000, emissivity: 0.3, absorptivity: 0.4}\nsurfaces: {w: "
        "{emissivity: 1, temperature: %s}}"
    )
    (row,) = rows("wall", case=case % 500)
    assert row["heat_flux_nongray_W_m2"] == pytest.approx(SIGMA * (0.3 * 1000**4 - 0.4 * 500**4))
    assert row["alpha_limit_nongray_W_m2K"] is None
    assert "Kirchhoff" in refusal("wall", case=case % 1000)
