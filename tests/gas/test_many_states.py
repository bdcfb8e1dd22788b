"""The quicker ways of a band model with many states, beside the plain ways."""

import sys

import numpy as np
import pytest

from gasrad_cli.arrays import take
from gasrad_cli.gas.model import Resolution
from gasrad_cli.gas.planck import interval_shares
from gasrad_cli.gas.planck_series import quick_shares
from gasrad_cli.gas.registry import create_model
from gasrad_cli.gas.state import GasState
from tests.examples import needs_compiling


def test_the_series_gives_plancks_shares_within_its_range_and_beyond():
    edges = create_model("band").edges
    temperature = np.linspace(0, 4000, 2000).reshape(2, -1)
    difference = quick_shares(edges, temperature) - interval_shares(edges, temperature)
    assert np.abs(difference).max() < 1e-13


def test_a_state_among_many_has_the_result_that_it_has_alone():
    model = create_model("band")
    temperature = np.linspace(250, 3200, 300)
    steam = np.linspace(0, 0.3, 300)
    gases = GasState.of(temperature, 5e5, {"CO2": 0.1, "H2O": steam, "CO": 0.01, "CH4": 1e-9})
    together = model.absorptivity(gases, 2, temperature[::-1])
    for state in (0, 10, 150, 299):
        gas = take(gases, [state])
        alone = model.absorptivity(gas, 2, temperature[-1 - state])
        assert together[state] == pytest.approx(alone[0], rel=1e-11)


@needs_compiling
@pytest.mark.parametrize(
    ("fractions", "soot"),
    [
        ({"CO2": 0.1, "H2O": 0.2}, 0),
        ({"CO2": 0.1, "H2O": 0.2, "CO": 0.05}, 1e-6),
        ({"CO2": 1e-6}, 0),
    ],
)
def test_compiled_coefficients_are_numpys(monkeypatch, fractions, soot):
    pytest.importorskip("numba")
    monkeypatch.setattr("gasrad_cli.gas.families.grouping._FEWEST_STATES_COMPILED", 1)
    dilution = np.linspace(1, 0, 40)
    diluted = {species: fraction * dilution for species, fraction in fractions.items()}
    gas = GasState.of(np.linspace(2200, 300, 40), 1e5, diluted, soot * dilution)
    resolution = Resolution(
        np.array([500, 1500.0]), 2, 0.05, 6, most_gases=24, spread=0.015, cuts=()
    )
    spectrum = create_model("band").spectrum(gas, resolution)
    compiled = spectrum.coefficients(gas)
    # As if numba were not installed.
    monkeypatch.setitem(sys.modules, "gasrad_cli.gas.families.compiled_means", None)
    plain = spectrum.coefficients(gas)
    assert not np.array_equal(compiled, plain)
    assert compiled == pytest.approx(plain, rel=2e-4, abs=1e-10)
